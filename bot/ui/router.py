"""Routes: the names by which buttons, messages and jobs reach a workflow's code.

A route takes the act and then its own arguments, which arrive as a ref and are converted by their
annotations (`int`, `str` or `date`). A ref may be stale or altered, so each route checks access.
"""

import inspect
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, TypeVar

from bot.ui.cards import Answer, Card, Go, Part, Reply
from forms.engine.errors import BadInput
from forms.engine.fields import Field, Option, printable
from forms.engine.form import Answers, Form, Problem, Step, Values
from storage.engine.base import Record
from storage.engine.incident import Incident
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refs import parts_of
from workflows.engine.routes import RouteName
from workflows.question.intents import Intent, Question

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])
_LARGEST_ARGUMENT = 100_000_000


@dataclass(frozen=True)
class Attachment:
    name: str
    data: bytes
    # Alt text, for an image.
    description: str = ""


@dataclass(frozen=True)
class Reading:
    """What a form made of a file: rows to store, and a summary for its review page. Both JSON."""

    rows: Sequence[Any]
    summary: Any = None
    # `ColumnReport.lines()`, which the review page shows under the preview.
    columns: Sequence[str] = ()


class FormFlow:
    """Ties a declared form to the records.

    One is made for every step, with the route's arguments, so `__init__` is where access is
    checked. It sets `form` if the questions depend on policy or on records.
    """

    form: Form
    # What the person was first shown, hidden fields included.
    prefilled: Answers

    def __init__(self, act: Act) -> None:
        self.act = act

    def prefill(self) -> Values:
        return {}

    def zone(self, answers: Answers) -> str:
        """Where typed days and times are read. Any answer may still be missing."""
        return self.act.setup.zone

    def help_first(self) -> Sequence[Part | None]:
        """For a life-safety report: what to do before any form.

        It heads the form, and the message sent when Slack can't open it. Such a form always opens
        fresh, since an old draft may be last week's drill.
        """
        return ()

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        """Shown above a step's fields."""
        return ()

    def choices(self, field: Field[Any], search: str, answers: Answers) -> Iterable[Option]:
        """The matches for a `Pick`. The first 100 are shown."""
        return ()

    def read(self, file: Attachment, answers: Answers) -> Reading:
        """Make rows of a `File`, or raise `BadInput`. It runs after the ack and cannot write."""
        raise BadInput("This form takes no file.")

    def check(self, answers: Answers) -> Iterable[Problem]:
        """Yield what the rules object to.

        It runs after every step on the answers so far, and stops at the first one not yet asked.
        """
        return ()

    def preview(self, answers: Answers) -> Sequence[Part | None]:
        """Shown at review: what submitting will do."""
        return ()

    def submit(self, answers: Answers) -> Reply:
        raise NotImplementedError


class Mailing:
    """One piece of mail, made with the route's arguments. It hears how the sending went."""

    def __init__(self, act: Act) -> None:
        self.act = act

    def compose(self) -> "Letter | None":
        """None if it is no longer wanted."""
        raise NotImplementedError

    def sent(self) -> None:
        raise NotImplementedError

    def failed(self, reason: str) -> None:
        raise NotImplementedError


@dataclass(frozen=True)
class Letter:
    to: str
    subject: str
    text: str
    attachment: Attachment | None = None
    reply_to: str = ""
    # Where a mail program's Unsubscribe button posts.
    stop_url: str = ""


class Route(Generic[T]):
    def __init__(self, call: Callable[..., T]) -> None:
        self._call = call
        self.parameters = list(inspect.signature(call, eval_str=True).parameters.values())[1:]
        names = [each.name for each in self.parameters]
        self._incident_at = names.index("incident_id") if "incident_id" in names else None

    def __call__(self, act: Act, ref: str) -> T:
        access.require_active(act)
        parts = parts_of(ref)
        needed = sum(p.default is inspect.Parameter.empty for p in self.parameters)
        try:
            if not needed <= len(parts) <= len(self.parameters) or printable(ref) != ref:
                raise ValueError
            args = [_convert(t, p.annotation) for t, p in zip(parts, self.parameters, strict=False)]
        except ValueError:
            raise Refused("That button does not lead anywhere. Start from /mobdesk.") from None
        if self._incident_at is not None and self._incident_at < len(args):
            args[self._incident_at] = _after_any_merge(act, args[self._incident_at])
        return self._call(act, *args)


def _after_any_merge(act: Act, incident_id: object) -> object:
    """A button posted for an incident that has since been merged leads to the one kept."""
    with suppress(Refused):
        return incident_id and (act.get(Incident, str(incident_id)).merged_into_id or incident_id)
    return incident_id


def _convert(text: str, kind: object) -> object:
    if kind in (int, int | None):
        if not 0 <= int(text) <= _LARGEST_ARGUMENT:
            raise ValueError
        return int(text)
    return date.fromisoformat(text) if kind in (date, date | None) else text


@dataclass(frozen=True)
class MenuItem:
    label: str
    route: RouteName
    # `/mobdesk <word>` goes straight there.
    word: str
    order: int
    shown: Callable[[Act], bool]
    # Its workflow's switch, which `assemble` fills in.
    switch: str = ""


@dataclass(frozen=True)
class BulkButton:
    single: RouteName
    label: str
    route: RouteName


Answerer = Callable[[Act, Question], Answer | Go | None]
Papers = Callable[[Act, int], Iterable[Attachment]]
HomeSection = Callable[[Act], Sequence[Part | None]]
BoardSection = Callable[[Act, list[int] | None], Sequence[Part | None]]


@dataclass
class Router:
    screens: dict[str, Route[Card]] = field(default_factory=dict)
    taps: dict[str, Route[Reply]] = field(default_factory=dict)
    forms: dict[str, Route[FormFlow]] = field(default_factory=dict)
    files: dict[str, Route[Attachment]] = field(default_factory=dict)
    mailings: dict[str, Route[Mailing]] = field(default_factory=dict)
    jobs: dict[str, Route[None]] = field(default_factory=dict)
    jobs_at_start: list[RouteName] = field(default_factory=list)
    records: list[tuple[str, type[Record]]] = field(default_factory=list)
    incident_papers: list[Papers] = field(default_factory=list)
    menu_items: list[MenuItem] = field(default_factory=list)
    home_sections: list[tuple[int, HomeSection]] = field(default_factory=list)
    board_sections: list[tuple[int, BoardSection]] = field(default_factory=list)
    bulk_buttons: list[BulkButton] = field(default_factory=list)
    answerers: list[tuple[Intent, Answerer]] = field(default_factory=list)

    def screen(self, name: RouteName, *, of: type[Record] | None = None) -> Callable[[F], F]:
        """`(act, *args) -> Card`. It changes nothing.

        With `of`, it is that record's own screen and its first argument is the record's id. It
        then gains a History button, for whoever may open it.
        """
        if of:
            self.records.append((name, of))
        return self._add(self.screens, name)

    def tap(self, name: RouteName) -> Callable[[F], F]:
        """`(act, *args) -> Reply`. A button that changes something."""
        return self._add(self.taps, name)

    def form(self, name: RouteName) -> Callable[[F], F]:
        """A `FormFlow`."""
        return self._add(self.forms, name)

    def file(self, name: RouteName) -> Callable[[F], F]:
        """`(act, *args) -> Attachment`, made for its recipient when it is sent."""
        return self._add(self.files, name)

    def mailing(self, name: RouteName) -> Callable[[F], F]:
        """A `Mailing`."""
        return self._add(self.mailings, name)

    def job(self, name: RouteName, *, at_start: bool = False) -> Callable[[F], F]:
        """`(act, *args) -> None`, with no actor. One `at_start` also runs at every start."""
        if at_start:
            self.jobs_at_start.append(name)
        return self._add(self.jobs, name)

    def menu(
        self,
        label: str,
        route: RouteName,
        *,
        word: str,
        order: int,
        shown: Callable[[Act], bool] = access.is_member,
    ) -> None:
        self.menu_items.append(MenuItem(label, route, word, order, shown))

    def home(self, order: int) -> Callable[[F], F]:
        """`(act) -> parts` for the actor's Home tab. Keep it to a few rows and indexed queries."""

        def add(section: F) -> F:
            self.home_sections.append((order, section))
            return section

        return add

    def board(self, order: int) -> Callable[[F], F]:
        """`(act, incident_ids) -> parts` for the board and the handover, or none if all is well.

        `incident_ids` is None on the center's board. An order under 50 goes above the lists.
        """

        def add(section: F) -> F:
            self.board_sections.append((order, section))
            return section

        return add

    def question(self, name: str, *phrasings: str) -> Callable[[F], F]:
        """`(act, question) -> Answer`, for a message like one of these phrasings.

        It changes nothing. A `Go` shows that screen, and None passes to the next best intent.
        """

        def add(answerer: F) -> F:
            self.answerers.append((Intent(name, phrasings), answerer))
            return answerer

        return add

    def for_all(self, single: RouteName, label: str, route: RouteName) -> None:
        """A reminder of several deadlines that `single` settles offers `route`, with their ids."""
        self.bulk_buttons.append(BulkButton(single, label, route))

    def papers(self, make: F) -> F:
        """`(act, incident_id) -> attachments`: this workflow's PDFs in a close-out package."""
        self.incident_papers.append(make)
        return make

    def include(self, other: "Router") -> None:
        if clash := self._names() & other._names():
            raise ValueError(f"Routes named twice: {sorted(clash)}")
        for name, theirs in vars(other).items():
            mine = getattr(self, name)
            mine.update(theirs) if isinstance(mine, dict) else mine.extend(theirs)
        self.menu_items.sort(key=lambda item: item.order)
        self.home_sections.sort(key=lambda section: section[0])
        self.board_sections.sort(key=lambda section: section[0])

    def _names(self) -> set[str]:
        return {name for table in vars(self).values() if isinstance(table, dict) for name in table}

    def _add(self, table: dict[str, Route[Any]], name: str) -> Callable[[F], F]:
        def add(call: F) -> F:
            if name in self._names():
                raise ValueError(f"Route named twice: {name}")
            table[name] = Route(call)
            return call

        return add
