"""Which work, rest and driving limits a shift, a trip or a stretch at the home unit breaks."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import time

from forms.engine.wording import count
from storage.fatigue import Finding, Level
from workflows.fatigue.policy import FatiguePolicy


@dataclass(frozen=True)
class Shift:
    work_hours: float
    travel_hours: float
    # Rest between this shift and the next.
    rest_hours: float
    # The part of the work and travel spent behind the wheel.
    driving_hours: float = 0
    off_before_hours: float | None = None
    day_before_short: bool = False
    pilot: bool = False

    @property
    def hours(self) -> float:
        return round(self.work_hours + self.travel_hours, 2)


@dataclass(frozen=True)
class Trip:
    leaves: time
    arrives: time
    homeward: bool
    # Initial attack, a first reinforcement or a commercial carrier.
    excepted: bool = False


def check_shift(shift: Shift, policy: FatiguePolicy) -> list[Finding]:
    return [*_work_and_rest(shift, policy), *_driving(shift, policy)]


def check_home(days_worked: int, agency: str, policy: FatiguePolicy) -> list[Finding]:
    """`days_worked` counts the agency's period that ends today."""
    period = policy.home_period(agency)
    most = period - policy.home_days_off
    if days_worked < most:
        return []
    rule = f"{count(policy.home_days_off, 'day')} off in any {period} at the home unit"
    worked = f"{days_worked} of the last {period} days worked"
    if days_worked == most:
        level, reason = Level.ADVICE, f"{worked} is the most allowed: the rule is {rule}."
    else:
        level, reason = Level.BROKEN, f"{worked} breaks the rule of {rule}. Give the days off now."
    return [Finding(level, reason, policy.sources.home_unit)]


def check_trip(trip: Trip, policy: FatiguePolicy) -> list[Finding]:
    overnight = trip.arrives < trip.leaves
    late = overnight or trip.arrives > policy.home_by or trip.arrives < policy.morning
    if trip.homeward and late:
        reason = f"Arriving at {trip.arrives:%H%M} misses the aim of home by {policy.home_by:%H%M}."
        return [Finding(Level.ADVICE, reason, policy.sources.home_by)]
    at_night = late or trip.leaves < policy.morning
    if not trip.homeward and at_night and policy.avoid_night_mobilization and not trip.excepted:
        reason = (
            f"Avoid mobilizing between {policy.home_by:%H%M} and {policy.morning:%H%M}. If the "
            "incident needs it, agree the mode and times of travel with the ordering office."
        )
        return [Finding(Level.ADVICE, reason, policy.sources.night)]
    return []


def _work_and_rest(shift: Shift, policy: FatiguePolicy) -> Iterator[Finding]:
    source = policy.sources.work_rest
    if shift.pilot:
        reason = "Pilots follow FAA duty limits, or their agency's if stricter, in place of these."
        yield Finding(Level.ADVICE, reason, source)
        return
    if shift.hours > policy.max_shift_hours:
        reason = f"{shift.hours:g} hours of work and travel is over {policy.max_shift_hours:g}."
        yield Finding(Level.JUSTIFY, reason, source)
    needed = shift.hours / policy.work_per_rest_hour
    if shift.rest_hours < needed:
        ratio = f"{policy.work_per_rest_hour:g}:1"
        short = (
            f"{shift.rest_hours:g} hours of rest is short of {ratio}: "
            f"{shift.hours:g} hours of work and travel need {needed:g}."
        )
        if shift.day_before_short:
            yield Finding(Level.JUSTIFY, f"{short} The day before was short too.", source)
        else:
            reason = f"{short} Get back to {ratio} now; a second short day needs a justification."
            yield Finding(Level.ADVICE, reason, source)


def _driving(shift: Shift, policy: FatiguePolicy) -> Iterator[Finding]:
    source, off = policy.sources.driving, shift.off_before_hours
    if shift.driving_hours > policy.max_driving_hours:
        reason = (
            f"{shift.driving_hours:g} hours of driving is over the limit of "
            f"{policy.max_driving_hours:g} in a duty day. There is no exception: change drivers."
        )
        yield Finding(Level.BROKEN, reason, source)
    if shift.driving_hours and off is not None and off < policy.off_before_driving_hours:
        reason = (
            f"Driving needs {policy.off_before_driving_hours:g} hours off in a row before the "
            f"shift, and there were {off:g}. The only exception is an immediate and critical "
            "suppression or safety need."
        )
        yield Finding(Level.JUSTIFY, reason, source)
