"""What the measures share: a season of records, a stub of Slack, and people to tap."""
