"""Who may read a roster. Whoever keeps its team may change it."""

from storage.roster import Roster
from workflows.engine import access
from workflows.engine.act import Act
from workflows.team import rights as team_rights


def may_read(act: Act, roster: Roster) -> bool:
    named = act.actor.active and act.actor_id in roster.reader_ids
    on_incident = access.holds(act, roster.incident_id)
    return access.is_member(act) or named or on_incident or team_rights.leads(act, roster.team_id)


def open_roster(act: Act, roster_id: int) -> Roster:
    roster = act.get(Roster, roster_id)
    if not may_read(act, roster):
        access.require_member(act)
    return roster
