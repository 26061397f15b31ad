"""`/mobdesk extend`: choosing whom to extend."""

from collections.abc import Iterable
from itertools import groupby

from sqlmodel import col

from bot.flows.engine.approval.cards import card
from bot.ui.cards import Button, Buttons, Card, Go, Part, Reply, Row, pager
from bot.ui.pickers import MOST_CHOICES
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers
from forms.engine.wording import show_day
from forms.questions.extension import CHOOSE, WHO
from storage.assignment import Assignment, Query
from storage.engine.base import page_of
from storage.engine.incident import Incident, Role, roles_of
from storage.extension import extendable
from workflows.assignment import status
from workflows.assignment.rights import require_manager
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refs import ids_of
from workflows.engine.refusing import beside
from workflows.engine.routes import ApprovalRoute, RouteName
from workflows.extension import actions
from workflows.extension.routes import ExtensionRoute

router = Router()
router.job(ExtensionRoute.ASK_NEXT)(actions.ask_next)


_ON_A_PAGE = 20

router.menu(
    "Extend an assignment", ExtensionRoute.START, word="extend", order=30, shown=access.takes_part
)


def _within_reach(act: Act, search: str = "") -> Query:
    """The unreleased assignments that the actor may ask to extend, soonest out first."""
    roles = roles_of(act.session, act.actor_id)
    led = [held.incident_id for held in roles if held.role in (Role.IC, Role.SECTION_CHIEF)]
    return extendable(search, act.actor_id, None if access.is_coordinator(act) else led)


@router.tap(ExtensionRoute.START)
def start(act: Act) -> Reply:
    """With only one assignment to choose from, there is nothing to choose."""
    page = page_of(act.session, _within_reach(act), size=1)
    if not page.rows or page.more:
        return Go(ExtensionRoute.LIST)
    asked = actions.latest_request(act, page.rows[0])
    return (
        Go(ApprovalRoute.CARD, asked.id)
        if asked and asked.is_open
        else Go(ExtensionRoute.MENU, page.rows[0].id)
    )


@router.screen(ExtensionRoute.LIST)
def whom(act: Act, number: int = 0) -> Card:
    return _listing(act, _within_reach(act), number, ExtensionRoute.LIST)


@router.screen(ExtensionRoute.SEVERAL)
def whom_on_incident(act: Act, incident_id: int, number: int = 0) -> Card:
    query = _within_reach(act).where(Assignment.incident_id == act.get(Incident, incident_id).id)
    return _listing(act, query, number, ExtensionRoute.SEVERAL, incident_id)


@router.screen(ExtensionRoute.OPEN)
def latest_request(act: Act, assignment_id: int) -> Card:
    assignment = act.get(Assignment, assignment_id)
    if asked := actions.latest_request(act, assignment):
        return card(act, str(asked.id))
    require_manager(act, assignment)
    raise Refused("No extension has been asked for.")


def _listing(act: Act, query: Query, number: int, route: RouteName, *args: int) -> Card:
    page = page_of(act.session, query, number, _ON_A_PAGE)
    parts: list[Part] = []
    for _, group in groupby(page.rows, lambda each: (each.last_work_day, each.incident_id)):
        alike = list(group)
        if len(free := _ending_with(act, query, alike[0])) > 1:
            label = f"Extend all {len(free)} ending {show_day(free[0].last_work_day)}"
            parts.append(Buttons(Button(label, ExtensionRoute.MENU, ids_of(free))))
        parts += [_row(act, each) for each in alike]
    several = Button("Choose several", ExtensionRoute.CHOOSE) if len(page.rows) > 1 else None
    nothing = Row(
        "There is no assignment for you to extend",
        "It must be on record first.",
        Button("Record one", AssignmentRoute.HUB) if access.takes_part(act) else None,
    )
    return Card(
        "Extend an assignment", [Buttons(several), *(parts or [nothing]), pager(page, route, *args)]
    )


def _ending_with(act: Act, query: Query, one: Assignment) -> list[Assignment]:
    """All who could be extended along with this one, whichever page they are on."""
    alike = query.where(
        Assignment.incident_id == one.incident_id,
        Assignment.last_work_day == one.last_work_day,
        ~col(Assignment.extension_asked),
    )
    found = act.session.exec(alike.limit(actions.MOST_AT_ONCE))
    return [each for each in found if status.can_extend(act, each)]


def _row(act: Act, assignment: Assignment) -> Row:
    detail = f"{status.incident_of(act, assignment).name}, {status.of(act, assignment)}"
    asked = actions.latest_request(act, assignment) if assignment.extension_asked else None
    if asked and asked.is_open:
        holder = f"Waiting on {asked.waiting_on}" if asked.waiting_on else "A change was asked for"
        return Row(
            assignment.name,
            f"{detail}. {holder}.",
            Button("See request", ApprovalRoute.CARD, asked.id),
        )
    if not status.can_extend(act, assignment):
        return Row(assignment.name, f"{detail}. It can't be extended any further.")
    detail += f". Last work day {show_day(assignment.last_work_day)}."
    return Row(assignment.name, detail, Button("Extend", ExtensionRoute.MENU, assignment.id))


@router.form(ExtensionRoute.CHOOSE)
class Choose(FormFlow):
    form = CHOOSE

    def choices(self, field: Field[object], search: str, answers: Answers) -> Iterable[Option]:
        for each in self.act.session.exec(_within_reach(self.act, search).limit(MOST_CHOICES)):
            if status.can_extend(self.act, each):
                yield Option(str(each.id), f"{each.name} (to {show_day(each.last_work_day)})")

    def submit(self, answers: Answers) -> Reply:
        with beside(WHO):
            resources = [self.act.get(Assignment, option.value) for option in answers[WHO]]
            actions.extendable(self.act, resources)
        return Go(ExtensionRoute.MENU, ids_of(resources))
