"""Who is on duty, and the morning digest."""

from datetime import timedelta

from sqlmodel import col, select

from forms.engine.times import at_local
from storage.desk import HandoverNote
from storage.engine.jobs import find_job
from storage.engine.outbox import Urgency
from storage.engine.people import active_coordinators
from workflows.desk.policy import DeskPolicy
from workflows.desk.routes import DeskRoute
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused


def on_duty(act: Act) -> str | None:
    """Nobody, if the one who was has since been deactivated or is no longer a coordinator."""
    named = act.setup.on_duty_id
    return named if named and named in active_coordinators(act.session) else None


def put_on_duty(act: Act, person_id: str | None, note: str = "") -> None:
    """With None, every coordinator is told of escalations again."""
    access.require_coordinator(act)
    if person_id and person_id not in active_coordinators(act.session):
        raise Refused(f"{act.name_of(person_id)} is not a coordinator. Ask an admin to add them.")
    before = on_duty(act)
    if person_id == before:
        return
    act.setup.on_duty_id = person_id
    act.add(act.setup)
    told = f"{act.name_of(person_id)} is on duty" if person_id else "Nobody has the duty now"
    act.audit(act.setup, told)
    if note:
        leave_note(act, note)
    said = f"{told}. {act.actor.name} made the change."
    to = {person_id, before} if person_id else set(active_coordinators(act.session))
    others = sorted(filter(None, to - {act.actor_id}))
    messages.send(act, others, DeskRoute.HANDOVER, note=said, urgency=Urgency.PROMPT)


def handover_note(act: Act) -> HandoverNote | None:
    newest = select(HandoverNote).order_by(col(HandoverNote.id).desc()).limit(1)
    note = act.session.exec(newest).first()
    return note if note and note.text else None


def leave_note(act: Act, text: str) -> None:
    """It stays on the board until someone changes it or clears it."""
    access.require_coordinator(act)
    act.add(HandoverNote(text=text, author_id=act.actor_id, written_at=act.now))
    act.audit(act.setup, "Changed the handover note" if text else "Cleared the handover note")


def keep_digest_coming(act: Act) -> None:
    """One that fell due during downtime is left in place, and so is posted late."""
    waiting = find_job(act.session, DeskRoute.POST_DIGEST, "")
    if waiting is None or waiting.run_at > act.now:
        _schedule_digest(act)


def post_digest(act: Act) -> None:
    if act.policy[DeskPolicy].digest and act.setup.area:
        messages.send(act, audience.CHANNEL, DeskRoute.DIGEST, urgency=Urgency.ROUTINE)
    _schedule_digest(act)


def _schedule_digest(act: Act) -> None:
    zone, time = act.setup.zone, act.policy[DeskPolicy].digest_at
    times = (at_local(act.today(zone) + timedelta(days=n), time, zone) for n in (0, 1))
    jobs.schedule(act, DeskRoute.POST_DIGEST, at=next(at for at in times if at > act.now))
