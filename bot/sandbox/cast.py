"""The invented people and fires that every part of the scenario shares."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

ZONE = "America/Denver"
START = datetime(2026, 6, 20, 9, tzinfo=ZoneInfo(ZONE))

# In the order of the page's list. It opens as the first.
ROLES = {
    "coordinator": "Coordinator",
    "night_coordinator": "Night Coordinator",
    "ic": "Incident Commander",
    "operations": "Operations Section Chief",
    "planning": "Planning Section Chief",
    "division": "Division Supervisor",
    "engine_boss": "Engine Boss",
    "home_supervisor": "Home Unit Supervisor",
    "agency_administrator": "Agency Administrator",
    "area_representative": "Area Representative",
    "north_duty_officer": "North District Duty Officer",
    "south_duty_officer": "South District Duty Officer",
    "admin": "Admin",
    "guest": "Guest",
}


@dataclass(frozen=True)
class Cast:
    """The ids of the people, of #dispatch, and of the two incidents."""

    coordinator: str
    night_coordinator: str
    ic: str
    operations: str
    planning: str
    division: str
    engine_boss: str
    home_supervisor: str
    agency_administrator: str
    area_representative: str
    north_duty_officer: str
    south_duty_officer: str
    admin: str
    guest: str
    dispatch: str
    cedar_bench: int
    alkali_flat: int
