"""Which workflows the center uses. One that is off is not offered, but its records stay open."""

from collections.abc import Collection

from pydantic import ConfigDict, StrictBool

from forms.engine.errors import BadInput
from forms.engine.wording import listed, shorten
from workflows.engine.act import Act
from workflows.engine.policy import PolicySection

# In place of a switch's name.
ALWAYS_ON = ""


class Switches(PolicySection):
    """Its keys are words of the menu, which the engine doesn't know."""

    section = "workflows"
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, StrictBool]

    def is_on(self, switch: str) -> bool:
        return self.__pydantic_extra__.get(switch, True)

    def require_among(self, known: Collection[str]) -> None:
        for name in sorted(self.__pydantic_extra__.keys() - set(known)):
            raise BadInput(
                f"Policy setting workflows.{shorten(' '.join(name.split()), 40)}: there is no "
                f"such switch. The switches are {listed(sorted(known))}."
            )


def is_on(act: Act, switch: str) -> bool:
    return act.policy[Switches].is_on(switch)
