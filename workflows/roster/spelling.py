"""The many ways a roster's cells are written: `divs(t)`, `Peña, José (AD)`, `vacant`."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from forms.engine.errors import BadInput
from forms.engine.wording import shorten
from forms.tables import fold
from workflows.roster import positions
from workflows.roster.entries import Employment, PositionKind

# What a cell says about its position, by the position's field names.
Marks = dict[str, Any]

MAX_CELL = 120


def _vocabulary(*meanings: tuple[Marks, str]) -> Mapping[str, Marks]:
    return {fold(word): marks for marks, words in meanings for word in words.split(", ")}


_WORDS = _vocabulary(
    ({"trainee": True}, "t, tr, trn, trne, trainee, training, in training, priority trainee"),
    ({"trainee": False}, "q, qual, qualified, fully qualified, certified"),
    (
        {"employment": Employment.AD},
        "ad, ad hire, ad employee, administratively determined, casual, casual hire, eff",
    ),
    ({"employment": Employment.CONTRACTOR}, "contractor, contract, contracted, vendor, private"),
    (
        {"employment": Employment.AGENCY},
        "agency, agency employee, employee, regular, career, permanent, seasonal, full time, "
        "fed, federal, state, county, city, tribal, local government, government, cooperator, "
        "usfs, fs, forest service, blm, nps, fws, usfws, bia, doi, usda",
    ),
    ({"kind": PositionKind.MEMBER}, "member, team member, team, core, imt"),
    ({"kind": PositionKind.SUPPORT}, "support, supporting, support personnel, support staff"),
    (
        {"kind": PositionKind.LOCAL},
        "local, local unit, local staff, local unit staff, host, host unit",
    ),
    ({"kind": PositionKind.ALTERNATE}, "alternate, alt"),
    ({"virtual": True}, "v, virtual, remote"),
    ({"deputy": True}, "deputy, dep"),
    ({"substitute": True}, "substitute, sub"),
    ({}, "primary, shared, job share, confirmed, available, active, filled, on site, na, none"),
    ({}, "other"),
)
_UNFILLED = re.compile(
    r"((fill(ed)?(on|at|upon)mob(e|ili[sz]ation)?|fom|vacant|vacancy|open|unfilled|tb[adn]"
    r"|tobe(determined|filled|named|announced|assigned)|unnamed|unassigned|na|none|x)\d*)?"
)
# These leave a position open whatever follows them, as in "Fill on Mob - from the host area".
_UNFILLED_START = re.compile(r"\W*(fill(ed)?\W*(on|at|upon)\W*mob|vacan(t|cy)\b|tb[ad]\b)", re.I)
_HEADINGS = _vocabulary(
    ({"trainee": True}, "trainee"),
    ({"kind": PositionKind.SUPPORT}, "support, supporting"),
    ({"kind": PositionKind.LOCAL}, "local, local unit, host unit"),
    ({"kind": PositionKind.ALTERNATE}, "alternate"),
    (
        {},
        "command, general, command general, cg, operation, op, air, air operation, air op, "
        "aviation, planning, plan, logistic, log, finance, finance admin, finance administration, "
        "safety, information, public information, liaison, dispatch, other, discretionary, "
        "required, qualified, primary, additional, medical, communication",
    ),
)
_HEADING_FILLER = re.compile(
    r"\b(and|section|staff|personnel|positions?|branch|members?|team|not counted|\d+)\b|s\b"
)
_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv)\.?", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Not within brackets, where a slash parts marks: `(T/AD)`.
_BETWEEN_NAMES = re.compile(r"(?:/|;(?= *\w)| & )(?![^()\[\]]*[)\]])")
_TAG = re.compile(r"</?[a-z]{1,6} ?/?>", re.IGNORECASE)
_BREAKS = re.compile(r"[\s,;/()\[\]_*\-‐-―]+")


def read_marks(text: str) -> Marks | None:
    """What `Trainee`, `AD` or `T, virtual` says; None if any of it is unknown."""
    if (whole := fold(text)) in _WORDS or is_unfilled(text):
        return dict(_WORDS.get(whole, {}))
    words = [fold(word) for word in _BREAKS.split(text) if fold(word)]
    if not all(word in _WORDS for word in words):
        return None
    return combine(*(_WORDS[word] for word in words))


def find_hire(text: str) -> Marks:
    """The AD or contractor in `USFS-AD` or `Contractor (Acme)`, whatever else is there."""
    found = (_WORDS.get(fold(word), {}).get("employment") for word in _BREAKS.split(text))
    hires = [kind for kind in found if kind in (Employment.AD, Employment.CONTRACTOR)]
    return {"employment": hires[0]} if hires else {}


def combine(*all_marks: Marks) -> Marks:
    """An AD hire of the Forest Service is an AD hire, and a local member is local."""
    defaults = (False, Employment.AGENCY, PositionKind.MEMBER)
    combined: Marks = {}
    for marks in all_marks:
        combined |= {k: v for k, v in marks.items() if k not in combined or v not in defaults}
    return combined


def is_unfilled(name: str) -> bool:
    return bool(_UNFILLED.fullmatch(fold(name)) or _UNFILLED_START.match(name))


def read_heading(text: str) -> Marks | None:
    """What a section heading says of the positions below it; None if it is no heading."""
    return _HEADINGS.get(fold(_HEADING_FILLER.sub("", text.casefold())))


def read_position(text: str) -> tuple[str, Marks]:
    """A known code where the text names one, else the text itself for the check to query."""
    text = _within_limit(text)
    if code := positions.code_for(text):
        return code, {}
    if text.endswith("t") and text[:-1] in positions.catalog():
        return text[:-1], {"trainee": True}
    words = [word for word in _BREAKS.split(text) if fold(word)]
    marks: Marks = {}
    for end in (-1, 0):
        while len(words) > 1 and not positions.code_for(" ".join(words)):
            if (word := fold(words[end])) not in _WORDS:
                break
            marks = combine(marks, _WORDS[word])
            words.pop(end)
    if code := positions.code_for(" ".join(words)):
        return code, marks
    # A title with its code beside it. Time and Cost are words of titles unless in capitals.
    codes = {word.upper() for word in words if word.isupper() or not word.istitle()}
    known = sorted(codes & positions.catalog().keys())
    if len(known) > 1:
        raise BadInput(f"{text!r} names several positions. Keep the one for this position.")
    if known:
        inner = (_WORDS.get(fold(word), {}) for word in words)
        marks = combine(marks, *(said for said in inner if said.get("trainee")))
        return "THSP-ARA" if "ARA" in codes else known[0], marks
    rest = " ".join(words)
    return rest.upper() if len(words) == 1 else rest, marks


def read_name(text: str) -> tuple[str, Marks]:
    """`First Last`, or nothing for a position still to fill."""
    text = _within_limit(text)
    marks: Marks = {}
    for note in _BRACKETED.finditer(text):
        if said := read_marks(note[1]):
            marks = combine(marks, said)
            text = text.replace(note[0], " ")
    if is_unfilled(text) or is_unfilled(_BRACKETED.sub("", text)):
        return "", marks
    parts = [part.strip() for part in text.split(",") if part.strip()]
    suffixes = [part for part in parts if _SUFFIX.fullmatch(part)]
    names = [part for part in parts if part not in suffixes]
    return " ".join(" ".join([*names[1:], *names[:1], *suffixes]).split()), marks


@cache
def _other_slashes() -> re.Pattern[str]:
    """Those that part no names: `N/A`, `c/o`, `w/ truck`, `7/14`, `Division/Group Supervisor`."""
    titles = " ".join(position.title for position in positions.catalog().values())
    in_titles = "|".join(sorted(set(re.findall(r"\w+/\w+", titles))))
    return re.compile(rf"\b(?:n/a\b|c/o\b|w/|{in_titles})|\d/\d", re.IGNORECASE)


def split_names(text: str) -> list[str]:
    """The people in one cell. An ICS-203 writes `Chief / Learner (T)` for a shared position."""
    if len(text) > 4 * MAX_CELL:
        return [text]
    text = _TAG.sub(" ", text).replace("&amp;", "&").replace("&nbsp;", " ")
    shielded = _other_slashes().sub(lambda found: found[0].replace("/", "\0"), text)
    parts = [p.replace("\0", "/").strip() for p in _BETWEEN_NAMES.split(shielded) if fold(p)]
    if len(parts) < 2:
        return [text]
    names = parts[:1]
    for part in parts[1:]:
        # In `Chief / AD` the second half is a mark, and no one's name.
        if read_marks(part):
            names[-1] += f" ({part.strip('()[]')})"
        else:
            names.append(part)
    return names


def _within_limit(text: str) -> str:
    if len(text) > MAX_CELL:
        raise BadInput(f"{shorten(text, 30)!r} is over {MAX_CELL} characters.")
    return " ".join(text.split())
