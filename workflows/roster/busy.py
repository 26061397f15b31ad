"""Members who may not be free: on another assignment, on days off, or out with another team."""

from collections.abc import Iterator, Sequence
from datetime import date

from forms.engine.times import local_day
from forms.engine.wording import show_day
from storage import assignment as assignments
from storage.assignment import Assignment
from storage.engine.incident import Incident
from storage.roster import Roster, on_open_orders
from storage.team import TeamOrder
from workflows.assignment.rights import may_see
from workflows.engine.act import Act
from workflows.roster import status
from workflows.roster.entries import PositionKind, RosterEntry, name_key
from workflows.team import rights as team_rights


def flags(act: Act, entries: Sequence[RosterEntry], roster: Roster | None) -> list[str]:
    """Matched by name, so these are for a person to judge and never stop a roster."""
    named = [entry for entry in entries if entry.name]
    found = [*_assigned(act, named, roster), *_with_other_teams(act, named, roster)]
    return list(dict.fromkeys(f"{entry.code} {entry.name} {why}" for entry, why in found))


def _days_that_matter(act: Act, roster: Roster | None) -> tuple[date, date]:
    """From when the team is needed to its day 1. With no order, or once that has come, today."""
    zone = status.zone_of(act, roster) if roster else act.setup.zone
    today = act.today(zone)
    if not (roster and roster.order_id):
        return today, today
    order = act.get(TeamOrder, roster.order_id)
    first = max(today, local_day(order.needed_at, zone))
    return first, max(first, order.first_day)


def _assigned(
    act: Act, entries: Sequence[RosterEntry], roster: Roster | None
) -> Iterator[tuple[RosterEntry, str]]:
    first, last = _days_that_matter(act, roster)
    # Others learn no more of someone's assignment from a roster than they could without it.
    staffs_it = roster and (
        team_rights.may_keep(act, roster.team_id) or act.actor_id in roster.reader_ids
    )
    by_name = {assignments.name_key(entry.name): entry for entry in entries}
    for one in assignments.busy(act.session, first, last, names=[entry.name for entry in entries]):
        here_already = (
            roster and one.incident_id == roster.incident_id and one.last_work_day >= first
        )
        if one.kind == "person" and not here_already and (staffs_it or may_see(act, one)):
            yield by_name[one.name_key], _why(act, one, first)


def _why(act: Act, one: Assignment, day: date) -> str:
    free = f"available {show_day(one.available_on)}"
    if one.off_from and one.off_from <= day:
        return f"is on days off, {free}"
    incident = act.get(Incident, one.incident_id).name
    return f"is on {incident} through {show_day(one.last_work_day)}, {free}"


def _with_other_teams(
    act: Act, entries: Sequence[RosterEntry], roster: Roster | None
) -> Iterator[tuple[RosterEntry, str]]:
    """Teams share people. A file being checked may be any team's own, so it is not compared."""
    if roster is None:
        return
    by_name = {name_key(entry.name): entry for entry in entries}
    for other in act.session.exec(on_open_orders().where(Roster.team_id != roster.team_id)):
        for theirs in status.entries_at(act, other):
            if theirs.kind != PositionKind.ALTERNATE and (
                entry := by_name.get(name_key(theirs.name))
            ):
                yield entry, f"is also on the {status.title_of(act, other)}"
