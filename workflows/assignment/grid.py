"""A calendar as plain text that fits a phone: the same in Slack and in a terminal."""

from datetime import date

from forms.engine.wording import count, show_day, show_days
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Calendar, DayKind, days_from

# Pictures, not colored squares, so that the grid reads in sunlight and without color vision.
MARKS = {DayKind.TRAVEL: "🚐", DayKind.WORK: "🔥", DayKind.OFF: "💤", DayKind.AVAILABLE: "✅"}
TODAY = "📍"
BLANK = "⬜"
WEEK = 7
MAX_WEEKS = 6


def grid(calendar: Calendar, today: date | None = None) -> str:
    """Rows are weeks counted from day 1, so the standard 14 days are two full rows."""
    days = days_from(calendar.first_day, calendar.terms.number(calendar.available))
    weeks = [days[start : start + WEEK] for start in range(0, len(days), WEEK)]
    rows = [_row(calendar, week, today) for week in weeks]
    if len(rows) > MAX_WEEKS + 1:
        rows[2:-2] = [f"… {count(len(rows) - 4, 'more week')} …"]
    if outbound := calendar.outbound_travel[-WEEK:]:
        rows.insert(0, BLANK * (WEEK - len(outbound)) + _row(calendar, outbound, today, pad=False))
    marks = {mark: str(kind) for kind, mark in MARKS.items()} | {TODAY: "today"}
    drawn = "\n".join(rows)
    # No-break spaces keep each picture with its word when a phone wraps the key.
    return (
        drawn
        + "\n"
        + "  ".join(f"{mark}\xa0{word}" for mark, word in marks.items() if mark in drawn)
    )


def dates(calendar: Calendar, *, year: bool = False) -> list[tuple[str, str]]:
    """The labelled dates that go beside the grid."""
    terms = calendar.terms
    last = f"{show_day(calendar.last_work_day, year=year)} (day {terms.days})"
    facts = [("Day 1", show_day(calendar.first_day, year=year)), ("Last work day", last)]
    if calendar.days_off_during:
        worked = count(calendar.work_days, "work day")
        facts.append(
            ("Days off during", f"{show_days(calendar.days_off_during)}, leaving {worked}")
        )
    return [
        *facts,
        ("Return travel", "none, remote" if terms.remote else show_days(calendar.return_travel)),
        ("Days off (R&R)", show_days(calendar.days_off_after)),
        ("Available", show_day(calendar.available, year=year)),
    ]


def ready_reserve_until(calendar: Calendar, policy: AssignmentPolicy) -> str:
    number = min(policy.standard_days - policy.ready_reserve_days, calendar.terms.days)
    return f"Eligible through day {number}, {show_day(calendar.terms.day(number))}"


def _row(calendar: Calendar, days: tuple[date, ...], today: date | None, pad: bool = True) -> str:
    marks = "".join(TODAY if day == today else MARKS[calendar.kind(day)] for day in days)
    return f"{marks}{BLANK * (WEEK - len(days) if pad else 0)}  {show_days(days)}"
