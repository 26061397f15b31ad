"""The calls that a fire calls for: their deadlines, and logging each."""

from datetime import timedelta

from storage.engine.incident import Incident
from storage.fire import entries_on
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import Due, due_or_kept, plan, reopen, settle
from workflows.engine.refs import link
from workflows.fire.policy import FirePolicy
from workflows.fire.routes import FireRoute
from workflows.fire.status import Fire, Logged, Owed


def title_of(owed: Owed) -> str:
    return f"Call {owed.call.who}{' back' if owed.again else ''}"


def log_call(fire: Fire, name: str, place: str) -> None:
    """`place` is what the button's card said, since a call that gave an old place won't do."""
    fire.require_handler()
    act, owed = fire.act, next((each for each in fire.owed if each.name == name), None)
    if owed is None:
        raise Refused("That call is already logged, or no longer needed.")
    if place not in fire.places:
        raise Refused("The report has changed since you saw it. Open it and check what you said.")
    call = {"to": owed.call.key, "who": owed.call.who, "told": place}
    owed.entry.calls = [*owed.entry.calls, call | {"by": act.actor_id, "at": act.now.isoformat()}]
    settle(act, owed.entry, name, f"Logged by {act.actor.name}")
    act.audit(owed.entry, f"Logged that {owed.call.who} was told")
    replan(Fire(act, fire.entry))


def last_calls(fire: Fire) -> list[Logged]:
    """The latest to each office. Only those can be taken back."""
    return list({each.key: each for each in fire.logged}.values())


def undo_call(fire: Fire, key: str, number: int) -> None:
    fire.require_handler()
    calls = [each for each in fire.logged if each.key == key]
    if not calls or len(calls) != number:
        raise Refused("There is nothing to undo here.")
    entry = calls[-1].entry
    place = max(n for n, each in enumerate(entry.calls) if each["to"] == key)
    entry.calls = entry.calls[:place] + entry.calls[place + 1 :]
    reopen(fire.act, entry, f"{key}-{number - 1}")
    fire.act.audit(entry, f"Took back the call to {calls[-1].who}")
    replan(Fire(fire.act, fire.entry))


def replan(fire: Fire) -> None:
    for entry in fire.entries:
        plan(fire.act, entry, [_due(fire, each) for each in fire.owed if each.entry is entry])
    fire.act.refresh(*fire.entries)


def follow_incident(act: Act, incident: Incident) -> None:
    if entry := act.session.exec(entries_on(incident.id)).first():
        replan(Fire(act, entry))


def follow_undone_merge(act: Act, kept: Incident, gone: Incident) -> None:
    for each in (kept, gone):
        follow_incident(act, each)


def _due(fire: Fire, owed: Owed) -> Due:
    act, entry, policy = fire.act, owed.entry, fire.act.policy[FirePolicy]
    dispatches = access.is_coordinator(act.on_behalf_of(entry.author_id))
    return Due(
        name=owed.name,
        title=f"{title_of(owed)} about {fire.name}",
        detail=owed.call.say,
        at=due_or_kept(act, entry, owed.name, act.now + timedelta(minutes=policy.call_minutes)),
        zone=fire.zone,
        owners=[entry.author_id if dispatches else audience.COORDINATORS],
        # A false alarm closes its incident, and those who were told must still hear.
        incident_id=None if fire.is_closed else entry.incident_id,
        schedule=policy.schedule,
        when_late="Not logged",
        buttons=[
            link("Log call", FireRoute.CALLED, entry.id, owed.name, fire.places[0]),
            link("Open", FireRoute.SHOW, entry.id),
        ],
        source=policy.source,
    )
