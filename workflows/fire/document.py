"""What a fire's entries say on a card, in its PDF and in the spreadsheet of all fires."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

from forms.documents.document import Document, Section
from forms.documents.sheets import write_csv
from forms.engine.fields import Answers, Here
from forms.engine.form import Form
from forms.engine.wording import capitalized, listed, show_moment
from forms.questions import fire as ask
from storage.fire import EntryKind, FireEntry, all_fires
from workflows.desk.board import Board
from workflows.fire import rules
from workflows.fire.policy import FirePolicy
from workflows.fire.status import Fire, Logged

ENTRY_NAMES = {
    EntryKind.REPORT: "smoke report",
    EntryKind.SIZE_UP: "size-up",
    EntryKind.BORDER: "single ordering point",
}
_FORMS: dict[EntryKind, Form] = {
    EntryKind.REPORT: ask.report_form(0),
    EntryKind.SIZE_UP: ask.size_up_form(),
    EntryKind.BORDER: ask.BORDER,
}


def facts(fire: Fire, kind: EntryKind, answers: Answers) -> list[tuple[str, str]]:
    here = Here(fire.act.now, fire.zone, fire.act.name_of)
    given = (f for f in _FORMS[kind].fields() if f in answers and f.key != ask.FIRE.key)
    return [(field.label, field.show(answers[field], here)) for field in given]


def changes_between(fire: Fire, before: Answers, after: Answers) -> list[str]:
    """The history is open to any member, so who called in is never repeated here."""
    old, new = (dict(facts(fire, fire.entry.kind, each)) for each in (before, after))
    return [
        label if label == ask.CALLER.label else f"{label}: {new.get(label, 'none')}"
        for label in old | new
        if old.get(label) != new.get(label)
    ]


def entered_by(fire: Fire, entry: FireEntry) -> str:
    said = f"{fire.act.name_of(entry.author_id)}, {show_moment(entry.entered_at, fire.zone)}"
    gone = entry.withdrawn_at and show_moment(entry.withdrawn_at, fire.zone)
    return f"{said}. Withdrawn {gone}" if gone else said


def logged_by(fire: Fire, call: Logged) -> str:
    return f"{fire.act.name_of(call.by)}, {show_moment(call.at, fire.zone)}"


def ordering(fire: Fire) -> Iterator[str]:
    """The ordering point in effect, and any that takes over from it later."""
    agreed = [Answers(each.answers) for each in fire.standing(EntryKind.BORDER)]
    agreed.sort(key=lambda each: each[ask.STARTS])
    begun = sum(each[ask.STARTS] <= fire.act.now for each in agreed)
    for each in agreed[max(begun - 1, 0) :]:
        is_border = rules.is_border_fire(fire.act.policy[FirePolicy], each[ask.LINE])
        names = [each[field] for field in (ask.AGREED, *ask.CONCURRED) if field in each]
        said = (
            f"{'Border' if is_border else 'Boundary'} fire with {each[ask.OTHER_SIDE]}. "
            f"The single ordering point is {each[ask.ORDERING_POINT]} from "
            f"{show_moment(each[ask.STARTS], fire.zone)}. Agreed by {listed(names)}."
        )
        if ask.GACC in each:
            said += (
                f" It may order from either GACC, but only {each[ask.GACC]} orders from NICC. "
                "The originating unit keeps reporting."
            )
        yield said


def document_of(fire: Fire) -> Document:
    sections = [
        Section(
            capitalized(ENTRY_NAMES[entry.kind]),
            f"Entered by {entered_by(fire, entry)}.",
            facts(fire, entry.kind, Answers(entry.answers)),
        )
        for entry in fire.entries
    ]
    if said := " ".join(ordering(fire)):
        sections.append(Section("Ordering", said))
    rows = [(capitalized(each.who), logged_by(fire, each)) for each in fire.logged]
    rows += [(capitalized(each.call.who), "Not logged") for each in fire.outstanding]
    if rows:
        sections.append(Section("Calls", columns=("To", "Logged by"), rows=rows))
    year = fire.entries[0].entered_at.astimezone(ZoneInfo(fire.zone)).year
    return Document(
        "Fire report",
        f"{fire.incident.label if fire.incident else fire.name}, {year}",
        sections,
        banner="FALSE ALARM OR WITHDRAWN" if fire.is_withdrawn else "",
        footer=f"Not an official form. {fire.act.policy[FirePolicy].source}",
    )


def fire_sheet(board: Board) -> bytes:
    """A row for each fire. Who called in stays out, since spreadsheets get passed around."""
    act, rows = board.act, []
    for entry in act.session.exec(all_fires().where(board.on(FireEntry.incident_id))).all():
        fire = Fire(act, entry)
        report, size_up = next(iter(fire.reports), Answers()), fire.size_up or Answers()
        at = report.get(ask.REPORTED) or entry.entered_at
        rows.append(
            (
                *(fire.name, fire.incident and fire.incident.number, fire.summary),
                at.astimezone(ZoneInfo(fire.zone)).isoformat(" ", "seconds"),
                report.get(ask.WHERE),
                *((round(angle, 5) for angle in fire.position) if fire.position else (None, None)),
                *("; ".join(sorted(fire.land)), size_up.get(ask.ACRES), size_up.get(ask.CAUSE)),
                "; ".join(each.call.who for each in fire.outstanding),
                " ".join(ordering(fire)),
            )
        )
    columns = ("Fire", "Number", "Status", "Reported", "Where", "Latitude", "Longitude", "Land")
    return write_csv((*columns, "Acres", "Cause", "Calls not logged", "Ordering point"), rows)
