"""Entering rotations, recording what bears on them, and announcing each turn."""

from collections.abc import Sequence
from datetime import date

from forms.engine.wording import count, listed, show_day
from storage.engine.incident import Incident
from storage.rotation import MarkKind, RotationMark, RotationWeek, any_week_after, weeks_of
from storage.team import OrderState, TeamOrder
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import by_day
from workflows.rotation import status
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.routes import RotationRoute
from workflows.rotation.rules import keeps_place
from workflows.rotation.weeks import NATIONAL, WEEK, Posting, posting_for, turns_at, week_of


def post(act: Act, rotation: str, postings: Sequence[Posting]) -> None:
    """A repeating order replaces all from its first week on; dated weeks replace only their own."""
    access.require_coordinator(act)
    first, weeks = postings[0], {posting.week for posting in postings}
    for old in weeks_of(act.session, rotation, first.week):
        if first.repeats or old.week in weeks:
            act.session.delete(old)
    act.session.flush()
    ids = {team.name: str(team.id) for team in status.rotating_teams(act, rotation)}
    for posting in postings:
        if rotation != NATIONAL and (gone := set(posting.order) - ids.keys()):
            raise Refused(f"{min(gone)} is no longer a complex team of {rotation}.")
        entries = [ids.get(name, name) for name in posting.order]
        act.session.add(
            RotationWeek(
                rotation=rotation, week=posting.week, entries=entries, repeats=posting.repeats
            )
        )
    what = f"repeating {listed(first.order)}" if first.repeats else count(len(weeks), "week")
    entered = f"Entered the {rotation} rotation from {show_day(first.week, year=True)}: {what}"
    act.audit_subject(f"rotation:{rotation}", entered, None)
    _await_turn(act)


def remove(act: Act, rotation: str, week: date) -> None:
    """Take back what was entered to begin in that week: its own order, or one that repeats."""
    access.require_coordinator(act)
    entered = [row for row in weeks_of(act.session, rotation, week) if row.week == week]
    if not entered:
        raise Refused("That is already removed.")
    act.session.delete(entered[0])
    span = "repeating from" if entered[0].repeats else "for the week of"
    what = f"{act.actor.name} removed the {rotation} rotation {span} {show_day(week)}."
    act.audit_subject(f"rotation:{rotation}", what, None)
    messages.send(act, audience.CHANNEL, RotationRoute.WEEK, note=what)


def turn(act: Act, week: date) -> None:
    """Tell the channel the new week's order, and the coordinators of a schedule about to end."""
    if week == status.this_week(act):
        if now := _posted(act, week):
            messages.send(
                act, audience.CHANNEL, RotationRoute.WEEK, week, note="The rotation has turned."
            )
        if ending := sorted(now - _posted(act, week + WEEK)):
            note = f"This is the last week on record for: {listed(ending)}. Enter the next."
            messages.send(act, audience.COORDINATORS, RotationRoute.WEEK, week + WEEK, note=note)
    if any_week_after(act.session, status.this_week(act)):
        _await_turn(act)


def record(act: Act, mark: RotationMark) -> None:
    access.require_coordinator(act)
    act.audit(act.add(mark), describe(act, mark))
    messages.send(act, audience.CHANNEL, RotationRoute.MARK, mark.id, about=[mark])


def lift(act: Act, mark: RotationMark) -> None:
    access.require_coordinator(act)
    if not mark.lifted_at:
        mark.lifted_at = act.now
        act.audit(mark, f"Lifted: {describe(act, mark)}")


def describe(act: Act, mark: RotationMark) -> str:
    name = status.marked_name(act, mark)
    incident = act.get(Incident, mark.incident_id).name if mark.incident_id else ""
    what = {
        MarkKind.UNABLE: f"{name} is unable to fill, and is listed unavailable",
        MarkKind.DECLINED: f"{name} passed on {incident} for its complexity, without penalty",
        MarkKind.FIRST: f"NMAC put {name} first",
        MarkKind.HELD: f"NMAC holds {name} back",
        MarkKind.AREAS_UP: f"NMAC set {count(mark.number or 0, 'area')} up",
    }
    return f"{what[mark.kind]}: {mark.reason}"


def tell_of_return(act: Act, order: TeamOrder) -> None:
    policy, fill = act.policy[RotationPolicy], status.fill_of(act, order)
    if order.state == OrderState.REASSIGNED or not fill or not keeps_place(fill, policy):
        return
    if week_of(fill.at, policy) == (week := status.this_week(act)):
        note = (
            f"{fill.area} has its place in the national rotation back: the order it filled was "
            f"{order.state.word} within {policy.return_within_hours} hours."
        )
        messages.send(act, audience.CHANNEL, RotationRoute.WEEK, week, note=note)


def _posted(act: Act, week: date) -> set[str]:
    """The rotations that have an order for that week."""
    policy, known = act.policy[RotationPolicy], status.postings(act, week)
    return {name for name, postings in known.items() if posting_for(week, postings, policy)}


def _await_turn(act: Act) -> None:
    week = status.this_week(act) + WEEK
    # It turns at midnight whether or not anyone is told, so the news waits for the morning.
    turns = turns_at(week, act.policy[RotationPolicy])
    jobs.schedule(act, RotationRoute.TURN, week, at=by_day(act, turns))
