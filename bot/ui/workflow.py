"""What each workflow exports, and the whole that `bot/wiring.py` makes of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import cast

from bot.ui.router import Router
from workflows.engine.act import Act, Wiring
from workflows.engine.approval.kinds import ApprovalKind
from workflows.engine.policy import PolicySection


@dataclass(frozen=True)
class Workflow:
    routers: Sequence[Router]
    policies: Sequence[type[PolicySection]] = ()
    approval_kinds: Sequence[ApprovalKind] = ()


@dataclass(frozen=True)
class Product(Wiring):
    routes: Router
    policies: Sequence[type[PolicySection]]


def assemble(
    workflows: Sequence[Workflow],
    listeners: Iterable[tuple[object, Sequence[Callable[..., None]]]],
) -> Product:
    routes = Router()
    for workflow in workflows:
        for router in workflow.routers:
            routes.include(router)
    return Product(
        listeners=dict(listeners),
        approval_kinds={kind.name: kind for each in workflows for kind in each.approval_kinds},
        routes=routes,
        policies=[section for each in workflows for section in each.policies],
    )


def routes_of(act: Act) -> Router:
    """Every workflow's routes, for a screen that shows the screens of others."""
    return cast(Product, act.wiring).routes
