"""The fatigue check in Slack."""
