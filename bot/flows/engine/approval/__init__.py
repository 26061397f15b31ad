"""The cards and buttons of a request for approval, whatever it is about."""
