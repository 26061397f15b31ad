"""Recording an event, filling in its report, and joining two reports of one event."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from forms.engine.fields import Field
from forms.engine.form import Answers, Values
from forms.engine.wording import count, listed, show_moment
from forms.questions.entrapment import FIRE, KIND, SENDER_NAME, WHEN, EventKind
from storage.engine.incident import Incident, Role, incidents_of, open_incidents
from storage.engine.outbox import Urgency
from storage.entrapment import (
    Entrapment,
    EntrapmentCall,
    EntrapmentMember,
    calls_of,
    earlier_reports_near,
    members_of,
)
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import plan
from workflows.entrapment.alerts import alert, may_disturb, raise_alarm, tell_others, tell_shut_out
from workflows.entrapment.planning import replan
from workflows.entrapment.rights import may_read, may_record, readers
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.rules import SAME_EVENT_WITHIN, bare_name
from workflows.entrapment.status import ReportStatus, marked

# What people acted on when they were alerted, so they hear when it changes.
_HEADLINE_FACTS: Sequence[tuple[Field[Any], str]] = ((KIND, "what happened"), (WHEN, "the time"))


def incident_named(act: Act, fire: str) -> Incident | None:
    """The one open incident of that name or number. The actor's own settles a tie."""
    name = bare_name(fire)
    found = list(act.session.exec(open_incidents(name).limit(500))) if name else []
    matches = [each for each in found if _goes_by(each, fire)]
    mine = [each for each in matches if each in incidents_of(act.session, act.actor_id)]
    best = mine or matches
    return best[0] if len(best) == 1 else None


def incident_meant(act: Act, report: Entrapment, fire: str) -> Incident | None:
    """Where the report belongs once its fire is called this."""
    current = act.get(Incident, report.incident_id) if report.incident_id else None
    as_before = bare_name(fire) == bare_name(Answers(report.facts)[FIRE])
    if current and (as_before or _goes_by(current, fire)):
        return current
    return incident_named(act, fire)


def likely_incident(act: Act, report: Entrapment) -> Incident | None:
    """To offer, never to assume: the one open incident whose name has the typed name in it."""
    name = bare_name(Answers(report.facts)[FIRE])
    found = act.session.exec(open_incidents(name).limit(2)).all() if name else []
    return found[0] if len(found) == 1 else None


def _goes_by(incident: Incident, fire: str) -> bool:
    return bare_name(fire) in (bare_name(incident.name), (incident.number or "").lower())


def zone_for(act: Act, fire: str) -> str:
    incident = incident_named(act, fire)
    return incident.zone if incident else act.actor.zone or act.setup.zone


def record(act: Act, kind: str, fire: str, occurred_at: datetime, *, drill: bool) -> Entrapment:
    """Start the clock and raise the alarm, before any other question is asked."""
    access.require(may_record(act), "a member of this workspace, or a guest named on an incident,")
    incident = incident_named(act, fire)
    facts: Values = {KIND: kind, FIRE: fire, WHEN: occurred_at, SENDER_NAME: act.actor.name}
    report = act.add(
        Entrapment(
            incident_id=incident.id if incident else None,
            occurred_at=occurred_at,
            zone=zone_for(act, fire),
            drill=drill,
            reporter_id=act.actor_id,
            facts=Answers.of(facts).stored,
        )
    )
    act.session.add(EntrapmentMember(report_id=report.id, person_id=act.actor_id))
    act.audit(report, marked(report, "Recorded the event"))
    raise_alarm(act, report, f"{act.actor.name} just reported this.")
    replan(act, report)
    return report


def change_facts(act: Act, report: Entrapment, changes: Mapping[str, Any]) -> None:
    """Apply one person's changes, leaving what others have entered. None clears a fact."""
    before = Answers(report.facts)
    incident = incident_meant(act, report, Answers({**report.facts, **changes})[FIRE])
    if not (changed := set_facts(report, changes)):
        return
    act.audit(report, f"Changed {count(changed, 'fact')}")
    _follow_change(act, report, before, incident)


def set_facts(report: Entrapment, changes: Mapping[str, Any]) -> int:
    """How many of them were news."""
    facts = {key: value for key, value in {**report.facts, **changes}.items() if value is not None}
    if changed := Answers(facts).changes_from(Answers(report.facts)):
        report.facts, report.version = facts, report.version + 1
        report.occurred_at = Answers(facts)[WHEN]
    return len(changed)


def link_incident(act: Act, report: Entrapment, incident: Incident) -> None:
    before = Answers(report.facts)
    set_facts(report, {FIRE.key: incident.name})
    act.audit(report, f"Chose the incident: {incident.name}")
    _follow_change(act, report, before, incident)


def _follow_change(
    act: Act, report: Entrapment, before: Answers, incident: Incident | None
) -> None:
    """Whoever was alerted may have phoned in the old facts, so a quiet update is not enough."""
    after, moves = Answers(report.facts), report.incident_id != (incident and incident.id)
    corrected = [name for field, name in _HEADLINE_FACTS if before[field] != after[field]]
    # Writing out an unlisted name in full is no news.
    renamed = bare_name(before[FIRE]) not in bare_name(after[FIRE])
    other_fire = moves if report.incident_id else renamed
    if other_fire:
        corrected.insert(0, "the fire")
    if moves:
        _move(act, report, incident)
    if corrected:
        alerted = [audience.role(incident.id, Role.IC)] if moves and incident else []
        tell_others(act, report, f"{act.actor.name} corrected {listed(corrected)}.", but=alerted)
    replan(act, report)


def _move(act: Act, report: Entrapment, incident: Incident | None) -> None:
    """The instant stays. The card shows it in the new zone, where a wrong one can be seen."""
    who = act.actor.name
    if report.incident_id:
        left = act.get(Incident, report.incident_id)
        act.audit(report, f"Moved the report off {left.name}")
        note = f"The entrapment or fatality was not on {left.name}. {who} corrected the report."
        tell_shut_out(act, report, audience.role(left.id, Role.IC), note)
        # A fresh deadline, so that the first IC neither keeps it nor is waited on.
        plan(act, report, [], "Moved to another fire")
    report.incident_id = incident.id if incident else None
    if incident:
        report.zone = incident.zone
        act.audit(report, f"Moved the report to {incident.name}")
        note = f"{who} moved this report to your incident."
        alert(act, report, [audience.role(incident.id, Role.IC)], note)


def log_call(act: Act, report: Entrapment, called: str, at: datetime) -> None:
    made = calls_of(act.session, report.id)
    # A second tap on the same button is not a second call.
    if any(c.called == called and abs(c.at - at).total_seconds() < 60 for c in made):
        return
    act.add(EntrapmentCall(report_id=report.id, called=called, at=at, caller_id=act.actor_id))
    act.audit(report, f"Logged a call made {show_moment(at, report.zone)}")


def add_people(act: Act, report: Entrapment, people: Sequence[str]) -> None:
    new = [p for p in dict.fromkeys(people) if p not in members_of(act.session, report.id)]
    if not new:
        return
    act.session.add_all(EntrapmentMember(report_id=report.id, person_id=each) for each in new)
    act.audit(report, f"Added {listed([act.name_of(each) for each in new])}")
    others = [each for each in new if each != act.actor_id]
    alert(act, report, others, f"{act.actor.name} added you to this report.")
    replan(act, report)


def earlier_twin(act: Act, report: Entrapment) -> Entrapment | None:
    """An earlier report of the same fire at about the same time, while this one could join it."""
    status = ReportStatus(act, report)
    if status.sendings or report.withdrawn_by:
        return None
    for other in earlier_reports_near(act.session, report, SAME_EVENT_WITHIN):
        same_incident = report.incident_id and other.incident_id == report.incident_id
        if same_incident or bare_name(ReportStatus(act, other).fire) == bare_name(status.fire):
            return other
    return None


def ask_to_join(act: Act, report: Entrapment) -> None:
    """Joining opens the first report's details, so one of its readers must agree."""
    first = earlier_twin(act, report)
    if first is None:
        raise Refused("There is no earlier report that this one can join.")
    if may_read(act, first):
        join(act, report)
    elif report.asks_to_join is None:
        report.asks_to_join = first.id
        act.audit(report, f"Asked to join report {first.id}")
        to = may_disturb(act, first, readers(act, first))
        messages.send(
            act, to, EntrapmentRoute.JOIN_REQUEST, report.id, about=[report], urgency=Urgency.PROMPT
        )


def join(act: Act, second: Entrapment) -> Entrapment:
    """The first report gains the second's people, calls and new facts, and the earlier time."""
    first = None if second.joined_to else earlier_twin(act, second)
    if first is None:
        raise Refused("These reports can no longer be joined.")
    access.require(may_read(act, first), "someone on the first report")
    earliest = Answers.of({WHEN: min(first.occurred_at, second.occurred_at)}).stored
    kinds = {Answers(each.facts)[KIND] for each in (first, second)}
    both = {KIND.key: EventKind.BOTH} if len(kinds) > 1 else {}
    set_facts(first, second.facts | first.facts | earliest | both)
    replan(act, first)
    for call in calls_of(act.session, second.id):
        call.report_id = first.id
    second.joined_to = first.id
    act.audit(second, f"Joined to report {first.id}")
    act.audit(first, f"Joined with report {second.id}")
    plan(act, second, [], f"Joined to report {first.id}, whose clock runs on")
    add_people(act, first, members_of(act.session, second.id))
    return first
