"""How a workflow hears of another's changes. `bot/wiring.py` says who listens to which."""

from collections.abc import Callable, Sequence
from typing import Concatenate, Generic, ParamSpec

from workflows.engine.act import Act

P = ParamSpec("P")


class Event(Generic[P]):
    """Its listeners run in order, inside the act that fires it."""

    def tells(
        self, *listeners: Callable[Concatenate[Act, P], None]
    ) -> tuple[object, Sequence[Callable[..., None]]]:
        """One line of the wiring. Going through here has each listener's arguments checked."""
        return self, listeners

    def fire(self, act: Act, *args: P.args, **kwargs: P.kwargs) -> None:
        for listener in act.wiring.listeners.get(self, ()):
            listener(act, *args, **kwargs)
