"""Asking for extensions. Their approvers' cards are in `bot.flows.approval`."""

# Importing it is what makes assignments tell extensions of their changes.
from workflows.extension import changes  # noqa: F401
