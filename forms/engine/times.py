"""Times and dates as this field types them: `1430`, `930`, `7/4 2400`, `yesterday 1600 PDT`.

dateutil reads ISO timestamps. It takes `1430` for a year, so times of day have our own grammar.
Whatever could mean two things raises `BadInput` with the choices to type.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from zoneinfo import ZoneInfo

from dateutil.parser import isoparse

from forms.engine.dates import YEARS_AHEAD, Lean, TypedDay, match_day, quoted, resolve_day, tidy
from forms.engine.errors import BadInput
from forms.engine.wording import listed, show_date, show_day

DAY = timedelta(days=1)
END_OF_DAY = time(23, 59)
# How far ahead of our clock a watch may run.
FAST_WATCH = timedelta(minutes=5)
# A watch on Eastern time is this far ahead in Alaska.
_ANOTHER_ZONE = timedelta(hours=4)
# Each US abbreviation's hours from UTC, and a place that keeps it.
_ABBREVIATIONS = {
    "ast": (-4, "America/Puerto_Rico"),
    "edt": (-4, "America/New_York"),
    "est": (-5, "America/New_York"),
    "cdt": (-5, "America/Chicago"),
    "cst": (-6, "America/Chicago"),
    "mdt": (-6, "America/Denver"),
    "mst": (-7, "America/Phoenix"),
    "pdt": (-7, "America/Los_Angeles"),
    "pst": (-8, "America/Los_Angeles"),
    "akdt": (-8, "America/Anchorage"),
    "akst": (-9, "America/Anchorage"),
    "hst": (-10, "Pacific/Honolulu"),
}
_REGIONS = {
    **dict.fromkeys(("z", "zulu", "utc", "gmt"), "UTC"),
    **dict.fromkeys(("et", "eastern"), "America/New_York"),
    **dict.fromkeys(("ct", "central"), "America/Chicago"),
    **dict.fromkeys(("mt", "mountain"), "America/Denver"),
    **dict.fromkeys(("pt", "pacific"), "America/Los_Angeles"),
}
_WORDS = {"noon": "1200", "midnight": "2400"}
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2}?)(?::?(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d{1,9})?)?)?"
    r" ?(?:(?P<half>[ap])\.?(?:m\.?)?|h|hrs?|hours)?"
    r"(?: ?(?P<zone>z|(?<= )[a-z]{2,8}|utc|[a-z]{1,2}[sd]t)| (?P<offset>[-+]\d\d(?::?\d\d)?))?",
    re.ASCII,
)
_ISO = re.compile(
    r"(\d{4}[-/]\d\d[-/]\d\d|\d{8})[t ](\d\d:?\d\d[\d:.]*) ?(z|[-+][\d:]{2,5})?", re.ASCII
)
_SPAN = re.compile(
    r"(?:(?P<hours>\d{1,3}(?:\.\d{1,2})?|an?(?= )) ?(?:h|hrs?|hours?))?(?: and)? ?"
    r"(?:(?P<minutes>\d{1,4}) ?(?:m|mins?|minutes?))?",
    re.ASCII,
)


@dataclass(frozen=True)
class _Clock:
    """Time since midnight, which is a whole day for 2400, and the zone or offset typed after it."""

    elapsed: timedelta
    zone: str


def read_date(text: str, today: date, lean: Lean = "nearest") -> date:
    """A typed day. `lean` chooses the week of a bare weekday, and the year if none is given."""
    typed = match_day(tidy(text, "a date"))
    if not typed:
        raise BadInput(f"{_unread(text, 'a date')} Type it like 7/4, Jul 4 or 2026-07-04.")
    return resolve_day(typed, today, lean)


def read_time(text: str) -> time:
    """A time of day with no day or zone, in which 2400 is 0000."""
    found = _match_clock(tidy(text, "a time"))
    if not found:
        raise BadInput(f"{_unread(text, 'a time')} Type it like 1430, 14:30 or 2:30pm.")
    clock = _read_clock(found)
    if clock.zone:
        raise BadInput("Type the local time alone, with no zone after it, like 1430.")
    return (datetime.combine(date.min, time()) + clock.elapsed).time()


def read_moment(text: str, now: datetime, zone: str, lean: Lean = "nearest") -> datetime:
    """A typed instant, in UTC. It is local to `zone` unless it names a zone of its own."""
    tidied = tidy(text, "a date and time")
    if tidied in ("now", "just now"):
        return now.astimezone(UTC)
    if (span := _from_now(tidied)) is not None:
        return now.astimezone(UTC) + span
    home = ZoneInfo(zone)
    today = now.astimezone(home).date()
    typed, clock = _split(tidied, text, today)
    if typed and not typed.is_any_week:
        days = [resolve_day(typed, today, lean)]
    else:
        # Eight days each way: 2400 and a far zone can each move an instant by a day.
        around = [today + ahead * DAY for ahead in range(-8, 9)]
        days = [day for day in around if not typed or day.weekday() == typed.weekday]

    def distance(wall: datetime) -> tuple[bool, timedelta]:
        gaps = [moment - now for moment in _readings(wall, clock.zone, home)]
        wrong_side = {"past": min(gaps) > FAST_WATCH, "future": max(gaps) < timedelta()}
        return wrong_side.get(lean, False), min(map(abs, gaps))

    walls = [datetime.combine(day, time()) + clock.elapsed for day in days]
    wall = min(walls, key=distance)
    if lean == "past":
        for later in (each for each in walls if each > wall):
            if _readings(later, clock.zone, home)[0] - now <= _ANOTHER_ZONE + FAST_WATCH:
                raise BadInput(_which_day(wall, later, now, home))
    return _instant(wall, clock.zone, home)


def read_span(text: str) -> timedelta | None:
    """`18 hrs`, `1.5h` or `5 h 20 min`. None when it is not shaped like a length of time."""
    found = _SPAN.fullmatch(tidy(text, "a length of time"))
    if not found or not (found["hours"] or found["minutes"]):
        return None
    hours = 1 if found["hours"] in ("an", "a") else float(found["hours"] or 0)
    return timedelta(hours=hours, minutes=int(found["minutes"] or 0))


@lru_cache(4096)
def at_local(day: date, time_of_day: time, zone: str) -> datetime:
    """In UTC. A time the clocks skip gives the instant they jump, and a repeated one its first."""
    wall, place = datetime.combine(day, time_of_day.replace(fold=0)), ZoneInfo(zone)
    while not _exists(wall, place):
        wall = wall.replace(second=0, microsecond=0) + timedelta(minutes=1)
    return wall.replace(tzinfo=place).astimezone(UTC)


def midnight(day: date, zone: str) -> datetime:
    """The instant at which that day begins."""
    return at_local(day, time(), zone)


def local_day(moment: datetime, zone: str) -> date:
    return moment.astimezone(ZoneInfo(zone)).date()


def _unread(text: str, what: str) -> str:
    return f"Cannot read {quoted(text)} as {what}." if text.strip() else f"This needs {what}."


def _from_now(text: str) -> timedelta | None:
    """`20 min ago` or `in 2 hours`."""
    if text.endswith(" ago") and (span := read_span(text.removesuffix(" ago"))) is not None:
        return -span
    return read_span(text.removeprefix("in ")) if text.startswith("in ") else None


def _which_day(earlier: datetime, later: datetime, now: datetime, home: ZoneInfo) -> str:
    """A past time a little ahead of now is the day before, or is from another zone's watch."""
    choices = ["“now”", f"“{show_date(earlier)} {earlier:%H%M}”"]
    elsewhere = (later.replace(tzinfo=ZoneInfo(_REGIONS[key])) for key in ("pt", "mt", "ct", "et"))
    if passed := next((each for each in elsewhere if each <= now + FAST_WATCH), None):
        choices.append(f"“{passed:%H%M %Z}” if that is your time zone")
    return f"Which day? It's only {now.astimezone(home):%H%M %Z}. Type {listed(choices, 'or')}."


def _match_clock(text: str) -> re.Match[str] | None:
    first, space, rest = text.removeprefix("12 ").partition(" ")
    return _CLOCK.fullmatch(_WORDS[first] + space + rest if first in _WORDS else text)


def _read_clock(found: re.Match[str]) -> _Clock:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second)
    half = found["half"]
    if minute > 59 or second > 59 or elapsed > DAY:
        raise BadInput(f"There is no time {quoted(found[0])}. Times run from 0000 to 2400.")
    if half and (hour == 0 if half == "p" else hour > 12):
        raise BadInput(f"{quoted(found[0])} mixes two clocks. Type it like 1430 or 2:30pm.")
    if half and hour <= 12:
        elapsed += timedelta(hours=hour % 12 + (12 if half == "p" else 0) - hour)
    elif not found["minute"]:
        choices = f"{hour:02}00 or {hour + 12}00" if 1 <= hour <= 12 else f"{hour:02}00"
        raise BadInput(f"Which time is {quoted(found[0])}? Type {choices}.")
    zone = found["zone"] or found["offset"] or ""
    return _Clock(elapsed, "" if zone == "local" else zone)


def _split(text: str, as_typed: str, today: date) -> tuple[TypedDay | None, _Clock]:
    """The day and the time, in either order."""
    if iso := _ISO.fullmatch(text):
        with suppress(ValueError, OverflowError):
            stamp = isoparse(f"{iso[1].replace('/', '-')}T{iso[2]}{iso[3] or ''}")
            elapsed = timedelta(hours=stamp.hour, minutes=stamp.minute, seconds=stamp.second)
            return TypedDay(stamp.month, stamp.day, stamp.year), _Clock(elapsed, f"{stamp:%z}")
    words = text.split()
    cuts = [
        (" ".join(words[:at]).removesuffix(" -"), " ".join(words[at:]))
        for at in range(len(words) - 1, 0, -1)
    ]
    readings = [
        (day, found)
        for day_text, clock_text in cuts + [(right, left) for left, right in cuts]
        if (day := match_day(day_text)) and (found := _match_clock(clock_text))
    ]
    if (alone := match_day(text)) and not (readings and _is_a_time(alone.year, today)):
        colon = " If that number is the time, put a colon in it." if readings else ""
        example = quoted(f"{as_typed} 1430")
        raise BadInput(f"What time? Add it after the day, as in {example}.{colon}")
    if readings:
        # In `4 Jul 12 noon` the 12 is no year.
        day, found = max(readings, key=lambda pair: (bool(pair[1]["minute"]), not pair[0].year))
        if "midnight" in words:
            raise BadInput("Which midnight? Type 0000 for the start of that day, 2400 for its end.")
        return day, _read_clock(found)
    if bare := _match_clock(text):
        return None, _read_clock(bare)
    raise BadInput(
        f"{_unread(as_typed, 'a date and time')} Type it like 1430, yesterday 1600 or 7/4 0900."
    )


def _is_a_time(last_number: int | None, today: date) -> bool:
    """`4 Jul 2000` and `4 Jul 1437` end in a time. `4 Jul 2024` may well end in a year."""
    if last_number is None or abs(last_number - today.year) <= 1:
        return False
    return last_number % 5 == 0 or abs(last_number - today.year) > YEARS_AHEAD


def _exists(wall: datetime, place: ZoneInfo) -> bool:
    return wall.replace(tzinfo=place).astimezone(UTC).astimezone(place).replace(tzinfo=None) == wall


def _both_folds(wall: datetime, place: ZoneInfo) -> list[datetime]:
    return [wall.replace(tzinfo=place, fold=fold) for fold in (0, 1)]


def _place(suffix: str, home: ZoneInfo) -> ZoneInfo:
    return ZoneInfo(_REGIONS[suffix]) if suffix in _REGIONS else home


def _named(wall: datetime, suffix: str, place: ZoneInfo) -> list[datetime]:
    """The readings of a wall time at which the place's clocks go by that abbreviation."""
    folds = _both_folds(wall, place) if _exists(wall, place) else []
    return [local for local in folds if f"{local:%Z}".lower() == suffix]


def _readings(wall: datetime, suffix: str, home: ZoneInfo) -> list[datetime]:
    """Each instant that a wall time could be, in UTC, before any doubt is raised."""
    if not suffix or suffix in _REGIONS:
        found = _both_folds(wall, _place(suffix, home))
    elif own := _named(wall, suffix, home):
        found = own
    elif suffix in _ABBREVIATIONS:
        found = [wall.replace(tzinfo=timezone(timedelta(hours=_ABBREVIATIONS[suffix][0])))]
    elif offset := re.fullmatch(r"([-+])(0\d|1[0-4]):?([0-5]\d)?", suffix):
        span = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        found = [wall.replace(tzinfo=timezone(-span if offset[1] == "-" else span))]
    else:
        raise BadInput(
            f"{quoted(suffix.upper())} is not a time zone we know. "
            "Use one like MDT, PST or UTC, or leave it off for local time."
        )
    return sorted({local.astimezone(UTC) for local in found})


def _instant(wall: datetime, suffix: str, home: ZoneInfo) -> datetime:
    """The one instant that a wall time is, or the question to ask about it."""
    readings = _readings(wall, suffix, home)
    place, day = _place(suffix, home), show_day(wall.date())
    if len(readings) > 1:
        first, second = (f"{moment.astimezone(place):%H%M %Z}" for moment in readings)
        if _exists(wall, place):
            raise BadInput(
                f"{wall:%H%M} comes twice on {day}, as the clocks go back. "
                f"Type {first} for the first or {second} for the second."
            )
        raise BadInput(
            f"There is no {wall:%H%M} on {day}, as the clocks go forward. Type {first} or {second}."
        )
    if suffix in _ABBREVIATIONS and not _named(wall, suffix, home):
        # "MST" in July may be Arizona's time or a habit of speech, and they are an hour apart.
        at_home = wall.replace(tzinfo=home).strftime("%Z").lower()
        keeper = home if at_home[:-2] == suffix[:-2] else ZoneInfo(_ABBREVIATIONS[suffix][1])
        if not _named(wall, suffix, keeper):
            exact = readings[0].astimezone(keeper)
            raise BadInput(
                f"The clocks are on {exact:%Z} on {day}, not {suffix.upper()}. Type "
                f"{wall:%H%M} {exact:%Z}, or {exact:%H%M %Z} if you do mean {suffix.upper()}."
            )
    return readings[0]
