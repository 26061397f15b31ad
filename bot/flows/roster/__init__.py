"""Rosters in Slack: their cards, the forms that change them, and their files."""
