"""The kinds of question a form can ask. Each reads what was entered and shows it back."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, timedelta
from typing import Any, Generic, NamedTuple, TypeVar, cast

from forms.engine.dates import Lean
from forms.engine.errors import BadInput
from forms.engine.times import FAST_WATCH, local_day, read_date, read_moment, read_span
from forms.engine.wording import listed, show_day, show_moment

T = TypeVar("T")

# PostgreSQL refuses NUL and lone surrogates, and the other controls only hide or reorder text.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\u202a-\u202e\ud800-\udfff]")
_NUMBER = re.compile(r"[-+]?([0-9]{1,3}(,[0-9]{3})+|[0-9]*)(\.[0-9]*)?")


@dataclass(frozen=True)
class Here:
    """When and where an answer is read or shown."""

    now: datetime
    zone: str
    name_of: Callable[[str], str] = str


class Option(NamedTuple):
    value: str
    label: str


class Uploaded(NamedTuple):
    """A file that has been read: its rows are stored under `id`."""

    id: int
    name: str
    summary: Any
    # Which of its columns were used and ignored, and what was assumed for a missing one.
    columns: Sequence[str] = ()


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("", text)


@dataclass(frozen=True, eq=False)
class Field(Generic[T]):
    key: str
    label: str
    _: KW_ONLY
    hint: str = ""
    optional: bool = False
    # Asked only when this holds of the answers before it.
    when: Callable[["Answers"], bool] | None = None

    def read(self, entered: Any, here: Here) -> T:
        return self.load(entered)

    def show(self, value: T, here: Here) -> str:
        return str(value)

    def dump(self, value: T) -> Any:
        """The value as JSON, for a draft or a record."""
        return value

    def load(self, stored: Any) -> T:
        return cast(T, stored)


Values = Mapping[Field[Any], Any]


class Unanswered(KeyError):
    """`answers[field]` for a field with no answer."""


class Answers:
    """Typed answers over the JSON that drafts and records keep. A blank answer is absent."""

    def __init__(self, stored: Mapping[str, Any] | None = None) -> None:
        self.stored = dict(stored or {})

    @classmethod
    def of(cls, values: Values) -> "Answers":
        given = {field: value for field, value in values.items() if value not in (None, "", [])}
        return cls({field.key: field.dump(value) for field, value in given.items()})

    def __contains__(self, field: Field[Any]) -> bool:
        return field.key in self.stored

    def __getitem__(self, field: Field[T]) -> T:
        if field not in self:
            raise Unanswered(field.key)
        return field.load(self.stored[field.key])

    def get(self, field: Field[T]) -> T | None:
        return field.load(self.stored[field.key]) if field in self else None

    def changes_from(self, before: "Answers") -> dict[str, Any]:
        """Stored values that differ, with None for each that was cleared."""
        keys = self.stored.keys() | before.stored.keys()
        return {k: self.stored.get(k) for k in keys if self.stored.get(k) != before.stored.get(k)}

    def over(self, current: "Answers", shown: "Answers") -> "Answers":
        """`current` with only what differs here from `shown`, so an edit undoes nobody else's."""
        merged = current.stored | self.changes_from(shown)
        return Answers({key: value for key, value in merged.items() if value is not None})


class Hidden(Field[T]):
    """Prefilled and handed back unseen: the version of the record that the person was shown."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Typed(Field[T]):
    """Entered in a text box. `read` must accept whatever `show` writes."""

    limit: int = 100
    multiline: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Text(Typed[str]):
    limit: int = 150

    def read(self, entered: str, here: Here) -> str:
        text = entered if self.multiline else " ".join(entered.split())
        if len(text) > self.limit:
            raise BadInput(f"That is {len(text):,} characters, and the limit is {self.limit:,}.")
        return text


@dataclass(frozen=True, eq=False, kw_only=True)
class _Numeric(Typed[T]):
    least: float = 0
    most: float = 1_000_000_000

    def _number(self, entered: str) -> float:
        text = entered.removesuffix("%").strip()
        if not _NUMBER.fullmatch(text) or not re.search("[0-9]", text):
            raise BadInput("Enter a number in digits, such as 12 or 1,200.")
        number = float(text.replace(",", ""))
        if not (math.isfinite(number) and self.least <= number <= self.most):
            raise BadInput(f"Enter a number from {self.least:,.10g} to {self.most:,.10g}.")
        return number


class Whole(_Numeric[int]):
    def read(self, entered: str, here: Here) -> int:
        number = self._number(entered)
        if not number.is_integer():
            raise BadInput("Enter a whole number.")
        return int(number)


class Number(_Numeric[float]):
    def read(self, entered: str, here: Here) -> float:
        return self._number(entered)

    def show(self, value: float, here: Here) -> str:
        return f"{value:,.6f}".rstrip("0").rstrip(".")


class Hours(Number):
    """Also reads `18 hrs` and `5 h 20 min`."""

    def read(self, entered: str, here: Here) -> float:
        span = read_span(entered)
        return self._number(entered if span is None else f"{span / timedelta(hours=1):.2f}")


@dataclass(frozen=True, eq=False, kw_only=True)
class Day(Typed[date]):
    hint: str = "Such as 7/4, Jul 4 or today."
    lean: Lean = "nearest"

    def read(self, entered: str, here: Here) -> date:
        return read_date(entered, local_day(here.now, here.zone), lean=self.lean)

    def show(self, value: date, here: Here) -> str:
        return show_day(value, year=True)

    def dump(self, value: date) -> str:
        return value.isoformat()

    def load(self, stored: str) -> date:
        return date.fromisoformat(stored)


@dataclass(frozen=True, eq=False, kw_only=True)
class Moment(Typed[datetime]):
    """Typed, because Slack's own picker follows the phone's zone and not the incident's."""

    hint: str = "Local time, such as 1430, 7/4 0900 or yesterday 1600."
    lean: Lean = "nearest"

    def read(self, entered: str, here: Here) -> datetime:
        moment = read_moment(entered, here.now, here.zone, lean=self.lean)
        by_a_fast_watch = self.lean == "past" and here.now < moment <= here.now + FAST_WATCH
        return here.now if by_a_fast_watch else moment

    def show(self, value: datetime, here: Here) -> str:
        return show_moment(value, here.zone, year=True)

    def dump(self, value: datetime) -> str:
        return value.isoformat()

    def load(self, stored: str) -> datetime:
        return datetime.fromisoformat(stored)


@dataclass(frozen=True, eq=False)
class _Listed(Field[T]):
    # Stored value to label. Drafts and records keep the value, so only the label may change.
    options: Mapping[str, str]

    def _known(self, value: str) -> str:
        if value not in self.options:
            raise BadInput("That choice is no longer offered. Choose again.")
        return value


class Choice(_Listed[str]):
    def read(self, entered: Option, here: Here) -> str:
        return self._known(entered.value)

    def show(self, value: str, here: Here) -> str:
        return self.options.get(value, value)


class Choices(_Listed[list[str]]):
    def read(self, entered: list[Option], here: Here) -> list[str]:
        return [self._known(option.value) for option in entered]

    def show(self, value: list[str], here: Here) -> str:
        return "; ".join(self.options.get(each, each) for each in value)


class YesNo(Field[bool]):
    def read(self, entered: Option, here: Here) -> bool:
        return entered.value == "yes"

    def show(self, value: bool, here: Here) -> str:
        return "Yes" if value else "No"


class Pick(Field[Option]):
    """One of a list of any length, found by typing. Check the value again before acting on it."""

    def show(self, value: Option, here: Here) -> str:
        return value.label

    def dump(self, value: Option) -> list[str]:
        return list(value)

    def load(self, stored: list[str]) -> Option:
        return Option(*stored)


class Picks(Field[list[Option]]):
    def show(self, value: list[Option], here: Here) -> str:
        return "; ".join(option.label for option in value)

    def dump(self, value: list[Option]) -> list[list[str]]:
        return [list(option) for option in value]

    def load(self, stored: list[list[str]]) -> list[Option]:
        return [Option(*option) for option in stored]


def _account(entered: str) -> str:
    """Messages also go to groups and channels by id, and neither may pass for a person."""
    if not re.fullmatch("[UW][A-Z0-9]+", entered):
        raise BadInput("Choose a person from the list.")
    return entered


class User(Field[str]):
    def read(self, entered: str, here: Here) -> str:
        return _account(entered)

    def show(self, value: str, here: Here) -> str:
        return here.name_of(value)


class Users(Field[list[str]]):
    def read(self, entered: list[str], here: Here) -> list[str]:
        return [_account(each) for each in entered]

    def show(self, value: list[str], here: Here) -> str:
        return listed([here.name_of(each) for each in value])


class Channel(Field[str]):
    def show(self, value: str, here: Here) -> str:
        return "The channel you chose"


class File(Field[Uploaded]):
    def show(self, value: Uploaded, here: Here) -> str:
        return value.name

    def dump(self, value: Uploaded) -> dict[str, Any]:
        return value._asdict()

    def load(self, stored: dict[str, Any] | list[Any]) -> Uploaded:
        """Release 0.1.0 stored a list."""
        return Uploaded(**stored) if isinstance(stored, dict) else Uploaded(*stored)


# The version of its record that a form was opened on.
VERSION = Hidden[int]("version", "Version")
