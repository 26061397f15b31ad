"""Who holds which role on an incident."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from forms.engine.addresses import is_address
from forms.engine.wording import listed
from storage.engine.approval import Approval, ApprovalLine, State, lines_of, open_on
from storage.engine.incident import Incident, IncidentRole, Role, roles_on
from storage.engine.people import Person
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.approval import chasing
from workflows.engine.approval.requests import hand_over
from workflows.engine.approval.rights import account_named, same_person
from workflows.engine.audience import ROLE_TITLES
from workflows.engine.deadlines.reminding import catch_up
from workflows.engine.paging import DO_NOT_DISTURB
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
        note = f"{act.actor.name} named you on this incident. {ROLE_TITLES[role]}: {names}."
        if role == Role.IC:
            note += f" {DO_NOT_DISTURB}"
        others = [each for each in new if each != act.actor_id]
        messages.send(act, others, IncidentRoute.SHOW, incident.id, about=[incident], note=note)
        _give_typed_lines(act, incident, role, new)
        for person_id in new:
            catch_up(act, person_id, audience.role(incident.id, role))


def typed_ic(act: Act, incident: Incident) -> Person | None:
    """Someone in Slack whose name was typed as the IC's on a request that is still waiting.

    Typing gives no rights, or a requester could choose their own approver. A coordinator confirms.
    """
    accounts = (account_named(act, line.name) for _, line in _typed_lines(act, incident, Role.IC))
    return next(filter(None, accounts), None)


def _typed_lines(act: Act, incident: Incident, role: Role) -> list[tuple[Approval, ApprovalLine]]:
    return [
        (approval, line)
        for approval in act.session.exec(open_on(incident.id)).all()
        for line in lines_of(act.session, approval)
        if approval.state == State.WAITING
        and (line.role, line.decision) == (role, None)
        and (not line.person_id or is_address(line.person_id))
    ]


def _give_typed_lines(act: Act, incident: Incident, role: Role, people: Sequence[str]) -> None:
    """Requests that waited on a typed name now go to the person. There is only one IC."""
    for approval, line in _typed_lines(act, incident, role):
        for person_id in people:
            if role == Role.IC or same_person(line, person_id, act.name_of(person_id)):
                # It stays as it is if they may not decide it, as when it is about them.
                with suppress(Refused):
                    hand_over(act, approval, line, person_id, "", f"named by {act.actor.name}")
                    chasing.moved(act, approval, f"Sent to {line.name}")
