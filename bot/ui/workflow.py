"""What each workflow exports, and the whole that `bot/wiring.py` makes of them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Concatenate, ParamSpec, TypeVar, cast

from bot.ui.cards import Answer, Go
from bot.ui.router import Router
from workflows.engine.act import Act, Wiring
from workflows.engine.approval.kinds import ApprovalKind
from workflows.engine.policy import Policy, PolicySection
from workflows.engine.routes import HomeRoute
from workflows.engine.switches import ALWAYS_ON, Switches, is_on
from workflows.requests.policy import RequestsPolicy

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Workflow:
    routers: Sequence[Router]
    policies: Sequence[type[PolicySection]] = ()
    approval_kinds: Sequence[ApprovalKind] = ()
    # The switch that turns it off: another workflow's, or `ALWAYS_ON`. Without one it gets its
    # own, named for its first word on the menu.
    switch: str | None = None


@dataclass(frozen=True)
class Product(Wiring):
    routes: Router
    policies: Sequence[type[PolicySection]]
    # Each switch's label, in the menu's order.
    switches: Mapping[str, str]
    switch_of_route: Mapping[str, str]

    def check(self, policy: Policy, only: Collection[str] = ()) -> None:
        """Raise `BadInput` for what is wrong in any section, or in those named."""
        policy.check(each for each in self.policies if not only or each.section in only)
        if not only or Switches.section in only:
            policy[Switches].require_among(self.switches)
        if not only or RequestsPolicy.section in only:
            policy[RequestsPolicy].require_words_free_of({i.word for i in self.routes.menu_items})


def assemble(
    workflows: Sequence[Workflow],
    listeners: Iterable[tuple[object, Sequence[Callable[..., None]]]],
) -> Product:
    routes = Router()
    switch_of_route: dict[str, str] = {}
    for workflow in workflows:
        own = Router()
        for router in workflow.routers:
            own.include(router)
        first_word = own.menu_items[0].word if own.menu_items else ALWAYS_ON
        if switch := first_word if workflow.switch is None else workflow.switch:
            _put_behind(switch, own)
            switch_of_route |= dict.fromkeys([*own.screens, *own.taps, *own.forms], switch)
        routes.include(own)
    return Product(
        listeners=dict(listeners),
        approval_kinds={kind.name: kind for each in workflows for kind in each.approval_kinds},
        routes=routes,
        policies=[section for each in workflows for section in each.policies],
        switches={i.switch: i.label for i in routes.menu_items if i.word == i.switch},
        switch_of_route=switch_of_route,
    )


def _put_behind(switch: str, own: Router) -> None:
    """Only the ways in. Routes stay open, for the records and buttons that are already out."""

    def gated(call: Callable[Concatenate[Act, P], T], off: T) -> Callable[Concatenate[Act, P], T]:
        def if_on(act: Act, /, *args: P.args, **kwargs: P.kwargs) -> T:
            return call(act, *args, **kwargs) if is_on(act, switch) else off

        return if_on

    own.menu_items = [
        replace(item, shown=gated(item.shown, False), switch=switch) for item in own.menu_items
    ]
    own.home_sections = [(order, gated(each, ())) for order, each in own.home_sections]
    own.board_sections = [(order, gated(each, ())) for order, each in own.board_sections]
    off = Answer("That is switched off at this center. Ask an admin to switch it on.")
    own.answerers = [(intent, gated(each, off)) for intent, each in own.answerers]


def product_of(act: Act) -> Product:
    return cast(Product, act.wiring)


def routes_of(act: Act) -> Router:
    """Every workflow's routes, for a screen that shows the screens of others."""
    return product_of(act).routes


def is_offered(act: Act, route: str) -> bool:
    """Whether the center uses the workflow that this route belongs to."""
    return is_on(act, product_of(act).switch_of_route.get(route, ALWAYS_ON))


def way_in(act: Act, go: Go) -> Go:
    """Where a word or a question leads: there, or to the news that it is switched off."""
    if is_offered(act, go.route):
        return go
    return Go(HomeRoute.SWITCHED_OFF, product_of(act).switch_of_route[go.route])
