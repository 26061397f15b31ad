"""I have it: one person takes a life-safety alert, and the others stop being paged.

The deadline stands. An alert taken before its deadline goes back to everyone if that passes.
"""

from storage.engine.base import Record
from storage.engine.deadlines import Deadline, index_owners, latest_about
from storage.engine.outbox import Urgency
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import answerable, move_on, require_open


def is_alert(deadline: Deadline) -> bool:
    return deadline.is_owed and deadline.urgency == Urgency.LIFE_SAFETY


def alert_on(act: Act, record: Record) -> Deadline | None:
    """The record's open life-safety deadline: the soonest, if it has several."""
    alerts = filter(is_alert, latest_about(act.session, record.subject).values())
    return min(alerts, key=lambda each: each.due_at, default=None)


def acknowledged_by(act: Act, record: Record) -> str | None:
    """The id of whoever has the record's alert."""
    alert = alert_on(act, record)
    return holder_of(act, alert) if alert else None


def holder_of(act: Act, deadline: Deadline) -> str | None:
    """Nobody, once they are deactivated or the deadline has passed in their hands."""
    if not (deadline.taken_by and deadline.taken_at and act.person(deadline.taken_by).active):
        return None
    return None if deadline.taken_at < deadline.due_at <= act.now else deadline.taken_by


def take(act: Act, deadline: Deadline, taken_from: str = "") -> None:
    """`taken_from` is whom the card showed as having it, so that two who tap at once know."""
    _require_alert(act, deadline)
    holder = holder_of(act, deadline)
    if holder == act.actor_id:
        return
    if holder and holder != taken_from:
        raise Refused(f"{act.name_of(holder)} already has it. Talk to them before you take over.")
    deadline.taken_by, deadline.taken_at = act.actor_id, act.now
    move_on(act, deadline)
    _changed(act, deadline, "Acknowledged")


def give_back(act: Act, deadline: Deadline) -> None:
    """Everyone whom it had reached is paged again at once."""
    _require_alert(act, deadline)
    if (holder := holder_of(act, deadline)) is None:
        # A second tap: it is everyone's already.
        return
    if holder != act.actor_id:
        raise Refused(f"{act.name_of(holder)} has it now, so only they can give it back.")
    deadline.taken_by, deadline.taken_at, deadline.next_at = None, None, act.now
    _changed(act, deadline, "Gave back")


def carry_over(act: Act, old: Deadline, new: Deadline) -> None:
    """A corrected time leaves the alert with whoever has it, unless that has made it overdue."""
    if holder_of(act, old) and not new.due_at <= act.now < old.due_at:
        new.taken_by, new.taken_at = old.taken_by, old.taken_at
        index_owners(act.session, {new.id: answerable(act, new)})


def lapse(act: Act, deadline: Deadline) -> None:
    """Forget a holder who no longer counts as one."""
    if deadline.taken_by and not holder_of(act, deadline):
        deadline.taken_by, deadline.taken_at = None, None
        _changed(act, deadline, "Open to everyone again")


def _require_alert(act: Act, deadline: Deadline) -> None:
    require_open(act, deadline)
    if not is_alert(deadline):
        raise Refused("Only a life-safety alert can be taken. Use Snooze for this one.")


def _changed(act: Act, deadline: Deadline, what: str) -> None:
    index_owners(act.session, {deadline.id: answerable(act, deadline)})
    act.audit_subject(deadline.about, f"{what}: {deadline.title}", deadline.incident_id)
    act.refresh(deadline)
