"""Uploading an export, its preview, and how the import went."""

from collections.abc import Iterator
from dataclasses import asdict

from bot.flows.ics209.lists import tally
from bot.ui.cards import Button, Buttons, Card, Facts, Go, Part, Text, titled_list
from bot.ui.router import Attachment, FormFlow, Reading, Router
from forms.engine.form import Answers, Problem
from forms.engine.wording import count
from forms.questions.ics209 import EXPORT, IMPORT, ONLY
from storage.ics209 import Ics209Import
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ics209 import importing
from workflows.ics209.export import read_export
from workflows.ics209.routes import Ics209Route

router = Router()


@router.form(Ics209Route.IMPORT)
class ImportExport(FormFlow):
    form = IMPORT

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)

    def read(self, file: Attachment, answers: Answers) -> Reading:
        export = read_export(file.data, self.act.now.year)
        records = importing.choose(self.act, export, answers.get(ONLY) or "")
        seen = asdict(importing.preview(self.act, export, records))
        return Reading(importing.rows_of(records), {"preview": seen, "only": answers.get(ONLY)})

    def check(self, answers: Answers) -> Iterator[Problem]:
        if answers[EXPORT].summary["only"] != answers.get(ONLY):
            yield Problem("Attach the file again, since the states or units changed.", EXPORT)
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
        job = importing.begin(self.act, upload.id, upload.name, _seen(answers).rows)
        return Go(Ics209Route.IMPORTED, job.id)


@router.screen(Ics209Route.IMPORTED)
def progress(act: Act, import_id: int) -> Card:
    access.require_coordinator(act)
    job = act.get(Ics209Import, import_id)
    see = Buttons(Button("See who owes a 209", Ics209Route.START, primary=True))
    if job.done < job.rows:
        working = f"Importing {count(job.rows, 'incident')} from {job.file_name}."
        return Card("Importing", [Text(f"{working} You will get a message when it is done."), see])
    same = job.rows - job.added - job.updated
    done = f"{job.file_name}: {job.added:,} added, {job.updated:,} updated, {same:,} unchanged."
    return Card("Import finished", [Text(done), Text(f"{tally(act)}.", strong=True), see])


@router.job(Ics209Route.APPLY)
def apply(act: Act, import_id: int) -> None:
    importing.apply_batch(act, act.get(Ics209Import, import_id))


def _seen(answers: Answers) -> importing.Preview:
    return importing.Preview(**answers[EXPORT].summary["preview"])
