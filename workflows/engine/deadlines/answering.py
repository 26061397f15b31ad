"""What a person does with a reminder: Done and Snooze, and taking either back."""

from datetime import timedelta

from forms.engine.wording import show_moment
from storage.engine.audit import AuditEntry
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.incident import Incident
from storage.engine.reminders import HeldReminder, held_for, live_cards, redraw
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import close, open_again, require_open, timing_of
from workflows.engine.deadlines.lists import may_see
from workflows.engine.deadlines.policy import ReminderPolicy, urgency_name
from workflows.engine.routes import DeadlineRoute


def mark_done(act: Act, deadline: Deadline) -> None:
    require_open(act, deadline)
    if deadline.buttons:
        raise Refused(f"Use “{deadline.buttons[0].label}” to finish this one.")
    close(act, deadline, DeadlineState.DONE, f"Done by {act.actor.name}")
    deadline.closed_by = act.actor_id
    act.audit_subject(deadline.about, f"Marked done: {deadline.title}", deadline.incident_id)


def may_undo_done(act: Act, deadline: Deadline) -> bool:
    """Whoever tapped Done, the IC or a coordinator, while its record still calls for it."""
    if not (deadline.closed_by and act.actor_id):
        return False
    if deadline.incident_id and act.get(Incident, deadline.incident_id).closed_at:
        return False
    return deadline.closed_by == act.actor_id or access.runs(act, deadline.incident_id)


def undo_done(act: Act, deadline: Deadline) -> None:
    access.require(may_see(act, deadline), "its owner or a coordinator")
    if deadline.state == DeadlineState.OPEN:
        return
    if not may_undo_done(act, deadline):
        raise Refused("This can't be reopened from here. Ask a coordinator.")
    open_again(act, deadline)
    act.audit_subject(deadline.about, f"Undid Done: {deadline.title}", deadline.incident_id)


def snooze(act: Act, deadline: Deadline) -> None:
    """For the actor alone. The deadline, its escalations and others' reminders stay as they are."""
    require_open(act, deadline)
    minutes = act.policy[ReminderPolicy].snooze_minutes[urgency_name(deadline.urgency)]
    until = timing_of(act, deadline).snoozed(act.now, timedelta(minutes=minutes))
    act.session.merge(
        HeldReminder(deadline_id=deadline.id, person_id=act.actor_id, until=until, snoozed=True)
    )
    deadline.snoozed = True
    _note(act, deadline, f"Snoozed until {show_moment(until, deadline.zone)}")


def undo_snooze(act: Act, deadline: Deadline) -> None:
    require_open(act, deadline)
    if held := snooze_of(act, deadline):
        act.session.delete(held)
        _note(act, deadline, "Undid Snooze")


def snooze_of(act: Act, deadline: Deadline) -> HeldReminder | None:
    held = held_for(act.session, deadline.id, act.actor_id) if deadline.snoozed else None
    return held if held and held.snoozed and deadline.is_owed else None


def _note(act: Act, deadline: Deadline, what: str) -> None:
    """Not `act.audit`, which would redraw everyone's cards about the record."""
    entry = AuditEntry(
        at=act.now,
        actor_id=act.actor_id,
        about=deadline.about,
        incident_id=deadline.incident_id,
        what=f"{what}: {deadline.title}",
    )
    act.session.add(entry)
    own = live_cards(act.session, DeadlineRoute.REMINDER, [deadline]).get(
        (deadline.id, act.actor_id), []
    )
    redraw(act.session, own, act.now)
