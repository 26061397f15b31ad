"""Making new versions of a roster."""

from collections import Counter
from collections.abc import Sequence

from forms.engine.wording import count
from storage.roster import Roster, RosterVersion, master_of, versions_of
from storage.team import Team
from workflows.engine import access, messages
from workflows.engine.act import Act, Refused
from workflows.engine.events import Event
from workflows.roster import status
from workflows.roster.changes import Merged, merge
from workflows.roster.entries import MAX_ENTRIES, RosterEntry
from workflows.roster.routes import RosterRoute
from workflows.roster.rules import Check
from workflows.team import rights as team_rights

# Listeners refuse a change by raising. They get the check of the roster as it would be.
ROSTER_CHANGING: Event[[Roster, Check]] = Event()
ROSTER_CHANGED: Event[[Roster]] = Event()


def open_master(act: Act, team: Team) -> Roster:
    if not team_rights.leads(act, team.id):
        access.require_member(act)
    return master_of(act.session, team.id) or act.add(Roster(team_id=team.id))


def merged(act: Act, roster: Roster, seen: int, entries: Sequence[RosterEntry]) -> Merged:
    """What the roster would be if version `seen` were edited into `entries`. Nothing is saved."""
    result = merge(status.entries_at(act, roster, seen), entries, status.entries_at(act, roster))
    if len(result.entries) > MAX_ENTRIES:
        raise Refused(
            f"That makes {len(result.entries)} positions, and the limit is {MAX_ENTRIES}."
        )
    ROSTER_CHANGING.fire(act, roster, status.check_entries(act, roster, result.entries))
    if Counter(result.entries) == Counter(status.entries_at(act, roster)):
        raise Refused(" ".join(["That changes nothing on the roster.", *result.clashes]))
    return result


def edit(act: Act, roster: Roster, seen: int, entries: Sequence[RosterEntry], note: str) -> Merged:
    team_rights.require_keeper(act, roster.team_id)
    result = revise(act, roster, seen, entries, note)
    ROSTER_CHANGED.fire(act, roster)
    return result


def revise(
    act: Act, roster: Roster, seen: int, entries: Sequence[RosterEntry], note: str
) -> Merged:
    """Save an edit over whatever others have done since. The caller checks who may."""
    result = merged(act, roster, seen, entries)
    if result.clashes:
        _tell_other_editors(act, roster, seen)
    add_version(act, roster, result.entries, note)
    return result


def add_version(act: Act, roster: Roster, entries: Sequence[RosterEntry], note: str) -> None:
    roster.version += 1
    act.add(
        RosterVersion(
            roster_id=roster.id,
            number=roster.version,
            seats=status.dump_entries(entries),
            author_id=act.actor_id,
            made_at=act.now,
            note=note,
        )
    )
    title, rows = status.title_of(act, roster), count(len(entries), "row")
    act.audit(roster, f"{title}, version {roster.version} ({rows}): {note}")


def _tell_other_editors(act: Act, roster: Roster, seen: int) -> None:
    since = versions_of(roster.id).where(RosterVersion.number > seen)
    others = {version.author_id for version in act.session.exec(since)} - {act.actor_id}
    note = f"{act.actor.name} changed a position at the same time as you. Check that it is right."
    messages.send(
        act, sorted(others), RosterRoute.VERSION, roster.id, roster.version + 1, note=note
    )
