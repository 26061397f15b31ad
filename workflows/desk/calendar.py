"""A person's deadlines and days off, as events that a later export corrects."""

from collections.abc import Iterator
from datetime import UTC, timedelta

from pydantic import TypeAdapter
from sqlmodel import select

from forms.documents.calendar import Event
from forms.engine.wording import show_moment
from storage.assignment import Assignment, of_person
from storage.desk import CalendarExport
from storage.engine.outbox import Urgency
from workflows.assignment.status import calendar_of, incident_of
from workflows.desk.routes import DeskRoute
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.engine.deadlines.lists import due_for

_MOST_DEADLINES = 500
_CANCELLATIONS_REPEAT_FOR = timedelta(days=30)


def last_export(act: Act) -> CalendarExport:
    mine = select(CalendarExport).where(CalendarExport.person_id == act.actor_id)
    return act.session.exec(mine).first() or CalendarExport(person_id=act.actor_id)


def events_in(record: CalendarExport) -> list[Event]:
    """Release 0.1.0 stored each as a list, which still reads."""
    return TypeAdapter(list[Event]).validate_python(list(record.events.values()))


def export(act: Act) -> bool:
    """Send the file, and say whether there was anything to put in it."""
    record, today = last_export(act), act.today(act.setup.zone)
    events = {event.uid: event for event in events_for(act)}
    for old in events_in(record):
        # What simply lies in the past stays in the calendar as it was.
        since = today - _CANCELLATIONS_REPEAT_FOR if old.cancelled else today
        if old.uid not in events and old.end[:10] >= since.isoformat():
            events[old.uid] = old._replace(cancelled=True)
    if not events:
        return False
    record.events = {uid: event._asdict() for uid, event in events.items()}
    record.sequence += 1
    act.add(record)
    note = "Here are your deadlines and days off. If they change, get a new file and import it."
    messages.send_file(act, act.actor_id, DeskRoute.ICS, note=note)
    return True


def events_for(act: Act, *, discreet: bool = False) -> Iterator[Event]:
    """The actor's calendar as it stands now. Nothing is written.

    `discreet` is for a calendar that others host: like a page, it tells nothing of an alert.
    """
    own = set(audience.answered_for(act))
    for deadline in act.session.exec(due_for(act).limit(_MOST_DEADLINES)):
        due = deadline.due_at.astimezone(UTC).isoformat()
        told = f"Due {show_moment(deadline.due_at, deadline.zone)}. {deadline.detail}".strip()
        uid = f"{deadline.about}/{deadline.name}".replace(" ", "-")
        title = f"Due: {deadline.title}"
        if discreet and deadline.urgency == Urgency.LIFE_SAFETY:
            uid, title, told = deadline.subject, "Due: a life-safety item", "Open Slack for it."
        # A coordinator's calendar holds everyone's deadlines, and rings only for their own.
        yield Event(uid, title, told, due, due, alarm=not own.isdisjoint(deadline.owners))
    for assignment in act.session.exec(of_person(act.actor_id, act.today(act.setup.zone))):
        yield from _days(act, assignment)


def _days(act: Act, assignment: Assignment) -> Iterator[Event]:
    calendar, place = calendar_of(act, assignment), incident_of(act, assignment).name
    spans = {
        "last-day": (f"Last work day on {place}", [calendar.last_work_day]),
        "days-off": (f"Days off (R&R) after {place}", calendar.days_off_after),
        "available": ("Available again", [calendar.available]),
    }
    for number, day in enumerate(calendar.days_off_during, 1):
        spans[f"day-off-{number}"] = (f"Day off on {place}", [day])
    for name, (title, days) in spans.items():
        if days:
            uid = f"{assignment.subject}/days/{name}"
            first, last = days[0].isoformat(), days[-1].isoformat()
            yield Event(uid, title, assignment.name, first, last, alarm=name == "last-day")
