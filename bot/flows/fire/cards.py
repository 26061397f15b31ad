"""`/mobdesk fire`: the list of fires, each one's card, and its PDF."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import islice

from sqlmodel import col

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Go,
    Heading,
    Note,
    Part,
    Row,
    Text,
    on_its_way,
    or_else,
    pager,
)
from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from forms.engine.coordinates import Point, show_point
from forms.engine.fields import Answers
from forms.engine.wording import capitalized, count, listed, slug
from forms.questions import fire as ask
from storage.engine.base import page_of
from storage.engine.incident import incidents_of
from storage.fire import EntryKind, FireEntry, all_fires, entries_on
from workflows.engine import access, messages
from workflows.engine.act import Act
from workflows.fire import actions, calls, document, rules
from workflows.fire.document import ENTRY_NAMES
from workflows.fire.policy import FirePolicy
from workflows.fire.routes import FireRoute
from workflows.fire.status import Fire, fires_since, may_size_up
from workflows.incident.routes import IncidentRoute

router = Router()
router.menu("Fire report", FireRoute.LIST, word="fire", order=5, shown=access.takes_part)

_ON_THE_BOARD = 3
_EDITS = {
    EntryKind.REPORT: ("Edit report", FireRoute.EDIT_REPORT),
    EntryKind.SIZE_UP: ("Edit size-up", FireRoute.EDIT_SIZE_UP),
    EntryKind.BORDER: ("Edit ordering point", FireRoute.EDIT_BORDER),
}


@router.screen(FireRoute.LIST)
def listing(act: Act, number: int = 0) -> Card:
    access.require_part(act)
    query, is_member = all_fires(), access.is_member(act)
    if not is_member:
        own = [each.id for each in incidents_of(act.session, act.actor_id)]
        query = query.where(col(FireEntry.incident_id).in_(own))
    page = page_of(act.session, query, number)
    top = Buttons(
        Button("Take a smoke report", FireRoute.REPORT, primary=True) if is_member else None,
        Button("Size up a fire", FireRoute.SIZE_UP),
        Button("Border fire", FireRoute.BORDER) if access.is_coordinator(act) else None,
    )
    rows = or_else((_row(Fire(act, each)) for each in page.rows), "No fire report is on record.")
    return Card("Fire report", [top, *rows, pager(page, FireRoute.LIST)])


@router.board(45)
def on_the_board(act: Act, incident_ids: list[int] | None) -> list[Part]:
    new = fires_since(act, timedelta(hours=act.policy[FirePolicy].board_hours))
    theirs = (f for f in new if incident_ids is None or f.entry.incident_id in incident_ids)
    fires = list(islice(theirs, _ON_THE_BOARD + 1))
    more = Buttons(Button("All fires", FireRoute.LIST) if fires[_ON_THE_BOARD:] else None)
    return [Heading("New fires"), *map(_row, fires[:_ON_THE_BOARD]), more] if fires else []


@router.screen(FireRoute.SHOW)
def show(act: Act, entry_id: int) -> Card:
    fire = Fire.opened(act, entry_id)
    report, incident = next(iter(fire.reports), Answers()), fire.incident
    where = [report.get(ask.WHERE), fire.position and _both_ways(fire.position)]
    sizes_up = incident and not fire.is_closed and may_size_up(act, incident)
    told = [each.who for each in calls.last_calls(fire) if each.told in fire.places]
    size_up = "New size-up" if fire.size_up else "Add size-up"
    parts = [
        Text(f"{fire.summary}.", strong=True),
        Text("\n".join(filter(None, where))),
        Text(f"✅ Told {listed(told)}." if told and fire.is_handler else ""),
        *_owed_rows(fire),
        Buttons(
            Button(size_up, FireRoute.SIZE_UP, incident.id, primary=not fire.size_up)
            if incident and sizes_up
            else None,
            _edit(fire) if not fire.is_withdrawn else _restore(fire),
            Button("Details", FireRoute.DETAILS, entry_id),
        ),
        *map(Text, document.ordering(fire)),
        Facts(
            [
                ("Land", _land(fire)),
                ("Sent", report.get(ask.SENT) or ""),
                *((field.label, report.get(field) or "") for field in ask.SEEN),
                ("From the scene", (fire.size_up and fire.size_up.get(ask.REMARKS)) or ""),
            ]
        ),
        Note(_about_its_incident(fire)),
    ]
    return Card(fire.name, parts)


@router.screen(FireRoute.DETAILS)
def details(act: Act, entry_id: int) -> Card:
    fire = Fire.opened(act, entry_id)
    incident = fire.incident
    parts: list[Part | None] = [
        Row(
            capitalized(ENTRY_NAMES[each.kind]),
            document.entered_by(fire, each),
            Button("Open", FireRoute.ENTRY, each.id),
        )
        for each in fire.entries[-30:]
    ]
    for call in calls.last_calls(fire):
        number = sum(each.key == call.key for each in fire.logged)
        undo = Button("Undo", FireRoute.UNDO_CALL, entry_id, call.key, number)
        said = f"✅ Told {call.who}"
        parts.append(Row(said, document.logged_by(fire, call), undo if fire.is_handler else None))
    borders = incident and access.is_coordinator(act) and not fire.is_closed
    sees_incident = incident and (access.is_member(act) or access.holds(act, incident.id))
    buttons = Buttons(
        Button("Send me the PDF", FireRoute.SEND_PDF, entry_id) if fire.is_handler else None,
        Button("Border fire", FireRoute.BORDER, incident.id) if incident and borders else None,
        Button("Incident", IncidentRoute.SHOW, incident.id) if incident and sees_incident else None,
    )
    return Card(fire.name, [*parts, buttons, Note(act.policy[FirePolicy].source)])


@router.screen(FireRoute.ENTRY, of=FireEntry)
def one_entry(act: Act, entry_id: int) -> Card:
    fire = Fire.opened(act, entry_id)
    entry = fire.entry
    facts = document.facts(fire, entry.kind, Answers(entry.answers))
    edit, is_last = _edit(fire), [e for e in fire.entries if not e.withdrawn_at] == [entry]
    label = "False alarm" if entry.kind == EntryKind.REPORT and is_last else "Withdraw"
    asked = "Those who were told will hear of it. You can restore it later."
    withdraw = Button(label, FireRoute.WITHDRAW, entry.id, confirm=asked)
    parts = [
        Text(f"{fire.name}. Entered by {document.entered_by(fire, entry)}."),
        Buttons(edit, edit and withdraw, _restore(fire)),
        Facts([each for each in facts if fire.is_handler or each[0] != ask.CALLER.label]),
    ]
    return Card(capitalized(ENTRY_NAMES[entry.kind]), parts)


@router.tap(FireRoute.CALLED)
def called(act: Act, entry_id: int, name: str, place: str) -> None:
    calls.log_call(Fire.opened(act, entry_id), name, place)


@router.tap(FireRoute.UNDO_CALL)
def undo_call(act: Act, entry_id: int, key: str, number: int) -> None:
    calls.undo_call(Fire.opened(act, entry_id), key, number)


@router.tap(FireRoute.WITHDRAW)
def withdraw(act: Act, entry_id: int) -> Go:
    actions.withdraw(Fire.opened(act, entry_id))
    return Go(FireRoute.SHOW, entry_id)


@router.tap(FireRoute.RESTORE)
def restore(act: Act, entry_id: int) -> None:
    actions.restore(Fire.opened(act, entry_id))


@router.tap(FireRoute.SEND_PDF)
def send_pdf(act: Act, entry_id: int) -> str:
    Fire.opened(act, entry_id).require_handler()
    messages.send_file(act, act.actor_id, FireRoute.PDF, entry_id)
    return on_its_way("The PDF")


@router.file(FireRoute.PDF)
def pdf(act: Act, entry_id: int) -> Attachment:
    fire = Fire.opened(act, entry_id)
    fire.require_handler()
    return Attachment(f"fire-report-{slug(fire.name, 40)}.pdf", render(document.document_of(fire)))


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    if entry := act.session.exec(entries_on(incident_id)).first():
        yield pdf(act, entry.id)


def _row(fire: Fire) -> Row:
    owed = f" {count(len(fire.owed), 'call')} to make." if fire.owed else ""
    return Row(fire.name, f"{fire.summary}.{owed}", Button("Open", FireRoute.SHOW, fire.entry.id))


def _owed_rows(fire: Fire) -> Iterator[Part]:
    """The IC has a size-up to give, and is only told what dispatch still has to do."""
    if not (fire.took_a_report or fire.is_duty_officer or access.is_coordinator(fire.act)):
        if fire.owed and fire.is_handler:
            yield Note(f"Dispatch has yet to call {listed([each.call.who for each in fire.owed])}.")
        return
    for owed in fire.owed:
        args = (owed.entry.id, owed.name, fire.places[0])
        if not fire.is_duty_officer or access.is_coordinator(fire.act):
            log = Button("Log call", FireRoute.CALLED, *args)
            yield Row(calls.title_of(owed), owed.call.say, log)
        elif owed.call.key == rules.DUTY_OFFICER:
            say = owed.call.say if owed.again else "See that the agency administrator knows."
            got_it = Button("Got it", FireRoute.CALLED, *args, primary=True)
            yield Row("You're the duty officer", say, got_it)


def _edit(fire: Fire) -> Button | None:
    entry = fire.entry
    if entry.withdrawn_at or fire.is_closed or not fire.may_change(entry):
        return None
    return Button(*_EDITS[entry.kind], entry.id)


def _restore(fire: Fire) -> Button | None:
    allowed = fire.may_change(fire.entry) and actions.can_restore(fire, fire.entry)
    return Button("Restore", FireRoute.RESTORE, fire.entry.id) if allowed else None


def _both_ways(position: Point) -> str:
    return f"{show_point(position)}\n{position.latitude:.5f}, {position.longitude:.5f}"


def _land(fire: Fire) -> str:
    named = [label for value, label in ask.LAND.options.items() if value in fire.land]
    return "; ".join(named) or ("" if fire.is_withdrawn else "Not known. It decides whom to call")


def _about_its_incident(fire: Fire) -> str:
    if fire.is_closed:
        return "Its incident is closed."
    if fire.is_withdrawn or fire.land != {ask.UNPROTECTED}:
        return ""
    if fire.incident:
        return "On unprotected land, the incident number uses the responding unit's ID."
    return "No incident was created. Edit this if it's found to threaten protected land."
