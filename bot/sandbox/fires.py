"""The invented fires in the sandbox's WFIGS. They grow and file as the practice clock moves."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID

from bot.sandbox.cast import START
from bot.sandbox.wfigs import Row, epoch_ms

CENTER = "UTXMC"
_HOUR = timedelta(hours=1)
# The scenario opens at 0900, and the fires that file do so at 1700.
_FILING_HOUR = 8
_HOURS_BETWEEN_SIZES = 6


@dataclass(frozen=True)
class _Fire:
    """Times are hours from the opening."""

    name: str
    number: str
    agency: str
    found: int
    acres_a_day: float
    contained: int
    # It files nothing after this.
    files_until: int = 10_000
    # It takes another unit's number at this time.
    renumbered: int = 10_000


_FIRES = (
    _Fire("Sawmill Draw", "UTXMF-000431", "USFS", -50, 900, 150),
    _Fire("Bitter Spring", "UTXMD-000217", "BLM", -40, 700, 200, files_until=20),
    _Fire("Quail Hollow", "UTXMS-000088", "DFF", -6, 1500, 120, files_until=-100),
    _Fire("Pinyon Gap", "UTXMD-000224", "BLM", 4, 260, 130, renumbered=60),
    _Fire("Mile 41", "UTXMS-000091", "DFF", -3, 2, 9),
    # The scenario has this one typed in, under another number.
    _Fire("ALKALI FLAT", "NVXMD-000190", "BLM", -200, 220, 30),
)


def fires_at(now: datetime) -> list[Row]:
    hour = (now - START) // _HOUR
    return [_row(index, fire, hour) for index, fire in enumerate(_FIRES, 1) if fire.found <= hour]


def _row(index: int, fire: _Fire, hour: int) -> Row:
    sized = min(hour - (hour - fire.found) % _HOURS_BETWEEN_SIZES, fire.contained)
    over, moved = hour >= fire.contained, hour >= fire.renumbered
    filed = max((at for at in _filings(fire) if at <= hour), default=None)
    number = "UTXMF-000440" if moved else fire.number
    changes = [sized, filed, fire.contained if over else None, fire.renumbered if moved else None]
    row = {
        "OBJECTID": index,
        "IrwinID": f"{{{UUID(int=index)}}}",
        "UniqueFireIdentifier": f"{START.year}-{number}",
        "IncidentName": fire.name,
        "IncidentTypeCategory": "WF",
        "GACC": "GBCC",
        "DispatchCenterID": CENTER,
        "POOState": f"US-{number[:2]}",
        "POOProtectingUnit": number[:5],
        "POOProtectingAgency": fire.agency,
        "FireDiscoveryDateTime": _time(fire.found),
        "IncidentSize": _acres(fire, sized),
        "PercentContained": 100
        if over
        else 90 * (sized - fire.found) // (fire.contained - fire.found),
        "ContainmentDateTime": _time(fire.contained) if over else None,
        "PrimaryFuelModel": "Brush (2 feet)",
        "FireStrategyFullSuppPercent": 100,
        "IsValid": 1,
        "IsQuarantined": 0,
        "ModifiedOnDateTime_dt": _time(max(at for at in changes if at is not None)),
        "x": -115.2 if number.startswith("NV") else -112.4,
        "y": 38 + index / 10,
    }
    if filed is not None:
        stage = "F" if filed >= fire.contained else "I" if filed == _filings(fire)[0] else "U"
        row |= {"ICS209ReportDateTime": _time(filed), "ICS209ReportStatus": stage}
    return row


def _filings(fire: _Fire) -> list[int]:
    """Each evening from 300 acres to the first one after containment."""
    evenings = (at for at in range(fire.found, fire.contained + 24) if at % 24 == _FILING_HOUR)
    return [at for at in evenings if at <= fire.files_until and _acres(fire, at) >= 300]


def _acres(fire: _Fire, hour: int) -> float:
    return round(0.1 + fire.acres_a_day * (min(hour, fire.contained) - fire.found) / 24, 1)


def _time(hour: int) -> int:
    return epoch_ms(START + hour * _HOUR)
