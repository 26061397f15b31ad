"""`/mobdesk order`, and where one order goes."""

from collections.abc import Mapping

from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text, bullets
from bot.ui.router import FormFlow, Router
from bot.ui.workflow import is_offered
from forms.engine.fields import Choice
from forms.engine.form import Answers, Form, Step, Values
from forms.engine.wording import capitalized, show_moment
from storage.ordering import withdrawals_in_force
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.ordering import actions, naming, rules
from workflows.ordering.policy import Named, OrderingPolicy
from workflows.ordering.routes import OrderRoute
from workflows.ordering.rules import NO_NEIGHBORS, Area, Order
from workflows.preparedness import counting
from workflows.preparedness.drawdown import Verdict
from workflows.preparedness.routes import PreparednessRoute

router = Router()
router.menu("Where an order goes", OrderRoute.START, word="order", order=75)


@router.screen(OrderRoute.START)
def start(act: Act) -> Card:
    access.require_member(act)
    area, policy = actions.area_of(act), act.policy[OrderingPolicy]
    coordinator = access.is_coordinator(act)
    if area.home:
        first = rules.route(Order(area.home), area, policy).answer
    else:
        first = "Pick a center and a resource." if area.centers else area.say(NO_NEIGHBORS)
    parts = [
        Text(first, strong=True),
        Buttons(
            Button("Route an order", OrderRoute.WHERE, primary=True) if area.centers else None,
            Button("Check a name request", OrderRoute.NAME_REQUEST_ASK),
            Button("Find a cost code", OrderRoute.COST_CODE_ASK),
        ),
        *withdrawal_rows(act),
        Buttons(
            Button("Set our center", OrderRoute.CENTER, primary=not area.centers),
            Button("Record a withdrawal", OrderRoute.WITHDRAW) if area.centers else None,
        )
        if coordinator
        else None,
        Note("You still place the order in IROC."),
    ]
    return Card("Ordering", parts)


def withdrawal_rows(act: Act) -> list[Part]:
    return [
        Row(
            f"⚠️ {actions.title_of(act, each)}",
            f"Since {show_moment(each.at, act.setup.zone)}.",
            Button("Open", OrderRoute.WITHDRAWAL, each.id),
        )
        for each in withdrawals_in_force(act.session)
    ]


@router.board(55)
def on_the_board(act: Act, incident_ids: list[int] | None) -> list[Part]:
    return withdrawal_rows(act) if incident_ids is None else []


@router.form(OrderRoute.WHERE)
class Where(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)
        self.area, policy = actions.area_of(act), act.policy[OrderingPolicy]
        if not self.area.centers:
            raise Refused(self.area.say(NO_NEIGHBORS))
        centers = {key: each.label for key, each in self.area.centers.items()}
        self.center = Choice("center", "Ordering center", centers)
        self.fields = [
            self.center,
            Choice("resource", "Resource", labels(policy.resources)),
            Choice("sender", "Center that has it", centers, optional=True),
            Choice("case", "Special case", labels(policy.cases), optional=True),
        ]
        self.form = Form("Route an order", [Step("Order", self.fields)], "Route it", review=False)

    def prefill(self) -> Values:
        return {self.center: self.area.home}

    def submit(self, answers: Answers) -> Go:
        return Go(OrderRoute.CHANNEL, *(answers.get(field) or "" for field in self.fields))


@router.screen(OrderRoute.CHANNEL)
def channel(act: Act, center: str, resource: str = "", sender: str = "", case: str = "") -> Card:
    access.require_member(act)
    area, policy = actions.area_of(act), act.policy[OrderingPolicy]
    asked = ((sender, area.centers), (resource, policy.resources), (case, policy.cases))
    if center not in area.centers or any(key and key not in table for key, table in asked):
        raise Refused("That choice is no longer offered. Start again from /mobdesk order.")
    order = Order(center, resource, sender, case)
    routing = rules.route(order, area, policy)
    gacc = area.gacc
    then = f"If they can't fill it, place it with {gacc}, which won't normally ask them again."
    caution = drawdown_caution(act, order, area)
    what = policy.resources[resource].label if resource else "Order"
    parts = [
        Text(capitalized(routing.answer), strong=True),
        Text(then if routing.direct else ""),
        Row("⚠️ Drawdown", caution, Button("Open", PreparednessRoute.DRAWDOWN)) if caution else None,
        *bullets("Get consent first", routing.consents),
        *bullets("With the order", routing.notices),
        Buttons(Button("Route another", OrderRoute.WHERE)),
        Note(policy.source),
    ]
    return Card(f"{what} for {center}", parts)


def drawdown_caution(act: Act, order: Order, area: Area) -> str:
    """What committing one would do to today's count, unless all is well."""
    if not is_offered(act, PreparednessRoute.DRAWDOWN):
        return ""
    tally, resources = counting.today(act), act.policy[OrderingPolicy].resources
    # A center's own figures are touched only when the resource is its own.
    ours = bool(tally.held_in) or order.sender == area.home != ""
    lines = [
        line
        for line in tally.lines
        if order.resource and naming.first_entry(line.what, resources) == order.resource
    ]
    worrying = (Verdict.CAUTION, Verdict.BREACH, Verdict.TOO_FEW, Verdict.ASK)
    return " ".join(
        counting.advice(act, each, 1) for each in lines if ours and each.after(1) in worrying
    )


def labels(table: Mapping[str, Named]) -> dict[str, str]:
    return {key: each.label for key, each in table.items()}
