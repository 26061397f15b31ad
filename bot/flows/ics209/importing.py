"""Uploading an export, its preview, and how the import went."""

from collections.abc import Iterator
from dataclasses import asdict

from bot.flows.ics209.parts import tally
from bot.ui.cards import Button, Buttons, Card, Facts, Go, Part, Row, Text, titled_list
from bot.ui.router import Attachment, FormFlow, Reading, Router
from forms.engine.form import Answers, Problem, Values
from forms.engine.wording import count, show_moment
from forms.questions.wfigs import CENTER, EXPORT, IMPORT, ONLY
from storage.ics209 import Ics209Import, count_changed_by, last_import
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ics209 import importing
from workflows.ics209.export import read_export
from workflows.ics209.preview import Preview, preview
from workflows.ics209.routes import Ics209Route

router = Router()
router.menu(
    "Import fires", Ics209Route.IMPORT, word="import", order=800, shown=access.is_coordinator
)
router.job(Ics209Route.REVERT)(importing.revert_batch)


@router.form(Ics209Route.IMPORT)
class ImportExport(FormFlow):
    form = IMPORT

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)

    def prefill(self) -> Values:
        last = last_import(self.act.session)
        return {CENTER: last.center, ONLY: last.only} if last else {}

    def read(self, file: Attachment, answers: Answers) -> Reading:
        export = read_export(file.data, self.act.now.year)
        records = importing.choose(
            self.act, export, answers.get(ONLY) or "", answers.get(CENTER) or ""
        )
        seen, needed = preview(self.act, export, records)
        filters = {field.key: answers.get(field) for field in (CENTER, ONLY)}
        centers = {record.center for record in records if record.center}
        if len(centers) > 1 and not any(filters.values()):
            seen.cautions.append(
                f"The file has fires of {len(centers):,} dispatch centers, and you'd be reminded "
                "of them all. To keep to yours, tap Change."
            )
        summary = {"preview": asdict(seen), **filters}
        return Reading(importing.rows_of(needed), summary, export.columns.lines())

    def check(self, answers: Answers) -> Iterator[Problem]:
        if any(answers[EXPORT].summary.get(f.key) != answers.get(f) for f in (CENTER, ONLY)):
            yield Problem("Attach the file again, since the filter changed.", EXPORT)
        yield from (Problem(caution, warning=True) for caution in _seen(answers).cautions)

    def preview(self, answers: Answers) -> list[Part | None]:
        seen = _seen(answers)
        return [
            Text("Nothing has changed yet. Importing gives:", strong=True),
            Facts(seen.totals()),
            *titled_list("Due first", seen.soonest, seen.owing),
            *titled_list("Changes", seen.changes, seen.updated),
            *titled_list("Rows left out", seen.problems, seen.bad_rows),
        ]

    def submit(self, answers: Answers) -> Go:
        upload = answers[EXPORT]
        job = importing.begin(self.act, upload.id, upload.name, _seen(answers))
        job.center, job.only = answers.get(CENTER), answers.get(ONLY)
        return Go(Ics209Route.IMPORTED, job.id)


@router.screen(Ics209Route.IMPORTED)
def progress(act: Act, import_id: int) -> Card:
    access.require_coordinator(act)
    job = act.get(Ics209Import, import_id)
    see = Button("See who owes a 209", Ics209Route.START, primary=True)
    if job.done < job.rows:
        working = f"Importing {count(job.rows, 'incident')} from {job.file_name}."
        return Card(
            "Importing", [Text(f"{working} You'll get a message when it's done."), Buttons(see)]
        )
    if job.undone_at:
        kept = count_changed_by(act.session, job.id)
        left = f" Left alone, because they have changed since: {count(kept, 'incident')}."
        done = f"The import of {job.file_name} is taken back.{left if kept else ''}"
        return Card("Import undone", [Text(done), Buttons(see)])
    return Card(
        "Import finished",
        [Text(_result(job), strong=True), Buttons(see, _undo(act, job)), Text(f"{tally(act)}.")],
    )


@router.tap(Ics209Route.UNDO_IMPORT)
def undo(act: Act, import_id: int) -> Go:
    importing.undo(act, act.get(Ics209Import, import_id))
    note = "Undoing the import. You'll get a message when it's done."
    return Go(Ics209Route.FEED, note=note)


def last_import_row(act: Act) -> Row | None:
    job = last_import(act.session)
    if job is None or job.undone_at:
        return None
    newest = f" Data from {show_moment(job.as_of, act.setup.zone)}." if job.as_of else ""
    return Row("Last import", _result(job) + newest, _undo(act, job))


def _result(job: Ics209Import) -> str:
    same = job.done + job.skipped - job.added - job.updated
    return f"{job.file_name}: {job.added:,} added, {job.updated:,} updated, {same:,} unchanged."


def _undo(act: Act, job: Ics209Import) -> Button | None:
    asked = "Incidents that it added are closed, and those that it changed are put back."
    button = Button("Undo import", Ics209Route.UNDO_IMPORT, job.id, confirm=asked)
    return button if importing.can_undo(act, job) else None


@router.job(Ics209Route.APPLY)
def apply(act: Act, import_id: int) -> None:
    importing.apply_batch(act, act.get(Ics209Import, import_id))


def _seen(answers: Answers) -> Preview:
    return Preview(**answers[EXPORT].summary["preview"])
