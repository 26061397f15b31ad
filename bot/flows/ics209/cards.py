"""One incident's 209 card, and the questions that are asked about it."""

from collections.abc import Iterator

from bot.flows.ics209.parts import headline, status_row
from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import count, listed, shorten, show_day, show_moment
from forms.questions.ics209 import FUELS, STAGES, STRATEGIES
from storage.engine.base import page_of
from storage.engine.incident import Incident, Role, holders
from storage.ics209 import Ics209Filing, Listing, Watch, filings_of
from workflows.engine import access, audience
from workflows.engine.act import Act
from workflows.ics209.cadence import show_acres
from workflows.ics209.planning import filed_label, freshness
from workflows.ics209.routes import Ics209Route
from workflows.ics209.rules import Verdict
from workflows.ics209.status import KEEPERS, FilingStatus
from workflows.incident.routes import IncidentRoute
from workflows.incident.zones import ZONE_NAMES

router = Router()

_WHY_OFF = {
    Watch.DORMANT: "It has long been inactive.",
    Watch.STOPPED: "They were turned off here.",
    Watch.AGENCY: "They are off for all of its protecting agency's fires.",
    Watch.INVALID: "IRWIN marks its record invalid or quarantined.",
}


@router.screen(Ics209Route.INCIDENT, of=Incident)
def incident_screen(act: Act, incident_id: int) -> Card:
    access.require_member(act, incident_id)
    status = FilingStatus.of(act, incident_id)
    incident, verdict, keeps = status.incident, status.verdict(), _keeps(status)
    last = act.session.exec(filings_of(incident.id).limit(1)).first()
    return Card(
        incident.name,
        [
            Text(headline(status, verdict), strong=True),
            Buttons(*_settling(status, verdict)) if keeps else None,
            Text(verdict.reason),
            *_cautions(status, verdict),
            _filing_row(status, last) if last else None,
            Buttons(
                Button("Update", IncidentRoute.START, incident.id) if keeps else None,
                Button("Record a 209", Ics209Route.RECORD, incident.id) if keeps else None,
                Button("Details", Ics209Route.DETAILS, incident.id),
                Button("Incident", IncidentRoute.SHOW, incident.id),
            ),
            Note(f"{incident.number or 'No number yet'}. {freshness(status)}"),
        ],
    )


@router.screen(Ics209Route.DETAILS)
def details(act: Act, incident_id: int) -> Card:
    access.require_member(act, incident_id)
    status = FilingStatus.of(act, incident_id)
    verdict = status.verdict()
    return Card(
        status.incident.name,
        [
            Text(headline(status, verdict), strong=True),
            Buttons(
                *(_keeping(status, verdict) if _keeps(status) else ()),
                Button("All filings", Ics209Route.FILINGS, incident_id) if status.last else None,
            ),
            _facts(status, verdict),
            Note(f"{freshness(status)} Filings can be recorded by {KEEPERS}."),
            Note(f"Source: {verdict.source}"),
        ],
    )


@router.screen(Ics209Route.FILINGS)
def filings(act: Act, incident_id: int, number: int = 0) -> Card:
    access.require_member(act, incident_id)
    status = FilingStatus.of(act, incident_id)
    page = page_of(act.session, filings_of(incident_id), number)
    rows = or_else((_filing_row(status, each) for each in page.rows), "No 209 is on record.")
    more = pager(page, Ics209Route.FILINGS, incident_id)
    return Card(status.incident.name, [*rows, more, Note(freshness(status))])


@router.screen(Ics209Route.GONE)
def gone(act: Act, incident_id: int) -> Card:
    access.require_member(act, incident_id)
    status = FilingStatus.of(act, incident_id)
    title = f"{status.incident.name} has left the WFIGS feed"
    if status.track.listing != Listing.GONE or status.track.due_at is None:
        return Card(title, [status_row(status)], stale=True)
    stop = Button("Stop reminders", Ics209Route.REMINDERS, incident_id, 0)
    return Card(
        title,
        [
            Text("Does it still owe 209s? No final is on record, so reminders go on for now."),
            Buttons(
                stop if access.runs(act, incident_id) else None,
                Button("Record a 209", Ics209Route.RECORD, incident_id) if _keeps(status) else None,
            ),
            Note("It may be a duplicate record, or may have moved to another dispatch center."),
        ],
    )


@router.screen(Ics209Route.TWIN)
def twin(act: Act, typed_id: int, imported_id: int) -> Card:
    access.require_coordinator(act)
    typed, imported = act.get(Incident, typed_id), act.get(Incident, imported_id)
    title = f"Is {typed.name} on record twice?"
    if typed.closed_at or imported.closed_at:
        return Card(title, [Text("No longer: they were merged, or one was closed.")], stale=True)
    return Card(
        title,
        [
            Text(f"Someone typed in {typed.label}, and WFIGS has {imported.label}."),
            Buttons(Button("Merge them", IncidentRoute.MERGE, imported.id, typed.id, primary=True)),
            Note("Merging keeps the assignments and roles. If they are two fires, do nothing."),
        ],
    )


def _keeps(status: FilingStatus) -> bool:
    return status.may_keep() and not status.incident.closed_at


def _settling(status: FilingStatus, verdict: Verdict) -> Iterator[Button]:
    incident_id, stage = status.incident.id, verdict.stage or ""
    if verdict.report == "undetermined":
        yield from (Button(name, Ics209Route.FUEL, incident_id, key) for key, name in FUELS.items())
    if verdict.may_resume:
        yield Button("Resume 209s", Ics209Route.RESUME, incident_id, 1, primary=True)
        yield Button("Keep the final", Ics209Route.RESUME, incident_id, 0)
    if day := status.day_to_file(verdict):
        yield Button(
            filed_label(stage, day), Ics209Route.FILED, incident_id, day, stage, 1, primary=True
        )
        if verdict.due and (owed := verdict.due.covers) < day and status.watched:
            yield Button(filed_label(stage, owed), Ics209Route.FILED, incident_id, owed, stage, 1)


def _keeping(status: FilingStatus, verdict: Verdict) -> Iterator[Button]:
    act, incident_id, track = status.act, status.incident.id, status.track
    could_qualify = status.policy.event_qualifies and not verdict.due and not status.last
    if status.change_unreported:
        yield Button("Undo significant change", Ics209Route.CHANGED, incident_id, 0)
    elif verdict.report == "weekly" or could_qualify:
        asked = "Such as a serious injury, or doubling in size. It calls for a 209."
        yield Button("Note significant change", Ics209Route.CHANGED, incident_id, confirm=asked)
    if track.last_stage == "final" and verdict.report != "complex":
        label = "Keep the final" if verdict.due else "Resume 209s"
        yield Button(label, Ics209Route.RESUME, incident_id, int(not verdict.due))
    if access.runs(act, incident_id) and track.due_at:
        yield Button("Stop reminders", Ics209Route.REMINDERS, incident_id, 0)
    if not access.is_coordinator(act):
        return
    if verdict.grantable:
        yield Button("Grant weekly", Ics209Route.GRANT, incident_id, 1)
    if status.facts.weekly_granted:
        yield Button("Back to daily", Ics209Route.GRANT, incident_id, 0)
    if track.agency and status.watched:
        asked = (
            f"Nobody will be reminded of any {track.agency} fire. Where a non-federal agency "
            "doesn't report a fire on federal land, the federal agency must."
        )
        label = f"Stop for all {track.agency} fires"
        yield Button(label, Ics209Route.AGENCY, track.agency, 0, confirm=asked)


def _cautions(status: FilingStatus, verdict: Verdict) -> Iterator[Part]:
    act, incident = status.act, status.incident
    if incident.closed_at:
        yield Text("This incident is closed out, so nobody is reminded.")
    elif not status.watched:
        resume = Button("Turn on", Ics209Route.REMINDERS, incident.id, 1)
        why = _WHY_OFF.get(status.track.watch, "")
        yield Row("Reminders are off", why, resume if access.runs(act, incident.id) else None)
    if status.watched and not holders(act.session, incident.id, Role.IC):
        name = Button("Name the IC", IncidentRoute.ROLES, incident.id)
        if access.is_coordinator(act):
            yield Row("No IC is named", "Reminders and reports can't reach one.", name)
        else:
            yield Row("No IC is named", "Ask a coordinator to name one.")
    if verdict.due and status.zone_in_doubt:
        guess = f"The deadline assumes {ZONE_NAMES[incident.zone]} time."
        confirm = Button("Set the zone", IncidentRoute.START, incident.id)
        yield Row("⚠️ Which time zone is it in?", guess, confirm if _keeps(status) else None)
    if verdict.report == "complex":
        yield from map(status_row, wholes := status.relatives()[:3])
        if not wholes:
            add = Button("Add it", IncidentRoute.START) if access.is_member(act) else None
            yield Row("⚠️ Its complex is not on record", "So nobody is reminded of its 209.", add)


def _facts(status: FilingStatus, verdict: Verdict) -> Facts:
    facts, zone, due = status.facts, status.incident.zone, verdict.due
    fires = status.relatives() if facts.kind == "complex" else []
    percent, missed = facts.contained_percent, verdict.missed_days
    official = show_moment(due.at, status.policy.deadline.zone_for(zone)) if due else ""
    return Facts(
        [
            ("How often", verdict.report.capitalize() if due else ""),
            ("Next report covers", show_day(due.covers) if due else ""),
            (
                "Published deadline",
                official if due and official != show_moment(due.at, zone) else "",
            ),
            ("No 209 on record for", count(missed, "day") if missed and status.watched else ""),
            ("Size", "" if facts.acres is None else show_acres(facts.acres)),
            ("Contained", "" if percent is None else f"{percent:g}%"),
            ("Fuel", facts.fuel_model or facts.fuel_group or ""),
            ("Strategy", STRATEGIES.get(facts.strategy or "", "")),
            ("Managed by", facts.team or ""),
            ("Protecting agency", status.track.agency or ""),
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


def _filing_row(status: FilingStatus, filing: Ics209Filing) -> Row:
    day = f" for {show_day(filing.covers)}" if filing.covers else ""
    title, at = f"{STAGES[filing.stage]} 209{day}", filing.filed_at
    when = f"Filed {show_moment(at, status.incident.zone)}" if at else "Filed"
    if filing.person_id is None:
        return Row(title, f"{when}, as WFIGS shows")
    undo = Button("Undo", Ics209Route.UNDO, filing.id, confirm="Take this filing off the record?")
    by = status.act.name_of(filing.person_id)
    return Row(title, f"{when}, by {by}", undo if _keeps(status) else None)
