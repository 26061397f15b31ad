"""Timeline pictures."""
