"""Finding the centers, resources and agencies that a text names."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from workflows.ordering.policy import Center, Named


class Mention(NamedTuple):
    """A span of the text. It has several `keys` when the name is ambiguous, as EIC is."""

    start: int
    end: int
    keys: tuple[str, ...]


def mentions(text: str, names: Mapping[str, Iterable[str]]) -> list[Mention]:
    """In the order said. Where two overlap the longer wins, and a plural counts."""
    spans: dict[tuple[int, int], dict[str, None]] = {}
    for key, phrases in names.items():
        for words in filter(None, (re.findall(r"[^\W_]+", phrase) for phrase in phrases)):
            pattern = r"\b" + r"[\W_]*".join(words) + r"(?:s|ed|ing|ment)?\b"
            for found in re.finditer(pattern, text, re.IGNORECASE):
                spans.setdefault(found.span(), {})[key] = None
    kept: list[Mention] = []
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        if all(end <= other.start or other.end <= start for other in kept):
            kept.append(Mention(start, end, tuple(spans[start, end])))
    return sorted(kept)


def centers_in(text: str, centers: Mapping[str, Center]) -> list[Mention]:
    return mentions(text, {key: [key, each.name, *each.also] for key, each in centers.items()})


def entries_in(text: str, table: Mapping[str, Named]) -> list[Mention]:
    return mentions(text, {key: each.words for key, each in table.items()})


def first_entry(text: str, table: Mapping[str, Named]) -> str:
    """The key of the first one named, or blank."""
    return next((each.keys[0] for each in entries_in(text, table)), "")


def asks_yes_or_no(text: str) -> bool:
    """Not an open, negative or either-or question, where a Yes could be misread."""
    opening = r"\W*(?:<@\w+>\W*)?(?:can|could|may|do|does|is|are|will|should|has|have|must)\b"
    either_way = re.search(r"\b(?:or|not)\b", text, re.IGNORECASE)
    return bool(re.match(opening, text, re.IGNORECASE)) and not either_way
