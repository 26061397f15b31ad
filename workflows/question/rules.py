"""Keywords: which incident a message names, and its broad topic when no intent matches."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from enum import StrEnum


class Topic(StrEnum):
    EMERGENCY = "emergency"
    EXTENSION = "extension"
    ICS209 = "209"
    ROTATION = "rotation"
    ROSTER = "roster"
    FATIGUE = "fatigue"
    CREW = "crew"
    PREPAREDNESS = "preparedness"
    HANDOVER = "handover"
    APPROVALS = "approvals"
    TEAM = "team"
    ASSIGNMENT = "assignment"
    CLOCK = "clock"
    CLOSE_OUT = "close-out"
    EXPORT = "export"
    BOARD = "board"
    OWED = "owed"
    SETUP = "setup"
    GREETING = "greeting"
    UNKNOWN = "unknown"


# The first topic with a matching phrase wins. A phrase ending in * matches any ending. An
# emergency is matched widely on purpose: a needless phone number costs nothing.
_PHRASES = {
    Topic.EMERGENCY: "entrap*, entrapment, entrapped, trapped, burnover*, burnover, burn over, "
    "burned over, burnt over, overrun, shelter*, shelter, fatal*, fatality, death*, dead, died, "
    "killed, deceased, lodd, near miss, mayday",
    Topic.EXTENSION: "extend*, extend, extension, extensions, stay longer",
    Topic.ICS209: "209*, ics209*, status summary",
    Topic.ROTATION: "whos up, who up, who is up, team is up, next up, up next, rotation, whos next",
    Topic.ROSTER: "roster*, roster, negotiat*",
    Topic.FATIGUE: "fatigue, work rest, long shift, driving, drive, 16 hour*",
    Topic.CREW: "crew call, type 2 crew, availability, manifest",
    Topic.PREPAREDNESS: "preparedness, pl, pl1, pl2, pl3, pl4, pl5, drawdown, worksheet",
    Topic.HANDOVER: "handover, hand over, on duty, digest",
    Topic.APPROVALS: "approv*, approval, approvals, waiting on me",
    Topic.BOARD: "board, who is free, whos free, who is available, whos available, "
    "who is timing out, whos timing out, who is off, whos off, my people",
    Topic.TEAM: "team, teams, imt, cimt, unavailable, unavailability",
    Topic.ASSIGNMENT: "last day, last work*, last shift, day off, days off, assignment*, "
    "assignment, time out, timing out, go home, demob*, what day, day 14, available, r r, release*",
    Topic.CLOCK: "clock*, timer, safecom, infrared, lend, lease, utf, caterer, sit report",
    Topic.CLOSE_OUT: "close out, closeout, reopen",
    Topic.EXPORT: "calendar, export*, csv",
    Topic.OWED: "status, due, overdue, owe, deadline*, deadline, late, to do, todo, reminder*",
    Topic.SETUP: "setup, set up",
    Topic.GREETING: "help, menu, hi, hello, hey, thanks, thank you",
}
_MOST_WORDS = 2_000
_SHORTEST_TO_FORGIVE = 6
_CLOSE_ENOUGH = 0.82


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"<[@#!][^<>]*>|['’]", "", text.lower()))


def topic_of(text: str) -> Topic:
    words = words_of(text)[:_MOST_WORDS]
    for topic, phrases in _PHRASES.items():
        if any(_holds(words, phrase.split()) for phrase in phrases.split(", ")):
            return topic
    return Topic.UNKNOWN


def possible_names(text: str) -> list[str]:
    return [word for word in words_of(text)[:50] if word not in _FILLER]


def named_in(text: str, names: Iterable[tuple[int, str]]) -> list[int]:
    """The ids of the names that the text says the most of: `cedar` is part of Cedar Bench."""
    asked = possible_names(text)
    scores = {}
    for record_id, name in names:
        parts = [word for word in words_of(name) if word not in _FILLER]
        if hits := sum(any(_same(word, part) for word in asked) for part in parts):
            scores[record_id] = (hits, hits == len(parts))
    best = max(scores.values(), default=None)
    return [record_id for record_id, score in scores.items() if score == best]


_FILLER = frozenset(
    words_of(
        "a an the is for on of do i we my our owe due when what whats next fire ics 209 need "
        "close out closeout reopen"
    )
)


def _holds(words: Sequence[str], phrase: Sequence[str]) -> bool:
    starts = range(len(words) - len(phrase) + 1)
    return any(all(_same(words[at + n], part) for n, part in enumerate(phrase)) for at in starts)


def _same(word: str, wanted: str) -> bool:
    if wanted.endswith("*"):
        return word.startswith(wanted[:-1])
    if word == wanted:
        return True
    near = len(wanted) >= _SHORTEST_TO_FORGIVE and abs(len(word) - len(wanted)) <= 2
    return (
        near
        and word[0] == wanted[0]
        and SequenceMatcher(None, word, wanted).ratio() >= _CLOSE_ENOUGH
    )
