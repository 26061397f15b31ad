"""What a printed record says, apart from how `forms.pdf` draws it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    """A heading over any of a paragraph, labelled facts and a table, in that order."""

    heading: str = ""
    text: str = ""
    facts: Sequence[tuple[str, str]] = ()
    columns: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    sections: Sequence[Section]
    # Shown across the top of every page, as DRILL is.
    banner: str = ""
    # Shown at the foot of every page: the source, and that this is not the official form.
    footer: str = ""
