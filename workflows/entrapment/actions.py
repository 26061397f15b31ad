"""Recording an event, filling in its report, and joining two reports of one event."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from forms.engine.form import Answers, Values
from forms.engine.wording import count, listed, show_moment
from forms.questions.entrapment import FIRE, KIND, SENDER_NAME, WHEN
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
from workflows.entrapment.planning import replan
from workflows.entrapment.rights import may_read, may_record, readers
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.rules import SAME_EVENT_WITHIN, bare_name
from workflows.entrapment.status import ReportStatus, marked


def incident_named(act: Act, fire: str) -> Incident | None:
    """The one open incident of that name or number. The actor's own settles a tie."""
    name = bare_name(fire)
    found = list(act.session.exec(open_incidents(name).limit(500))) if name else []
    matches = [
        each for each in found if name in (bare_name(each.name), (each.number or "").lower())
    ]
    mine = [each for each in matches if each in incidents_of(act.session, act.actor_id)]
    best = mine or matches
    return best[0] if len(best) == 1 else None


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
    _alert(act, report, readers(act, report), f"{act.actor.name} has just reported this.")
    replan(act, report)
    return report


def change_facts(act: Act, report: Entrapment, changes: Mapping[str, Any]) -> None:
    """Apply one person's changes, leaving what others have entered. None clears a fact."""
    facts = {key: value for key, value in {**report.facts, **changes}.items() if value is not None}
    if facts == report.facts:
        return
    changed = Answers(facts).changes_from(Answers(report.facts))
    report.facts, report.version = facts, report.version + 1
    report.occurred_at = Answers(facts)[WHEN]
    act.audit(report, f"Changed {count(len(changed), 'fact')}")
    if report.incident_id is None and (incident := incident_named(act, Answers(facts)[FIRE])):
        link_incident(act, report, incident)
    replan(act, report)


def link_incident(act: Act, report: Entrapment, incident: Incident) -> None:
    if report.incident_id == incident.id:
        return
    # The instant stays. The card shows it in the new zone, where a wrong one can be seen.
    report.incident_id, report.zone = incident.id, incident.zone
    act.audit(report, f"Tied the report to {incident.name}")
    note = f"{act.actor.name} has tied this report to your incident."
    _alert(act, report, [audience.role(incident.id, Role.IC)], note)
    replan(act, report)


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
    _alert(act, report, others, f"{act.actor.name} has added you to this report.")
    replan(act, report)


def earlier_twin(act: Act, report: Entrapment) -> Entrapment | None:
    """An earlier report of the same fire at about the same time, while this one could join it."""
    status = ReportStatus(act, report)
    if status.sendings:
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
        to = readers(act, first)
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
    both = {KIND.key: "both"} if len(kinds) > 1 else {}
    change_facts(act, first, second.facts | first.facts | earliest | both)
    for call in calls_of(act.session, second.id):
        call.report_id = first.id
    second.joined_to = first.id
    act.audit(second, f"Joined to report {first.id}")
    act.audit(first, f"Took in report {second.id}")
    plan(act, second, [], f"Joined to report {first.id}, whose clock runs on")
    add_people(act, first, members_of(act.session, second.id))
    return first


def _alert(act: Act, report: Entrapment, to: Sequence[str], note: str) -> None:
    messages.send(
        act,
        to,
        EntrapmentRoute.SHOW,
        report.id,
        about=[report],
        note=note,
        urgency=Urgency.LIFE_SAFETY,
    )
