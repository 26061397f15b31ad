"""A roster from the spreadsheet that a team keeps, and back again."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from forms.documents.sheets import unguard, write_csv
from forms.engine.errors import BadInput
from forms.engine.wording import count, shorten
from forms.tables import Table, TableRow, fold, read_table
from workflows.roster import positions, spelling
from workflows.roster.entries import (
    MAX_ENTRIES,
    OPEN,
    Employment,
    PositionKind,
    RosterEntries,
    RosterEntry,
    by_section,
)
from workflows.roster.spelling import Marks

MAX_BYTES = 5 * 1024 * 1024
_MOST_PROBLEMS = 5
_COLUMNS = {
    key: names.split(", ")
    for key, names in {
        "position": "Position, Position Code, Pos Code, Pos, Code, Mnemonic, ICS Position, "
        "IMT Position, Team Position, NWCG Position, NWCG Code, Assigned Position, Job Code, "
        "Item Code, Catalog Item, Role, Position Title, Qualification, Qual, Title, Job",
        "name": "Name, Full Name, Name Last First, Last First, Member Name, Employee Name, "
        "Resource Name, Team Member, Member, Employee, Person, Personnel, Responder, Resource, "
        "Individual, Incumbent, Filled By, Assigned To",
        "first": "First Name, First, Given Name",
        "last": "Last Name, Last, Surname, Family Name",
        "status": "Status, Qual Status, Qualification Status, Q/T, T/Q, Qualified/Trainee, "
        "Trainee/Qualified, Qualified or Trainee, Position Status",
        "trainee": "Trainee, Trainee Status, Trainee Y/N, Is Trainee, T",
        "qualified": "Qualified, Qualified Y/N",
        "employment": "Employment, Employment Type, Employment Status, Employment Class, "
        "Employee Type, Emp Type, Hire Type, Hire, Agency/AD, Employer",
        "ad": "AD, AD Y/N, AD Hire",
        "agency": "Agency, Home Agency, Affiliation, Organization",
        "kind": "Kind, Member Type, Roster Type, Position Type, Category, Type",
        "virtual": "Virtual, Virtual Y/N, Remote, Virtual/On-site, On-site/Virtual",
        "substitute": "Substitute, Substitute Y/N",
        "home_unit": "Home Unit, Unit, Unit ID, Home Unit ID",
        "holds": "Qualifications, Quals, Other Qualifications, Other Quals, Red Card",
        "qualification": "Qualification, Qual",
        "request": "Request #, Request Number, Request No, Req #",
        "notes": "Notes, Note, Remarks, Comments",
    }.items()
}
_ASSUMED = {"status": "each person is qualified unless marked as a trainee"}
_YES = {"y", "yes", "x", "true", "1"}
_NO = {"", "n", "no", "false", "0", "na", "onsite", "inperson"}
# In a check-in export, Status says where someone is, and not whether they are qualified.
_PRESENT = {"c", "checkedin", "f", "filled", "p", "pending", "pendingdemob"}
_GONE = {"d", "demob", "demobed", "demobilized", "released", "r", "reassigned"}
_TICKS = ("✓", "✔", "☑")
_TOTAL = re.compile(r"(grand |sub ?)?totals?\b", re.IGNORECASE)
_LIST_MARK = re.compile(r"^\s*(\d+[.)]?|[-•*])[\s,;]+")
_LOOSE_CELLS = re.compile(r"[\t;|,:]| [-–—] ")


@dataclass(frozen=True)
class RosterSheet:
    entries: RosterEntries
    # Rows that were left out, and cells that were passed over.
    warnings: tuple[str, ...]
    columns: Sequence[str] = ()


def read_roster(data: bytes | str) -> RosterSheet:
    """A file, or pasted rows. A row that cannot be read refuses it all, lest the count be wrong."""
    if len(data) > MAX_BYTES:
        raise BadInput("The file is over 5 MB, the limit for a roster. Save just the roster.")
    table = _table(data)
    if table.found.isdisjoint({"name", "last"}):
        raise BadInput("There is no Name column. A roster needs Name and Position columns.")
    entries: list[RosterEntry] = []
    warnings: list[str] = []
    problems = list(table.problems)
    heading: Marks = {}
    for row in table.rows:
        if (marks := spelling.read_heading(row.heading)) is not None:
            heading = marks
            continue
        doubts: list[str] = []
        try:
            cells = {key: unguard(text) for key, text in row.cells.items()}
            people = (_read_entry(each, heading, doubts) for each in _by_person(cells))
            if found := [entry for entry in people if entry]:
                entries += found
            elif row.heading:
                # Perhaps a heading of the team's own, so the last one no longer holds.
                heading = {}
        except BadInput as error:
            problems.append(f"{table.unit} {row.line}: {error}")
        warnings += [f"{table.unit.lower()} {row.line}: {doubt}" for doubt in doubts]
        if max(len(entries), len(warnings), len(problems)) > MAX_ENTRIES:
            raise BadInput(f"There are over {MAX_ENTRIES} rows, the limit for a roster.")
    if problems:
        more = len(problems) - _MOST_PROBLEMS
        rest = [f"And {count(more, 'more row')}."] if more > 0 else []
        raise BadInput(" ".join([*problems[:_MOST_PROBLEMS], *rest]))
    if not entries:
        raise BadInput("There are no positions under the column names.")
    return RosterSheet(tuple(entries), tuple(warnings), table.columns.lines())


def read_typed(text: str) -> RosterEntries:
    """A few typed positions. Unlike a file's footer, no line of these is meant to be left out."""
    reading = read_roster(text)
    if reading.warnings:
        raise BadInput(f"In {reading.warnings[0]}. Write each position as DIVS (T), name.")
    return reading.entries


def write_roster(entries: Sequence[RosterEntry]) -> bytes:
    """A CSV file that `read_roster` reads back as the same positions."""
    columns = ["Section", "Position", "Name", "Status", "Employment", "Kind", "Virtual"]
    rows = [
        [
            section,
            entry.position
            + (" (deputy)" if entry.deputy else "")
            + (" (substitute)" if entry.substitute else ""),
            entry.name or OPEN,
            "trainee" if entry.trainee else "qualified",
            entry.employment,
            entry.kind,
            "yes" if entry.virtual else "no",
            entry.home_unit,
            " ".join(entry.holds),
        ]
        for section, members in by_section(entries).items()
        for entry in members
    ]
    return write_csv([*columns, "Home Unit", "Qualifications"], rows)


def _table(data: bytes | str) -> Table:
    try:
        return read_table(data, _COLUMNS, ["position"], _ASSUMED)
    except BadInput:
        if not isinstance(data, str):
            raise
    # Rows pasted without the column names above them.
    lines = data.splitlines()[: 4 * MAX_ENTRIES]
    rows = [_loose_row(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if len(lines) == 4 * MAX_ENTRIES or not any(row.cells["position"] for row in rows):
        raise BadInput(
            f"Paste up to {MAX_ENTRIES} rows, each with a position code and a name, or begin with "
            "a row of column names that has Position and Name."
        )
    return Table(rows, frozenset({"name", "position"}), [])


def _loose_row(number: int, line: str) -> TableRow:
    """`DIVS (T), Peña, José, AD` or `José Peña DIVS`, in either order."""
    cells = dict.fromkeys(_COLUMNS, "")
    line = _LIST_MARK.sub("", line)
    pieces = line.split("\t") if "\t" in line else _LOOSE_CELLS.split(line)
    parts = [part for piece in pieces[:30] if (part := piece.strip(' "'))]
    if not any(positions.code_for(part) for part in parts):
        parts = [half for part in parts for half in _split_off_code(part)]
    found = [part for part in parts if _names_a_position(part)]
    # Read and Cord are surnames too, so a code in capitals goes first.
    found = sorted(found, key=str.istitle) or [p for p in parts if re.match(r"[A-Z\d]{4}\b", p)]
    if found:
        cells["position"] = found[0]
        parts.remove(found[0])
    unsaid: tuple[Marks | None, ...] = (None, {}, {"kind": PositionKind.MEMBER})
    marks = [part for part in parts if spelling.read_marks(part) not in unsaid]
    words = [part for part in parts if part not in marks]
    length = 2 if words and len(words[0].split()) == 1 and "\t" not in line else 1
    if "\t" in line and len(words) > 1 and " " not in words[0] + words[1] and words[1].istitle():
        raise BadInput(f"Line {number}: which is the last name? Paste the column names too.")
    cells |= {"name": ", ".join(words[:length]), "notes": ", ".join(marks)}
    return TableRow(number, cells, line.strip() if len(parts) + bool(found) == 1 else "")


def _split_off_code(text: str) -> list[str]:
    code = r"[A-Za-z\d]{4}(?: ?\([Tt]\)|-[Tt])?"
    for pattern in (rf"(?P<code>{code}) (?P<name>.+)", rf"(?P<name>.+?) (?P<code>{code})"):
        match = re.fullmatch(pattern, text[: 2 * spelling.MAX_CELL])
        if match and not match["code"].istitle() and _names_a_position(match["code"]):
            if spelling.read_marks(match["name"]):
                break
            return [match["code"], match["name"]]
    return [text]


def _names_a_position(text: str) -> bool:
    try:
        return spelling.read_position(text)[0] in positions.catalog()
    except BadInput:
        return False


def _by_person(cells: Mapping[str, str]) -> list[dict[str, str]]:
    """A row for each name. Other cells go with them in order, if written in as many parts."""
    names = spelling.split_names(cells["name"])
    rows = [{**cells, "name": name} for name in names]
    for key in ("position", "status", "trainee", "qualified", "employment", "agency", "home_unit"):
        parts = [part.strip() for part in cells[key].split("/")]
        whole = spelling.is_unfilled(cells[key]) or positions.code_for(cells[key])
        paired = len(parts) == len(rows) > 1 and not whole
        if paired and (key != "position" or all(map(_names_a_position, parts))):
            for row, part in zip(rows, parts, strict=True):
                row[key] = part
    return rows


def _read_entry(cells: Mapping[str, str], heading: Marks, doubts: list[str]) -> RosterEntry | None:
    parts = [cells["first"], cells["last"]]
    typed = cells["name"] or ("" if all(map(spelling.is_unfilled, parts)) else " ".join(parts))
    total = any(map(_TOTAL.match, (typed, cells["position"])))
    if not fold(typed + cells["position"]) or (total and not _names_a_position(cells["position"])):
        return None
    if cells["last"] and not cells["first"] and cells["name"]:
        typed = f"{typed} {cells['last']}"
    name, name_marks = spelling.read_name(typed)
    position, position_marks = spelling.read_position(cells["position"])
    a_code = position in positions.catalog() or re.fullmatch(r"[A-Z\d]{3,5}", position)
    if not position or not (typed or a_code):
        what = shorten(typed or cells["position"], 60)
        doubts.append(f"{what!r} has no position code and is left out")
        return None
    if name and "\n" in typed.strip():
        doubts.append(f"{name} is on two lines and counts as one person; a / parts two names")
    if cells["request"] or cells["trainee"]:
        if fold(cells["status"]) in _GONE:
            who = name or position
            doubts.append(f"{who} has status {cells['status']}, released or reassigned: left out")
            return None
        if fold(cells["status"]) in _PRESENT:
            cells = {**cells, "status": ""}
    if name and re.match("fill|vacant|open", fold(cells["status"]).replace("filled", "")):
        doubts.append(
            f"{name} is named in a position marked {cells['status'][:30]!r}, taken as open"
        )
        name = ""
    marks = heading | spelling.combine(position_marks, name_marks, *_column_marks(cells, doubts))
    home_unit = shorten(" ".join(cells["home_unit"].split()), spelling.MAX_CELL)
    return RosterEntry(position, name, home_unit=home_unit, holds=_holds(cells["holds"]), **marks)


def _column_marks(cells: Mapping[str, str], doubts: list[str]) -> list[Marks]:
    status = spelling.read_marks(cells["status"])
    if status is None:
        shown = shorten(cells["status"], 30)
        raise BadInput(f"the status {shown!r} is not one we know. Write qualified or trainee.")
    marks = [status, spelling.find_hire(cells["agency"])]
    for key, choices in (
        ("employment", "agency, AD or contractor"),
        ("kind", "member, support or local"),
    ):
        said = spelling.read_marks(cells[key])
        if key == "employment" and said and "kind" in said:
            # Employed by a local agency, which is not to be the local unit's staff.
            said = {"employment": Employment.AGENCY} if fold(cells[key]) == "local" else said
        marks.append(said or spelling.find_hire(cells[key]))
        if said is None and not marks[-1]:
            doubts.append(f"{shorten(cells[key], 30)!r} is not {choices}, and is passed over")
    for key, yes in (
        ("trainee", {"trainee": True}),
        ("virtual", {"virtual": True}),
        ("ad", {"employment": Employment.AD}),
        ("substitute", {"substitute": True}),
    ):
        marks.append(_tick(cells[key], _COLUMNS[key][0], yes))
    if cells["qualified"]:
        marks.append(
            _tick(cells["qualified"], "Qualified", {"trainee": False}) or {"trainee": True}
        )
    for remark in (cells["qualification"], *re.split("[,;]", cells["notes"][:200])):
        marks.append(spelling.read_marks(remark) or {})
    return marks


def _tick(cell: str, column: str, yes: Marks) -> Marks:
    if fold(cell) in _YES or cell.startswith(_TICKS):
        return yes
    said = {} if fold(cell) in _NO else spelling.read_marks(cell)
    if said is None:
        raise BadInput(f"{column} is {shorten(cell, 30)!r}. Write yes or no.")
    return said


def _holds(cell: str) -> tuple[str, ...]:
    found = re.findall(r"\b([A-Z\d]{4})\b(?! ?[-(] ?T\b)", cell[:1000].upper())
    return tuple(dict.fromkeys(code for code in found if code in positions.catalog()))
