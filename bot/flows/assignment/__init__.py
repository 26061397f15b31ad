"""Assignments in Slack: the calendar, the lists, and the forms that record and change them."""

HUB = "assignment.hub"
ON_INCIDENT = "assignment.incident"
