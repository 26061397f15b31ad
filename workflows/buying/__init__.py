"""The rotation of interagency buying teams."""
