"""The rotations in Slack."""
