"""The names under which 0.1.0 took the arguments of `rules.check`. New code uses `entries`."""

from workflows.roster.entries import Employment
from workflows.roster.entries import PositionKind as Kind
from workflows.roster.entries import RosterEntry as Seat

__all__ = ["Employment", "Kind", "Seat"]
