"""From what was typed to terms: spelling, endings and synonyms. The word lists are in `data`."""

import re
import tomllib
from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

DATA = Path(__file__).parent / "data"
NUMBER = "#"
_MOST_WORDS = 2_000
_SHORTEST_TO_CORRECT = 4
_TWO_SLIPS_FROM = 8


@cache
def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / name).read_text(encoding="utf-8"))


def entries(text: str) -> tuple[str, ...]:
    """The data files write a list as one text, with commas or line breaks between its entries."""
    return tuple(each.strip() for each in re.split(r",(?!\d)|\n", text) if each.strip())


@cache
def word_list(name: str) -> frozenset[str]:
    return frozenset(read_data("words.toml")[name].split())


def split(text: str) -> list[str]:
    """`Worked 18hrs, R&R?` is `worked`, `18`, `hrs`, `r`, `r`. Mentions of people are dropped."""
    plain = re.sub(r"<[@#!][^<>]*>|&(?:amp|lt|gt);|[*_~]", " ", text.lower())
    plain = re.sub(r"['’]|(?<=\d),(?=\d{3}\b)", "", plain)
    found = re.findall(r"\d{1,9}(?:\.\d{1,9})?|[^\W\d_]+", plain)[:_MOST_WORDS]
    spelled_out = read_data("words.toml")["spelled_out"]
    return [part for word in found for part in spelled_out.get(word, word).split()]


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    """`drive`, `drives` and `driving` are all `driv`."""
    if word in word_list("common"):
        return word
    root = re.sub(r"(?<=\w{3})(?:ies|ied)$", "y", word)
    root = re.sub(r"(?<=\w\w[^s])s$", "", root)
    root = re.sub(r"(?<=\w{3})(?:ing|(?<!e)ed)$", "", root)
    return re.sub(r"(?<=\w{3})e$|(?<=\w\w([b-df-hj-np-tv-z]))\1$", "", root)


def is_asking(words: Sequence[str]) -> bool:
    """People leave out the question mark, so it goes by the words."""
    begins = bool(words) and words[0] in word_list("asking_first")
    said = f" {' '.join(words)} "
    inverted = any(f" {each} " in said for each in entries(read_data("words.toml")["inverted"]))
    return begins or inverted or not word_list("asking").isdisjoint(words)


def nearest(word: str, known: Collection[str]) -> str | None:
    """The known word that this is a slip of the thumb for. The first wins a tie."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    if len(word) < _SHORTEST_TO_CORRECT - 1 or not word.isalpha():
        return None
    slips = 2 if len(word) >= _TWO_SLIPS_FROM - 1 else 1
    close = process.extract(word, known, scorer=OSA.distance, score_cutoff=slips, limit=None)
    likely = [(n, not _same_letters(word, c), c) for c, n, _ in close if _is_slip(word, c, n)]
    return min(likely, key=lambda each: each[:2])[2] if likely else None


def _same_letters(word: str, other: str) -> bool:
    """Letters swapped, doubled or left out, and none that is plain wrong."""
    rest = iter(other)
    return set(word) == set(other) or all(letter in rest for letter in word)


def _is_slip(word: str, other: str, slips: int) -> bool:
    """A short word with one letter changed is more often another word: `lunch`, `bunch`."""
    if word[0] != other[0]:
        return sorted(word) == sorted(other) and slips == 1
    if len(word) <= _SHORTEST_TO_CORRECT:
        return len(other) >= len(word) and _same_letters(word, other)
    return slips <= 1 or max(len(word), len(other)) >= _TWO_SLIPS_FROM


def terms(words: Sequence[str]) -> list[str]:
    """Stems, with each synonym replaced by the name of its group. The longest phrase wins."""
    stems, found, at = [stem(word) for word in words], [], 0
    groups, longest = _synonyms()
    while at < len(stems):
        spans = (tuple(stems[at : at + size]) for size in range(longest, 0, -1))
        if phrase := next((span for span in spans if span in groups), None):
            found.append(groups[phrase])
        else:
            found.append(NUMBER if stems[at][0].isdigit() else stems[at])
        at += len(phrase) if phrase else 1
    return found


def synonym_words() -> list[str]:
    groups = read_data("words.toml")["synonyms"]
    return [word for name, group in groups.items() for word in split(f"{name} {group}")]


@cache
def _synonyms() -> tuple[dict[tuple[str, ...], str], int]:
    groups = {
        tuple(map(stem, split(phrase))): stem(name)
        for name, group in read_data("words.toml")["synonyms"].items()
        for phrase in entries(group)
    }
    return groups, max(map(len, groups))
