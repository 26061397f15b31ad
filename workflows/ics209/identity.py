"""Which incident a WFIGS row is about: by IRWIN id, else by number, and never by name alone."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from forms.tables import fold
from storage.engine.incident import FormerNumber, Incident
from storage.wfigs import Known, imported_like, known_by_irwin_id, known_by_number
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.ics209.export import ExportRow
from workflows.ics209.routes import Ics209Route
from workflows.incident.naming import state_of

_IN_A_QUERY = 500
# WFIGS has "0433 BREWER" where a person types "Brewer Fire".
_TRIMMINGS = re.compile(r"^\d{3,}\s+|\s+fire$", re.IGNORECASE)


class Match(NamedTuple):
    record: ExportRow
    known: Known | None
    # Some incident has or had the row's number, though it may be another fire.
    number_used: bool


def match(act: Act, records: Sequence[ExportRow]) -> Iterator[Match]:
    for start in range(0, len(records), _IN_A_QUERY):
        batch = records[start : start + _IN_A_QUERY]
        by_id = known_by_irwin_id(act.session, [each.irwin_id for each in batch if each.irwin_id])
        others = [each.number for each in batch if each.irwin_id not in by_id]
        by_number = known_by_number(act.session, others) if others else {}
        for record in batch:
            holder = by_number.get(record.number)
            same = holder if holder and _is_same_fire(record, holder) else None
            yield Match(record, by_id.get(record.irwin_id) or same, holder is not None)


def _is_same_fire(record: ExportRow, holder: Known) -> bool:
    """Two IRWIN ids are two fires, unless one record was made anew under its number and name."""
    if not (record.irwin_id and holder.irwin_id):
        return True
    alike = (holder.number, fold(holder.name)) == (record.number, fold(record.name))
    return alike and record.valid and not record.quarantined


def renumber(act: Act, incident: Incident, number: str) -> Incident | None:
    """Give it the number that WFIGS has for it. Returns a typed-in incident that is in the way."""
    holder = known_by_number(act.session, [number]).get(number)
    if holder and holder.number == number and holder.incident_id != incident.id:
        other = act.get(Incident, holder.incident_id)
        if holder.irwin_id is None:
            return other
        # WFIGS never has a number twice, so the other's own row will bring its new one.
        other.number = None
        act.audit(other, f"Its number, {number}, has gone to {incident.name}")
        act.session.flush()
    if former := act.session.get(FormerNumber, number):
        act.session.delete(former)
    if incident.number and incident.number != number:
        act.session.merge(FormerNumber(number=incident.number, incident_id=incident.id))
    incident.number = number
    return None


def are_twins(one: Known | Incident | ExportRow, other: Known | Incident) -> bool:
    """Alike enough to ask about. Fires share names, so a person decides."""
    states = {state_of(each.number) for each in (one, other) if each.number}
    return len(states) < 2 and fold(_bare(one.name)) == fold(_bare(other.name))


def offer_merge(act: Act, typed_id: int, imported_id: int) -> None:
    pair = [act.get(Incident, typed_id), act.get(Incident, imported_id)]
    messages.send(act, audience.COORDINATORS, Ics209Route.TWIN, typed_id, imported_id, about=pair)


def offer_imported_twins(act: Act, typed: Incident) -> None:
    for known in imported_like(act.session, _bare(typed.name)):
        if are_twins(typed, known):
            offer_merge(act, typed.id, known.incident_id)


def _bare(name: str) -> str:
    return _TRIMMINGS.sub("", name)
