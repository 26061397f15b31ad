"""The records, gathered as the facts that the rotation's rules take."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, date, datetime

from forms.engine.times import DAY
from storage.engine.incident import Incident
from storage.rotation import MarkKind, RotationMark, marks_in_force, weeks_bearing_on
from storage.team import (
    OrderState,
    Purpose,
    Team,
    TeamOrder,
    all_teams,
    filled_since,
    latest_orders,
    mobilized_between,
)
from workflows.engine.act import Act
from workflows.roster.status import master_check
from workflows.rotation.counts import Mobilization, Tally, tally
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.reading import Names
from workflows.rotation.rules import Facts, Fill, Staged, TeamStatus, Verdict, who_is_up
from workflows.rotation.weeks import NATIONAL, Posting, turns_at, week_of
from workflows.team.status import tour_of


def this_week(act: Act) -> date:
    return week_of(act.now, act.policy[RotationPolicy])


def rotating_teams(act: Act, area: str = "") -> list[Team]:
    """Only complex teams are on the rotation."""
    return list(act.session.exec(all_teams(area).where(Team.kind == "cimt")))


def names_for(act: Act, rotation: str) -> Names:
    """What a rotation may list. `Great Basin Team 1` is also `Team 1`, `GB Team 1` and `GB 1`."""
    areas = act.policy[RotationPolicy].areas
    if rotation == NATIONAL:
        return Names("a geographic area", areas)
    known = {}
    for team in rotating_teams(act, rotation):
        short = team.name.removeprefix(rotation).strip()
        tails = (short, short.removeprefix("Team"))
        heads = ("", rotation, *areas.get(rotation, ()))
        known[team.name] = [f"{head} {tail}" for head in heads for tail in tails]
    return Names(f"a complex team of {rotation} on record", known)


def postings(act: Act, week: date) -> dict[str, list[Posting]]:
    teams = {(team.area, str(team.id)): team.name for team in rotating_teams(act)}
    found = defaultdict(list)
    for row in weeks_bearing_on(act.session, week):
        order = row.entries
        if row.rotation != NATIONAL:
            order = [teams[key] for entry in order if (key := (row.rotation, entry)) in teams]
        if order:
            found[row.rotation].append(Posting(row.week, tuple(order), row.repeats))
    return found


def tallies(act: Act, year: int) -> dict[int, Tally]:
    """By the team's id. A team with no order that year is left out."""
    # A day to either side, since the year is the incident's own.
    start, end = (datetime(each, 1, 1, tzinfo=UTC) for each in (year, year + 1))
    trips: dict[int, list[Mobilization]] = defaultdict(list)
    worked: set[int | None] = set()
    for order in mobilized_between(act.session, start - DAY, end + DAY):
        if not order.is_preposition or order.continues_id in worked:
            worked.add(order.id)
        if order.state in (OrderState.OPEN, OrderState.RELEASED):
            trips[order.team_id].append(_trip(act, order, staged=order.id not in worked))
    policy = act.policy[RotationPolicy]
    return {team_id: tally(each, year, act.now, policy) for team_id, each in trips.items()}


def marked_name(act: Act, mark: RotationMark) -> str:
    return act.get(Team, mark.team_id).name if mark.team_id else mark.area


def areas_set(marks: Sequence[RotationMark]) -> int | None:
    """The number of areas up, if NMAC has set it."""
    return next((mark.number for mark in reversed(marks) if mark.number), None)


def team_named(act: Act, name: str) -> Team | None:
    return act.session.exec(all_teams().where(Team.name == name)).first()


def fill_of(act: Act, order: TeamOrder) -> Fill | None:
    area = act.get(Team, order.team_id).area
    return Fill(area, order.filled_at, order.ended_at) if order.filled_at else None


def who_is_up_for(act: Act, area: str, needed: date, incident_id: int | None = None) -> Verdict:
    policy, week = act.policy[RotationPolicy], this_week(act)
    marks = [m for m in marks_in_force(act.session, week) if m.incident_id in (None, incident_id)]

    def marked(kind: MarkKind) -> dict[str, str]:
        return {marked_name(act, m): m.reason for m in reversed(marks) if m.kind == kind}

    latest, counts = latest_orders(act.session), tallies(act, act.today(policy.zone).year)
    filled = filled_since(act.session, turns_at(week, policy))
    facts = Facts(
        teams=[
            _status(act, team, latest.get(team.id), counts.get(team.id, Tally()))
            for team in rotating_teams(act)
        ],
        postings=postings(act, week),
        fills=[fill for order in filled if (fill := fill_of(act, order))],
        unable=marked(MarkKind.UNABLE),
        declined=marked(MarkKind.DECLINED),
        first=marked(MarkKind.FIRST),
        held=marked(MarkKind.HELD),
        areas_up=areas_set(marks),
    )
    return who_is_up(facts, act.now, needed, policy, area)


def hindrance(act: Act, team: Team) -> str:
    """What keeps a rested team at home, if anything does."""
    if team.stood_down:
        return f"stood down: {team.stood_down}"
    check = master_check(act, team)
    return (
        f"its master roster is short: {'; '.join(check.errors)}" if check and check.errors else ""
    )


def _status(act: Act, team: Team, order: TeamOrder | None, count: Tally) -> TeamStatus:
    assigned_to, staged = "", None
    if order and order.state == OrderState.OPEN:
        tour = tour_of(act, order)
        assigned_to = tour.incident.name
        if order.is_preposition:
            by_nicc = order.purpose == Purpose.NATIONAL_PREPOSITION
            staged = Staged(order.host_area, by_nicc, tour.calendar.members.last_work_day)
    free_on = order.free_on if order else None
    cause = hindrance(act, team)
    return TeamStatus(team.name, team.area, assigned_to, staged, free_on, cause, count.assignments)


def _trip(act: Act, order: TeamOrder, *, staged: bool) -> Mobilization:
    zone = act.get(Incident, order.incident_id).zone
    last = order.first_day + (order.days - 1) * DAY
    return Mobilization(order.mobilized_at, zone, order.first_day, last, staged, order.ended_at)
