"""Rosters of any size, built from the positions that the standards list."""

from workflows.engine import policy
from workflows.roster import rules
from workflows.roster.entries import Employment, RosterEntry
from workflows.roster.policy import RosterPolicy

SEVEN = ["ICCI", "PIOC", "SOFC", "OSCC", "PSCC", "LSCC", "FSCC"]
REQUIRED = {
    "cimt": SEVEN,
    "type3": ["ICT3", "SOF3", "PIO3", "OPS3", "DIVS", "PSC3", "LSC3", "FSC3", "SPUL", "TIME"],
    "all-hazard": [*SEVEN, "LOFR"],
    "nimo": SEVEN,
}
DISCRETIONARY = ["TFLD", "RESL", "SITL", "GISS", "AOBD", "COMT", "EQTR", "BCMG", "FBAN", "PTRC"]
POLICY = policy.load()[RosterPolicy]


def team(size, kind="cimt"):
    codes = REQUIRED[kind] + DISCRETIONARY * 50
    return [
        RosterEntry(code, f"Member {number}", employment=Employment.AGENCY)
        for number, code in enumerate(codes[:size], 1)
    ]


def check(entries, kind="cimt"):
    return rules.check(entries, kind, POLICY)


def as_csv(entries):
    rows = [f"{entry.name},{entry.code},{entry.employment}" for entry in entries]
    return "\n".join(["Name,Position,Employment", *rows])
