"""ICS-209 deadlines in Slack, and the form that adds or updates an incident."""
