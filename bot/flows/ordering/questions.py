"""Plain questions about where an order goes, name requests and cost codes."""

from contextlib import suppress

from bot.flows.ordering.routing import drawdown_caution
from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from forms.engine.wording import capitalized
from storage.ordering import withdrawals_in_force
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ordering import actions, checks, reading, rules
from workflows.ordering.naming import asks_yes_or_no, centers_in
from workflows.ordering.policy import OrderingPolicy
from workflows.ordering.routes import OrderRoute
from workflows.ordering.rules import Area, Order, Routing
from workflows.question.intents import Question

router = Router()
_LEADS = {True: "Yes. ", False: "No. ", None: ""}


@router.question(
    "order.channel",
    "can PAC order from CIC",
    "can we order an engine from SCC",
    "can we go direct to elko",
    "can boise order hotshots directly from payette",
    "can NUC get a dozer from MFC",
    "can cody order from casper teton bozeman or billings",
    "is moab a neighbor of richfield",
    "can las vegas get an engine from ely",
    "can sierra front get a crew from central nevada",
    "can color country or uintah basin get a tender from northern utah",
    "can we order from them",
    "can we order directly from that center",
    "who are our neighbors",
    "who can BDC order from",
    "what is in the neighborhood for ECC LIC CNC SFC RFC UBC TDC CDC JFC EIC",
    "where does this order go",
    "where do we order smokejumpers",
    "does the order go to the gacc or a neighboring center",
    "how do we order the national guard",
    "how do i order an idl resource from northern idaho",
    "can we reassign a neighbors engine",
    "can we pass a borrowed engine to another neighbor",
    "can we lend a resource that came through rmcc",
    "can we order across the gacc boundary",
    "ordering from dillon on a yellowstone fire gya agreement",
    "it came back unable to fill what now",
    "an order came back utf what do we do",
    "can we reorder after a utf with the same request number",
    "can we reuse the request number of a utf order",
    "will nicc process an order after the fact for a self dispatched resource",
    "can we order overhead for training",
    "what does a task force or thsp order need",
)
def channel(act: Act, question: Question) -> Answer:
    access.require_member(act)
    area, policy = actions.area_of(act), act.policy[OrderingPolicy]
    if not area.centers and (published := _from_a_published_table(question)):
        return published
    button = Button("Open ordering", OrderRoute.START)
    try:
        order = reading.order_in(question.text, area, policy)
    except reading.Unclear as unclear:
        return Answer(str(unclear), policy.source, button)
    routing = rules.route(order, area, policy)
    # A case's own answer names the consents that it always needs.
    said = policy.cases[order.case].consents if order.case else []
    owed = [f"Consent first: {each}." for each in routing.consents if each not in said]
    notices = [each for each in routing.notices if each not in policy.notices]
    answer = _lead(question, order, routing, area) + capitalized(routing.answer)
    lines = [answer, *owed, *notices, drawdown_caution(act, order, area)]
    return Answer(" ".join(filter(None, lines)), policy.source, button)


def _from_a_published_table(question: Question) -> Answer | None:
    """A center with no table of its own can still be told about centers that have one."""
    for policy in actions.published_tables():
        area = Area(policy.gacc, {center.key: center for center in policy.centers})
        with suppress(reading.Unclear):
            order = reading.order_in(question.text, area, policy)
            if order.center and not order.case:
                routing = rules.route(order, area, policy)
                text = _lead(question, order, routing, area) + capitalized(routing.answer)
                caveat = f"That is {area.gacc}'s published table, without today's withdrawals."
                return Answer(f"{text} {caveat}", policy.source)
    return None


def _lead(question: Question, order: Order, routing: Routing, area: Area) -> str:
    """Yes or No, unless the question is put so that either could be misread."""
    if not asks_yes_or_no(question.text) or routing.allowed is None:
        return ""
    if order.case == "unfilled" and question.mentions("same", "old", "original", "reuse"):
        return _LEADS[False] if question.mentions("can", "may") else ""
    if order.case == "unfilled" and question.mentions("number") and not question.mentions("new"):
        return ""
    if order.case:
        unclear = question.mentions("have to", "need", "must", "direct", "directly", "without")
        return "" if unclear else _LEADS[routing.allowed]
    if question.mentions("gacc", area.gacc):
        must = question.mentions("have to", "need", "must") and question.mentions("through")
        return _LEADS[not routing.allowed] if must and order.sender else ""
    return "" if question.mentions("have to", "need", "must") else _LEADS[routing.allowed]


@router.question(
    "order.withdrawal",
    "is the neighborhood on",
    "is neighborhood ordering turned off",
    "has anyone withdrawn from the neighborhood",
    "is the neighborhood agreement withdrawn",
    "how do we withdraw from the neighborhood",
    "who approves a withdrawal from the neighborhood agreement",
)
def withdrawal(act: Act, question: Question) -> Answer:
    access.require_member(act)
    area, policy = actions.area_of(act), act.policy[OrderingPolicy]
    named = {key for each in centers_in(question.text, area.centers) for key in each.keys}
    titles = [
        actions.title_of(act, each)
        for each in withdrawals_in_force(act.session)
        if not named or each.center in (*named, rules.WHOLE_AREA)
    ]
    text = ". ".join(titles) + "." if titles else "No withdrawal is on record."
    if not asks_yes_or_no(question.text) or question.words[0] == "can":
        text += area.say(
            f" A center's own needs {policy.withdrawal.center_approver}'s approval, and the whole"
            f" area's needs {policy.withdrawal.area_approver}'s."
        )
        text = f"Yes, with approval. {text}" if asks_yes_or_no(question.text) else text
    else:
        asks_if_off = question.mentions("off", "withdrawn", "withdraw", "withdrew", "suspended")
        # A neighbor's withdrawal doesn't turn the neighborhood off for us.
        about_us = not named and not question.mentions("anyone", "anybody", "any")
        off = bool({area.home, rules.WHOLE_AREA} & set(area.withdrawn) if about_us else titles)
        text = _LEADS[off == asks_if_off] + text
    return Answer(text, policy.source, Button("Open ordering", OrderRoute.START))


@router.question(
    "order.name-request",
    "can i name request a contract dozer",
    "can we name request an engine on severity",
    "can i name request a divs",
    "can we order someone by name",
    "name request for a priority trainee",
    "are name requests honored for overhead",
    "can we ask for a contractor by name",
    "what does a name request need",
    "rules for name requests",
    "can a crew be name requested",
)
def name_request(act: Act, question: Question) -> Answer:
    access.require_member(act)
    table = act.policy[OrderingPolicy].name_requests
    button = Button("Check a name request", OrderRoute.NAME_REQUEST_ASK)
    kind, funds = reading.name_request_in(question.text)
    rule = checks.name_rule(kind, funds, table)
    needs = checks.needs(rule, table)
    first = f" First: {'; '.join(need[0].lower() + need[1:] for need in needs)}." if needs else ""
    if not kind and rule.allowed is None:
        text = f"It depends on who is named and on the funds, and a contractor never is.{first}"
    else:
        lead = _LEADS[rule.allowed] if asks_yes_or_no(question.text) else ""
        text = lead + actions.area_of(act).say(rule.answer) + first
    return Answer(text, f"{table.source}. {table.caveat}", button)


@router.question(
    "order.cost-code",
    "cost code for an FS engine on BLM severity",
    "what code does a blm engine use on forest service severity",
    "charge code for nps suppression",
    "fws cost code region 6 firecode",
    "bia severity accounting code",
    "what do i charge to on severity",
    "what is the job code for a fema assignment",
    "financial code for park service on a usfs fire",
    "does a county or state fire get a firecode",
    "which fiscal code",
    "p code s code or f code",
)
def cost_code(act: Act, question: Question) -> Answer:
    access.require_member(act)
    table = act.policy[OrderingPolicy].cost_codes
    button = Button("Find a cost code", OrderRoute.COST_CODE_ASK)
    try:
        charge = reading.charge_in(question.text, table)
    except reading.Unclear as unclear:
        return Answer(str(unclear), table.source, button)
    found = checks.cost_code(charge, table)
    return Answer(f"{found.code}. {found.note}".strip(), table.source, button)
