"""Whether a flight needs a schedule, when each leg ends, and what the GACC has yet to hear.

National Interagency Standards for Resource Mobilization (March 2025), chapter 50.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from pydantic import BaseModel

from forms.questions import flight as ask
from workflows.flight.policy import FlightPolicy

MINUTE = timedelta(minutes=1)


def why_no_schedule(control: str, reach: str, purpose: str) -> str | None:
    """Aircraft Flight Request/Schedules: None when all three conditions hold."""
    if control in (ask.RELEASED_EMPTY, ask.BEFORE_PERIOD):
        return "the aircraft isn't under agency control"
    if reach == ask.LOCAL:
        return "it stays in the dispatch zone"
    if purpose == ask.NONSTOP:
        return "it's a mission with no planned stop"
    return None


def needs_manager(policy: FlightPolicy, purpose: str, passengers: int, to_incident: bool) -> bool:
    """Flight Manager, and chapter 20, Overhead Mobilization and Demobilization."""
    if purpose == ask.POINT_TO_POINT and passengers:
        return True
    return to_incident and passengers >= policy.manager_from_passengers


@dataclass(frozen=True)
class Leg:
    origin: str
    to: str
    etd: datetime
    en_route: timedelta
    atd: datetime | None = None
    revised_eta: datetime | None = None
    ata: datetime | None = None


def times_of(legs: Sequence[Leg]) -> list[tuple[datetime, datetime]]:
    """When each leg departs and arrives, as best known.

    A late leg delays the next by as much. An early one doesn't advance it: passengers or fuel may
    not be ready.
    """
    times, delay = [], timedelta()
    for leg in legs:
        expected = leg.revised_eta - leg.en_route if leg.revised_eta else leg.etd + delay
        departs = leg.atd or expected
        arrives = leg.ata or leg.revised_eta or departs + leg.en_route
        times.append((departs, arrives))
        delay = max(timedelta(), arrives - (leg.etd + leg.en_route))
    return times


def current_leg(legs: Sequence[Leg]) -> int:
    """Its index, or `len(legs)` once the last has landed. A later time implies the earlier ones."""
    return max([0, *(n + bool(leg.ata) for n, leg in enumerate(legs) if leg.ata or leg.atd)])


def report_overdue_at(policy: FlightPolicy, eta: datetime) -> datetime:
    """The first minute that is more than 30 past the ETA."""
    return eta + (policy.relay_over_minutes + 1) * MINUTE


class Word(BaseModel, frozen=True, defer_build=True):
    """How a flight stands, as it would be told to the GACC."""

    stops: list[str]
    arrivals: list[datetime]
    departed: bool = False
    arrived: bool = False
    canceled: bool = False
    # By more than 30 minutes.
    overdue: bool = False


class Relay(StrEnum):
    SCHEDULE = "schedule"
    DEPARTURE = "departure"
    CHANGE = "change"
    OVERDUE = "overdue"
    FOUND = "found"
    ARRIVAL = "arrival"
    CANCELLATION = "cancellation"


def shift(told: Word, now: Word) -> timedelta:
    """The most that any arrival has moved since the GACC last heard, so small slips add up."""
    moves = (new - old for old, new in zip(told.arrivals, now.arrivals, strict=False))
    return max(moves, key=abs, default=timedelta())


def relay_owed(
    policy: FlightPolicy, told: Word, now: Word, side: str | None, *, relayed: bool, needed: bool
) -> Relay | None:
    """Responsibilities of the Sending Unit, and of the Receiving Unit.

    One call gives all the news, so only the weightiest is owed. `side` is None inside one zone.
    """
    if now.overdue:
        return None if told.overdue and not shift(told, now) else Relay.OVERDUE
    if now.canceled:
        knows = relayed or side == ask.RECEIVING
        return Relay.CANCELLATION if knows and not told.canceled else None
    if told.overdue:
        return Relay.FOUND
    if side is None:
        return None
    if now.arrived and side == ask.RECEIVING:
        return None if told.arrived else Relay.ARRIVAL
    moved = abs(shift(told, now)) > policy.relay_over_minutes * MINUTE
    taken_back = told.canceled or told.arrived > now.arrived or told.departed > now.departed
    if moved or taken_back or told.stops != now.stops:
        return Relay.CHANGE
    if side == ask.RECEIVING or now.arrived:
        return None
    if now.departed and not told.departed:
        return Relay.DEPARTURE
    return Relay.SCHEDULE if needed and not relayed else None
