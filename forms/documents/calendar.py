"""Events as an iCalendar file."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import NamedTuple


class Event(NamedTuple):
    """`start` and `end` are ISO 8601: a deadline's instant, or the first and last of whole days."""

    uid: str
    title: str
    detail: str
    start: str
    end: str
    cancelled: bool = False


def write_calendar(events: Iterable[Event], sequence: int, now: datetime) -> bytes:
    """A calendar replaces an event that has the same uid and a lower `sequence`."""
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//mobdesk//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    for event in events:
        entry = icalendar.Event()
        start: date
        if "T" in event.start:
            # Ending at the deadline, so that it is seen before it and never after.
            end: date = datetime.fromisoformat(event.end)
            start = end - timedelta(minutes=15)
        else:
            start = date.fromisoformat(event.start)
            end = date.fromisoformat(event.end) + timedelta(days=1)
        for name, value in {
            "uid": f"{event.uid}@mobdesk",
            "sequence": sequence,
            "dtstamp": now,
            "last-modified": now,
            "dtstart": start,
            "dtend": end,
            "summary": f"Cancelled: {event.title}" if event.cancelled else event.title,
            "description": event.detail,
            "status": "CANCELLED" if event.cancelled else "CONFIRMED",
        }.items():
            entry.add(name, value)
        calendar.add_component(entry)
    return bytes(calendar.to_ical())
