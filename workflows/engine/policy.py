"""Policy data in layers: `national`, an area, a unit's own TOML file, and the settings in Slack.

Each area is a folder of `workflows/policy`, with a file or a folder of files for each section.
A workflow declares the shape of its section as a `PolicySection` and reads it with
`policy[ItsSection]`.
"""

import hashlib
import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from datetime import date, time
from functools import cache
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar, cast
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from forms.engine.errors import BadInput
from forms.engine.wording import listed, shorten

NATIONAL = "national"
MAX_FILE_BYTES = 1_000_000
_FOLDER = Path(__file__).parent.parent / "policy"

Table = dict[str, Any]


class WrongSetting(BadInput):
    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"Policy setting {_one_line(key)}: {_one_line(cause)}.")
        self.key, self.cause = key, _one_line(cause).removeprefix("Value error, ")


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name!r} is not a time zone such as America/Denver") from None
    return name


Zone = Annotated[str, AfterValidator(_known_zone)]


class Entry(BaseModel):
    """A table inside a section. A misspelt key is an error, never a silent default."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class PolicySection(Entry):
    """A top-level table: `class Ics209Policy(PolicySection): section = "ics209"`."""

    section: ClassVar[str]


S = TypeVar("S", bound=PolicySection)


class Policy:
    def __init__(self, area: str, data: Table, own: Table | None = None) -> None:
        self.area = area
        self._data = data
        # What the center has laid over its area's rules.
        self.own = own or {}
        self._read: dict[str, PolicySection] = {}
        self._latest: tuple[Table, Policy] = ({}, self)

    def __getitem__(self, shape: type[S]) -> S:
        name = shape.section
        if name not in self._read:
            try:
                self._read[name] = shape.model_validate(self._data[name])
            except ValidationError as error:
                # A misspelt key is also a missing one, and the spelling is what to fix.
                first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
                key = ".".join(str(part) for part in (name, *first["loc"]))
                cause = "no such setting" if first["type"] == "extra_forbidden" else first["msg"]
                raise WrongSetting(key, cause) from None
        return cast(S, self._read[name])

    def with_settings(self, settings: Mapping[str, Any]) -> "Policy":
        """Under what admins have set in Slack, by dotted key. Every act asks, so it is kept."""
        known, policy = self._latest
        if known != settings:
            policy = _WithSettings(self, settings) if settings else self
            self._latest = (dict(settings), policy)
        return policy

    def get(self, key: str) -> Any:
        """The value at a dotted key as it was written, or None."""
        value: Any = self._data
        for part in key.split("."):
            value = value.get(part) if isinstance(value, dict) else None
        return value

    def as_written(self) -> "Policy":
        """A copy that raises for a setting that is wrong, where this one would pass over it."""
        return Policy(self.area, self._data, self.own)

    @property
    def digest(self) -> str:
        """Changes with any value, and not with comments or layout."""
        values = json.dumps([self.area, self._data], sort_keys=True, default=str)
        return hashlib.sha256(values.encode()).hexdigest()

    def check(self, sections: Iterable[type[PolicySection]]) -> None:
        """Read every section now, so that a mistake stops the start and not a night's reminder."""
        for shape in sections:
            self[shape]


class _WithSettings(Policy):
    """The files can change under a stored setting, and that must not stop a night's reminder."""

    def __init__(self, files: Policy, settings: Mapping[str, Any]) -> None:
        above: Table = {}
        for key, value in settings.items():
            # A request that has left the unit's file leaves its switch behind.
            if isinstance(files.get(key.rpartition(".")[0]), dict):
                is_time = isinstance(files.get(key), time)
                above = _layer(above, _nested(key, time.fromisoformat(value) if is_time else value))
        super().__init__(files.area, _layer(files._data, above), _layer(files.own, above))
        self._files = files

    def __getitem__(self, shape: type[S]) -> S:
        try:
            return super().__getitem__(shape)
        except BadInput:
            return cast(S, self._read.setdefault(shape.section, self._files[shape]))


def _nested(key: str, value: object) -> Table:
    first, _, rest = key.partition(".")
    return {first: _nested(rest, value) if rest else value}


def areas() -> list[str]:
    found = {file.parent.name for file in _FOLDER.glob("*/*.toml")}
    return [NATIONAL, *sorted(found - {NATIONAL})]


def load(area: str = NATIONAL, unit_file: Path | None = None) -> Policy:
    if area not in areas():
        raise BadInput(f"There is no area {area!r}. Use {listed(areas(), 'or')}.")
    data = _layer(_read_area(NATIONAL), _read_area(area) if area != NATIONAL else {})
    own: Table = {}
    if unit_file:
        own = _read_unit_file(unit_file)
        if unknown := sorted(own.keys() - data.keys()):
            raise BadInput(
                f"{unit_file.name} has a section [{_one_line(unknown[0])}] that mobdesk does not "
                f"know. The sections are {listed(sorted(data))}."
            )
        _require_like_kinds(data, own)
        data = _layer(data, own)
    return Policy(area, data, own)


@cache
def _read_area(area: str) -> Table:
    data: Table = {}
    for file in sorted((_FOLDER / area).rglob("*.toml")):
        section = file.relative_to(_FOLDER / area).parts[0].removesuffix(".toml")
        data = _layer(data, {section: tomllib.loads(file.read_text(encoding="utf-8"))})
    return data


def _read_unit_file(file: Path) -> Table:
    try:
        with file.open("rb") as stream:
            raw = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise BadInput(f"Cannot read the policy file {file}: {error.strerror}.") from None
    if len(raw) > MAX_FILE_BYTES:
        raise BadInput(f"{file.name} is over 1 MB, the limit for a policy file.")
    try:
        # Notepad's "Unicode" is UTF-16 with a byte-order mark.
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError:
        raise BadInput(f"{file.name} is not UTF-8 text. Save it again as UTF-8.") from None
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{file.name} is not valid TOML: {error}.") from None


def _require_like_kinds(below: Table, above: Table, path: str = "") -> None:
    """Pydantic would read 2200 as that many seconds past midnight, and true as 1."""
    for key in sorted(below.keys() & above.keys()):
        old, new = below[key], above[key]
        if isinstance(old, dict) and isinstance(new, dict):
            _require_like_kinds(old, new, f"{path}{key}.")
        elif isinstance(old, time) and not re.fullmatch(r"\d\d:\d\d(:\d\d)?", str(new)):
            raise WrongSetting(path + key, "write a time of day as 22:00:00")
        elif isinstance(old, date) and isinstance(new, int | float):
            raise WrongSetting(path + key, "write a date as 2026-07-01")
        elif isinstance(new, bool) and not isinstance(old, bool):
            raise WrongSetting(path + key, "it cannot be true or false")


def _one_line(text: str) -> str:
    return shorten(" ".join(text.split()), 200)


def _layer(below: Table, above: Table) -> Table:
    """Tables merge key by key. Any other value, a list included, replaces the one below."""
    merged = dict(below)
    for key, value in above.items():
        both_tables = isinstance(value, dict) and isinstance(below.get(key), dict)
        merged[key] = _layer(below[key], value) if both_tables else value
    return merged
