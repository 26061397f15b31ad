"""Adding an incident by hand, and correcting its name, number or zone."""

from collections.abc import Mapping

from storage.engine.incident import FormerNumber, Incident, Role, numbered
from storage.engine.outbox import Urgency
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.events import Event
from workflows.incident.changes import note_changes
from workflows.incident.closing import require_not_closed
from workflows.incident.routes import IncidentRoute
from workflows.incident.zones import ZONE_NAMES

# Any of `name`, `number` and `zone`.
Corrections = Mapping[str, str | None]
INCIDENT_CORRECTED: Event[[Incident, Corrections]] = Event()


def add_incident(act: Act, incident: Incident) -> Incident:
    """The coordinators hear of it, since it needs an IC and may be on record already."""
    require_number_free(act, incident.number)
    incident.added_by = act.actor_id or None
    act.audit(act.add(incident), f"Added {incident.name}")
    if act.actor_id and not access.is_coordinator(act):
        _tell(act, [audience.COORDINATORS], incident, f"{act.actor.name} added this incident.")
    return incident


def may_correct(act: Act, incident: Incident) -> bool:
    added_it = act.actor_id == incident.added_by and access.takes_part(act)
    return added_it or access.runs(act, incident.id, Role.FILER, Role.SECTION_CHIEF)


def require_can_correct(act: Act, incident: Incident) -> None:
    who = "a coordinator, whoever added the incident, or its IC, section chiefs or 209 filers"
    access.require(may_correct(act, incident), who)
    require_not_closed(incident)


def correct(act: Act, incident: Incident, corrections: Corrections) -> None:
    require_can_correct(act, incident)
    apply_corrections(act, incident, corrections, tell=True)


def apply_corrections(
    act: Act, incident: Incident, corrections: Corrections, *, tell: bool = False
) -> None:
    """For a caller that has checked the actor's right, and unless `tell` sends its own word."""
    require_number_free(act, corrections.get("number"), incident.id)
    before = {key: getattr(incident, key) for key in corrections}
    for key, value in corrections.items():
        setattr(incident, key, value)
    if former := incident.number and act.session.get(FormerNumber, incident.number):
        act.session.delete(former)
    INCIDENT_CORRECTED.fire(act, incident, corrections)
    note_changes(act, incident, corrections)
    changed = [
        f"the {key} from {_show(key, before[key])} to {_show(key, value)}"
        for key, value in corrections.items()
        if value != before[key]
    ]
    if changed:
        what = ", and ".join(changed)
        act.audit(incident, f"Changed {what}")
        leads = [audience.role(incident.id, role) for role in (Role.IC, Role.FILER)]
        told = [audience.COORDINATORS, *leads] if tell else []
        _tell(act, told, incident, f"{act.actor.name} changed {what}.")


def require_number_free(act: Act, number: str | None, own_id: int | None = None) -> None:
    holder = numbered(act.session, number) if number else None
    if holder and holder.id != own_id:
        closed = ", which is closed" if holder.closed_at else ""
        raise Refused(
            f"{number} is already on record as {holder.name}{closed}. "
            "If they are one incident, a coordinator can merge them."
        )


def _show(key: str, value: str | None) -> str:
    return (ZONE_NAMES.get(value, value) if key == "zone" else value) if value else "none"


def _tell(act: Act, audiences: list[str], incident: Incident, note: str) -> None:
    others = [each for each in audience.members(act, audiences) if each != act.actor_id]
    screen, urgency = IncidentRoute.SHOW, Urgency.ROUTINE
    messages.send(act, others, screen, incident.id, about=[incident], note=note, urgency=urgency)
