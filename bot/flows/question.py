"""Answers to plain questions. The question itself is neither stored nor logged."""

from sqlmodel import col, select

from bot.cards import Button, Buttons, Card, Row, Text
from bot.flows import all_routes
from bot.flows.entrapment.cards import phone_first
from bot.flows.home import menu_buttons
from bot.pickers import own_incident
from bot.router import Router
from storage.assignment import of_person
from storage.incident import Incident
from storage.outbox import Urgency
from workflows import access, messages
from workflows.act import Act, Refused
from workflows.question.rules import Topic, named_in, topic_of
from workflows.refs import ref_of

router = Router()
ANSWER = "question.answer"
_MOST_TO_CHOOSE_FROM = 10

_SCREENS = {
    Topic.ICS209: "ics209",
    Topic.ROTATION: "rotation.up",
    Topic.HANDOVER: "desk.handover",
    Topic.APPROVALS: "approval.mine",
    Topic.EXPORT: "desk.export",
    Topic.BOARD: "desk.board",
    Topic.OWED: "deadline.mine",
}
# The others are answered by the menu item with this word.
_WORDS = {Topic.EXTENSION: "extend"}


def answer(act: Act, text: str) -> Topic:
    """Queue the answer as a direct message, where access is the asker's own."""
    topic = topic_of(text)
    ids = ",".join(map(str, _incidents_meant(act, text))) if topic == Topic.ICS209 else ""
    urgency = Urgency.LIFE_SAFETY if topic == Topic.EMERGENCY else Urgency.PROMPT
    messages.send(act, act.actor_id, ANSWER, topic, ids, urgency=urgency)
    return topic


@router.screen(ANSWER)
def answer_card(act: Act, topic: str, ids: str = "") -> Card:
    if topic == Topic.EMERGENCY:
        record = Button("Record it", "entrapment", danger=True)
        return Card("", [*phone_first(act), Buttons(record, Button("Something else", "home.menu"))])
    try:
        return _about_incidents(act, ids.split(",")) if ids else _about(act, Topic(topic))
    except Refused as refusal:
        return Card(str(refusal), [menu_buttons(act)])
    except ValueError:
        return _menu(act)


def _about(act: Act, topic: Topic) -> Card:
    routes = all_routes()
    if topic == Topic.ASSIGNMENT:
        mine = act.session.exec(of_person(act.actor_id, act.today(act.setup.zone))).all()
        if own := [each for each in mine if each.is_open] or mine[-1:]:
            return routes.screens["assignment.show"](act, ref_of(own[0].id))
    if topic in _SCREENS:
        return routes.screens[_SCREENS[topic]](act, "")
    item = next((i for i in routes.menu_items if i.word == _WORDS.get(topic, topic)), None)
    if item is None:
        return _menu(act)
    if item.route in routes.screens:
        return routes.screens[item.route](act, "")
    return Card(
        "This is the form for that", [Buttons(Button(item.label, item.route, primary=True))]
    )


def _about_incidents(act: Act, ids: list[str]) -> Card:
    if len(ids) == 1:
        return all_routes().screens["ics209.incident"](act, ref_of(ids[0]))
    access.require_member(act)
    incidents = [act.get(Incident, each) for each in ids[:_MOST_TO_CHOOSE_FROM]]
    rows = [Row(i.name, i.number or "", Button("Open", "ics209.incident", i.id)) for i in incidents]
    return Card("Which incident?", [*rows, Buttons(Button("All of them", "ics209"))])


def _incidents_meant(act: Act, text: str) -> list[int]:
    names = select(Incident.id, Incident.name).where(col(Incident.closed_at).is_(None))
    if named := named_in(text, act.session.exec(names)):
        return named[:_MOST_TO_CHOOSE_FROM]
    own = own_incident(act)
    return [own.id] if own else []


def _menu(act: Act) -> Card:
    examples = "Ask “when is my last day”, “209 for Cedar” or “who's up”, or choose:"
    return Card("I did not follow that", [Text(examples), menu_buttons(act)])
