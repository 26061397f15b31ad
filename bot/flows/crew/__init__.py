"""The Type 2 crew call in Slack."""
