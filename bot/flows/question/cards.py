"""Answers to plain questions. The question itself is neither stored nor logged."""

from sqlmodel import col, select

from bot.flows.engine.home import menu_buttons
from bot.flows.entrapment.emergency import help_first
from bot.flows.requests.forms import way_for
from bot.ui.cards import Button, Buttons, Card, Go, Note, Reply, Row, Text
from bot.ui.pickers import own_incident
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from storage.assignment import of_person
from storage.engine.incident import Incident
from storage.engine.outbox import Urgency
from workflows.assignment.routes import AssignmentRoute
from workflows.desk.routes import DeskRoute
from workflows.engine import access, messages
from workflows.engine.act import Act, Refused
from workflows.engine.routes import ApprovalRoute, DeadlineRoute, HomeRoute
from workflows.entrapment.routes import EntrapmentRoute
from workflows.extension.routes import ExtensionRoute
from workflows.ics209.routes import Ics209Route
from workflows.incident.routes import IncidentRoute
from workflows.question.intents import Question
from workflows.question.matching import ranked
from workflows.question.routes import QuestionRoute
from workflows.question.rules import Topic, named_in, possible_names, topic_of
from workflows.rotation.routes import RotationRoute

router = Router()
_MOST_TO_CHOOSE_FROM = 10

_ROUTES = {
    Topic.EMERGENCY: "entrapment",
    Topic.EXTENSION: ExtensionRoute.START,
    Topic.ICS209: "ics209",
    Topic.CLOSE_OUT: "ics209",
    Topic.ROTATION: RotationRoute.UP,
    Topic.HANDOVER: DeskRoute.HANDOVER,
    Topic.APPROVALS: ApprovalRoute.MINE,
    Topic.BOARD: DeskRoute.BOARD,
    Topic.OWED: DeadlineRoute.MINE,
    Topic.GREETING: HomeRoute.MENU,
}
# Where these lead when an incident is meant.
_ON_AN_INCIDENT = {Topic.ICS209: Ics209Route.INCIDENT, Topic.CLOSE_OUT: IncidentRoute.CLOSE_OUT}


def answer(act: Act, text: str) -> Topic:
    """Queue the answer as a direct message, where access is the asker's own."""
    topic = topic_of(text)
    if topic != Topic.EMERGENCY and (said := _said(act, text)):
        messages.send(act, act.actor_id, QuestionRoute.SAID, *said, urgency=Urgency.PROMPT)
        return topic
    urgency = Urgency.LIFE_SAFETY if topic == Topic.EMERGENCY else Urgency.PROMPT
    messages.send(
        act, act.actor_id, QuestionRoute.ANSWER, topic, _meant(act, topic, text), urgency=urgency
    )
    return topic


@router.tap(QuestionRoute.TYPED)
def typed(act: Act, text: str) -> Reply:
    """`/mobdesk` followed by anything but one of the menu's words."""
    routes, topic = routes_of(act), topic_of(text)
    if topic != Topic.EMERGENCY and (request := way_for(act, text)):
        return request
    if topic != Topic.EMERGENCY and (said := _said(act, text)):
        return Go(QuestionRoute.SAID, *said)
    go = _way(act, topic, _meant(act, topic, text))
    begins_with = next((i for i in routes.menu_items if i.word == text.partition(" ")[0]), None)
    if begins_with and topic not in (Topic.EMERGENCY, *_ON_AN_INCIDENT):
        go = Go(begins_with.route)
    return routes.taps[go.route](act, go.ref) if go.route in routes.taps else go


@router.screen(QuestionRoute.ANSWER)
def answer_card(act: Act, topic: str, ids: str = "") -> Card:
    if topic == Topic.EMERGENCY:
        record = Button("Report it", EntrapmentRoute.START, danger=True)
        return Card(
            "", [*help_first(act), Buttons(record, Button("Something else", HomeRoute.MENU))]
        )
    routes = routes_of(act)
    go = _way(act, Topic(topic), ids) if topic in list(Topic) else Go(QuestionRoute.LOST)
    try:
        if go.route in routes.screens:
            return routes.screens[go.route](act, go.ref)
        if go.route in routes.forms:
            # Making a form checks who may use it, and saves nothing.
            routes.forms[go.route](act, go.ref)
    except Refused as refusal:
        return Card(str(refusal), [menu_buttons(act)])
    label = next(item.label for item in routes.menu_items if item.route == go.route)
    return Card("This is the form for that", [Buttons(Button(label, go.route, primary=True))])


def _said(act: Act, text: str) -> tuple[str, ...]:
    question, answerers = Question(text), dict(routes_of(act).answerers)
    for intent in ranked(question, answerers):
        try:
            found = answerers[intent](act, question)
        except Refused as refusal:
            return (str(refusal),)
        if found:
            to = found.button
            return found.text, found.source, *((to.label, to.route, to.ref) if to else ())
    return ()


@router.screen(QuestionRoute.SAID)
def said_card(
    act: Act, text: str, source: str = "", label: str = "", route: str = "", ref: str = ""
) -> Card:
    button = Button(label, route, ref=ref, primary=True) if route else None
    details = Button("Details", QuestionRoute.DETAILS, source) if source else None
    return Card("", [Text(text), Buttons(button, details)])


@router.screen(QuestionRoute.DETAILS)
def details(act: Act, source: str) -> Card:
    return Card("Details", [Note(source)])


@router.screen(QuestionRoute.WHICH)
def which_incident(act: Act, ids: str) -> Card:
    access.require_member(act)
    incidents = [act.get(Incident, each) for each in ids.split(",")[:_MOST_TO_CHOOSE_FROM]]
    rows = [
        Row(i.name, i.number or "", Button("Open", Ics209Route.INCIDENT, i.id)) for i in incidents
    ]
    return Card("Which incident?", [*rows, Buttons(Button("All of them", Ics209Route.START))])


@router.screen(QuestionRoute.LOST)
def lost(act: Act) -> Card:
    examples = "Ask “when is my last day”, “209 for Cedar” or “who's up”, or choose:"
    return Card("I did not follow that", [Text(examples), menu_buttons(act)])


def _way(act: Act, topic: Topic, ids: str) -> Go:
    if ids and topic in _ON_AN_INCIDENT:
        return Go(QuestionRoute.WHICH if "," in ids else _ON_AN_INCIDENT[topic], ids)
    if topic == Topic.ASSIGNMENT:
        mine = act.session.exec(of_person(act.actor_id, act.today(act.setup.zone))).all()
        if own := [each for each in mine if each.is_open] or mine[-1:]:
            return Go(AssignmentRoute.SHOW, own[0].id)
    by_word = (item.route for item in routes_of(act).menu_items if item.word == topic)
    return Go(_ROUTES.get(topic) or next(by_word, QuestionRoute.LOST))


def _meant(act: Act, topic: Topic, text: str) -> str:
    """The ids of the open incidents named, else of the closed ones, else of the asker's own."""
    if topic not in _ON_AN_INCIDENT:
        return ""
    is_open = col(Incident.closed_at).is_(None)
    for among in (is_open, ~is_open):
        names = act.session.exec(select(Incident.id, Incident.name).where(among))
        if named := named_in(text, names):
            return ",".join(map(str, named[:_MOST_TO_CHOOSE_FROM]))
    # A fire that is not on record must not be answered with another's deadline.
    own = None if possible_names(text) else own_incident(act)
    return str(own.id) if own else ""
