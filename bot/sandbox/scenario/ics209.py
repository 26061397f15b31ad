"""Cedar Bench reports daily, Alkali Flat is winding down, and an invented export brings more."""

from datetime import timedelta

from bot.sandbox.cast import START, Cast
from bot.sandbox.fires import CENTER
from bot.sandbox.guide import Try
from forms.documents.sheets import write_csv
from workflows.engine.act import Act
from workflows.ics209 import actions
from workflows.ics209.status import FilingStatus

_COLUMNS = (
    "UniqueFireIdentifier",
    "IncidentName",
    "IncidentTypeCategory",
    "InitialLatitude",
    "InitialLongitude",
    "IncidentSize",
    "PercentContained",
    "PrimaryFuelModel",
    "FireStrategyFullSuppPercent",
    "FireStrategyMonitorPercent",
    "CpxName",
    "ICS209ReportStatus",
    "ICS209ReportDateTime",
)
_TIMBER, _GRASS = "Timber (Litter and Understory)", "Short Grass (1 foot)"
# The last value is how many hours before the opening the latest 209 was filed.
_FIRES = (
    ("IDXYF-000311", "Marten Ridge", "WF", 44.9, -115.3, 2140, 15, _TIMBER, 100, 0, "", "U", 14),
    ("NVXYD-000208", "Playa", "WF", 40.6, -117.2, 8800, 60, _GRASS, 100, 0, "", "U", 39),
    ("MTXYF-000145", "High Lake", "WF", 47.6, -113.3, 640, 0, _TIMBER, 0, 100, "", "U", 40),
    ("UTXYD-000097", "Shale Wash", "WF", 39.1, -113.1, 1310, 100, _GRASS, 100, 0, "", "U", 15),
    ("WYXYD-000052", "Gravel Pit", "WF", 42.7, -108.6, 180, 0, "", 100, 0, "", "", 0),
    ("IDXYF-000320", "Forks Complex", "CX", 45.2, -114.9, 950, 5, _TIMBER, 100, 0, "", "I", 13),
    (
        "IDXYF-000318",
        "Left Fork",
        "WF",
        45.2,
        -114.9,
        600,
        5,
        _TIMBER,
        100,
        0,
        "Forks Complex",
        "",
        0,
    ),
    ("UTXYF-000060", "Aspen Units RX", "RX", 38.6, -111.7, 900, 0, _TIMBER, 0, 0, "", "", 0),
    ("NVXYD-000014", "Old Corral", "WF", 39.3, -115.0, 720, 95, _GRASS, 100, 0, "", "U", 1500),
    ("NVXYD-000211", "Milepost 9", "WF", 40.8, -116.0, "a few", 0, _GRASS, 100, 0, "", "", 0),
)


def sample_export() -> bytes:
    rows = [
        (f"2026-{number}", *facts, (START - timedelta(hours=hours)).isoformat() if hours else "")
        for number, *facts, hours in _FIRES
    ]
    return write_csv(_COLUMNS, rows)


TITLE = "ICS-209"
TRY = [
    Try(
        "Admin",
        f"Press *WFIGS feed* and follow the center *{CENTER}*. Move the clock a few days: fires "
        "appear and file, and the Coordinator hears only of those that don't.",
        "/mobdesk 209",
    ),
    Try(
        "Coordinator",
        "Press *Import* and attach the sample export. See which fires owe a 209, and when.",
        "/mobdesk 209",
        {"sample-wfigs-export.csv": sample_export},
    ),
    Try(
        "Planning Section Chief",
        "Set the clock to *1800* for tonight's reminder. Leave it, and by *2030* it has escalated.",
    ),
    Try(
        "Planning Section Chief",
        "Open Cedar Bench and record today's 209 with one tap.",
        "/mobdesk 209",
    ),
    Try(
        "Engine Boss",
        "*Add an incident* of 150 acres and leave out the fuel. Does it owe a 209?",
        "/mobdesk 209",
    ),
]


def seed(act: Act, cast: Cast) -> None:
    last_evening = START - timedelta(hours=15, minutes=30)
    cedar = {"acres": 4200, "contained_percent": 35, "people": 410, "fuel_group": "Timber"}
    alkali = {"acres": 1900, "contained_percent": 95, "people": 45, "fuel_group": "Grass"}
    alkali |= {"repair_begun": True, "last_growth": str(START.date() - timedelta(days=4))}
    for incident_id, facts in ((cast.cedar_bench, cedar), (cast.alkali_flat, alkali)):
        status = FilingStatus.of(act, incident_id)
        actions.state_facts(status, {"kind": "wildfire", "strategy": "full", **facts})
        actions.record_filing(status, "update", last_evening, last_evening.date())
