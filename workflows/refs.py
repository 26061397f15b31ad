"""A ref is a route's arguments as text, such as `7:2`. Buttons, messages and jobs carry one."""

from datetime import date
from typing import NamedTuple

Arg = int | str | date


def ref_of(*args: Arg) -> str:
    return ":".join(str(arg).replace("%", "%25").replace(":", "%3A") for arg in args)


def parts_of(ref: str) -> list[str]:
    return [part.replace("%3A", ":").replace("%25", "%") for part in ref.split(":")] if ref else []


class Link(NamedTuple):
    """A labelled way to a route. On a deadline it becomes a button."""

    label: str
    route: str
    ref: str


def link(label: str, route: str, *args: Arg) -> Link:
    return Link(label, route, ref_of(*args))
