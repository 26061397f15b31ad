"""Kinds of field that only settings need. Each stores its answer as a policy file would hold it."""

import re
from dataclasses import dataclass
from datetime import time
from typing import Any

from forms.engine.addresses import DOMAIN
from forms.engine.errors import BadInput
from forms.engine.fields import Choice, Here, Typed
from forms.engine.times import read_time
from forms.engine.wording import shorten

# A bare 1 in front would swallow the end of a name such as Engine 1.
_NUMBER = r"(?:\+1 ?|1-)?(?:\(\d{3}\)|\d{3})[ .-]?\d{3}[ .-]?\d{4}|911(?![ ,:]*[\d(+])"
_CALL = re.compile(
    rf"(?P<who>.*?[^\s,:])[\s,:]+(?P<numbers>(?:{_NUMBER})(?: ?/ ?(?:{_NUMBER}))*)"
    r"(?:(?:, ?| )(?P<detail>[^/\s].*))?"
)


class TimeOfDay(Typed[time]):
    def read(self, entered: str, here: Here) -> time:
        return read_time(entered)

    def show(self, value: time, here: Here) -> str:
        return f"{value:%H%M}"

    def dump(self, value: time) -> str:
        return value.isoformat()

    def load(self, stored: str) -> time:
        return time.fromisoformat(stored)


class NumberChoice(Choice):
    """Its options' values are whole numbers."""

    def dump(self, value: str) -> int:
        return int(value)

    def load(self, stored: int) -> str:
        return str(stored)


@dataclass(frozen=True, eq=False, kw_only=True)
class PhoneList(Typed[list[dict[str, Any]]]):
    hint: str = (
        "One a line, in the order to call: Our dispatch, (555) 555-0100, option 2. "
        "Put after-hours numbers behind the first, with a slash between."
    )
    limit: int = 3000
    multiline: bool = True

    def read(self, entered: str, here: Here) -> list[dict[str, Any]]:
        return [_call(" ".join(line.split())) for line in entered.splitlines() if line.strip()]

    def show(self, value: list[dict[str, Any]], here: Here) -> str:
        return "\n".join(map(_line, value))


def _call(line: str) -> dict[str, Any]:
    if not (found := _CALL.fullmatch(line)):
        raise BadInput(
            f"“{shorten(line, 60)}” needs a name and then a 10-digit number, such as Our "
            "dispatch, (555) 555-0100."
        )
    number, *later = (each.strip() for each in found["numbers"].split("/"))
    call = {"who": found["who"], "number": number, "detail": found["detail"], "after_hours": later}
    return {key: value for key, value in call.items() if value}


def _line(call: dict[str, Any]) -> str:
    numbers = " / ".join([call["number"], *call.get("after_hours", ())])
    return ", ".join(filter(None, (call["who"], numbers, call.get("detail"))))


@dataclass(frozen=True, eq=False, kw_only=True)
class Domains(Typed[list[str]]):
    limit: int = 1000

    def read(self, entered: str, here: Here) -> list[str]:
        names = [each.removeprefix("@") for each in re.findall(r"[^\s,;]+", entered.lower())]
        for wrong in (each for each in names if not re.fullmatch(DOMAIN, each)):
            raise BadInput(f"“{shorten(wrong, 60)}” isn't a domain, such as usda.gov.")
        return list(dict.fromkeys(names))

    def show(self, value: list[str], here: Here) -> str:
        return ", ".join(value)
