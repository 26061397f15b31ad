"""Reads the people a duty officer types or pastes for a crew, one to a line."""

import math
import re
import unicodedata
from dataclasses import dataclass

from forms.engine.errors import BadInput
from forms.engine.wording import shorten

MAX_CHARACTERS = 3000
MAX_NAME = 60
PATTERN = "Name, gender, seasons, positions, body weight, pack, web gear"
EXAMPLE = "First Last, F, 4, FFT1 ICT5 sawyer, 150, 42, 18"

_GENDERS = {"f": "F", "female": "F", "m": "M", "male": "M", "x": "X"}
_POSITIONS = {
    "CRWB(T)": r"(?:crwb|crew boss)[ -]*(?:\(t\)|trainee|t\b)",
    "CRWB": r"crwb|crew boss",
    # A trainee squad boss, ICT5 or sawyer does not meet the need for a qualified one.
    "FFT2": r"(?:fft1|squad boss|ict5|sawyer|fal[123])[ -]*(?:\(t\)|trainee|t\b)"
    r"|fft2|fftr|firefighter|fal3",
    "FFT1": r"fft1|squad boss",
    "ICT5": r"ict5",
    "Sawyer": r"sawyer|fal[12]",
}
_NUMBER = re.compile(r"([0-9]{1,4}(?:\.[0-9]{1,2})?) ?(?:lbs?\.?|pounds|seasons?)?")


@dataclass(frozen=True)
class Member:
    name: str
    gender: str
    seasons: int
    positions: tuple[str, ...]
    # In pounds: all three, or none when they are still to be weighed.
    body: int | None = None
    pack: int | None = None
    web_gear: int | None = None


def read_members(text: str) -> list[Member]:
    if len(text) > MAX_CHARACTERS:
        raise BadInput(f"The list is over {MAX_CHARACTERS:,} characters. Give one line a person.")
    members: list[Member] = []
    for number, line in enumerate(unicodedata.normalize("NFKC", text).splitlines(), start=1):
        cells = [" ".join(cell.split()).strip('"') for cell in re.split(r"[,;\t]", line)]
        if not any(cells):
            continue
        try:
            member = _member([cell for cell in cells if cell])
            if any(other.name.casefold() == member.name.casefold() for other in members):
                raise BadInput("this name is listed twice. Add an initial if they are two people.")
        except BadInput as error:
            raise BadInput(f"Line {number} ({shorten(line.strip(), 30)}): {error}") from None
        members.append(member)
    return members


def _member(cells: list[str]) -> Member:
    # A name may hold commas ("Last, First, Jr."), so it runs up to the gender and seasons.
    for at in range(1, len(cells) - 1):
        if cells[at].lower() in _GENDERS and _NUMBER.fullmatch(cells[at + 1].lower()):
            break
    else:
        raise BadInput(f"start with the name, gender (F, M or X) and seasons, as in: {EXAMPLE}")
    name = ", ".join(cells[:at])
    if len(name) > MAX_NAME:
        raise BadInput(f"the name is over {MAX_NAME} characters.")
    numbers: list[int] = []
    words = []
    for cell in cells[at + 1 :]:
        if found := _NUMBER.fullmatch(cell.lower()):
            # Rounded up, so that 45.2 lb is over a limit of 45.
            numbers.append(math.ceil(float(found[1])))
        else:
            words.append(cell)
    seasons, *weights = numbers
    if seasons > 60:
        raise BadInput(f"{seasons} seasons looks like a weight. Seasons come after the gender.")
    if len(weights) not in (0, 3):
        raise BadInput("give three weights in pounds (body, pack, web gear), or none yet.")
    if weights and not 70 <= weights[0] <= 450:
        raise BadInput(f"{weights[0]} lb is not a body weight. The order is body, pack, web gear.")
    gender = _GENDERS[cells[at].lower()]
    return Member(name, gender, seasons, _positions(" ".join(words)), *weights)


def _positions(text: str) -> tuple[str, ...]:
    rest, held = text.lower(), []
    for position, pattern in _POSITIONS.items():
        rest, found = re.subn(rf"\b(?:{pattern})(?!\w)", " ", rest)
        if found:
            held.append(position)
    if unknown := re.findall(r"\b(?!and\b)\w+", rest):
        raise BadInput(
            f"{shorten(unknown[0], 20)!r} is not a position or a weight in pounds. "
            "The positions are CRWB, CRWB(T), FFT1, ICT5, sawyer and FFT2."
        )
    return tuple(held) or ("FFT2",)
