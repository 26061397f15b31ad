"""Assignments in Slack: the calendar, the lists, and the forms that record and change them."""

from bot.router import Router

router = Router()
HUB = "assignment.hub"
ON_INCIDENT = "assignment.incident"
