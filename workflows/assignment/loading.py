"""Loading a check-in sheet: holding its rows against the records, then saving them in parts."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import TypeAdapter

from forms.engine.wording import shorten
from storage.assignment import Assignment, name_key, same_resource
from storage.engine.incident import Incident
from storage.engine.people import active_people
from workflows.assignment import actions, limits, rights, status
from workflows.assignment.checkin import read_checkin
from workflows.assignment.details import Details
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rights import require_loader
from workflows.engine.act import Act


@dataclass
class Vetted:
    resources: list[Details] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    already: int = 0


def vet(act: Act, incident: Incident, data: bytes) -> Vetted:
    require_loader(act, incident.id)
    sheet = read_checkin(data, act.today(incident.zone), act.policy[AssignmentPolicy])
    accounts: dict[str, list[str]] = defaultdict(list)
    for person in active_people(act.session):
        accounts[name_key(person.name)].append(person.id)
    vetted = Vetted(left_out=sheet.problems)

    def account(name: str) -> str | None:
        found = accounts.get(name_key(name), []) if name else []
        doubt = f"Several people in Slack are named {shorten(name, 40)}, so none is linked."
        if len(found) > 1 and doubt not in vetted.flags:
            vetted.flags.append(doubt)
        return found[0] if len(found) == 1 else None

    for read in sheet.resources:
        details = replace(read, person_id=account(read.name) if read.kind == "person" else None)
        supervisor_id = account(read.supervisor_name)
        if supervisor_id and supervisor_id != details.person_id:
            details = replace(details, supervisor_id=supervisor_id, supervisor_name="")
        proposed, name = actions.unsaved(act, incident.id, details), shorten(details.name, 40)
        if twin := _twin(act, proposed):
            if (twin.first_day, twin.last_work_day) == (proposed.first_day, proposed.last_work_day):
                vetted.already += 1
            else:
                vetted.left_out.append(
                    f"{name}: Already here with other dates, which stay: {actions.summary(twin)}."
                )
        elif refused := limits.of_dates(act, proposed, details.terms):
            vetted.left_out.append(f"{name}: {refused.reason}")
        else:
            vetted.resources.append(details)
            vetted.flags += [f"{name}: {how}" for _, how in status.clashes(act, proposed)]
            if limits.is_extension(act, proposed, details.terms):
                vouched = "You are recording that its extension is already approved."
                vetted.flags.append(f"{name}: {details.terms.days} days. {vouched}")
    return vetted


def save(act: Act, incident: Incident, details: Details, past_are_released: bool) -> bool:
    """False if things have changed since the preview, so that the row must be left out."""
    proposed = actions.unsaved(act, incident.id, details)
    allowed = rights.may_list(act, incident.id) and not incident.closed_at
    if not allowed or _twin(act, proposed) or limits.of_dates(act, proposed, details.terms):
        return False
    past = proposed.last_work_day < act.today(incident.zone)
    actions.record(act, incident.id, details, released=past and past_are_released)
    return True


def dump(resources: list[Details]) -> list[Any]:
    return list(TypeAdapter(list[Details]).dump_python(resources, mode="json"))


def restore(rows: list[Any]) -> list[Details]:
    return TypeAdapter(list[Details]).validate_python(rows)


def _twin(act: Act, proposed: Assignment) -> Assignment | None:
    """The same stay on this incident, as when a sheet is loaded again the next day."""
    for other in same_resource(act.session, proposed):
        stays = [other.incident_id, *(int(each) for each, _ in other.earlier_incidents)]
        requests = {other.request_number, proposed.request_number} - {""}
        at_once = (
            other.first_day <= proposed.last_work_day and proposed.first_day <= other.last_work_day
        )
        namesake = len(requests) > 1 and not other.earlier_incidents
        if proposed.incident_id in stays and at_once and not namesake:
            return other
    return None
