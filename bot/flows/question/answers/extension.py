"""Extensions: the asker's own, and the rules."""

from dataclasses import replace

from bot.flows.question.answers import assignment
from bot.flows.question.answers.records import RECORD_MINE, days_in, own_assignment
from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from forms.engine.times import DAY
from forms.engine.wording import count, listed, show_day, show_moment
from storage.engine.approval import Approval, State, lines_of
from workflows.assignment import status
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine.act import Act
from workflows.engine.approval import undoing
from workflows.engine.routes import ApprovalRoute
from workflows.extension import actions, rules
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute
from workflows.question.intents import Question, shipped

router = Router()


def _own_request(act: Act) -> Approval | None:
    own = own_assignment(act)
    return actions.latest_request(act, own) if own else None


def _see(request: Approval) -> Button:
    return Button("See the request", ApprovalRoute.CARD, request.id)


def _next_step(act: Act) -> Button:
    own, request = own_assignment(act), _own_request(act)
    if request and request.is_open:
        return _see(request)
    if own and status.can_extend(act, own):
        return Button("Ask to extend", ExtensionRoute.MENU, own.id)
    return Button("Extend an assignment", ExtensionRoute.START) if own else RECORD_MINE


def _limits(act: Act) -> str:
    return (
        f"An extension adds at most {act.policy[ExtensionPolicy].max_added_work_days} work days, "
        f"and the whole assignment is at most {act.policy[AssignmentPolicy].max_days} days."
    )


@router.question(*shipped("extension.ask"))
def ask(act: Act, question: Question) -> Answer:
    policy, own, days = act.policy[ExtensionPolicy], own_assignment(act), days_in(question)
    if days and question.number_after("to", "day", "until", "through") == days:
        return assignment.length(act, question)
    if question.number_after("my", "past", "our", "the") == days:
        days = None
    source, request = policy.sources.limits, _own_request(act)
    if not own or not own.is_open:
        allowed = question.may(days <= policy.max_added_work_days) if days else ""
        button = Button("Extend an assignment", ExtensionRoute.START)
        return Answer(allowed + _limits(act), source, button)
    if request and request.is_open and not days:
        return progress(act, replace(question, unsure=True))
    terms, today = status.terms_of(own), status.today_for(act, own)
    if (until := question.day(today)) and until > own.last_work_day:
        days = (until - own.last_work_day).days
    elif question.has_date:
        question = replace(question, unsure=True)
    latest = rules.latest_last_work_day(terms, today, act.policy)
    wanted = own.last_work_day + days * DAY if days else latest
    fault = wanted and rules.check_dates(terms, rules.Proposal(wanted), today, act.policy)
    if not wanted or fault:
        reach = (
            f"You can extend only as far as {show_day(latest)}"
            if latest
            else "You can't extend further"
        )
        text = f"{question.may(False)}{reach}: {_limits(act).replace('An', 'an', 1)}"
        return Answer(text, f"{fault.reason} {source}" if fault else source, _next_step(act))
    reach = f"{count(days, 'more day')} takes you to" if days else "you can extend as far as"
    text = (
        f"{question.may(True)}With approval, {reach} {show_day(wanted)} (day "
        f"{terms.number(wanted)})."
    )
    return Answer(text, f"{_limits(act)} {source}", _next_step(act))


@router.question(*shipped("extension.limit"))
def limit(act: Act, question: Question) -> Answer:
    if question.number_of("days", "weeks") or question.number_after("another"):
        return ask(act, question)
    return Answer(_limits(act), act.policy[ExtensionPolicy].sources.limits, _next_step(act))


@router.question(*shipped("extension.status"))
def progress(act: Act, question: Question) -> Answer:
    own, request = own_assignment(act), _own_request(act)
    if not own or not request:
        return Answer("No extension request is on record for you.", button=_next_step(act))
    asks = ("approved", "through", "extended") if not question.mentions("supervisor", "ic") else ()
    verdict = question.yes_no(request.state == State.APPROVED, *asks) if asks else ""
    if request.state == State.WAITING:
        due = show_moment(request.due_at, request.zone)
        text = f"Your extension is waiting on {request.waiting_on}, with a decision due {due}."
    elif request.state == State.APPROVED:
        text = (
            f"Your extension is approved, and your last work day is {show_day(own.last_work_day)}."
        )
    else:
        text = f"Your extension is not approved: {request.outcome}"
    return Answer(verdict + text, button=_see(request))


@router.question(*shipped("extension.approvers"))
def approvers(act: Act, question: Question) -> Answer:
    policy, own, request = act.policy[ExtensionPolicy], own_assignment(act), _own_request(act)
    if request and request.state == State.WAITING:
        left = [line for line in lines_of(act.session, request) if line.decision is None]
        names = [f"{line.name} ({line.title})" if line.name else line.title for line in left]
        return Answer(
            f"Your extension still needs {listed(names)}.", policy.sources.chain, _see(request)
        )
    for_crew = question.mentions("crew", "engine", "equipment") or (own and own.kind != "person")
    theirs = ["ic"] if question.mentions("ic extends", "ic is extended", "im the ic") else []
    keys = rules.chain(
        policy.chains.crew if for_crew else policy.chains.single, (), theirs, act.policy
    )
    titles = [in_a_sentence(policy.lines[key].title) for key in keys]
    text = f"An extension needs {listed(titles)} to agree, in that order."
    source = f"GMAC or NMAC also approves if it has so directed. {policy.sources.chain}"
    return Answer(text, source, _next_step(act))


def in_a_sentence(title: str) -> str:
    """`the home unit supervisor`, but `NMAC`."""
    if title.isupper():
        return title
    return f"the {title if title.istitle() and ' ' in title else title[0].lower() + title[1:]}"


@router.question(*shipped("extension.grounds"))
def grounds(act: Act, question: Question) -> Answer:
    policy = act.policy[ExtensionPolicy]
    reasons = "; ".join(each.label[0].lower() + each.label[1:] for each in policy.grounds.values())
    return Answer(
        f"An extension needs one of these reasons: {reasons}.",
        policy.sources.limits,
        _next_step(act),
    )


@router.question(*shipped("extension.when"))
def when(act: Act, question: Question) -> Answer:
    days, own = act.policy[AssignmentPolicy].prompt_days, own_assignment(act)
    last = f", {show_day(own.last_work_day)}" if own and own.is_open else ""
    text = (
        f"Ask about {count(days, 'day')} ahead, since it must be approved by your last work "
        f"day{last}."
    )
    source = "That lead is mobdesk's default. Incidents commonly ask for 72 to 96 hours"
    return Answer(text, source, _next_step(act))


@router.question(*shipped("extension.refuse"))
def refuse(act: Act, question: Question) -> Answer:
    declining = question.mentions("refuse", "decline", "no", "turn down", "voluntary")
    verdict = (
        question.yes_no(True) if declining else question.yes_no(False, "have to", "make", "force")
    )
    request = _own_request(act)
    text = f"{verdict}An extension needs your own agreement, so you can decline it."
    button = _see(request) if request and request.is_open else None
    return Answer(text, act.policy[ExtensionPolicy].sources.chain, button)


@router.question(*shipped("extension.cancel"))
def cancel(act: Act, question: Question) -> Answer:
    request = _own_request(act)
    if not request or not (request.is_open or request.state == State.APPROVED):
        return Answer("No extension request is open for you, so there is nothing to cancel.")
    if request.is_open:
        return Answer(
            "Withdraw it from the request, or take back your own agreement there.",
            button=_see(request),
        )
    if not undoing.may_cancel(act, request):
        text = "Your extension is approved, so ask a section chief or the IC to cancel it."
        return Answer(text, button=_see(request))
    text = "Your extension is approved; canceling it tells everyone who signed."
    return Answer(text, button=Button("Cancel extension", ApprovalRoute.CANCEL, request.id))
