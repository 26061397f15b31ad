"""Where an order goes, name requests and cost codes. The orders themselves live in IROC."""
