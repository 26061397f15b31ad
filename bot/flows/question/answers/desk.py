"""What is due, who is who, settings and small talk."""

from bot.flows.engine.deadline import wording
from bot.flows.engine.reminder import COUNT_UP_TO, tally
from bot.flows.question.answers.records import meant_incidents
from bot.ui.cards import Answer, Button, Go
from bot.ui.router import Answerer, Router
from forms.engine.wording import listed, show_moment
from storage.engine.base import count_up_to
from storage.engine.incident import Incident, Role, holders
from workflows.clock.routes import ClockRoute
from workflows.desk.routes import DeskRoute
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.deadlines import lists
from workflows.engine.routes import ApprovalRoute, DeadlineRoute, HomeRoute, RouteName, SetupRoute
from workflows.incident.routes import IncidentRoute
from workflows.preparedness.level import current_level
from workflows.preparedness.routes import PreparednessRoute
from workflows.question.intents import Question, shipped
from workflows.question.routes import QuestionRoute
from workflows.settings.routes import SettingsRoute

router = Router()
_SCREENS: dict[str, RouteName] = {
    "desk.approvals": ApprovalRoute.MINE,
    "desk.board": DeskRoute.BOARD,
    "desk.export": DeskRoute.EXPORT,
    "desk.handover": DeskRoute.HANDOVER,
    "desk.help": HomeRoute.HELP,
    "desk.other": QuestionRoute.LOST,
    "desk.settings": SettingsRoute.SHOW,
    "desk.setup": SetupRoute.START,
    "desk.timer": ClockRoute.LIST,
}


def _opens(route: RouteName) -> Answerer:
    return lambda act, question: Go(route)


for _name, _route in _SCREENS.items():
    router.question(*shipped(_name))(_opens(_route))


@router.question(*shipped("desk.due"))
def due(act: Act, question: Question) -> Answer:
    everything = lists.due_for(act)
    late = lists.overdue(everything, act.now)
    first = act.session.exec(late.limit(1)).first() or act.session.exec(everything.limit(1)).first()
    if not first:
        return Answer("Nothing is overdue, and nothing is due.")
    what = f"“{wording(act, first).title}”, due {show_moment(first.due_at, first.zone)}"
    if number := count_up_to(act.session, late, COUNT_UP_TO + 1):
        text = f"{tally(number)} overdue, starting with {what}."
    else:
        text = f"Nothing is overdue; next is {what}."
    return Answer(text, button=Button("See what is due", DeadlineRoute.MINE))


@router.question(*shipped("desk.level"))
def level(act: Act, question: Question) -> Answer:
    access.require_member(act)
    number = current_level(act)
    text = (
        f"This center is at preparedness level {number}."
        if number
        else "No preparedness level is on record for this center."
    )
    return Answer(text, button=Button("See the level", PreparednessRoute.STATUS))


@router.question(*shipped("desk.commander"))
def commander(act: Act, question: Question) -> Answer:
    meant = meant_incidents(act, question)
    if len(meant) != 1:
        button = Button("See the incidents", IncidentRoute.ALL_OPEN)
        return Answer("Which incident? Each one's page names its IC.", button=button)
    access.require_member(act, meant[0])
    fire, names = act.get(Incident, meant[0]).name, holders(act.session, meant[0], Role.IC)
    text = (
        f"The IC on {fire} is {listed(list(map(act.name_of, names)))}."
        if names
        else f"No IC is on record for {fire}."
    )
    return Answer(text, button=Button(f"Open {fire}", IncidentRoute.SHOW, meant[0]))


@router.question(*shipped("desk.quiet"))
def quiet(act: Act, question: Question) -> Answer:
    text = "Set your quiet hours or hand your items to someone else; life-safety alerts still come."
    return Answer(text, button=Button("Quiet my reminders", DeadlineRoute.SETTINGS))


@router.question(*shipped("desk.away"))
def away(act: Act, question: Question) -> Answer:
    text = "Name someone to cover, and your reminders go to them while you are away."
    return Answer(text, button=Button("Hand over my items", DeadlineRoute.AWAY))


@router.question(*shipped("desk.greeting"))
def greeting(act: Act, question: Question) -> Answer:
    text = "Hi. Ask me something like “when is my last day?”"
    return Answer(text, button=Button("Open the menu", HomeRoute.MENU))


@router.question(*shipped("desk.thanks"))
def thanks(act: Act, question: Question) -> Answer:
    return Answer("Any time. Stay safe out there.")
