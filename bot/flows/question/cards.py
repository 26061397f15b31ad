"""The cards that answer a question."""

from bot.flows.entrapment.emergency import RADIO_AND_911, help_first
from bot.flows.question.replying import as_message, reply_to, works
from bot.ui.cards import Button, Buttons, Card, Go, Note, Reply, Row, Text
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from storage.engine.incident import Incident
from workflows.clock.routes import ClockRoute
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.routes import HomeRoute
from workflows.entrapment.routes import EntrapmentRoute
from workflows.ics209.routes import Ics209Route
from workflows.incident.routes import IncidentRoute
from workflows.question.routes import QuestionRoute
from workflows.question.rules import Topic
from workflows.requests.policy import RequestsPolicy
from workflows.requests.routes import RequestRoute

router = Router()
_MOST_TO_CHOOSE_FROM = 10
_ON_AN_INCIDENT: dict[str, str] = {
    Topic.ICS209: Ics209Route.INCIDENT,
    Topic.CLOSE_OUT: IncidentRoute.CLOSE_OUT,
}


@router.tap(QuestionRoute.TYPED)
def typed(act: Act, text: str) -> Reply:
    """`/mobdesk` followed by anything but one of the menu's words."""
    go, taps = reply_to(act, text), routes_of(act).taps
    return taps[go.route](act, go.ref) if go.route in taps else go


@router.screen(QuestionRoute.SAID)
def said(
    act: Act,
    text: str,
    source: str = "",
    label: str = "",
    route: str = "",
    ref: str = "",
    unsure: int = 0,
) -> Card:
    routes = routes_of(act)
    if route and not any(route in each for each in (routes.screens, routes.taps, routes.forms)):
        raise Refused("That button does not lead anywhere. Start from /mobdesk.")
    button = Button(label, route, ref=ref, primary=True) if label and route else None
    details = Button("Details", QuestionRoute.DETAILS, source) if source else None
    return Card("", [Text(text), Buttons(button, details), Note(RADIO_AND_911) if unsure else None])


@router.screen(QuestionRoute.DETAILS)
def details(act: Act, source: str) -> Card:
    return Card("Details", [Text(f"{source.rstrip('.')}.")])


@router.screen(QuestionRoute.EMERGENCY)
def emergency(act: Act, answer: str = "", out_of_touch: int = 0) -> Card:
    kinds = act.policy[RequestsPolicy].offered
    steps = [
        Button("Entrapment or fatality", EntrapmentRoute.START, danger=True),
        *(Button(k.title, RequestRoute.START, n) for n, k in kinds.items() if k.is_life_safety),
    ]
    if out_of_touch:
        steps.insert(0, Button("Overdue resource", ClockRoute.START, "overdue-resource"))
    *first, also_tell = help_first(act)
    offered = Buttons(*(button for button in steps if works(act, button)))
    return Card("", [*first, offered, also_tell, Text(answer)])


@router.screen(QuestionRoute.LOST)
def lost(act: Act, topic: str = "") -> Card:
    items = (item for item in routes_of(act).menu_items if item.word == topic and item.shown(act))
    guess = next((Button(item.label, item.route) for item in items), None)
    parts = [
        Text("I didn't get that. Try “when is my last day?”"),
        Buttons(guess, Button("Open the menu", HomeRoute.MENU)),
        Note(RADIO_AND_911),
        Buttons(Button("Entrapment or fatality", EntrapmentRoute.START)),
    ]
    return Card("", parts)


@router.screen(QuestionRoute.WHICH)
def which_incident(act: Act, ids: str) -> Card:
    access.require_member(act)
    incidents = [act.get(Incident, each) for each in ids.split(",")[:_MOST_TO_CHOOSE_FROM]]
    rows = [
        Row(i.name, i.number or "", Button("Open", Ics209Route.INCIDENT, i.id)) for i in incidents
    ]
    return Card("Which incident?", [*rows, Buttons(Button("All of them", Ics209Route.START))])


@router.screen(QuestionRoute.ANSWER)
def answer_by_topic(act: Act, topic: str, ids: str = "") -> Card:
    """0.1.0 queued its answers as a topic and the incidents meant."""
    if ids and topic in _ON_AN_INCIDENT:
        go = Go(QuestionRoute.WHICH if "," in ids else _ON_AN_INCIDENT[topic], ids)
    else:
        go = reply_to(act, topic)
    go = as_message(act, go)
    return routes_of(act).screens[go.route](act, go.ref)
