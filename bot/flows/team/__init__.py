"""Incident management teams in Slack: their cards, orders, days and extensions."""
