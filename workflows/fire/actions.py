"""Entering, correcting and withdrawing a fire's entries, and what that does to its incident."""

from collections.abc import Iterable

from forms.engine.fields import Answers
from forms.questions import fire as ask
from storage.engine.deadlines import Deadline, owed
from storage.engine.incident import Incident, Role, holders, merged_into
from storage.engine.outbox import Urgency
from storage.fire import EntryKind, FireEntry, entries_on
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.fire import acres, rules
from workflows.fire.calls import follow_incident, replan
from workflows.fire.document import ENTRY_NAMES, changes_between
from workflows.fire.routes import FireRoute
from workflows.fire.status import Fire, may_size_up, working_name
from workflows.ics209.actions import add_incident
from workflows.incident import adding, closing, roles
from workflows.incident.naming import read_name
from workflows.incident.zones import locate


def enter(act: Act, kind: EntryKind, answers: Answers) -> FireEntry:
    entry = FireEntry(kind=kind, author_id=act.actor_id, entered_at=act.now)
    _place(act, entry, answers)
    act.add(entry)
    _take_name(act, entry)
    act.audit(entry, f"Entered the {ENTRY_NAMES[kind]}")
    if entry.incident_id and (ic := answers.get(ask.IC)):
        _name_ic(act, act.get(Incident, entry.incident_id), ic)
    acres.give(act, entry)
    _changed(act, entry, f"entered a {ENTRY_NAMES[kind]}")
    return entry


def correct(fire: Fire, answers: Answers) -> bool:
    """Says whether anything changed."""
    act, entry = fire.act, fire.entry
    require_can_edit(fire)
    before, old = Answers(entry.answers), fire.incident
    made_old, officers = entry.made_incident, fire.duty_officers
    what = changes_between(fire, before, answers)
    _place(act, entry, answers)
    moved = entry.incident_id != (old and old.id)
    if not (what or moved):
        return False
    if moved:
        what.insert(0, f"moved from {fire.name} to {Fire(act, entry).name}")
    if old and (moved or before.get(ask.ACRES) != answers.get(ask.ACRES)):
        acres.take_back(act, entry, old.id, before)
        acres.give(act, entry)
    if old and moved:
        _give_name_back(act, entry, old, before)
        follow_incident(act, old)
        replan(Fire(act, entry))
        if made_old:
            _close_if_empty(act, old)
    elif old and made_old:
        _follow_report(act, old, before, answers)
    if moved or before.get(ask.NAME) != answers.get(ask.NAME):
        _take_name(act, entry)
    did = f"corrected the {ENTRY_NAMES[entry.kind]}: {'; '.join(what)}"
    act.audit(entry, f"C{did[1:]}")
    _changed(act, entry, did, also=[*officers, audience.role(old.id, Role.IC) if old else None])
    return True


def withdraw(fire: Fire) -> None:
    act, entry = fire.act, fire.entry
    require_can_edit(fire)
    entry.withdrawn_at = act.now
    if fire.incident:
        _give_name_back(act, entry, fire.incident, Answers(entry.answers))
        acres.take_back(act, entry, fire.incident.id, Answers(entry.answers))
        replan(Fire(act, entry))
        if any(each.made_incident for each in fire.entries):
            entry.closed_incident = _close_if_empty(act, fire.incident)
    is_false_alarm = entry.kind == EntryKind.REPORT and fire.is_withdrawn
    did = "marked this a false alarm" if is_false_alarm else f"withdrew a {ENTRY_NAMES[entry.kind]}"
    act.audit(entry, did.capitalize())
    _changed(act, entry, did)


def can_restore(fire: Fire, entry: FireEntry) -> bool:
    closed_out = fire.is_closed and not any(each.closed_incident for each in fire.entries)
    return bool(entry.withdrawn_at) and not closed_out


def restore(fire: Fire) -> None:
    act, entry = fire.act, fire.entry
    _require_right(fire)
    if not can_restore(fire, entry):
        raise Refused("Reopen its incident first." if entry.withdrawn_at else "It already stands.")
    entry.withdrawn_at = None
    if fire.incident and fire.is_closed:
        closing.open_again(act, fire.incident)
    for each in fire.entries:
        each.closed_incident = False
    _take_name(act, entry, if_allowed=True)
    acres.give(act, entry)
    act.audit(entry, f"Restored the {ENTRY_NAMES[entry.kind]}")
    _changed(act, entry, f"restored a {ENTRY_NAMES[entry.kind]}")


def require_can_edit(fire: Fire) -> None:
    _require_right(fire)
    if fire.entry.withdrawn_at:
        raise Refused("That was withdrawn. Restore it from the fire's Details first.")
    if fire.incident:
        closing.require_not_closed(fire.incident)


def require_can_enter(act: Act, kind: EntryKind, incident: Incident | None) -> None:
    if kind == EntryKind.BORDER:
        access.require_coordinator(act)
    elif kind == EntryKind.REPORT:
        access.require_member(act)
    elif incident:
        access.require(may_size_up(act, incident), "a coordinator or someone named on this fire")
    else:
        access.require_part(act)
    if incident:
        closing.require_not_closed(incident)


def has_working_name(act: Act, incident: Incident) -> bool:
    reports = (e for e in act.session.exec(entries_on(incident.id)) if e.made_incident)
    return incident.name in (working_name(Answers(each.answers)) for each in reports)


def _require_right(fire: Fire) -> None:
    is_border = fire.entry.kind == EntryKind.BORDER
    who = "a coordinator" if is_border else "its author, the duty officer, the IC or a coordinator"
    access.require(fire.may_change(fire.entry), who)


def _place(act: Act, entry: FireEntry, answers: Answers) -> None:
    """Store the answers and put the entry on the incident that they call for, or on a new one."""
    picked, own = answers.get(ask.FIRE), entry.incident_id if entry.made_incident else None
    entry.answers = {k: v for k, v in answers.stored.items() if k not in (ask.FIRE.key, ask.IC.key)}
    with beside(ask.FIRE):
        incident = act.get(Incident, picked.value) if picked else None
        if entry.id is None or (incident and incident.id != entry.incident_id):
            require_can_enter(act, entry.kind, incident)
    if incident:
        entry.incident_id, entry.made_incident = incident.id, incident.id == own
    elif not rules.gets_an_incident(answers.get(ask.LAND) or (), bool(answers.get(ask.THREATENS))):
        entry.incident_id, entry.made_incident = None, False
    elif not own:
        made = add_incident(act, {"name": working_name(answers), "zone": _zone(act, answers)})
        entry.incident_id, entry.made_incident = made.incident.id, True


def _zone(act: Act, report: Answers) -> str:
    position = report.get(ask.POSITION)
    found = locate("", *position) if position else None
    return found.zone if found and found.certain else act.setup.zone


def _follow_report(act: Act, incident: Incident, before: Answers, after: Answers) -> None:
    """Its name and zone came from the report, so they follow it unless someone has set them."""
    old = {"name": working_name(before), "zone": _zone(act, before)}
    new = {"name": working_name(after), "zone": _zone(act, after)}
    if changes := {k: new[k] for k in new if getattr(incident, k) == old[k] != new[k]}:
        adding.apply_corrections(act, incident, changes)


def _take_name(act: Act, entry: FireEntry, *, if_allowed: bool = False) -> None:
    """A size-up names a fire that has no name. One that has is renamed only by those who may."""
    if entry.kind != EntryKind.SIZE_UP or not entry.incident_id:
        return
    incident = act.get(Incident, entry.incident_id)
    with beside(ask.NAME):
        name = read_name(Answers(entry.answers)[ask.NAME])
    if name.casefold() == incident.name.casefold():
        return
    if entry.replaced_name or has_working_name(act, incident) or adding.may_correct(act, incident):
        entry.replaced_name = entry.replaced_name or incident.name
        adding.apply_corrections(act, incident, {"name": name})
    elif not if_allowed:
        already = f"It's on record as {incident.name}. Use that name, or ask dispatch to change it."
        raise Refused(already, ask.NAME)


def _give_name_back(act: Act, entry: FireEntry, incident: Incident, answers: Answers) -> None:
    others = (each for each in act.session.exec(entries_on(incident.id)) if each is not entry)
    in_use = {Answers(each.answers).get(ask.NAME) for each in others if not each.withdrawn_at}
    gave_it = incident.name == answers.get(ask.NAME) and incident.name not in in_use
    if entry.replaced_name and gave_it:
        adding.apply_corrections(act, incident, {"name": entry.replaced_name})
    entry.replaced_name = None


def _close_if_empty(act: Act, incident: Incident) -> bool:
    """An incident that a report made goes with it, unless anything else has come to rest on it."""
    entries = act.session.exec(entries_on(incident.id)).all()
    due = act.session.exec(owed().where(Deadline.incident_id == incident.id))
    others_due = {each.about for each in due} - {each.subject for each in entries}
    in_use = incident.number or merged_into(act.session, incident.id) or others_due
    if in_use or not all(each.withdrawn_at for each in entries):
        return False
    closing.shut(act, incident, "There was no such fire")
    act.audit(incident, "Closed it, since its smoke report was withdrawn or moved")
    return True


def _name_ic(act: Act, incident: Incident, person_id: str) -> None:
    named = holders(act.session, incident.id, Role.IC)
    if named and named != [person_id]:
        raise Refused(f"{act.name_of(named[0])} is already its IC. Leave this empty.", ask.IC)
    roles.set_roles(act, incident, {Role.IC: [person_id]})


def _changed(act: Act, entry: FireEntry, did: str, also: Iterable[str | None] = ()) -> None:
    fire = Fire(act, entry)
    replan(fire)
    ic = audience.role(entry.incident_id, Role.IC) if entry.incident_id else None
    groups = [*fire.duty_officers, audience.COORDINATORS, ic, entry.author_id, *also]
    told = [p for p in audience.members(act, filter(None, groups)) if p != act.actor_id]
    readers = [p for p in told if Fire(act.on_behalf_of(p), entry).may_open]
    note = f"{act.actor.name} {did}."
    messages.send(
        act, readers, FireRoute.SHOW, entry.id, about=[entry], note=note, urgency=Urgency.PROMPT
    )
