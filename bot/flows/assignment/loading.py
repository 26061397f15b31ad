"""Loading many assignments from a check-in spreadsheet, after a preview."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.flows.assignment import answers as read
from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Text
from bot.ui.pickers import incident_choices, incident_option, own_incident
from bot.ui.router import Attachment, FormFlow, Reading, Router
from forms.engine.errors import BadInput
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import count, shorten
from forms.questions import assignment as ask
from storage.engine.incident import Incident
from workflows.assignment import loading, rights
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import access, jobs
from workflows.engine.act import Act, Refused

router = Router()

_LINES_SHOWN = 40


@router.form(AssignmentRoute.LOAD)
class Load(FormFlow):
    form = ask.LOAD

    def __init__(self, act: Act, incident_id: int = 0) -> None:
        super().__init__(act)
        staff = access.is_coordinator(act) or access.is_named_anywhere(act)
        access.require(staff, "an incident's staff or a coordinator")
        if incident_id:
            rights.require_loader(act, incident_id)
        self.incident_id = incident_id

    def prefill(self) -> Values:
        given = self.incident_id
        incident = self.act.get(Incident, given) if given else own_incident(self.act)
        return {ask.INCIDENT: incident and incident_option(incident)}

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        offered = incident_choices(self.act, search)
        return [each for each in offered if rights.may_list(self.act, int(each.value))]

    def read(self, file: Attachment, answers: Answers) -> Reading:
        incident = read.chosen_incident(self.act, answers)
        vetted = loading.vet(self.act, incident, file.data)
        resources, today = vetted.resources, self.act.today(incident.zone)
        if not resources:
            already = f"{count(vetted.already, 'row')} already on record." if vetted.already else ""
            causes = " ".join([already, *vetted.left_out[:3]]).strip() or "It has no rows."
            raise BadInput(f"There is nothing to load. {causes}")
        summary = {
            "incident_id": incident.id,
            "rows": len(resources),
            "in_slack": sum(1 for each in resources if each.person_id),
            "past": sum(not r.released and r.terms.day(r.terms.days) < today for r in resources),
            "running_on": vetted.running_on,
            "already": vetted.already,
            "resources": _some([each.summary() for each in resources]),
            "flags": _some(vetted.flags),
            "left_out": _some(vetted.left_out),
            "left_out_rows": len(vetted.left_out),
        }
        return Reading(loading.dump(resources), summary, vetted.columns)

    def intro(self, step: Step, answers: Answers) -> list[Part | None]:
        asks_why = any(field.key == ask.REASON.key for field in step.fields)
        return [Text(answers[ask.SHEET].summary["flags"])] if asks_why else []

    def check(self, answers: Answers) -> Iterator[Problem]:
        summary = answers[ask.SHEET].summary
        if str(summary["incident_id"]) != answers[ask.INCIDENT].value:
            yield Problem("The incident has changed, so attach the sheet again.", ask.SHEET)
        if left_out := summary["left_out_rows"]:
            yield Problem(
                f"{count(left_out, 'row')} will be left out, as listed below.", warning=True
            )

    def preview(self, answers: Answers) -> list[Part | None]:
        summary = answers[ask.SHEET].summary
        parts: list[Part | None] = []
        lists = {
            "left_out": "Left out",
            "flags": "Loaded, but check",
            "resources": f"{count(summary['rows'], 'assignment')} to load",
        }
        for key, heading in lists.items():
            if summary[key]:
                parts += [Text(heading, strong=True), Text(summary[key])]
        linked = (
            f"{summary['in_slack']:,} matched a Slack account by name, and will be sent their "
            "dates. Reminders for the others come to you."
        )
        already = (
            f" {count(summary['already'], 'row')} already on record." if summary["already"] else ""
        )
        return [*parts, Note(linked + already)]

    def submit(self, answers: Answers) -> Go:
        incident, sheet = read.chosen_incident(self.act, answers), answers[ask.SHEET]
        released, rows = bool(answers.get(ask.RELEASED)), sheet.summary["rows"]
        loading.begin(self.act, incident, sheet.id, rows, released, read.reason(answers))
        return Go(
            AssignmentRoute.LOADED,
            incident.id,
            note="Loading. You'll get a message when it's done.",
        )


@router.screen(AssignmentRoute.LOADED)
def loaded(act: Act, incident_id: int, sheet_id: int = 0) -> Card:
    name = act.get(Incident, incident_id).name
    rights.require_loader(act, incident_id)
    sure = "This cancels the assignments that you loaded from this sheet."
    undo = Button("Undo load", AssignmentRoute.UNLOAD, incident_id, sheet_id, confirm=sure)
    listing = Button("Who is assigned", AssignmentRoute.INCIDENT, incident_id)
    undoable = sheet_id and loading.may_unload(act, incident_id, sheet_id)
    return Card(f"Check-in for {name}", [Buttons(listing, undo if undoable else None)])


@router.tap(AssignmentRoute.UNLOAD)
def unload(act: Act, incident_id: int, sheet_id: int) -> str:
    if not loading.may_unload(act, incident_id, sheet_id):
        raise Refused("Nothing that you loaded from that sheet is left to undo.")
    jobs.schedule(act, AssignmentRoute.UNLOAD_ROWS, sheet_id, incident_id, act.actor_id, 0)
    return "Undoing it. You'll get a message when it's done."


def _some(lines: Sequence[str]) -> str:
    shown = [shorten(line, 300) for line in lines[:_LINES_SHOWN]]
    more = [f"And {len(lines) - len(shown):,} more."] if lines[_LINES_SHOWN:] else []
    return "\n".join([*shown, *more])
