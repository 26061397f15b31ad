"""Asking for extensions. Their approvers' cards are in `bot.flows.approval`."""

from bot.router import Router

# Importing it is what makes assignments tell extensions of their changes.
from workflows.extension import changes  # noqa: F401

router = Router()
