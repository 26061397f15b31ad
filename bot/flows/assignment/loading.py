"""Loading many assignments from a check-in spreadsheet, after a preview."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.flows.assignment import answers as read
from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Text
from bot.ui.pickers import incident_choices, incident_option, own_incident
from bot.ui.router import Attachment, FormFlow, Reading, Router
from forms.engine.errors import BadInput
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Problem, Values
from forms.engine.wording import count, shorten, show_day
from forms.questions import assignment as ask
from storage.engine.drafts import ROWS_IN_A_PART, upload_part
from storage.engine.incident import Incident
from workflows.assignment import loading, rights
from workflows.assignment.details import Details
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import access, jobs, messages
from workflows.engine.act import Act

router = Router()

# A tenth of a stored part, so that each act stays short.
_ROWS_IN_AN_ACT = ROWS_IN_A_PART // 10
_LINES_SHOWN = 40


@router.form(AssignmentRoute.LOAD)
class Load(FormFlow):
    form = ask.load_form(
        lambda answers: ask.SHEET in answers and answers[ask.SHEET].summary["past"] > 0
    )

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
            "past": sum(each.terms.day(each.terms.days) < today for each in resources),
            "already": vetted.already,
            "resources": _some([_line(each) for each in resources]),
            "flags": _some(vetted.flags),
            "left_out": _some(vetted.left_out),
            "left_out_rows": len(vetted.left_out),
        }
        return Reading(loading.dump(resources), summary)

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
            "calendar. Reminders for the others come to you."
        )
        already = f" {count(summary['already'], 'row')} already on record." * bool(
            summary["already"]
        )
        return [*parts, Note(linked + already)]

    def submit(self, answers: Answers) -> Go:
        incident, sheet = read.chosen_incident(self.act, answers), answers[ask.SHEET]
        rights.require_loader(self.act, incident.id)
        released = int(bool(answers.get(ask.RELEASED)))
        jobs.schedule(
            self.act,
            AssignmentRoute.SAVE_ROWS,
            sheet.id,
            incident.id,
            self.act.actor_id,
            released,
            0,
            0,
        )
        self.act.audit(incident, f"Began loading {count(sheet.summary['rows'], 'assignment')}")
        return Go(
            AssignmentRoute.LOADED,
            incident.id,
            note="Loading. A message will tell you when it is done.",
        )


@router.job(AssignmentRoute.SAVE_ROWS)
def save_rows(
    act: Act, upload_id: int, incident_id: int, loader_id: str, released: int, done: int, saved: int
) -> None:
    act, incident = act.on_behalf_of(loader_id), act.get(Incident, incident_id)
    part, start = divmod(done, ROWS_IN_A_PART)
    rows = upload_part(act.session, upload_id, part)[start : start + _ROWS_IN_AN_ACT]
    saved += sum(
        loading.save(act, incident, each, bool(released)) for each in loading.restore(rows)
    )
    done += len(rows)
    if len(rows) == _ROWS_IN_AN_ACT:
        jobs.schedule(
            act, AssignmentRoute.SAVE_ROWS, upload_id, incident_id, loader_id, released, done, saved
        )
        return
    note = f"Loaded {count(saved, 'assignment')}."
    if done > saved:
        note += f" {count(done - saved, 'row')} failed. Load the sheet again to see why."
    messages.send(act, loader_id, AssignmentRoute.LOADED, incident_id, note=note)


@router.screen(AssignmentRoute.LOADED)
def loaded(act: Act, incident_id: int) -> Card:
    name = act.get(Incident, incident_id).name
    rights.require_loader(act, incident_id)
    return Card(
        f"Check-in for {name}",
        [Buttons(Button("Who is assigned", AssignmentRoute.INCIDENT, incident_id))],
    )


def _line(details: Details) -> str:
    terms = details.terms
    marks = (
        details.kind if details.kind != "person" else "",
        "remote" if terms.remote else "",
        "in Slack" if details.person_id else "",
    )
    span = f"{show_day(terms.first_day)} to {show_day(terms.day(terms.days))}"
    return ", ".join(filter(None, (f"{shorten(details.name, 40)}: {span}", *marks)))


def _some(lines: Sequence[str]) -> str:
    shown = [shorten(line, 300) for line in lines[:_LINES_SHOWN]]
    more = [f"And {len(lines) - len(shown):,} more."] if lines[_LINES_SHOWN:] else []
    return "\n".join([*shown, *more])
