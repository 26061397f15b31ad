"""Reads a check-in spreadsheet into assignments. A row that is unclear is left out and named."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TypeVar

from forms.engine.errors import BadInput
from forms.engine.times import read_date
from forms.engine.wording import listed, shorten, show_day
from forms.tables import fold, read_table
from workflows.assignment.details import Details, read_agency
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import MAX_DAYS, MAX_TRAVEL_DAYS, Terms, refusal

MAX_RESOURCES = 2000
MAX_TEXT = 100

# "Check-in date" is not among the names for day 1: a resource often checks in on a travel day.
COLUMNS = {
    "name": ("Name", "Resource Name", "Resource", "Full Name", "Employee", "Employee Name"),
    "first_name": ("First Name", "First"),
    "last_name": ("Last Name", "Last", "Surname"),
    "first_day": ("First Work Day", "FWD", "Day 1", "First Day", "Start Date", "Start"),
    "last_day": ("Last Work Day", "LWD", "Last Day", "End Date", "End"),
    "days": ("Length", "Days", "Length of Assignment", "LOA", "Assignment Length"),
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
    **dict.fromkeys(("agency", "regular", "career", "seasonal"), ""),
}
_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "x", "1"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}
_BLANKS = ("-", "--", "n/a", "na", "#n/a", "null", "none")
_REQUEST = re.compile(r"([OCEA])-?\d+(\.\d+)?", re.IGNORECASE)
_WHOLE = re.compile(r"(\d{1,4})(?:[.,]0+)?(?: ?days?)?", re.IGNORECASE)
# Workbooks and exports give a day with a time after it.
_TIME = re.compile(r"[ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?$", re.IGNORECASE)
_SLASHED = re.compile(r"(\d{1,2})[-/.]\d{1,2}(?:[-/.]\d{2,4})?")
# A date cell that lost its format shows the days since the spreadsheet's day 0.
_SERIAL = re.compile(r"([45]\d{4})(?:\.\d+)?")
_DAY_ZERO = date(1899, 12, 30)

T = TypeVar("T")


@dataclass(frozen=True)
class CheckIn:
    resources: list[Details]
    # One sentence for each row left out.
    problems: list[str]


def read_checkin(data: bytes | str, today: date, policy: AssignmentPolicy) -> CheckIn:
    table = read_table(data, COLUMNS, required=["first_day"])
    if not table.found & {"name", "last_name"}:
        raise BadInput("There is no Name column. Add one, or First Name and Last Name.")
    if len(table.rows) > MAX_RESOURCES:
        raise BadInput(f"That is over {MAX_RESOURCES:,} rows. Load it in parts.")
    _refuse_day_first([row.cells for row in table.rows])
    resources: list[Details] = []
    problems = list(table.problems)
    seen: dict[tuple[str, str], int] = {}
    for row in table.rows:
        cells = {key: "" if cell.lower() in _BLANKS else cell for key, cell in row.cells.items()}
        if not any(cells.values()):
            continue
        name = " ".join((cells["name"] or f"{cells['first_name']} {cells['last_name']}").split())
        try:
            details = _read_row(name, cells, today, policy)
            first = seen.setdefault((fold(name), fold(details.request_number)), row.line)
            if first != row.line:
                raise BadInput(f"The same resource is on {table.unit.lower()} {first}.")
            resources.append(details)
        except BadInput as error:
            who = f" ({shorten(name, 40)})" if name else ""
            problems.append(f"{table.unit} {row.line}{who}: {error}")
    return CheckIn(resources, problems)


def _refuse_day_first(rows: list[dict[str, str]]) -> None:
    """One date like 14/7 shows that 1/7 in the same sheet may well mean 1 July."""
    for cell in (cells[key] for cells in rows for key in ("first_day", "last_day")):
        if (found := _SLASHED.fullmatch(_TIME.sub("", cell[:40]))) and 12 < int(found[1]) <= 31:
            raise BadInput(
                f"The date {found[0]} has its day first, so the others may too. "
                "Write dates month first, as 7/14/2026, or as 2026-07-14."
            )


def _read_row(name: str, cells: dict[str, str], today: date, policy: AssignmentPolicy) -> Details:
    if not name:
        raise BadInput("It has no name.")
    if max(len(name), *map(len, cells.values())) > MAX_TEXT:
        raise BadInput(f"A cell is over {MAX_TEXT} characters.")
    if not cells["first_day"]:
        raise BadInput("It has no first work day.")
    kind = _word(cells, "kind", _KINDS) or _kind_of_request(cells["request"])
    first_day = _day(cells["first_day"], today)
    days = _length(cells, first_day, policy)
    travel = _whole(cells, "travel", MAX_TRAVEL_DAYS)
    days_off = [_day(text, first_day) for text in re.split(r";| and |&", cells["days_off"]) if text]
    # Check-in sheets often put AD where the agency goes.
    casual = fold(cells["agency"]) == "ad"
    terms = Terms(
        first_day,
        days,
        1 if travel is None else travel,
        remote=bool(_word(cells, "remote", _YES_NO)),
        days_off=tuple(days_off) or None,
        agency="" if casual else read_agency(cells["agency"], policy),
        exempt=kind == "aircraft",
    )
    if refused := refusal(terms, policy):
        raise BadInput(refused.reason)
    return Details(
        name,
        terms,
        kind,
        position=cells["position"],
        request_number=cells["request"],
        employment="ad" if casual else _word(cells, "employment", _EMPLOYMENT) or "",
        home_unit=cells["home_unit"],
        supervisor_name=cells["supervisor"],
        staging=bool(_word(cells, "staging", _YES_NO)),
        out_of_area=_word(cells, "out_of_area", _YES_NO),
    )


def _kind_of_request(request: str) -> str:
    """O-12 is overhead, C-3 a crew, E-7 equipment, A-1 an aircraft; C-3.4 is one of the crew."""
    found = _REQUEST.fullmatch(request)
    return _KINDS[found[1].lower()] if found and not found[2] else "person"


def _length(cells: dict[str, str], first_day: date, policy: AssignmentPolicy) -> int:
    stated = _whole(cells, "days", MAX_DAYS)
    if not cells["last_day"]:
        return policy.standard_days if stated is None else stated
    last_day = _day(cells["last_day"], first_day)
    days = (last_day - first_day).days + 1
    if stated not in (None, days):
        raise BadInput(f"The length is {stated}, but {show_day(last_day)} is day {days}.")
    if days > MAX_DAYS:
        raise BadInput(f"The last work day is over {MAX_DAYS} days after the first.")
    return days


def _day(text: str, near: date) -> date:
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
