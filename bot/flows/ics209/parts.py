"""An incident's 209 status, in a line."""

from datetime import time
from zoneinfo import ZoneInfo

from bot.ui.cards import Button, Part, Row, Text
from forms.engine.times import DAY
from forms.engine.wording import count, show_between, show_moment
from storage.ics209 import count_owing
from workflows.engine.act import Act
from workflows.ics209.routes import Ics209Route
from workflows.ics209.rules import Verdict
from workflows.ics209.status import FilingStatus

_NOT_OWING = {
    "none": "No 209 is owed",
    "complex": "Its complex reports for it",
    "undetermined": "It depends on the fuel",
}


def headline(status: FilingStatus, verdict: Verdict) -> str:
    if verdict.due is None:
        return "Do its 209s resume?" if verdict.may_resume else _NOT_OWING[verdict.report]
    what = "Initial" if verdict.stage == "initial" else verdict.report.capitalize()
    if not status.watched:
        return f"{what} 209 not on record; reminders are off"
    at, zone = verdict.due.at, status.incident.zone
    when, span = show_moment(at, zone), show_between(at, status.act.now)
    local = at.astimezone(ZoneInfo(zone))
    # "Friday 0000" is easily taken for Friday night.
    if local.time() == time():
        when += f" ({local - DAY:%A} night)"
    if not verdict.overdue:
        return f"{what} 209 due {when}, in {span}"
    state = "overdue" if status.confirmed_missing(at) else "not confirmed"
    return f"🔴 {what} 209 {state}: it was due {when}, {span} ago"


def answer(status: FilingStatus, verdict: Verdict) -> list[Part | None]:
    return [Text(headline(status, verdict), strong=True), Text(verdict.reason)]


def status_row(status: FilingStatus) -> Row:
    button = Button("Open", Ics209Route.INCIDENT, status.incident.id)
    return Row(status.incident.label, headline(status, status.verdict()), button)


def tally(act: Act) -> str:
    total, late = count_owing(act.session), count_owing(act.session, act.now)
    if not total:
        return "No incident owes a 209"
    return f"{count(total, 'incident owes', 'incidents owe')} a 209" + (
        f", {late:,} past the deadline" if late else ""
    )
