"""Incident numbers and names, by chapter 70 of the national standards."""

import re

from forms.engine.errors import BadInput
from forms.engine.wording import shorten

SHORTEST_NAME = 2
LONGEST_NAME = 55

_GAP = re.compile(r"[\s_\-\u2010-\u2015\u2212]+")
# The local part is usually six digits, but FD080027 and TXTXF-2 are real.
_NUMBER = re.compile(
    r"(?:(?P<year>(?:19|20)\d\d)-)?(?P<state>[A-Z]{2})-?(?P<unit>[A-Z0-9]{2,4})"
    r"-(?P<local>[A-Z0-9][A-Z0-9.-]{0,24})",
    re.ASCII,
)
_USUAL = re.compile(r"20\d\d-[A-Z]{4,6}-\d{6}", re.ASCII)
_WORD_FOR_KIND = {"complex": ("Complex", "A complex"), "prescribed": ("RX", "A prescribed fire")}


def read_number(text: str, year: int) -> str:
    """`2026-MTFNF-000567` from any usual spelling. `year` serves when the text has none."""
    if _USUAL.fullmatch(text):
        return text
    match = _NUMBER.fullmatch(_GAP.sub("-", text[:80].strip().upper()))
    # WFIGS has published 2026-NCNCS-NC-NCS, but with no year and no digit it is only words.
    if not match or not (match["year"] or re.search(r"\d", match["local"])):
        raise BadInput(
            f"“{shorten(text.strip(), 40)}” is not an incident number. "
            f"Write it as MT-FNF-000567 or {year}-MTFNF-000567."
        )
    local = match["local"].zfill(6) if match["local"].isdigit() else match["local"]
    return f"{match['year'] or year}-{match['state']}{match['unit']}-{local}"


def state_of(number: str) -> str:
    """The protecting unit's state, which is nearly always the incident's."""
    return number[5:7]


def read_name(text: str) -> str:
    name = " ".join(text.split())
    if sum(map(str.isalnum, name)) < SHORTEST_NAME or len(name) > LONGEST_NAME:
        raise BadInput(
            f"An incident's name has {SHORTEST_NAME} to {LONGEST_NAME} characters, "
            f"at least {SHORTEST_NAME} of them letters or digits."
        )
    return name


def name_warnings(name: str, kind: str = "wildfire") -> list[str]:
    """Advice only: a name that an incident already has elsewhere must still be usable here."""
    warnings = []
    if _has(name, "fire"):
        warnings.append("A name should not include “Fire”.")
    if re.search(r"\bdead[ -]?man", name, re.IGNORECASE):
        warnings.append("A name should not include “Deadman” or “Dead Man”.")
    if kind in _WORD_FOR_KIND:
        word, subject = _WORD_FOR_KIND[kind]
        if not _has(name, word):
            warnings.append(f"{subject} has “{word}” in its name.")
    return warnings


def _has(name: str, word: str) -> bool:
    return re.search(rf"(?<![a-z]){word}(?![a-z])", name, re.IGNORECASE) is not None
