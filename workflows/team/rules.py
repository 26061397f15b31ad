"""A team's calendar: the IC's own, then the days in which the team may not be rostered."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, time
from enum import StrEnum

from forms.engine.times import DAY, END_OF_DAY
from forms.engine.wording import count, show_day
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Calendar, Terms, days_from, lay_out
from workflows.engine.policy import Policy
from workflows.team.policy import TeamPolicy


@dataclass(frozen=True)
class TeamCalendar:
    # The IC's calendar. Its days off are the members' own, and lie inside the unavailable days.
    members: Calendar
    transfer_day: date
    transfer_time: time
    unavailable: tuple[date, ...]
    # The day the team may roster again.
    available: date
    mandatory: bool
    reason: str
    source: str

    @property
    def closeout_day(self) -> date:
        return self.members.last_work_day

    def standing(self, today: date) -> str:
        """`day 11 of 14`, `traveling home` or `unavailable, free Thu Jul 23`."""
        if today <= self.members.home:
            return self.members.standing(today)
        if today >= self.available:
            return "available"
        return f"{'unavailable' if self.mandatory else 'resting'}, free {show_day(self.available)}"


def team_terms(first_day: date, days: int, travel_days: int, days_off: Iterable[int]) -> Terms:
    """A team's days off are kept by their number, so that they move with day 1."""
    terms = Terms(first_day, days, travel_days)
    return replace(terms, days_off=tuple(map(terms.day, days_off)))


def lay_out_team(
    terms: Terms, policy: Policy, kind: str = "cimt", added_days: int = 0
) -> TeamCalendar:
    """`added_days` is what an area added to the unavailability, less what NMAC took off it."""
    team, assignment = policy[TeamPolicy], policy[AssignmentPolicy]
    members = lay_out(terms, assignment)
    first = members.home + DAY
    owed = team.unavailable_days if terms.days >= team.unavailable_from_days else 0
    days = max(0, owed + added_days)
    encouraged = kind in team.encouraged_only
    # Only the standard length has the next morning to hand over in; an extension has not.
    next_morning = terms.days == assignment.standard_days
    return TeamCalendar(
        members=members,
        transfer_day=members.last_work_day + DAY if next_morning else members.last_work_day,
        transfer_time=team.morning_ends if next_morning else END_OF_DAY,
        unavailable=days_from(first, days),
        available=first + days * DAY,
        # Rest that an area has itself added binds every kind of team.
        mandatory=not encouraged or days > owed,
        reason=_reason(terms, owed, days, encouraged, team),
        source=team.sources.encouraged if encouraged else team.sources.time,
    )


def extension_chain(
    policy: TeamPolicy, *, all_hazard: bool, directed: Collection[str], under_nmac: bool
) -> list[str]:
    """The keys of the lines that a team's extension passes, in order."""
    chain = policy.chains.all_hazard if all_hazard else policy.chains.wildfire
    always = [policy.nmac_support.line] if under_nmac else []
    asked = [
        key for key in chain if key in (*directed, *always) or not policy.lines[key].if_directed
    ]
    return list(dict.fromkeys([*asked, *always]))


class Threat(StrEnum):
    """What must all hold for a team to go ahead of NMAC's decision."""

    EMERGING = "emerging"
    LIFE_OR_PROPERTY = "life-or-property"
    NMAC_TOLD = "nmac-told"


class Whereabouts(StrEnum):
    HOME = "home"
    AREA_PREPOSITION = "area-preposition"
    NATIONAL_PREPOSITION = "national-preposition"
    ASSIGNED = "assigned"


def is_internal(whereabouts: Whereabouts, team_in: str, needed_in: str) -> bool:
    """Whether the team is the area's own to send now. NICC's prepositions never are."""
    free = whereabouts in (Whereabouts.HOME, Whereabouts.AREA_PREPOSITION)
    return free and team_in == needed_in


def may_go_at_once(internal: bool, threat: Collection[str]) -> bool:
    """The imminent-threat exception of chapter 20, NMAC CIMT Coordination Support."""
    return internal and all(each in threat for each in Threat)


def _reason(terms: Terms, owed: int, days: int, encouraged: bool, policy: TeamPolicy) -> str:
    threshold = count(policy.unavailable_from_days, "day")
    if not owed:
        rule = f"Under {threshold}, no unavailability follows."
    else:
        after = "the last shift" if terms.remote else "the IC's return travel"
        verb = "is encouraged to be" if encouraged else "is"
        rule = (
            f"After {threshold} or more the team {verb} unavailable for {count(owed, 'day')}, "
            f"from the day after {after}."
        )
    if days > owed:
        return f"{rule} Its area added {count(days - owed, 'day')}."
    return f"{rule} NMAC recalled it {count(owed - days, 'day')} early." if days < owed else rule
