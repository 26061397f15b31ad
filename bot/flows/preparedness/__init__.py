"""The preparedness level in Slack."""
