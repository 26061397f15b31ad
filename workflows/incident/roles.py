"""Who holds which role on an incident."""

from collections.abc import Mapping, Sequence

from forms.engine.wording import listed
from storage.engine.incident import Incident, IncidentRole, Role, roles_on
from workflows.engine import access, audience, messages
from workflows.engine.act import Act
from workflows.engine.audience import ROLE_TITLES
from workflows.engine.deadlines.reminding import catch_up
from workflows.incident.routes import IncidentRoute


def set_roles(act: Act, incident: Incident, wanted: Mapping[Role, Sequence[str]]) -> None:
    """Replace the holders of the roles given. Other roles stay as they are."""
    access.require_in_charge(act, incident.id)
    held = roles_on(act.session, incident.id)
    for role, people in wanted.items():
        current = {each.person_id: each for each in held if each.role == role}
        if current.keys() == set(people):
            continue
        for gone in current.keys() - set(people):
            act.session.delete(current[gone])
        new = [each for each in dict.fromkeys(people) if each not in current]
        act.session.add_all(
            IncidentRole(incident_id=incident.id, role=role, person_id=p) for p in new
        )
        names = listed([act.name_of(each) for each in people]) or "nobody"
        act.audit(incident, f"{ROLE_TITLES[role]}: {names}")
        note = f"{act.actor.name} has named you on this incident. {ROLE_TITLES[role]}: {names}."
        others = [each for each in new if each != act.actor_id]
        messages.send(act, others, IncidentRoute.TEAM, incident.id, about=[incident], note=note)
        for person_id in new:
            catch_up(act, person_id, audience.role(incident.id, role))
