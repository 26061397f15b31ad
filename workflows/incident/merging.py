"""Merging two records of one incident, and taking that back.

The one that goes stays on record, closed, and points to the one that is kept. That is how the
buttons already posted for it still lead somewhere.
"""

from sqlmodel import select

from storage.engine.deadlines import Deadline, DeadlineState, index_owners
from storage.engine.incident import FormerNumber, Incident, IncidentMerge, Role, numbered, roles_on
from storage.engine.merging import move_rows, move_rows_back
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import answerable
from workflows.engine.events import Event
from workflows.incident import closing
from workflows.incident.changes import INCIDENT_CHANGED
from workflows.incident.routes import IncidentRoute

# Both give the kept incident first. One comes before any row moves, the other after all are back.
INCIDENTS_MERGING: Event[[Incident, Incident]] = Event()
MERGE_UNDONE: Event[[Incident, Incident]] = Event()
# Two 209 records are combined fact by fact, which their workflow does when it hears of the merge.
_COMBINED_ELSEWHERE = ("ics209track", "ics209filing")


def require_mergeable(gone: Incident, kept: Incident) -> None:
    if gone.id == kept.id:
        raise Refused("Choose two different incidents.")
    for each in (gone, kept):
        if each.merged_into_id:
            raise Refused(f"{each.name} is already merged. Find it under /mobdesk incident.")


def merge(act: Act, gone: Incident, kept: Incident) -> None:
    access.require_coordinator(act)
    require_mergeable(gone, kept)
    what = f"{gone.label} into {kept.label}"
    record = IncidentMerge(
        gone_id=gone.id,
        kept_id=kept.id,
        gone_number=gone.number,
        gone_closed_at=gone.closed_at,
        kept_number=kept.number,
    )
    if not gone.closed_at:
        closing.reopen(act, kept)
    INCIDENTS_MERGING.fire(act, kept, gone)
    move_rows(act.session, record, _COMBINED_ELSEWHERE)
    act.session.add(record)
    gone.number, gone.merged_into_id = None, kept.id
    act.session.flush()
    if record.gone_number and not kept.number:
        kept.number = record.gone_number
    elif record.gone_number not in (None, kept.number):
        act.session.merge(FormerNumber(number=record.gone_number, incident_id=kept.id))
    _readdress(act, gone, kept)
    closing.shut(act, gone, f"Merged into {kept.name}")
    INCIDENT_CHANGED.fire(act, kept)
    for each in (gone, kept):
        act.audit(each, f"Merged {what}")
    _tell(act, f"{act.actor.name} merged {what}.", kept)


def undo(act: Act, gone: Incident) -> None:
    access.require_coordinator(act)
    record = act.session.get(IncidentMerge, gone.id)
    if record is None:
        raise Refused(f"{gone.name} is not merged, so there is nothing to undo.")
    kept = act.get(Incident, record.kept_id)
    if kept.merged_into_id:
        raise Refused(f"{kept.name} has since been merged too. Undo that merge first.")
    move_rows_back(act.session, record)
    _give_numbers_back(act, record, gone, kept)
    gone.merged_into_id = None
    _readdress(act, kept, gone)
    # A life-safety clock that began since the merge keeps even a closed incident open.
    if record.gone_closed_at and not closing.in_the_way(act, gone):
        closing.shut(act, gone, closing.CLOSED_OUT)
    else:
        gone.closed_at = None
        closing.INCIDENT_REOPENED.fire(act, gone)
    MERGE_UNDONE.fire(act, kept, gone)
    act.session.delete(record)
    for each in (gone, kept):
        act.audit(each, f"Undid the merge of {gone.label} into {kept.label}")
    _tell(act, f"{act.actor.name} undid the merge of {gone.name} into {kept.name}.", kept, gone)


def _give_numbers_back(act: Act, record: IncidentMerge, gone: Incident, kept: Incident) -> None:
    for number in filter(None, (record.gone_number, record.kept_number)):
        former = act.session.get(FormerNumber, number)
        took_over = kept.number == record.gone_number
        if former and former.incident_id == kept.id and (took_over or number == record.gone_number):
            act.session.delete(former)
    if record.gone_number and kept.number == record.gone_number:
        kept.number = record.kept_number
    act.session.flush()
    if record.gone_number and not numbered(act.session, record.gone_number):
        gone.number = record.gone_number


def _readdress(act: Act, old: Incident, new: Incident) -> None:
    """A deadline that has moved is owed by the roles of the incident that it is on now."""
    roles = {audience.role(old.id, role): audience.role(new.id, role) for role in Role}
    moved = select(Deadline).where(
        Deadline.incident_id == new.id, Deadline.state == DeadlineState.OPEN
    )
    deadlines = act.session.exec(moved).all()
    for each in deadlines:
        each.owners = [roles.get(owner, owner) for owner in each.owners]
        each.escalations = [e._replace(to=roles.get(e.to, e.to)) for e in each.escalations]
        each.wordings = [
            w._replace(audience=roles.get(w.audience, w.audience)) for w in each.wordings
        ]
    index_owners(act.session, {d.id: answerable(act, d) for d in deadlines if not d.notice})


def _tell(act: Act, note: str, *incidents: Incident) -> None:
    """Each of their leads once, with the card of their own incident."""
    leads = {
        held.person_id: incident
        for incident in incidents
        for held in roles_on(act.session, incident.id)
        if held.role != Role.STAFF and held.person_id != act.actor_id
    }
    for person_id, incident in leads.items():
        if act.person(person_id).active:
            messages.send(
                act, person_id, IncidentRoute.SHOW, incident.id, about=[incident], note=note
            )
