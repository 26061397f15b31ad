"""The entrapment or fatality report, in Slack and in mail."""
