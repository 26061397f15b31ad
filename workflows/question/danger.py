"""Whether a message may be about someone hurt, missing or in danger.

It errs toward yes: a needless "call 911" costs a line, and a missed one could cost a life.
"""

import re
from collections.abc import Callable
from functools import cache

from workflows.question.language import entries, is_asking, nearest, read_data, split

_MOST_TO_CORRECT = 200


def speaks_of_danger(text: str, is_a_word: Callable[[str], bool] = lambda _: True) -> bool:
    """Words that fail `is_a_word` are also read as slips for the words of an emergency."""
    words = split(text)
    corrected = [
        word if is_a_word(word) else nearest(word, spellings()) or word
        for word in words[:_MOST_TO_CORRECT]
    ]
    return any(map(_alarms, {" ".join(words), " ".join(corrected)}))


def hints_at_danger(text: str) -> bool:
    """Weaker signs, which count only in a message that is not clearly about something else."""
    words = split(text)
    said = _pattern("of_a_thing").sub(" ", _pattern("sayings").sub(" ", " ".join(words)))
    of_someone = _pattern("someone").search(said) and not is_asking(words)
    return bool(of_someone or _pattern("hints").search(said))


def is_a_cry(text: str) -> bool:
    """`HELP` and `help!`, where `help` asks how the bot works."""
    return bool(re.fullmatch(r"\W*(?:HELP\W*|[Hh]e+l+p+ ?!\W*)", text[:50]))


def names_a_report(text: str) -> bool:
    """An entrapment or accident report, which may be mere paperwork or may have just happened."""
    return bool(_pattern("reports").search(" ".join(split(text))))


def is_out_of_touch(text: str) -> bool:
    """Someone is overdue or can't be raised."""
    return bool(_pattern("out_of_touch").search(" ".join(split(text))))


def _alarms(said: str) -> bool:
    said = _pattern("reports").sub(" ", _pattern("sayings").sub(" ", said))
    if _pattern("always").search(said):
        return True
    if _pattern("out_of_touch").search(said) and not _pattern("office_talk").search(said):
        return True
    return bool(_pattern("unless_of_a_thing").search(_pattern("of_a_thing").sub(" ", said)))


@cache
def _pattern(name: str) -> re.Pattern[str]:
    data = read_data("danger.toml")
    either = "|".join(entries(data["patterns"][name]))
    for group, words in data["groups"].items():
        either = either.replace(f"<{group}>", f"(?:{'|'.join(entries(words))})")
    either = either.replace(" .. ", r" (?:\S+ ){0,3}?").replace("*", r"\w*")
    return re.compile(rf"\b(?:{either})\b")


@cache
def spellings() -> list[str]:
    return list(read_data("danger.toml")["spellings"].split())
