"""The other clocks in Slack."""
