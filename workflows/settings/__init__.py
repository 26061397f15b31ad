"""What an admin can set in Slack: the top layer of policy."""
