"""A team of 72 is ordered to a fire that will want more than 75."""

from collections.abc import Iterator
from datetime import timedelta

from bot.sandbox.cast import ROLES, Cast
from bot.sandbox.guide import Try
from forms.documents.sheets import write_csv
from storage.engine.incident import Incident, Role
from storage.team import Purpose
from workflows.engine.act import Act
from workflows.incident.roles import set_roles
from workflows.roster import actions, positions
from workflows.roster.routes import RosterRoute
from workflows.roster.sheet import read_roster
from workflows.team import orders, teams

TITLE = "Rosters"

# As a team might keep it, with its own headings and its own ways to mark a trainee.
_SEATS = {
    "COMMAND": "ICCI ICCI-T SOFC SOFC SOFR SOFR PIOC PIOF PIOF PIOF(T) LOFR",
    "OPERATIONS": "OSCC OSCC OSCC-T OPBD OPBD DIVS DIVS DIVS DIVS DIVS DIVS divs(t) TFLD TFLD STPS",
    "AIR OPERATIONS": "AOBD ASGS ATGS ATGS HEBM HEBM-T ABRO",
    "PLANNING": "PSCC PSCC-T RESL RESL SITL SITL-T GISS GISS FBAN LTAN IMET DMOB DOCL SCKN READ",
    "LOGISTICS": "LSCC LSCC-T SPUL ORDM RCDM FACL BCMG FDUL GSUL EQPM COML COMT INCM MEDL ITSS",
    "FINANCE": "FSCC FSCC-T TIME PTRC PTRC EQTR EQTR COST PROC COMP INJR",
}


def _rows() -> Iterator[list[str]]:
    yield from ([], ["Position", "Name", "Employment"])
    used: list[str] = []
    for heading, codes in _SEATS.items():
        yield [heading]
        for written in codes.split():
            code = written[:4].upper()
            used.append(code)
            role = positions.title_of(code).replace(",", "").removesuffix(" Complex")
            name = "Fill on Mob" if code == "SCKN" else f"{role} {used.count(code)}"
            yield [written, name, "AD" if code == "EQTR" else "agency"]


def _master() -> bytes:
    rows = list(_rows())
    # Shared with another team and out on Cedar Bench, so that the check has someone to flag.
    next(row for row in rows if row[:1] == ["DIVS"])[1] = ROLES["division"]
    return write_csv(["Practice Team master roster"], rows)


def _with_mistakes() -> bytes:
    rows = [row for row in _rows() if row[:1] != ["FSCC"]]
    next(row for row in rows if row[:1] == ["LSCC"])[0] = "LCSC"
    return write_csv(["Practice Team draft roster"], rows)


TRY = [
    Try(
        ROLES["ic"],
        "Open the Practice Team roster for Juniper Draw and *Record the call*, "
        "naming the Area Representative. Add six name requests, then *Propose*.",
        "/mobdesk roster",
    ),
    Try(
        ROLES["agency_administrator"],
        "*Counter* the proposal, or accept it. Above 75 you also approve in writing, and then the "
        "Area Representative does.",
        "/mobdesk roster",
    ),
    Try(
        ROLES["coordinator"],
        "*Check a file*: roster-with-mistakes.csv lacks a finance chief and misspells a code.",
        "/mobdesk roster",
        {RosterRoute.CSV: _master, "roster-with-mistakes.csv": _with_mistakes},
    ),
]


def seed(act: Act, cast: Cast) -> None:
    area = "Great Basin"
    team = teams.save(act, None, name="Practice Team", kind="cimt", area=area, ic_id=cast.ic)
    master = actions.open_master(act, team)
    actions.edit(act, master, 0, read_roster(_master()).entries, "Uploaded roster.csv")
    incident = act.add(Incident(name="Juniper Draw", zone="America/Denver"))
    set_roles(act, incident, {Role.AGENCY_ADMINISTRATOR: [cast.agency_administrator]})
    request = orders.Request(incident, Purpose.WILDFIRE, area, act.now + timedelta(days=1, hours=9))
    orders.place(act, team, request, arrives=request.needed_on)
