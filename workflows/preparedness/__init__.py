"""The preparedness level: the daily worksheet, and the level that a coordinator sets."""
