"""How days, times and counts are written for people: 24-hour times, with the zone named."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo


def show_day(day: date, *, year: bool = False) -> str:
    """`Wed Jul 1`, or `Wed Jul 1, 2026` on a record that is kept."""
    return f"{day:%a} {show_date(day)}" + (f", {day.year}" if year else "")


def show_date(day: date) -> str:
    """`Jul 1`."""
    return f"{day:%b} {day.day}"


def show_days(days: Sequence[date]) -> str:
    """`Jul 16-18`, `Jul 31-Aug 2` or `Jul 10, Jul 15`: days in a row fold into a range."""
    runs: list[list[date]] = []
    for day in sorted(days):
        if runs and day - runs[-1][-1] == timedelta(days=1):
            runs[-1].append(day)
        else:
            runs.append([day])
    return ", ".join(_show_run(run[0], run[-1]) for run in runs) or "none"


def _show_run(first: date, last: date) -> str:
    if first == last:
        return show_date(first)
    return f"{show_date(first)}-{last.day if first.month == last.month else show_date(last)}"


def show_moment(moment: datetime, zone: str, *, year: bool = False) -> str:
    """`Fri Jul 3, 0200 MDT`."""
    local = moment.astimezone(ZoneInfo(zone))
    return f"{show_day(local.date(), year=year)}, {local:%H%M %Z}"


def show_span(span: timedelta) -> str:
    """`40 min`, `5 h 20 min`, `38 h` or `3 days`, rounded down: time left is never overstated."""
    hours, minutes = divmod(int(abs(span).total_seconds() // 60), 60)
    if hours >= 48:
        return f"{hours // 24} days"
    if 0 < hours < 24 and minutes:
        return f"{hours} h {minutes} min"
    return f"{hours} h" if hours else f"{minutes} min"


def show_between(one: datetime, other: datetime) -> str:
    """The span between two moments as they are shown, which is without their seconds."""
    return show_span(one.replace(second=0, microsecond=0) - other.replace(second=0, microsecond=0))


def count(number: int, noun: str, plural: str = "") -> str:
    """`1 day`, `3 days`, `2 people`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], joint: str = "and") -> str:
    """`a`, `a and b`, `a, b and c`."""
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else "".join(names)


def listed_briefly(names: Sequence[str], most: int) -> str:
    """`a, b and 5 more`, when there are over `most`."""
    if len(names) <= most:
        return listed(names)
    return listed([*names[: most - 1], f"{len(names) - most + 1:,} more"])


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the names further in as they are."""
    return text[:1].upper() + text[1:]


def slug(text: str, limit: int) -> str:
    """`team-1-on-cedar`, for a file's name."""
    return "-".join(re.findall("[a-z0-9]+", text.lower()))[:limit].rstrip("-")


def shorten(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"
