"""One incident's answer, and the buttons that act on it."""

from collections.abc import Iterator
from datetime import date

from bot.flows.ics209.parts import answer, headline
from bot.ui.cards import Button, Buttons, Card, Divider, Facts, Go, Part, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import listed, shorten, show_day, show_moment
from forms.questions.ics209 import FUELS, STAGES, STRATEGIES
from storage.engine.base import page_of
from storage.engine.incident import Incident, Role, holders
from storage.ics209 import Ics209Filing, Watch, filings_of
from workflows.assignment.rights import may_list
from workflows.assignment.routes import AssignmentRoute
from workflows.desk.routes import DeskRoute
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.ics209 import actions, planning
from workflows.ics209.cadence import fuel_class, show_acres
from workflows.ics209.planning import filed_label
from workflows.ics209.routes import Ics209Route
from workflows.ics209.rules import Verdict
from workflows.ics209.status import KEEPERS, FilingStatus
from workflows.incident.routes import IncidentRoute
from workflows.incident.zones import ZONE_NAMES
from workflows.timeline.routes import TimelineRoute

router = Router()

_WHY_OFF = {
    Watch.DORMANT: "It had long been inactive when it was imported.",
    Watch.STOPPED: "They were turned off here.",
}


@router.screen(Ics209Route.INCIDENT, of=Incident)
def incident_screen(act: Act, incident_id: int) -> Card:
    access.require_member(act, incident_id)
    status = FilingStatus.of(act, incident_id)
    incident, verdict = status.incident, status.verdict()
    keeps = status.may_keep() and not incident.closed_at
    runs, on_staff = access.runs(act, incident.id), may_list(act, incident.id)
    closing = "Reopen" if incident.closed_at else "Close out"
    last = act.session.exec(filings_of(incident.id).limit(1)).first()
    return Card(
        incident.name,
        [
            *answer(status, verdict),
            Buttons(*_settling(status, verdict)) if keeps else None,
            *_cautions(status, verdict),
            Divider(),
            _filing_row(status, last, keeps) if last else None,
            _facts(status),
            Buttons(*_keeping(status, verdict)) if keeps else None,
            Buttons(
                Button("All filings", Ics209Route.FILINGS, incident.id) if last else None,
                Button("Roles", IncidentRoute.TEAM, incident.id),
                Button("Assignments", AssignmentRoute.INCIDENT, incident.id) if on_staff else None,
                Button("Timeline", TimelineRoute.INCIDENT, incident.id) if on_staff else None,
                Button("Board", DeskRoute.BOARD, incident.id) if runs else None,
                Button(closing, IncidentRoute.CLOSE_OUT, incident.id) if runs else None,
            ),
            None if keeps or incident.closed_at else Text(f"Filings are recorded by {KEEPERS}."),
        ],
    )


@router.screen(Ics209Route.FILINGS)
def filings(act: Act, incident_id: int, number: int = 0) -> Card:
    access.require_member(act, incident_id)
    status = FilingStatus.of(act, incident_id)
    page, keeps = page_of(act.session, filings_of(incident_id), number), status.may_keep()
    rows = [_filing_row(status, filing, keeps) for filing in page.rows]
    more = pager(page, Ics209Route.FILINGS, incident_id)
    return Card(status.incident.name, [*or_else(rows, "No 209 is on record."), more])


@router.tap(Ics209Route.FILED)
def filed(act: Act, incident_id: int, day: date, stage: str, chosen: int = 0) -> Go:
    status = FilingStatus.of(act, incident_id)
    actions.require_keeper(status)
    try:
        actions.record_tap(status, day, stage, bool(chosen))
    except Refused as refusal:
        return Go(Ics209Route.INCIDENT, incident_id, note=str(refusal))
    return Go(Ics209Route.INCIDENT, incident_id, note=f"✅ Recorded the 209 for {show_day(day)}.")


@router.tap(Ics209Route.UNDO)
def undo(act: Act, filing_id: int) -> Go:
    filing = act.get(Ics209Filing, filing_id)
    actions.withdraw_filing(act, filing)
    return Go(Ics209Route.INCIDENT, filing.incident_id, note="That filing is off the record.")


@router.tap(Ics209Route.FUEL)
def give_fuel(act: Act, incident_id: int, fuel: str) -> Go:
    status = FilingStatus.of(act, incident_id)
    actions.require_keeper(status)
    if fuel not in FUELS or fuel_class(status.facts, status.policy):
        return Go(
            Ics209Route.INCIDENT,
            incident_id,
            note="The fuel is already known. Use Update to change it.",
        )
    actions.state_facts(status, actions.fuel_facts(fuel))
    return Go(Ics209Route.INCIDENT, incident_id)


@router.tap(Ics209Route.CHANGED)
def changed(act: Act, incident_id: int) -> Go:
    actions.note_significant_change(FilingStatus.of(act, incident_id))
    return Go(Ics209Route.INCIDENT, incident_id, note="Noted a significant change.")


@router.tap(Ics209Route.GRANT)
def grant(act: Act, incident_id: int, granted: int) -> Go:
    actions.grant_weekly(FilingStatus.of(act, incident_id), bool(granted))
    return Go(Ics209Route.INCIDENT, incident_id)


@router.tap(Ics209Route.REMINDERS)
def reminders(act: Act, incident_id: int, on: int) -> Go:
    actions.set_reminders(FilingStatus.of(act, incident_id), bool(on))
    return Go(Ics209Route.INCIDENT, incident_id)


@router.job(Ics209Route.REVIEW)
def review(act: Act, incident_id: int) -> None:
    planning.replan(FilingStatus.of(act, incident_id))


router.job(Ics209Route.ALL, at_start=True)(planning.review_all)


def _settling(status: FilingStatus, verdict: Verdict) -> Iterator[Button]:
    incident_id, stage = status.incident.id, verdict.stage or ""
    if verdict.report == "undetermined":
        yield from (Button(name, Ics209Route.FUEL, incident_id, key) for key, name in FUELS.items())
    if day := status.day_to_file(verdict):
        yield Button(
            filed_label(stage, day), Ics209Route.FILED, incident_id, day, stage, 1, primary=True
        )
        if verdict.due and (owed := verdict.due.covers) < day and status.watched:
            yield Button(filed_label(stage, owed), Ics209Route.FILED, incident_id, owed, stage, 1)


def _keeping(status: FilingStatus, verdict: Verdict) -> Iterator[Button]:
    act, incident_id = status.act, status.incident.id
    yield Button("Update", IncidentRoute.START, incident_id)
    yield Button("Record a 209", Ics209Route.RECORD, incident_id)
    could_qualify = status.policy.event_qualifies and not verdict.due and not status.last
    if (verdict.report == "weekly" or could_qualify) and not status.change_unreported:
        asked = "Such as a serious injury, or doubling in size. It calls for a 209."
        yield Button("Significant change", Ics209Route.CHANGED, incident_id, confirm=asked)
    if access.is_coordinator(act) and verdict.grantable:
        yield Button("Grant weekly", Ics209Route.GRANT, incident_id, 1)
    if access.is_coordinator(act) and status.facts.weekly_granted:
        yield Button("Back to daily", Ics209Route.GRANT, incident_id, 0)
    if access.runs(act, incident_id) and status.track.due_at:
        asked = "Nobody will be reminded of this incident's 209s until another is recorded."
        yield Button("Stop reminders", Ics209Route.REMINDERS, incident_id, 0, confirm=asked)


def _cautions(status: FilingStatus, verdict: Verdict) -> Iterator[Part]:
    act, incident = status.act, status.incident
    if incident.closed_at:
        yield Text("This incident is closed out, so nobody is reminded.")
    elif not status.watched:
        resume = Button("Turn on", Ics209Route.REMINDERS, incident.id, 1)
        allowed = access.runs(act, incident.id)
        yield Row("Reminders are off", _WHY_OFF[status.track.watch], resume if allowed else None)
    if status.watched and not holders(act.session, incident.id, Role.IC):
        name = Button("Name the IC", IncidentRoute.ROLES, incident.id)
        if access.is_coordinator(act):
            yield Row("No IC is named", "Reminders and reports cannot reach one.", name)
        else:
            yield Row("No IC is named", "Ask a coordinator to name one.")
    if verdict.due and status.zone_in_doubt:
        guess = f"The deadline assumes {ZONE_NAMES[incident.zone]} time."
        confirm = (
            Button("Set the zone", IncidentRoute.START, incident.id) if status.may_keep() else None
        )
        yield Row("⚠️ Which time zone is it in?", guess, confirm)
    if verdict.report == "complex":
        for whole in (wholes := status.relatives()[:3]):
            line = headline(whole, whole.verdict())
            yield Row(
                whole.incident.name, line, Button("Open", Ics209Route.INCIDENT, whole.incident.id)
            )
        if not wholes:
            add = Button("Add it", IncidentRoute.START)
            yield Row("⚠️ Its complex is not on record", "So nobody is reminded of its 209.", add)


def _facts(status: FilingStatus) -> Facts:
    facts, incident = status.facts, status.incident
    fires = status.relatives() if facts.kind == "complex" else []
    percent = facts.contained_percent
    return Facts(
        [
            ("Incident", f"{incident.name} ({incident.number or 'no number yet'})"),
            ("Size", "" if facts.acres is None else show_acres(facts.acres)),
            ("Contained", "" if percent is None else f"{percent:g}%"),
            ("Fuel", facts.fuel_model or facts.fuel_group or ""),
            ("Strategy", STRATEGIES.get(facts.strategy or "", "")),
            ("Managed by", facts.team or ""),
            ("People", "" if facts.people is None else f"{facts.people:,}"),
            ("Its fires", shorten(listed([fire.incident.name for fire in fires]), 500)),
            ("Reminders go to", _reminded(status) if status.track.due_at else ""),
        ]
    )


def _reminded(status: FilingStatus) -> str:
    act, incident_id = status.act, status.incident.id
    groups = (audience.role(incident_id, role) for role in (Role.FILER, Role.IC))
    names = (listed([act.name_of(each) for each in audience.members(act, [g])]) for g in groups)
    return ", then ".join([*filter(None, names), "the coordinators"])


def _filing_row(status: FilingStatus, filing: Ics209Filing, keeps: bool) -> Row:
    act, at = status.act, filing.filed_at
    title = f"{STAGES[filing.stage]} 209" + (
        f" for {show_day(filing.covers)}" if filing.covers else ""
    )
    when = f"Filed {show_moment(at, status.incident.zone)}" if at else "Filed"
    if filing.person_id is None:
        return Row(title, f"{when}, from an import")
    undo = Button("Undo", Ics209Route.UNDO, filing.id, confirm="Take this filing off the record?")
    return Row(title, f"{when}, by {act.name_of(filing.person_id)}", undo if keeps else None)
