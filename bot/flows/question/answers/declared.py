"""Intents that come from policy: its fixed answers, its requests and its timers."""

from functools import partial

from bot.flows.question.answers.ics209 import zone_name
from bot.ui.cards import Answer, Button
from bot.ui.router import Answerer
from forms.engine.wording import count
from storage.requests import Request, all_requests
from workflows.clock.policy import ClockPolicy, Rule
from workflows.clock.routes import ClockRoute
from workflows.engine.act import Act
from workflows.question.intents import Intent, Question, shipped_phrasings
from workflows.question.language import entries
from workflows.question.policy import AnswersPolicy, RuleAnswer
from workflows.requests.policy import RequestKind, RequestsPolicy
from workflows.requests.routes import RequestRoute
from workflows.requests.status import RequestStatus

_LONGEST_IN_HOURS = 96
_ABOUT_ONE_MADE = (
    "withdraw",
    "cancel",
    "correct",
    "fix",
    "wrong",
    "status",
    "did my",
    "did our",
    "is my",
    "is our",
    "change my",
    "change our",
)


def declared_answerers(act: Act) -> dict[Intent, Answerer]:
    found: dict[Intent, Answerer] = {}
    unclaimed = dict(act.policy[RequestsPolicy].offered)
    for name, rule in act.policy[AnswersPolicy].rules.items():
        kind = unclaimed.pop(rule.request, None)
        phrasings = (*entries(rule.asked), *(_ways_to_ask_for(kind) if kind else ()))
        found[Intent(f"rule.{name}", phrasings)] = partial(_fixed, rule)
    for name, kind in unclaimed.items():
        found[Intent(f"request.{name}", _ways_to_ask_for(kind))] = partial(_request, name)
    for name, timer in act.policy[ClockPolicy].kinds.items():
        phrasings = (timer.title, *shipped_phrasings().get(f"timer.{name}", ()))
        found[Intent(f"timer.{name}", phrasings)] = partial(_timer, name)
    return found


def _ways_to_ask_for(kind: RequestKind) -> tuple[str, ...]:
    names = filter(None, (kind.title, kind.word))
    asks = (f"{verb} {name}" for name in names for verb in ("need", "request"))
    return kind.title, kind.search, *asks


def _start_request(name: str) -> Button:
    return Button("Start the request", RequestRoute.START, name)


def _start_timer(name: str) -> Button:
    return Button("Start a timer", ClockRoute.START, name)


def _fixed(rule: RuleAnswer, act: Act, question: Question) -> Answer:
    if rule.request and (made := _already_made(rule.request, act, question)):
        return made
    timer = _start_timer(rule.timer) if rule.timer else None
    button = _start_request(rule.request) if rule.request else timer
    return Answer(rule.sentence(question), rule.source, button)


def _request(name: str, act: Act, question: Question) -> Answer:
    if made := _already_made(name, act, question):
        return made
    kind = act.policy[RequestsPolicy].kinds[name]
    text = f"{kind.title}: {kind.about}" if kind.about else f"Use the request “{kind.title}”."
    return Answer(text, kind.source, _start_request(name))


def _already_made(name: str, act: Act, question: Question) -> Answer | None:
    """`withdraw my TFR` is about the asker's latest one, and must not start another."""
    if not question.mentions(*_ABOUT_ONE_MADE):
        return None
    own = all_requests().where(Request.kind == name, Request.requester_id == act.actor_id)
    if request := act.session.exec(own.limit(1)).first():
        status = RequestStatus(act, request)
        button = Button("Open the request", RequestRoute.SHOW, request.id)
        return Answer(f"{status.title}: {status.headline}", "", button)
    return None


def _timer(name: str, act: Act, question: Question) -> Answer:
    timer = act.policy[ClockPolicy].kinds[name]
    text = timer.caveat if timer.hours == 0 and timer.caveat else f"{timer.title}: {_when(timer)}."
    source = timer.source if text == timer.caveat else f"{timer.caveat} {timer.source}".strip()
    return Answer(text, source, _start_timer(name))


def _when(timer: Rule) -> str:
    """`by 1700 local time, daily`, or `within 48 hours of when NICC received it`."""
    if timer.at is not None:
        zone = zone_name(timer.zone or "incident")
        return f"by {timer.at:%H%M} {zone}{', daily' if timer.daily else ''}"
    hours, event = timer.hours or 0, timer.when[0].lower() + timer.when[1:]
    event = event if event.startswith("when") else f"the {event}"
    confirm = f", and confirm it every {_span(timer.confirm_hours)}" if timer.confirm_hours else ""
    if hours < 0:
        return f"{_span(-hours)} before {event}{confirm}"
    return f"within {_span(hours)} of {event}{confirm}" if hours else f"at {event}"


def _span(hours: float) -> str:
    if hours % 1:
        return count(round(hours * 60), "minute")
    in_days = hours > _LONGEST_IN_HOURS and hours % 24 == 0
    return count(int(hours // 24), "day") if in_days else count(int(hours), "hour")
