"""Checking a name request, and finding a cost code."""

from collections.abc import Iterator
from typing import Any

from bot.flows.ordering.routing import labels
from bot.ui.cards import Button, Buttons, Card, Go, Note, Text, bullets
from bot.ui.router import FormFlow, Router
from forms.engine.errors import BadInput
from forms.engine.fields import Choice, Choices, Field
from forms.engine.form import Answers, Form, Problem, Step
from forms.questions import ordering as ask
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.ordering import actions, checks
from workflows.ordering.checks import Charge
from workflows.ordering.policy import OrderingPolicy
from workflows.ordering.routes import OrderRoute

router = Router()
_GONE = "That choice is no longer offered. Start again from /mobdesk order."


@router.form(OrderRoute.NAME_REQUEST_ASK)
class AskNameRequest(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)
        table = act.policy[OrderingPolicy].name_requests
        numbered = {str(place): need for place, need in enumerate(table.needs)}
        self.met = Choices("met", "Already done", numbered, optional=True)
        fields: list[Field[Any]] = [ask.NAMED, ask.NAMED_FUNDS, *([self.met] if numbered else [])]
        self.form = Form("Check a name request", [Step("Request", fields)], "Check", review=False)

    def submit(self, answers: Answers) -> Go:
        met = ",".join(answers.get(self.met) or [])
        return Go(OrderRoute.NAME_REQUEST, answers[ask.NAMED], answers[ask.NAMED_FUNDS], met)


@router.screen(OrderRoute.NAME_REQUEST)
def name_request(act: Act, kind: str, funds: str, met: str = "") -> Card:
    access.require_member(act)
    if kind not in ask.NAMED.options or funds not in ask.NAMED_FUNDS.options:
        raise Refused(_GONE)
    table = act.policy[OrderingPolicy].name_requests
    rule = checks.name_rule(kind, funds, table)
    done = [need for place, need in enumerate(table.needs) if str(place) in met.split(",")]
    left = [need for need in checks.needs(rule, table) if need not in done]
    verdicts = {True: "Yes, once these are true." if left else "Yes.", False: "No.", None: ""}
    parts = [
        Text(verdicts[rule.allowed], strong=True),
        Text("\n".join(f"• {need}" for need in left) if rule.allowed else ""),
        Text(actions.area_of(act).say(rule.answer)),
        *bullets("Any name request needs", [] if rule.allowed else left),
        Buttons(Button("Check another", OrderRoute.NAME_REQUEST_ASK)),
        Note(f"{table.caveat if rule.allowed else ''} {table.source}".strip()),
    ]
    return Card(f"Name request: {ask.NAMED_KINDS[kind].lower()}", parts)


@router.form(OrderRoute.COST_CODE_ASK)
class AskCostCode(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)
        agencies = labels(act.policy[OrderingPolicy].cost_codes.agencies)
        self.agency = Choice("agency", "The resource's agency", agencies)
        self.ordered_by = Choice("ordered_by", "Ordering agency", agencies)
        self.region = ask.region_field(self.agency)
        fields: list[Field[Any]] = [
            self.agency,
            self.ordered_by,
            ask.FUNDS,
            ask.FIRE_CODE,
            self.region,
        ]
        self.form = Form("Find a cost code", [Step("Order", fields)], "Find it", review=False)

    def check(self, answers: Answers) -> Iterator[Problem]:
        try:
            checks.read_fire_code(answers.get(ask.FIRE_CODE) or "")
        except BadInput as error:
            yield Problem(str(error), ask.FIRE_CODE)

    def submit(self, answers: Answers) -> Go:
        known = (answers[field] for field in (self.agency, ask.FUNDS, self.ordered_by))
        fire_code = checks.read_fire_code(answers.get(ask.FIRE_CODE) or "")
        return Go(OrderRoute.COST_CODE, *known, fire_code, answers.get(self.region) or 0)


@router.screen(OrderRoute.COST_CODE)
def cost_code(
    act: Act, agency: str, funds: str, ordered_by: str, fire_code: str = "", region: int = 0
) -> Card:
    access.require_member(act)
    table = act.policy[OrderingPolicy].cost_codes
    known = {agency, ordered_by} <= table.agencies.keys() and funds in ask.FUNDS.options
    if not known or region not in (0, *checks.FWS_REGIONS) or len(fire_code) not in (0, 4):
        raise Refused(_GONE)
    found = checks.cost_code(Charge(agency, funds, ordered_by, fire_code, region), table)
    work = "FEMA work" if funds == "fema" else f"{ordered_by} {funds}"
    parts = [
        Text(found.code, strong=True),
        Text(f"For {table.agencies[agency].label} resources on {work}. {found.note}"),
        Buttons(Button("Find another", OrderRoute.COST_CODE_ASK)),
        Note(f"{table.source}. Codes change by fiscal year."),
    ]
    return Card("Cost code", parts)
