"""Reads the people a duty officer types or pastes for a crew, one to a line."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from forms.engine.errors import BadInput
from forms.engine.wording import count, shorten

MAX_CHARACTERS = 3000
MAX_NAME = 60
MAX_SEASONS = 60
LIGHTEST_BODY, HEAVIEST_BODY = 70, 450
EXAMPLE = "First Last, F, 4, FFT1 FAL2, 150, 42, 18"
ORDER = "name, gender, seasons, positions, body weight, pack, web gear"

_MOST_ERRORS_SHOWN = 10
_GENDERS = {"f": "F", "female": "F", "m": "M", "male": "M", "x": "X"}
_SPELLINGS = {
    "CRWB": "crwb|crew ?boss",
    "FFT1": "fft-?1|squad ?boss",
    "ICT5": "ict-?5",
    "FAL1": "fal-?1",
    "FAL2": "fal-?2",
    "FAL3": "fal-?3",
    "Sawyer": "sawyer",
    "FFT2": "fft-?2|fftr|firefighter",
}
_TRAINEE = r"(?P<trainee>[ -]*(?:\(t\)|trainee|t\b))?"
_POSITION = re.compile(rf"\b(?:{'|'.join(_SPELLINGS.values())}){_TRAINEE}(?!\w)", re.I)
# These are nobody's name, so they need no comma before them.
_CODE = re.compile(r"[ (:-]+(?=(?:crwb|(?:fft|ict|fal)-?[0-9]|(?:crew|squad) ?boss))", re.I)
_NUMBER = re.compile(r"([0-9]{1,4}(?:\.[0-9]{1,2})?) ?(?:lbs?\.?|pounds|seasons?)?", re.I)
_BULLET = re.compile(r"^\s*(?:[0-9]{1,2}(?:[.)]\s|[,;\t])|[-*•]\s)")
_SUFFIX = re.compile(r"(?:jr|sr|ii|iii|iv)\.?", re.I)
_NOT_GIVEN = re.compile(r"-+|\?+|n/a|tbd", re.I)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")
# Seasons, and the weights.
_Figures = tuple[int | None, list[int | None]]


@dataclass(frozen=True)
class Member:
    """Only the name is needed. The rest can follow."""

    name: str
    gender: str = ""
    seasons: int | None = None
    positions: tuple[str, ...] = ()
    # In pounds.
    body: int | None = None
    pack: int | None = None
    web_gear: int | None = None

    @property
    def key(self) -> str:
        return self.name.casefold()


def read_members(text: str) -> list[Member]:
    """Raises `BadInput` that names every bad line."""
    if len(text) > MAX_CHARACTERS:
        raise BadInput(f"The list is over {MAX_CHARACTERS:,} characters. Give one line a person.")
    members: list[Member] = []
    errors: list[str] = []
    lines = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text)).splitlines()
    for number, line in enumerate(lines, start=1):
        cells = _cells(line)
        if not any(cells):
            continue
        try:
            if _is_header(cells):
                _check_header(cells, members)
                continue
            member = _member(cells)
            if any(other.key == member.key for other in members):
                raise BadInput("listed twice. Add an initial if they are two people.")
            members.append(member)
        except BadInput as error:
            errors.append(f"Line {number} ({shorten(cells[0], 20)}): {error}")
    if len(errors) > _MOST_ERRORS_SHOWN:
        more = count(len(errors) - _MOST_ERRORS_SHOWN, "more line")
        errors[_MOST_ERRORS_SHOWN:] = [f"And {more}."]
    if errors:
        raise BadInput("\n".join(errors))
    return members


def read_stored(text: str) -> list[Member]:
    """Lines that release 0.1.0 accepted. One that we would now question is kept as a name."""
    members = []
    for line in text.splitlines():
        try:
            members += read_members(line)
        except BadInput:
            members.append(Member(line.strip()))
    return members


def read_positions(text: str) -> tuple[str, ...]:
    if unknown := re.findall(r"\b(?!and\b)\w+", _POSITION.sub(" ", text).lower()):
        raise BadInput(
            f"{shorten(unknown[0], 20)!r} is not a position or a weight in pounds. "
            "Use CRWB, FFT1, FFT2, ICT5 or FAL1 to FAL3, with (T) for a trainee."
        )
    held = (
        f"{code}(T)" if found["trainee"] else code
        for code, spelling in _SPELLINGS.items()
        for found in re.finditer(rf"\b(?:{spelling}){_TRAINEE}(?!\w)", text, re.I)
    )
    return tuple(dict.fromkeys(held))


def _cells(line: str) -> list[str]:
    """From the first that holds anything. Later blanks keep their places."""
    split = re.split(r"[,;\t|]", _BULLET.sub("", line))
    cells = [" ".join(cell.split()).strip('"“” ') for cell in split]
    cells = ["" if _NOT_GIVEN.fullmatch(cell) else cell for cell in cells]
    return cells[next((at for at, cell in enumerate(cells) if cell), 0) :]


def _is_header(cells: Sequence[str]) -> bool:
    named = any(cell.lower().rstrip(":") in ("name", "names", "full name") for cell in cells[:2])
    return named and not any(map(_is_number, cells))


def _check_header(cells: Sequence[str], above: Sequence[Member]) -> None:
    if any(member == Member(member.name) for member in above):
        raise BadInput("is what's above this heading a title? Delete the title or the heading.")
    found = re.findall("body|pack|web", " ".join(cells).lower())
    if found != ["body", "pack", "web"][: len(found)] and found != ["pack", "web"]:
        raise BadInput("put the weights in this order: body, pack, web gear.")


def _member(cells: list[str]) -> Member:
    first, *unseparated = _CODE.split(cells[0], maxsplit=1)
    cells = [first, *unseparated, *cells[1:]]
    end = _end_of_name(cells)
    name, details = ", ".join(filter(None, cells[:end])), cells[end:]
    genders = [_GENDERS[cell.lower()] for cell in details if cell.lower() in _GENDERS]
    words = [cell for cell in details if cell.lower() not in _GENDERS and not _is_number(cell)]
    seasons, weights = _in_columns(details) or _in_order(details)
    errors = [*_name_errors(name, alone=not any(details)), *_weight_errors(weights)]
    if len(genders) > 1:
        errors.append("give one gender: F, M or X.")
    try:
        positions = read_positions(" ".join(words))
    except BadInput as error:
        only_words = (
            not (genders or weights or _POSITION.search(" ".join(words))) and seasons is None
        )
        names = " If it's another person, put them on their own line." if only_words else ""
        errors.append(f"{error}{names}")
    if errors:
        raise BadInput(" Also, ".join(errors))
    return Member(name, "".join(genders), seasons, positions, *weights)


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _end_of_name(cells: Sequence[str]) -> int:
    """A name may hold commas: "Last, First, Jr."."""
    filled = [at for at, cell in enumerate(cells) if cell][1:]
    for at, following in pairwise(filled):
        if _CODE.match(f" {cells[at]}") or _is_number(cells[at]):
            break
        if cells[at].lower() in _GENDERS and _is_number(cells[following]):
            return at
    end = 1
    if len(cells) > 1 and " " not in cells[0] and cells[1] and not _is_detail(cells[1]):
        end = 2
    return end + 1 if len(cells) > end and _SUFFIX.fullmatch(cells[end]) else end


def _is_detail(cell: str) -> bool:
    return bool(cell.lower() in _GENDERS or _POSITION.match(cell) or re.search("[0-9]", cell))


def _number(cell: str) -> int | None:
    """Rounded up, so that 45.2 lb is over a limit of 45."""
    found = _NUMBER.fullmatch(cell)
    return math.ceil(float(found[1])) if found else None


def _in_columns(details: Sequence[str]) -> _Figures | None:
    """Seasons and weights from a spreadsheet's row, where a blank holds its column."""
    numbers = [_number(cell) for cell in details]
    if len(details) < 6 or any(details[6:]) or (numbers[0], numbers[2]) != (None, None):
        return None
    if any(details[at] and numbers[at] is None for at in (1, 3, 4, 5)):
        return None
    return (numbers[1], numbers[3:6]) if (numbers[1] or 0) <= MAX_SEASONS else None


def _in_order(details: Sequence[str]) -> _Figures:
    """The first number is the seasons, unless it can only be a weight."""
    cells = [cell for cell in details if _is_number(cell)]
    numbers = [_number(cell) for cell in cells]
    if not cells or re.search("lb|pound", cells[0], re.I) or (numbers[0] or 0) > MAX_SEASONS:
        return None, numbers
    return numbers[0], numbers[1:]


def _name_errors(name: str, *, alone: bool) -> Iterator[str]:
    if len(name) > MAX_NAME:
        yield f"the name is over {MAX_NAME} characters."
    elif name.lower() in _GENDERS or _CODE.match(f" {name}") or not re.search(r"[^\W\d]", name):
        yield "start with the person's name."
    elif alone and re.search(r" [fmx] [0-9]|[0-9] [0-9]| [0-9]{3}\b", name, re.I):
        yield f"put commas between the details, as in: {EXAMPLE}"
    elif alone and re.search(" (?:and|&) ", name):
        yield "put each person on their own line."
    elif name.lower().rstrip(":") in ("total", "totals"):
        yield "delete this line of totals."


def _weight_errors(weights: Sequence[int | None]) -> Iterator[str]:
    if weights and weights[0] is not None and not LIGHTEST_BODY <= weights[0] <= HEAVIEST_BODY:
        yield f"{weights[0]} lb is not a body weight. The order is body, pack, web gear."
    elif len(weights) not in (0, 1, 3):
        yield "give all three weights (body, pack, web gear), or only the body weight."
