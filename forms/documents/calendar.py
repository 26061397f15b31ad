"""Events as an iCalendar file."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import NamedTuple

_SHOWN_FOR = timedelta(minutes=15)
# From an event's start: an hour before a deadline, and 0900 on the eve of a whole day.
_DEADLINE_ALARM, _DAY_ALARM = _SHOWN_FOR - timedelta(hours=1), -timedelta(hours=15)
_NO_ADDRESS = "mobdesk@mobdesk.invalid"


class Event(NamedTuple):
    """`start` and `end` are ISO 8601: a deadline's instant, or the first and last of whole days."""

    uid: str
    title: str
    detail: str
    start: str
    end: str
    cancelled: bool = False
    alarm: bool = False


def write_calendar(
    events: Iterable[Event],
    sequence: int,
    now: datetime,
    organizer: str = "",
    *,
    live: bool = False,
) -> bytes:
    """A calendar replaces an event that has the same uid and a lower `sequence`."""
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//mobdesk//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    if live:
        # Each of RFC 7986's properties, and the older name that most programs read instead.
        calendar.add("name", "mobdesk")
        calendar.add("x-wr-calname", "mobdesk")
        every = icalendar.vDuration(timedelta(minutes=15))
        calendar.add("refresh-interval", every, {"VALUE": "DURATION"})
        calendar.add("x-published-ttl", "PT15M")
    for event in events:
        entry = icalendar.Event()
        start: date
        if "T" in event.start:
            # Ending at the deadline, so that it is seen before it and never after.
            end: date = datetime.fromisoformat(event.end)
            start, ring = end - _SHOWN_FOR, _DEADLINE_ALARM
        else:
            start, ring = date.fromisoformat(event.start), _DAY_ALARM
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
        # RFC 5546, section 3.2.1, requires one of a published event.
        entry.add("organizer", f"mailto:{organizer or _NO_ADDRESS}", {"CN": "mobdesk"})
        if event.alarm and not event.cancelled:
            alarm = icalendar.Alarm()
            alarm.add("action", "DISPLAY")
            alarm.add("description", event.title)
            alarm.add("trigger", ring)
            entry.add_component(alarm)
        calendar.add_component(entry)
    return bytes(calendar.to_ical())
