"""A practice workspace on loopback. The unchanged bot talks to it as it talks to Slack."""
