"""What a screen says, apart from Block Kit. One card can be a message, a modal or part of Home.

Every string here is plain text. `bot.slack.blocks` escapes it and keeps it within Slack's limits.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from forms.documents.document import Section
from forms.engine.fields import Field
from storage.engine.base import Page
from workflows.engine.refs import Arg, ref_of
from workflows.engine.routes import RouteName


class Part:
    """One piece of a card. Empty ones, and None in place of one, are left out."""


class Button:
    """Leads to a screen, a form or a tap. Posted buttons outlive releases: never rename a route."""

    def __init__(
        self,
        label: str,
        route: str,
        *args: Arg,
        primary: bool = False,
        danger: bool = False,
        confirm: str = "",
        ref: str = "",
    ) -> None:
        self.label, self.route, self.ref = label, route, ref or ref_of(*args)
        self.style = "danger" if danger else "primary" if primary else ""
        self.confirm = confirm


class Buttons(Part):
    """A row of buttons. None is left out, so `button if allowed else None` reads well."""

    def __init__(self, *buttons: Button | None) -> None:
        self.buttons = [button for button in buttons if button]


@dataclass(frozen=True)
class Text(Part):
    text: str
    strong: bool = False


@dataclass(frozen=True)
class Note(Part):
    """Small print: a source, a caveat."""

    text: str


@dataclass(frozen=True)
class Heading(Part):
    text: str


@dataclass(frozen=True)
class Facts(Part):
    """`Label: value` lines. Those with an empty value are left out."""

    pairs: Sequence[tuple[str, str]]

    @property
    def lines(self) -> list[tuple[str, str]]:
        """A question takes no colon."""
        return [(k if k.endswith("?") else f"{k}:", value) for k, value in self.pairs if value]


@dataclass(frozen=True)
class Row(Part):
    """One item of a list, with the button that acts on it."""

    title: str
    detail: str = ""
    button: Button | None = None


@dataclass(frozen=True)
class Phone(Part):
    """A number to tap."""

    who: str
    number: str
    detail: str = ""


@dataclass(frozen=True)
class WebLink(Part):
    """One of our own addresses, never one that someone typed."""

    label: str
    url: str


@dataclass(frozen=True)
class Divider(Part):
    pass


@dataclass(frozen=True)
class Input(Part):
    """A field on a form's page. Only the form engine makes these."""

    field: Field[Any]
    draft_id: int
    # For a text box, its text. Otherwise the field's own kind of value.
    value: Any = None


@dataclass(frozen=True)
class Card:
    title: str
    parts: Sequence[Part | None]
    # Overtaken by events: a copy already posted is updated, but no new one is posted.
    stale: bool = False


@dataclass(frozen=True)
class Answer:
    """The reply to a plain question: one sentence, with Yes or No first where that fits."""

    text: str
    # Shown behind Details: the publication and section, and any caveat.
    source: str = ""
    button: Button | None = None


class Go:
    """Where a tap or a form leads: a screen or a form, with `note` above it."""

    def __init__(self, route: str, *args: Arg, note: str = "", ref: str = "") -> None:
        self.route, self.ref, self.note = route, ref or ref_of(*args), note


# A string is shown above the screen the person came from. None shows nothing new.
Reply = Go | str | None


def or_else(parts: Iterable[Part], when_empty: str) -> list[Part]:
    """A list never shows as a blank."""
    return list(parts) or [Text(when_empty)]


def titled_list(title: str, lines: Sequence[str], total: int = 0) -> list[Part]:
    """Nothing when there are no lines. `total` is their number, if these are only the first."""
    more = [f"and {total - len(lines):,} more"] if total > len(lines) else []
    return [Text(title, strong=True), Text("\n".join([*lines, *more]))] if lines else []


def bullets(title: str, lines: Sequence[str]) -> list[Part]:
    return titled_list(title, [f"• {line}" for line in lines])


def on_its_way(what: str) -> str:
    """The reply to a tap that sends the person a file."""
    return f"{what} is on its way to your messages."


def pager(page: Page[Any], route: RouteName, *args: Arg) -> Buttons:
    """Previous and Next, for a screen whose last argument is the page number."""
    return Buttons(
        Button("Previous", route, *args, page.number - 1) if page.number else None,
        Button("Next", route, *args, page.number + 1) if page.more else None,
    )


def parts_of_sections(sections: Iterable[Section]) -> list[Part]:
    """The headings, paragraphs and facts of a document, on a screen."""
    return [
        part
        for section in sections
        if section.text or section.facts
        for part in (Text(section.heading, strong=True), Text(section.text), Facts(section.facts))
    ]
