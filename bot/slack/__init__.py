"""Everything that speaks Slack: the API client, Block Kit and the Bolt listeners."""
