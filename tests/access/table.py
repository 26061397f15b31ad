"""Reads table.txt."""

from dataclasses import dataclass
from pathlib import Path

ROLES = {
    "admin": "Admin",
    "coordinator": "Coordinator",
    "ic": "Incident Commander",
    "chief": "Section Chief",
    "administrator": "Agency Administrator",
    "filer": "Situation Unit Leader",
    "staff": "Division Supervisor",
    "other_ic": "Pine Commander",
    "resource": "Engine Boss",
    "supervisor": "Home Supervisor",
    "approver": "Host Area Duty Chief",
    "later": "Sending Area Duty Chief",
    "team_ic": "Team Commander",
    "officer": "District Duty Officer",
    "member": "Plain Member",
    "guest": "Guest",
    "named_guest": "Named Guest",
    "external": "Another Workspace",
    "deactivated": "Former Coordinator",
}


@dataclass(frozen=True)
class Row:
    route: str
    arguments: tuple[str, ...]
    # In the order of ROLES.
    allowed: tuple[str, ...]

    def __str__(self):
        return " ".join([self.route, *self.arguments])

    @property
    def refused(self):
        return [role for role in ROLES if role not in self.allowed]


GROUPS = {role: {role} for role in ROLES}


def roles_in(text):
    named = {role for word in text.split() for role in GROUPS[word]}
    return tuple(role for role in ROLES if role in named)


def _read():
    for line in (Path(__file__).parent / "table.txt").read_text().splitlines():
        if line.startswith("#") or not line:
            continue
        if "=" in line:
            name, who = line.split("=")
            GROUPS[name.strip()] = set(roles_in(who))
            continue
        routes, arguments, who = line.split("|")
        yield from (Row(each, tuple(arguments.split()), roles_in(who)) for each in routes.split())


ROWS = list(_read())
