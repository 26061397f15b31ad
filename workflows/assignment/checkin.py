"""Reads a check-in spreadsheet into assignments. A row that is unclear is left out and named."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import TypeVar

from forms.engine.errors import BadInput
from forms.engine.times import read_date
from forms.engine.wording import listed, shorten, show_day
from forms.tables import ColumnReport, fold, read_table
from workflows.assignment.details import Details, read_agency
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import (
    MAX_DAYS,
    MAX_TRAVEL_DAYS,
    Terms,
    caution,
    refusal,
    with_days_off,
)

MAX_RESOURCES = 2000
MAX_TEXT = 100
# Longer than this before day 1, and the date is more likely a slip.
_CHECKS_IN_EARLY = timedelta(days=2)

# "Check-in date" is not among the names for day 1: a resource often checks in on a travel day.
COLUMNS = {
    "name": (
        *("Name", "Resource Name", "Resource Name / Leader Name", "Resource", "Full Name"),
        *("Employee", "Employee Name"),
    ),
    "first_name": ("First Name", "First"),
    "last_name": ("Last Name", "Last", "Surname"),
    "first_day": ("First Work Day", "FWD", "Day 1", "First Day", "Start Date", "Start"),
    "last_day": ("Last Work Day", "LWD", "Last Day", "End Date", "End"),
    "days": ("Length", "Days", "Length of Assignment", "LOA", "Assignment Length", "Lng of Assign"),
    "status": ("Status", "Resource Status", "Check-in Status"),
    "released": ("Actual Release Date", "Actual Release", "Release Date"),
    "demob": ("Demob Date", "Demobilization Date"),
    "days_off": ("Days Off", "Days Off During"),
    "travel": ("Return Travel Days", "Travel Days", "Return Travel"),
    "kind": ("Kind", "Resource Kind", "Category", "Catalog"),
    "position": ("Position", "Item Code", "Kind Code", "Item Name"),
    "request": ("Request Number", "Request", "Req", "Req No", "Request No", "Order Number"),
    "agency": ("Agency", "Provider Agency"),
    "employment": ("Employment", "Employment Type", "Employment Class", "Hire Type"),
    "home_unit": ("Home Unit", "Unit ID", "Unit"),
    "supervisor": ("Home Supervisor", "Home Unit Supervisor", "Supervisor"),
    "remote": ("Remote", "Virtual"),
    "staging": ("Staging", "Preposition"),
    "out_of_area": ("Out of Area",),
}
_KINDS = {
    **dict.fromkeys(("person", "overhead", "singleresource", "o"), "person"),
    **dict.fromkeys(("crew", "crews", "handcrew", "module", "c"), "crew"),
    **dict.fromkeys(("equipment", "engine", "dozer", "tender", "watertender", "e"), "equipment"),
    **dict.fromkeys(("aircraft", "contractedaircraft", "helicopter", "a"), "aircraft"),
}
_EMPLOYMENT = {
    **dict.fromkeys(("federal", "fed"), "federal"),
    **dict.fromkeys(("state", "local", "stateorlocal", "county", "cooperator"), "state"),
    **dict.fromkeys(("ad", "casual", "adhire", "eff"), "ad"),
    **dict.fromkeys(("contractor", "contract", "vendor"), "contractor"),
    # These say only that the agency decides.
    **dict.fromkeys(("agency", "regular", "career", "seasonal", "other"), ""),
}
_AT_WORK = ("", "c", "checkedin", "p", "pendingdemob", "assigned", "active")
_RELEASED = ("d", "demobed", "demobbed", "demobilized", "released")
_NOT_HERE = {
    **dict.fromkeys(("f", "filled"), "the order is filled, but it has not checked in"),
    # Exports disagree on what the letter stands for.
    **dict.fromkeys(("r", "reassigned", "rr"), "it is reassigned or on R&R, and not at work here"),
}
_ASSUMED = {
    "travel": "return travel takes 1 day",
    "status": "every row counts as checked in",
    "agency": "the federal limits apply unless Employment says otherwise",
}
_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "x", "1"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}
_BLANKS = ("-", "--", "n/a", "na", "#n/a", "null", "none")
_REQUEST = re.compile(r"([OCEAS])-?\d+(\.\d+)?", re.IGNORECASE)
_WHOLE = re.compile(r"(\d{1,4})(?:[.,]0+)?(?: ?days?)?", re.IGNORECASE)
# Workbooks and exports give a day with a time after it.
_TIME = re.compile(r"[ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$", re.IGNORECASE)
_SLASHED = re.compile(r"(\d{1,2})[-/.]\d{1,2}(?:[-/.]\d{2,4})?")
_NUMBERED = re.compile(r"\w+ (\d+): (.*)", re.DOTALL)
# A date cell that lost its format shows the days since the spreadsheet's day 0.
_SERIAL = re.compile(r"([45]\d{4})(?:\.\d+)?")
_DAY_ZERO = date(1899, 12, 30)

T = TypeVar("T")


@dataclass(frozen=True)
class LeftOut:
    line: int
    name: str
    reason: str


@dataclass(frozen=True)
class CheckIn:
    resources: list[Details]
    left_out: list[LeftOut]
    # A sentence for each row that loads but should be checked.
    notes: list[str]
    columns: ColumnReport
    # What `LeftOut.line` counts: Line or Row.
    unit: str

    @property
    def problems(self) -> list[str]:
        """One sentence for each row left out."""
        return [
            f"{self.unit} {each.line}{f' ({each.name})' if each.name else ''}: {each.reason}"
            for each in self.left_out
        ]


def read_checkin(data: bytes | str, today: date, policy: AssignmentPolicy) -> CheckIn:
    table = read_table(data, COLUMNS, ["first_day"], _ASSUMED)
    if not table.found & {"name", "last_name"}:
        raise BadInput("There is no Name column. Add one, or First Name and Last Name.")
    if len(table.rows) > MAX_RESOURCES:
        raise BadInput(f"That is over {MAX_RESOURCES:,} rows. Load it in parts.")
    _refuse_day_first([row.cells for row in table.rows])
    assumed = list(table.columns.assumed)
    if not table.found & {"days", "last_day"}:
        standard = f"every assignment is {policy.standard_days} days"
        assumed.insert(0, f"There is no Length or Last Work Day column, so {standard}.")
    unread = filter(None, map(_NUMBERED.fullmatch, table.problems))
    left_out = [LeftOut(int(found[1]), "", found[2]) for found in unread]
    resources: list[Details] = []
    notes: list[str] = []
    seen: dict[tuple[str, str], int] = {}
    for row in table.rows:
        cells = {key: "" if cell.lower() in _BLANKS else cell for key, cell in row.cells.items()}
        if not any(cells.values()):
            continue
        name = " ".join((cells["name"] or f"{cells['first_name']} {cells['last_name']}").split())
        doubts: list[str] = []
        try:
            details = _read_row(name, cells, today, policy, doubts)
            first = seen.setdefault((fold(name), fold(details.request_number)), row.line)
            if first != row.line:
                raise BadInput(f"The same resource is on {table.unit.lower()} {first}.")
        except BadInput as error:
            left_out.append(LeftOut(row.line, shorten(name, 40), str(error)))
        else:
            resources.append(details)
            notes += [f"{shorten(name, 40)}: {doubt}" for doubt in doubts]
    left_out.sort(key=lambda each: each.line)
    return CheckIn(resources, left_out, notes, replace(table.columns, assumed=assumed), table.unit)


def _refuse_day_first(rows: list[dict[str, str]]) -> None:
    """One date like 14/7 shows that 1/7 in the same sheet may well mean 1 July."""
    for cell in (cells[key] for cells in rows for key in ("first_day", "last_day", "released")):
        if (found := _SLASHED.fullmatch(_TIME.sub("", cell[:40]))) and 12 < int(found[1]) <= 31:
            raise BadInput(
                f"The date {found[0]} has its day first, so the others may too. "
                "Write dates month first, as 7/14/2026, or as 2026-07-14."
            )


def _read_row(
    name: str, cells: dict[str, str], today: date, policy: AssignmentPolicy, doubts: list[str]
) -> Details:
    if not name:
        raise BadInput("It has no name.")
    if max(len(name), *map(len, cells.values())) > MAX_TEXT:
        raise BadInput(f"A cell is over {MAX_TEXT} characters.")
    by_request = _kind_of_request(cells["request"])
    kind, released_on = _word(cells, "kind", _KINDS) or by_request, _released_on(cells, today)
    if not cells["first_day"]:
        raise BadInput("It has no first work day.")
    first_day = read_day(cells["first_day"], today)
    days = (released_on - first_day).days + 1 if released_on else _length(cells, first_day, policy)
    travel = _whole(cells, "travel", MAX_TRAVEL_DAYS)
    days_off = [
        read_day(text, first_day) for text in re.split(r";| and |&", cells["days_off"]) if text
    ]
    # Check-in sheets often put AD where the agency goes.
    casual = fold(cells["agency"]) == "ad"
    employment = "ad" if casual else _word(cells, "employment", _EMPLOYMENT) or ""
    terms = Terms(
        first_day,
        days,
        1 if travel is None else travel,
        remote=bool(_word(cells, "remote", _YES_NO)),
        days_off=tuple(days_off) or None,
        agency="" if casual else _agency(cells["agency"], policy, doubts),
        exempt=kind == "aircraft",
        employment=employment,
    )
    terms = with_days_off(terms, today, policy)
    if refused := refusal(terms, policy, today):
        raise BadInput(refused.reason)
    doubts += filter(None, [caution(terms, policy)])
    if released_on and released_on > today:
        doubts.append(f"It is marked released, but {show_day(released_on)} has not come yet.")
    elif cells["status"] and first_day > today + _CHECKS_IN_EARLY:
        doubts.append(f"It is marked checked in, but day 1 is not until {show_day(first_day)}.")
    return Details(
        name,
        terms,
        kind,
        position=cells["position"],
        request_number=cells["request"],
        employment=employment,
        home_unit=cells["home_unit"],
        supervisor_name=cells["supervisor"],
        staging=bool(_word(cells, "staging", _YES_NO)),
        out_of_area=_word(cells, "out_of_area", _YES_NO),
        released=released_on is not None,
    )


def _released_on(cells: dict[str, str], today: date) -> date | None:
    """None for a resource still at work here. A demob date is only a plan until the status is D."""
    status, said = fold(cells["status"]), f"Status is “{cells['status']}”"
    if status in _NOT_HERE:
        raise BadInput(f"{said}: {_NOT_HERE[status]}.")
    if status in _RELEASED:
        if not (text := cells["released"] or cells["demob"] or cells["last_day"]):
            raise BadInput(f"{said}, released, but it has no release date.")
        return read_day(text, today)
    if status not in _AT_WORK:
        raise BadInput(f"{said}. Use C (checked in), P (pending demob) or D (released).")
    day = read_day(cells["released"], today) if cells["released"] else None
    if day is None or day >= today:
        return None
    if status:
        raise BadInput(f"{said}, still here, but its release date is {show_day(day)}.")
    return day


def _agency(text: str, policy: AssignmentPolicy, doubts: list[str]) -> str:
    """Agency codes are countless, and an unknown one is no reason to lose track of someone."""
    try:
        return read_agency(text, policy)
    except BadInput as error:
        doubts.append(f"{error} It is left blank.")
        return ""


def _kind_of_request(request: str) -> str:
    """O-12 is overhead, C-3 a crew, E-7 equipment, A-1 an aircraft; C-3.4 is one of the crew."""
    found = _REQUEST.fullmatch(request)
    if found and found[1].lower() == "s":
        raise BadInput(f"{request} is a supply or service, which has no assignment.")
    return _KINDS[found[1].lower()] if found and not found[2] else "person"


def _length(cells: dict[str, str], first_day: date, policy: AssignmentPolicy) -> int:
    # Exports write 0 where no length was entered.
    stated = _whole(cells, "days", MAX_DAYS) or None
    if not cells["last_day"]:
        return policy.standard_days if stated is None else stated
    last_day = read_day(cells["last_day"], first_day)
    days = (last_day - first_day).days + 1
    if stated not in (None, days):
        raise BadInput(f"The length is {stated}, but {show_day(last_day)} is day {days}.")
    if days > MAX_DAYS:
        raise BadInput(f"The last work day is over {MAX_DAYS} days after the first.")
    return days


def read_day(text: str, near: date) -> date:
    if serial := _SERIAL.fullmatch(text):
        text = (_DAY_ZERO + timedelta(days=int(serial[1]))).isoformat()
    return read_date(_TIME.sub("", text), near)


def _whole(cells: dict[str, str], key: str, most: int) -> int | None:
    if not cells[key]:
        return None
    found = _WHOLE.fullmatch(cells[key])
    if not found or int(found[1]) > most:
        raise BadInput(f"{COLUMNS[key][0]} is “{cells[key]}”. Use a whole number up to {most}.")
    return int(found[1])


def _word(cells: dict[str, str], key: str, meanings: Mapping[str, T]) -> T | None:
    if not cells[key]:
        return None
    if fold(cells[key]) not in meanings:
        first_words = {meaning: word for word, meaning in reversed(list(meanings.items()))}
        choices = listed(list(reversed(first_words.values())), "or")
        raise BadInput(f"{COLUMNS[key][0]} is “{cells[key]}”. Use {choices}.")
    return meanings[fold(cells[key])]
