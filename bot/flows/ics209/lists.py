"""`/mobdesk 209`: which fires owe a 209, and when."""

from collections.abc import Iterable

from sqlmodel.sql.expression import SelectOfScalar

from bot.flows.ics209.feed import feed_line, may_see
from bot.flows.ics209.parts import status_row, tally
from bot.ui.cards import Button, Buttons, Card, Go, Heading, Note, Part, Row, Text, or_else, pager
from bot.ui.pickers import incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Step, Values
from forms.questions.ics209 import INCIDENT, QUESTION
from storage.engine.base import page_of
from storage.engine.incident import Incident, incidents_of, open_incidents
from storage.ics209 import owing, undetermined
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import FilingStatus
from workflows.incident.routes import IncidentRoute

router = Router()

_PAGE = 30
_FEW = 5

router.menu("ICS-209", Ics209Route.START, word="209", order=10, shown=access.takes_part)


@router.screen(Ics209Route.START)
def who_owes(act: Act, number: int = 0) -> Card:
    mine = [
        FilingStatus.of(act, each.id) for each in incidents_of(act.session, act.actor_id)[:_FEW]
    ]
    yours: list[Part] = [Heading("Your incidents"), *map(status_row, mine)] if mine else []
    if mine and not access.is_member(act):
        return Card("ICS-209", [Buttons(Button("Do I owe a 209?", Ics209Route.ASK)), *yours])
    access.require_member(act)
    page = page_of(act.session, owing(), number, _PAGE)
    unsure = page_of(act.session, undetermined(), 0, _FEW)
    any_open = _any(act, open_incidents())
    above = [] if number else [each.incident.id for each in mine]
    first_page: list[Part | None] = [
        *yours,
        Heading("Need an answer") if unsure.rows else None,
        *(status_row(FilingStatus.of_track(act, track)) for track in unsure.rows),
        Buttons(Button("All that need an answer", Ics209Route.UNSURE) if unsure.more else None),
    ]
    return Card(
        "ICS-209",
        [
            Buttons(
                Button("Do I owe a 209?", Ics209Route.ASK, primary=True),
                Button("Add an incident", IncidentRoute.START),
                Button("Import", Ics209Route.IMPORT) if access.is_coordinator(act) else None,
                Button("WFIGS feed", Ics209Route.FEED) if may_see(act) else None,
            ),
            *(first_page if number == 0 else ()),
            Heading(tally(act)),
            Text("" if any_open else "No incident is open. Add one to learn what it owes."),
            *(
                status_row(FilingStatus.of_track(act, t))
                for t in page.rows
                if t.incident_id not in above
            ),
            pager(page, Ics209Route.START),
            Buttons(Button("All incidents", IncidentRoute.ALL_OPEN)),
            Note(f"{feed_line(act)} The report itself is filed in SIT-209."),
        ],
    )


@router.screen(Ics209Route.UNSURE)
def need_an_answer(act: Act, number: int = 0) -> Card:
    access.require_member(act)
    page = page_of(act.session, undetermined(), number, _PAGE)
    rows = [status_row(FilingStatus.of_track(act, track)) for track in page.rows]
    return Card("Need an answer", [*or_else(rows, "None."), pager(page, Ics209Route.UNSURE)])


@router.home(40)
def for_coordinators(act: Act) -> list[Part]:
    if not access.is_coordinator(act) or act.session.exec(owing().limit(1)).first() is None:
        return []
    return [Row("ICS-209", tally(act), Button("See which", Ics209Route.START))]


@router.form(Ics209Route.ASK)
class Ask(FormFlow):
    form = QUESTION

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_part(act)

    def prefill(self) -> Values:
        own = own_incident(self.act)
        return {INCIDENT: own and incident_option(own)}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        add = Row(
            "Not listed?", "Add it, and you get the answer.", Button("Add it", IncidentRoute.START)
        )
        return [add] if access.is_member(self.act) else []

    def choices(self, field: Field[object], search: str, answers: Answers) -> Iterable[Option]:
        return incident_choices(self.act, search)

    def submit(self, answers: Answers) -> Go:
        return Go(Ics209Route.INCIDENT, answers[INCIDENT].value)


def _any(act: Act, incidents: SelectOfScalar[Incident]) -> bool:
    return act.session.exec(incidents.order_by(None).limit(1)).first() is not None
