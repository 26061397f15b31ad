"""An incident's own screens."""
