"""A ref is a route's arguments as text, such as `7:2`. Buttons, messages and jobs carry one."""

from collections.abc import Iterable
from datetime import date

from storage.engine.base import Record
from storage.engine.deadlines import Link as Link
from workflows.engine.routes import RouteName

Arg = int | str | date


def ref_of(*args: Arg) -> str:
    return ":".join(str(arg).replace("%", "%25").replace(":", "%3A") for arg in args)


def parts_of(ref: str) -> list[str]:
    return [part.replace("%3A", ":").replace("%25", "%") for part in ref.split(":")] if ref else []


def ids_of(records: Iterable[Record]) -> str:
    """Several records as one argument: `7,8,9`."""
    return ",".join(str(record.id) for record in records)


def link(label: str, route: RouteName, *args: Arg) -> Link:
    return Link(label, route, ref_of(*args))
