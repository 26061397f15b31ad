"""Placing a team's order, reassigning it and ending it."""

from storage.team import TeamOrder
from workflows.act import Act
from workflows.hooks import Hook

# An order has been placed, or is no longer open.
on_order: Hook[[Act, TeamOrder]] = Hook()
