"""Who is up, each week's order, and each team's share of the year."""

from datetime import date
from statistics import median

from bot.flows.team.cards import show_tally
from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Row, Text, or_else
from bot.ui.router import Router
from forms.engine.wording import capitalized, count, listed, show_day, show_moment
from storage.engine.incident import Incident
from storage.rotation import MarkKind, RotationMark, marks_in_force
from storage.team import OrderState, all_teams, latest_order
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refs import Arg
from workflows.rotation import actions, status
from workflows.rotation.counts import Tally
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.routes import RotationRoute
from workflows.rotation.rules import Turn, Verdict
from workflows.rotation.weeks import (
    NATIONAL,
    WEEK,
    Posting,
    areas_up,
    posting_for,
    turns_at,
    week_holding,
)
from workflows.team.routes import TeamRoute

_YEARS = range(2000, 2200)

router = Router()


@router.screen(RotationRoute.UP)
def who_is_up(
    act: Act, where: str = "", incident_id: int = 0, needed: date | None = None, details: int = 0
) -> Card:
    access.require_member(act)
    policy = act.policy[RotationPolicy]
    where = where or policy.home_area
    area, needed = where if where in policy.areas else "", needed or act.today(policy.zone)
    verdict = status.who_is_up_for(act, area, needed, incident_id or None)
    incident = f" for {act.get(Incident, incident_id).name}" if incident_id else ""
    passed = [f"{turn.name}: {turn.passed_over}" for turn in verdict.passed]
    turns = show_moment(turns_at(verdict.week + WEEK, policy), policy.zone)
    asked = (area or NATIONAL, incident_id, needed)
    return Card(
        "Who is up?",
        [
            _answer(act, verdict, area, incident_id),
            Text(f"{f'In {area}' if area else 'Nationally'}{incident}, needed {show_day(needed)}."),
            *map(Text, verdict.notes),
            Buttons(
                Button("Another area or day", RotationRoute.ASK), *_reports(act, verdict.up, *asked)
            ),
            Row("Passed over", "\n".join(passed)) if passed else None,
            Facts([("Then", ", ".join(turn.name for turn in verdict.after[:3]))]),
            *([] if incident_id else _passes(act, verdict.week)),
            Buttons(
                Button("Rotations", RotationRoute.WEEK),
                None if details else Button("Details", RotationRoute.UP, *asked, 1),
            ),
            Note(f"The rotation turns {turns}. {verdict.source}." if details else ""),
        ],
    )


@router.screen(RotationRoute.WEEK)
def week_card(act: Act, day: date | None = None) -> Card:
    access.require_member(act)
    policy, current = act.policy[RotationPolicy], status.this_week(act)
    if day and day.year not in _YEARS:
        raise Refused("That week is out of range.")
    week = week_holding(day, policy) if day else current
    marks = marks_in_force(act.session, week) if week >= current else []
    rows = []
    known = status.postings(act, week)
    for name in sorted(known, key=lambda name: (name != NATIONAL, name)):
        if posting := posting_for(week, known[name], policy):
            order = posting.order
            if name == NATIONAL:
                order = areas_up(posting, status.areas_set(marks), policy)
            places = "\n".join(f"{n}. {each}" for n, each in enumerate(order, 1))
            rows.append(Row(name, places, _remove_button(act, name, known[name])))
    keeping = Buttons(
        Button("Unable to fill", RotationRoute.UNABLE),
        Button("Complexity pass", RotationRoute.DECLINE),
        Button("NMAC override", RotationRoute.OVERRIDE),
        Button("NMAC CIMT Coordinator", TeamRoute.NMAC),
    )
    return Card(
        f"Week of {show_day(week)}",
        [
            Buttons(
                Button("Who is up?", RotationRoute.UP, primary=True),
                Button("Enter a rotation", RotationRoute.ENTER)
                if access.is_coordinator(act)
                else None,
            ),
            *or_else(rows, "No rotation is on record for this week."),
            *(_mark_row(act, mark) for mark in marks[-20:]),
            Buttons(
                Button("Week before", RotationRoute.WEEK, week - WEEK),
                Button("Week after", RotationRoute.WEEK, week + WEEK),
            ),
            keeping if access.is_coordinator(act) else None,
        ],
    )


@router.screen(RotationRoute.MARK, of=RotationMark)
def mark_card(act: Act, mark_id: int) -> Card:
    access.require_member(act)
    row = _mark_row(act, act.get(RotationMark, mark_id))
    return Card("Rotation", [row, Buttons(Button("Who is up?", RotationRoute.UP))])


@router.tap(RotationRoute.LIFT)
def lift(act: Act, mark_id: int) -> str:
    actions.lift(act, act.get(RotationMark, mark_id))
    return "Lifted."


@router.tap(RotationRoute.REMOVE)
def remove(act: Act, rotation: str, week: date) -> str:
    actions.remove(act, rotation, week)
    return "Removed."


@router.screen(RotationRoute.YEAR)
def year_card(act: Act, year: int = 0) -> Card:
    access.require_member(act)
    policy = act.policy[RotationPolicy]
    this_year = act.today(policy.zone).year
    year = year if year in _YEARS else this_year
    counts, teams = status.tallies(act, year), act.session.exec(all_teams()).all()
    shares = [(team, counts.get(team.id, Tally())) for team in teams]
    rotating = [share.assignments for team, share in shares if team.kind == "cimt"]
    goal = f"The aim is {policy.yearly_goal}."
    return Card(
        f"Assignments in {year}",
        [
            Text(f"Median for a complex team: {median(rotating):g}. {goal}") if rotating else None,
            Facts([(team.name, show_tally(share)) for team, share in shares]),
            None if teams else Text("No team is on record."),
            Buttons(
                Button(str(year - 1), RotationRoute.YEAR, year - 1),
                Button(str(year + 1), RotationRoute.YEAR, year + 1) if year < this_year else None,
            ),
            Note(
                f"A preposition counts from {count(policy.preposition_counts_hours, 'hour')}, and "
                f"a reassignment is the same assignment. Each counts in the year it began. "
                f"{policy.source}."
            ),
        ],
    )


@router.job(RotationRoute.TURN)
def turn(act: Act, week: date) -> None:
    actions.turn(act, week)


def _answer(act: Act, verdict: Verdict, area: str, incident_id: int) -> Row:
    if not (up := verdict.up):
        answer = "No team on record is free" if verdict.passed else "No complex team is on record"
        return Row(answer, "Ask the NICC CIMT Coordinator who is up.")
    team, button = status.team_named(act, up.team), None
    if team and access.is_coordinator(act):
        order = latest_order(act.session, team.id)
        button = Button("Order", TeamRoute.PLACE, team.id, area, incident_id, primary=True)
        if order and order.state == OrderState.OPEN:
            button = Button(
                "Reassign", TeamRoute.REASSIGN, order.id, area, incident_id, primary=True
            )
    answer = f"{up.name} is up" if verdict.ranked else f"{up.name} can go"
    return Row(answer, f"{capitalized(up.why)}.", button)


def _remove_button(act: Act, rotation: str, postings: list[Posting]) -> Button | None:
    if not access.is_coordinator(act):
        return None
    entered = max(postings, key=lambda posting: posting.week)
    span = "the order that repeats from" if entered.repeats else "the week of"
    confirm = f"This removes {span} {show_day(entered.week)}. The channel is told."
    return Button("Remove", RotationRoute.REMOVE, rotation, entered.week, confirm=confirm)


def _reports(act: Act, up: Turn | None, *asked: Arg) -> list[Button | None]:
    """The two ways in which whoever is up may not take the order."""
    if not up or not access.is_coordinator(act):
        return []
    team = status.team_named(act, up.team)
    return [
        Button("Unable to fill", RotationRoute.UNABLE, up.area, *asked) if up.national else None,
        Button("Complexity pass", RotationRoute.DECLINE, team.id, *asked) if team else None,
    ]


def _passes(act: Act, week: date) -> list[Part]:
    marks = [mark for mark in marks_in_force(act.session, week) if mark.kind == MarkKind.DECLINED]
    rows: list[Part] = []
    for incident_id in dict.fromkeys(mark.incident_id for mark in marks[-5:] if mark.incident_id):
        names = [status.marked_name(act, m) for m in marks if m.incident_id == incident_id]
        name = act.get(Incident, incident_id).name
        button = Button("Ask for it", RotationRoute.ASK, incident_id)
        rows.append(Row(f"For {name} it differs", f"{listed(names)} passed on it.", button))
    return rows


def _mark_row(act: Act, mark: RotationMark) -> Row:
    policy = act.policy[RotationPolicy]
    lapses = turns_at(mark.last_week + WEEK, policy)
    if mark.lifted_at:
        return Row(
            actions.describe(act, mark), f"Lifted {show_moment(mark.lifted_at, policy.zone)}."
        )
    button = Button("Lift", RotationRoute.LIFT, mark.id) if access.is_coordinator(act) else None
    return Row(actions.describe(act, mark), f"Until {show_moment(lapses, policy.zone)}.", button)
