"""Roster negotiation in Slack."""
