"""From a message to its reply. The message itself is neither stored nor logged."""

from contextlib import suppress
from dataclasses import replace

from bot.flows.flight.questions import about_an_aircraft
from bot.flows.question.answers.declared import declared_answerers
from bot.flows.question.answers.records import without_incident_names
from bot.flows.requests.forms import way_for
from bot.ui.cards import Answer, Button, Go
from bot.ui.router import Answerer
from bot.ui.workflow import is_offered, routes_of, way_in
from forms.engine.errors import BadInput
from forms.engine.fields import printable
from forms.engine.wording import shorten
from storage.engine.outbox import Medium, Urgency
from workflows.engine import messages
from workflows.engine.act import Act, Refused
from workflows.engine.routes import HomeRoute
from workflows.entrapment.routes import EntrapmentRoute
from workflows.question import danger, language
from workflows.question.intents import Intent, Question
from workflows.question.matching import BEYOND_DOUBT, SURE, Match, Matcher, matcher_for
from workflows.question.routes import QuestionRoute
from workflows.question.rules import topic_of, words_of
from workflows.requests.policy import RequestKind, RequestsPolicy
from workflows.requests.routes import RequestRoute

EMERGENCY_INTENT = "report.emergency"
# The intents that may answer a message which names an entrapment or accident report.
_PAPERWORK = ("report.", "rule.serious-injury")
# An answer travels in a button's value, where Slack allows 2,000 characters.
_LONGEST_ANSWER, _LONGEST_SOURCE = 600, 900
_MOST_TO_TRY = 3


def reply_to(act: Act, text: str) -> Go:
    """A word of the menu or of a request opens it. Otherwise danger outranks any intent."""
    if danger.is_a_cry(text):
        return Go(QuestionRoute.EMERGENCY)
    if opened := _opened_by_word(act, text):
        return opened
    answerers = dict(routes_of(act).answerers) | declared_answerers(act)
    matcher = matcher_for(tuple(answerers))
    question, matches = _best_reading(act, matcher, text)
    if language.is_asking(question.corrected):
        # A question that is only a little like a cry for help is about something else.
        matches = [m for m in matches if m.intent.name != EMERGENCY_INTENT or m.score >= SURE]
    best, score = (matches[0].intent.name, matches[0].score) if matches else ("", 0.0)
    readings = (text, " ".join(question.corrected))
    hinted = score < BEYOND_DOUBT and any(map(danger.hints_at_danger, readings))
    if hinted or best == EMERGENCY_INTENT or danger.speaks_of_danger(text, matcher.knows):
        return _emergency(act, question, matches, answerers)
    of_a_report = danger.names_a_report(text)
    if of_a_report and not best.startswith(_PAPERWORK):
        return Go(QuestionRoute.EMERGENCY)
    if flight := about_an_aircraft(act, question):
        return said(act, flight, unsure=True)
    if score < SURE and (begun := _begun_with_word(act, question)):
        return begun
    for match in matches:
        found = _ask(act, answerers[match.intent], replace(question, unsure=match.score < SURE))
        if isinstance(found, Answer):
            return said(act, found, unsure=of_a_report or match.score < SURE)
        if found and (match.score >= SURE or found.route.startswith("question.")):
            return way_in(act, found)
        if found:
            return said(act, Answer("This may be it.", "", _button_to(act, found)), unsure=True)
    return Go(QuestionRoute.LOST, topic_of(text))


def said(act: Act, answer: Answer, *, unsure: bool = False) -> Go:
    text, source = shorten(answer.text, _LONGEST_ANSWER), shorten(answer.source, _LONGEST_SOURCE)
    button = answer.button if answer.button and works(act, answer.button) else None
    way = (button.label, button.route, button.ref) if button else ("", "", "")
    return Go(QuestionRoute.SAID, printable(text), printable(source), *way, int(unsure))


def works(act: Act, button: Button) -> bool:
    return is_offered(act, button.route) and not _refusal(act, button.route, button.ref)


def as_message(act: Act, reply: Go) -> Go:
    """A message can't open a form, so it offers the button."""
    if reply.route == EntrapmentRoute.START:
        return Go(QuestionRoute.EMERGENCY)
    if reply.route.startswith("question."):
        return reply
    if refusal := _refusal(act, reply.route, reply.ref):
        return said(act, Answer(refusal, button=Button("Open the menu", HomeRoute.MENU)))
    if reply.route in routes_of(act).screens:
        return reply
    if reply.route == RequestRoute.START and _request(act, reply).is_life_safety:
        return Go(QuestionRoute.EMERGENCY)
    return said(act, Answer("Start here.", button=_button_to(act, reply)))


def send(act: Act, reply: Go) -> None:
    """As a direct message, where access is the asker's own."""
    urgent = reply.route == QuestionRoute.EMERGENCY
    urgency = Urgency.LIFE_SAFETY if urgent else Urgency.PROMPT
    messages.queue(act, Medium.CARD, [act.actor_id], reply.route, reply.ref, "", urgency)


def _best_reading(act: Act, matcher: Matcher, text: str) -> tuple[Question, list[Match]]:
    """An incident's name is no part of what is asked: Juniper Draw is not about drawdown."""
    question = matcher.read(text)
    matches = matcher.ranked(question)
    bare = without_incident_names(act, text)
    if bare and not any(each.intent.name == EMERGENCY_INTENT for each in matches):
        others = matcher.ranked(matcher.read(bare))
        if others and (not matches or others[0].score > matches[0].score):
            matches = others
    return question, matches[:_MOST_TO_TRY]


def _emergency(
    act: Act, question: Question, matches: list[Match], answerers: dict[Intent, Answerer]
) -> Go:
    """A clear question about a rule still gets its answer, under the 911 line."""
    answer, out_of_touch = "", danger.is_out_of_touch(" ".join(question.corrected))
    # No fault in an answer may hold up the 911 line.
    with suppress(Exception):
        if matches and matches[0].score >= SURE:
            found = answerers[matches[0].intent](act, question)
            if isinstance(found, Answer) and found.source:
                answer = printable(shorten(found.text, _LONGEST_ANSWER))
    return Go(QuestionRoute.EMERGENCY, answer, int(out_of_touch))


def _ask(act: Act, answerer: Answerer, question: Question) -> Answer | Go | None:
    try:
        return answerer(act, question)
    except (Refused, BadInput) as refusal:
        return Answer(str(refusal))


def _opened_by_word(act: Act, text: str) -> Go | None:
    """The whole message is a word or a label of the menu, or a request's word."""
    words = words_of(text)
    typed = " ".join(words)
    if typed in ("", "menu"):
        return Go(HomeRoute.MENU) if typed or not text.strip() else None
    if (request := way_for(act, typed)) and not danger.speaks_of_danger(text):
        return way_in(act, request)
    for item in routes_of(act).menu_items:
        if typed in (item.word, f"{item.word}s", " ".join(words_of(item.label))) or (
            len(words) == 1 and language.terms(words) == [language.stem(item.word)]
        ):
            return way_in(act, Go(item.route))
    return None


def _begun_with_word(act: Act, question: Question) -> Go | None:
    """`roster check` opens Rosters, though `fire is spotting over the road` opens nothing."""
    if len(question.words) != 2:
        return None
    items = (each for each in routes_of(act).menu_items if each.word == question.words[0])
    return next((way_in(act, Go(item.route)) for item in items), None)


def _refusal(act: Act, route: str, ref: str) -> str:
    """Drawing a screen or making a form checks who may use it, and saves nothing."""
    routes = routes_of(act)
    try:
        if opens := routes.screens.get(route) or routes.forms.get(route):
            opens(act, ref)
    except (Refused, BadInput) as refusal:
        return str(refusal)
    offered = [item.shown(act) for item in routes.menu_items if item.route == route]
    return "" if opens or all(offered) else "That isn't open to you here."


def _button_to(act: Act, go: Go) -> Button:
    labels = (item.label for item in routes_of(act).menu_items if item.route == go.route)
    label = _request(act, go).title if go.route == RequestRoute.START else next(labels, "Open")
    return Button(label, go.route, ref=go.ref)


def _request(act: Act, go: Go) -> RequestKind:
    return act.policy[RequestsPolicy].kinds[go.ref]
