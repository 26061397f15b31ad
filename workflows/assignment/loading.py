"""Loading a check-in sheet: holding its rows against the records, then saving them in parts."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import TypeAdapter

from forms.engine.addresses import read_contact
from forms.engine.wording import count, shorten, show_day
from forms.questions.assignment import REASON
from storage.assignment import (
    Assignment,
    Query,
    loaded_from,
    name_key,
    reassignments,
    same_resource,
)
from storage.engine.drafts import ROWS_IN_A_PART, upload_part
from storage.engine.incident import Incident
from storage.engine.people import active_people
from workflows.assignment import actions, lengthening, limits, proposing, rights, status
from workflows.assignment.checkin import read_checkin
from workflows.assignment.details import Details
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import jobs, messages
from workflows.engine.act import Act, Refused

# An even share of a stored part, and few enough that each act stays short.
_ROWS_IN_AN_ACT = ROWS_IN_A_PART // 20


@dataclass
class Vetted:
    left_out: list[str]
    flags: list[str]
    columns: list[str]
    resources: list[Details] = field(default_factory=list)
    already: int = 0
    # Rows that run on from another assignment, for which the loader must give a reason.
    running_on: int = 0


def vet(act: Act, incident: Incident, data: bytes) -> Vetted:
    rights.require_loader(act, incident.id)
    sheet = read_checkin(data, act.today(incident.zone), act.policy[AssignmentPolicy])
    accounts: dict[str, list[str]] = defaultdict(list)
    for person in active_people(act.session):
        accounts[name_key(person.name)].append(person.id)
        if person.email:
            accounts[person.email.lower()].append(person.id)
    vetted = Vetted(sheet.problems, sheet.notes, sheet.columns.lines())

    def account(name: str) -> str | None:
        found = accounts.get(read_contact(name).address or name_key(name), []) if name else []
        doubt = f"Several people in Slack are named {shorten(name, 40)}, so none is linked."
        if len(found) > 1 and doubt not in vetted.flags:
            vetted.flags.append(doubt)
        return found[0] if len(found) == 1 else None

    for read in sheet.resources:
        details = replace(read, person_id=account(read.name) if read.kind == "person" else None)
        supervisor_id = account(read.supervisor_name)
        if supervisor_id and supervisor_id != details.person_id:
            details = replace(details, supervisor_id=supervisor_id, supervisor_name="")
        _vet_row(act, incident, details, vetted)
    return vetted


def begin(
    act: Act, incident: Incident, upload_id: int, rows: int, released: bool, reason: str
) -> None:
    rights.require_loader(act, incident.id)
    known = (upload_id, incident.id, act.actor_id, int(released))
    jobs.schedule(act, AssignmentRoute.SAVE_ROWS, *known, 0, 0, reason)
    act.audit(incident, f"Began loading {count(rows, 'assignment')}")


def save_rows(
    act: Act,
    upload_id: int,
    incident_id: int,
    loader_id: str,
    released: int,
    done: int,
    saved: int,
    reason: str = "",
) -> None:
    """`released` says whether rows whose last work day has passed were released."""
    act, incident = act.on_behalf_of(loader_id), act.get(Incident, incident_id)
    part, start = divmod(done, ROWS_IN_A_PART)
    rows = upload_part(act.session, upload_id, part)[start : start + _ROWS_IN_AN_ACT]
    for details in restore(rows):
        if assignment := _save(act, incident, details, bool(released), reason):
            assignment.sheet_id = upload_id
            saved += 1
    done += len(rows)
    if len(rows) == _ROWS_IN_AN_ACT:
        known = (upload_id, incident_id, loader_id, released)
        jobs.schedule(act, AssignmentRoute.SAVE_ROWS, *known, done, saved, reason)
        return
    note = f"Loaded {count(saved, 'assignment')}."
    if done > saved:
        note += f" {count(done - saved, 'row')} failed. Load the sheet again to see why."
    messages.send(act, loader_id, AssignmentRoute.LOADED, incident_id, upload_id, note=note)


def may_unload(act: Act, incident_id: int, sheet_id: int) -> bool:
    first = act.session.exec(_loaded_by_actor(act, incident_id, sheet_id).limit(1)).first()
    return first is not None and rights.may_list(act, incident_id)


def unload_rows(act: Act, sheet_id: int, incident_id: int, loader_id: str, after_id: int) -> None:
    """Take a load back. A row stays if it has changed, or if canceling would end an alarm."""
    act = act.on_behalf_of(loader_id)
    query = _loaded_by_actor(act, incident_id, sheet_id)
    part = list(act.session.exec(query.where(Assignment.id > after_id).limit(_ROWS_IN_AN_ACT)))
    for each in part:
        harmless = not rights.is_own(act, each) and not status.is_overdue(act, each)
        if harmless or rights.may_vouch(act, each):
            actions.erase(act, each, "the check-in sheet was loaded by mistake")
    if len(part) == _ROWS_IN_AN_ACT:
        known = (sheet_id, incident_id, loader_id)
        jobs.schedule(act, AssignmentRoute.UNLOAD_ROWS, *known, part[-1].id)
        return
    note = "Load undone. A row stays if it has changed since, or if someone else must cancel it."
    messages.send(act, loader_id, AssignmentRoute.LOADED, incident_id, note=note)


def dump(resources: list[Details]) -> list[Any]:
    return list(TypeAdapter(list[Details]).dump_python(resources, mode="json"))


def restore(rows: list[Any]) -> list[Details]:
    return TypeAdapter(list[Details]).validate_python(rows)


def _loaded_by_actor(act: Act, incident_id: int, sheet_id: int) -> Query:
    return loaded_from(sheet_id, incident_id).where(Assignment.recorder_id == act.actor_id)


def _vet_row(act: Act, incident: Incident, details: Details, vetted: Vetted) -> None:
    proposed, name = proposing.new(act, incident.id, details), shorten(details.name, 40)
    if twin := _twin(act, proposed):
        if details.released and twin.is_open:
            last = show_day(proposed.last_work_day)
            vetted.left_out.append(f"{name}: Released {last} on the sheet. Record it with Release.")
        elif (twin.first_day, twin.last_work_day) == (proposed.first_day, proposed.last_work_day):
            vetted.already += 1
        else:
            stay = f"Already here with other dates, which stay: {status.summary(twin)}."
            vetted.left_out.append(f"{name}: {stay}")
        return
    # The reason is asked for once, after the whole sheet is read.
    problems = [p for p in limits.of_record(act, incident.id, details) if p.field is not REASON]
    if refused := next((each for each in problems if not each.warning), None):
        vetted.left_out.append(f"{name}: {refused.message}")
        return
    vetted.resources.append(details)
    vetted.running_on += bool(lengthening.by_running_on(act, proposed))
    flags = (f"{name}: {each.message}" for each in (*problems, *limits.of_clashes(act, proposed)))
    vetted.flags += [flag for flag in flags if flag not in vetted.flags]


def _save(
    act: Act, incident: Incident, details: Details, past_are_released: bool, reason: str
) -> Assignment | None:
    """None if things have changed since the preview, so that the row must be left out."""
    proposed = proposing.new(act, incident.id, details)
    if not rights.may_list(act, incident.id) or _twin(act, proposed):
        return None
    past = proposed.last_work_day < act.today(incident.zone)
    released = details.released or (past and past_are_released)
    reason = reason if reason and lengthening.by_running_on(act, proposed) else ""
    try:
        return actions.record(act, incident.id, details, released=released, reason=reason)
    except Refused:
        return None


def _twin(act: Act, proposed: Assignment) -> Assignment | None:
    """The same stay on this incident, as when a sheet is loaded again the next day."""
    for other in same_resource(act.session, proposed):
        left = [each.incident_id for each in reassignments(act.session, other)]
        requests = {other.request_number, proposed.request_number} - {""}
        at_once = (
            other.first_day <= proposed.last_work_day and proposed.first_day <= other.last_work_day
        )
        namesake = len(requests) > 1 and not left
        if proposed.incident_id in (other.incident_id, *left) and at_once and not namesake:
            return other
    return None
