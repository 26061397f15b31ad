"""How an incident's standing is put in a line."""

from datetime import time
from zoneinfo import ZoneInfo

from bot.ui.cards import Facts, Note, Part, Text
from forms.engine.times import DAY
from forms.engine.wording import count, show_between, show_day, show_moment
from workflows.ics209.rules import Verdict
from workflows.ics209.status import FilingStatus

_NOT_OWING = {
    "none": "No 209 is owed",
    "complex": "Its complex reports for it",
    "undetermined": "It depends on the fuel",
}


def headline(status: FilingStatus, verdict: Verdict) -> str:
    if verdict.due is None:
        return _NOT_OWING[verdict.report]
    what = "Initial" if verdict.stage == "initial" else verdict.report.capitalize()
    if not status.watched:
        return f"{what} 209 not on record; reminders are off"
    at, zone = verdict.due.at, status.incident.zone
    when, span = show_moment(at, zone), show_between(at, status.act.now)
    local = at.astimezone(ZoneInfo(zone))
    # "Friday 0000" is easily taken for Friday night.
    if local.time() == time():
        when += f" ({local - DAY:%A} night)"
    if verdict.overdue:
        return f"🔴 {what} 209 overdue by {span}: it was due {when}"
    return f"{what} 209 due {when}, in {span}"


def answer(status: FilingStatus, verdict: Verdict) -> list[Part | None]:
    """The cadence, the next deadline, the reason and the source."""
    due, policy, zone = verdict.due, status.policy, status.incident.zone
    pairs = []
    if due and status.watched:
        official = show_moment(due.at, policy.deadline.zone_for(zone))
        pairs = [
            ("Cadence", verdict.report.capitalize()),
            ("Covers", show_day(due.covers)),
            ("The deadline as set", official if official != show_moment(due.at, zone) else ""),
            ("Missed", count(verdict.missed_days, "day") if verdict.missed_days else ""),
        ]
    return [
        Text(headline(status, verdict), strong=True),
        Text(verdict.reason),
        Facts(pairs),
        Note(f"Source: {verdict.source}"),
    ]
