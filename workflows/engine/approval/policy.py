"""The shape of the `approval` policy section. The TOML file explains each key."""

from typing import Annotated

from pydantic import Field

from workflows.engine.policy import Entry, PolicySection

Hours = Annotated[float, Field(ge=0, le=24 * 30)]
Minutes = Annotated[int, Field(ge=0, le=24 * 60)]


class ChainLine(Entry):
    """One line of a chain of approvers, as a policy file declares it."""

    title: str
    private: bool = False
    if_directed: bool = False
    if_out_of_area: bool = False
    per_resource: bool = False
    appointed: bool = False
    coordinator: bool = False
    stand_in: str = ""


class ApprovalPolicy(PolicySection):
    section = "approval"

    appointed: tuple[str, ...]
    holders: dict[str, Annotated[str, Field(pattern="^([UW][A-Z0-9]+)?$")]]
    remind_hours_after: tuple[Hours, ...]
    remind_hours_before: tuple[Hours, ...]
    repeat_hours: float = Field(ge=0.25, le=24 * 30)
    requester_hours_after: Hours
    requester_hours_before: Hours
    ic_hours_before: Hours
    coordinators_hours_before: Hours
    grace_minutes: Minutes
    nudge_minutes: Minutes
    gather_minutes: Minutes
