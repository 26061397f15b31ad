"""What the rules need to know of an incident. `None` always means "not known"."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

Kind = Literal["wildfire", "complex", "prescribed", "other"]
# "limited" is monitor, confine or point zone protection, with no full suppression at all.
Strategy = Literal["full", "mixed", "limited"]
Stage = Literal["initial", "update", "final"]


# Never changed, but not frozen, which is five times slower to make for each row of an export.
@dataclass(slots=True, unsafe_hash=True)
class Facts:
    kind: Kind | None = None
    in_complex: bool | None = None
    complex_name: str | None = None
    acres: float | None = None
    fuel_model: str | None = None
    fuel_group: str | None = None
    team: str | None = None
    people: int | None = None
    strategy: Strategy | None = None
    contained_percent: float | None = None
    # A containment, control or out time has been declared.
    ended: bool | None = None
    # The earliest of those times.
    ended_at: datetime | None = None
    last_growth: date | None = None
    repair_begun: bool | None = None
    # A significant commitment of fire resources to an incident that is not a fire.
    committed: bool | None = None
    area_request: bool | None = None
    weekly_granted: bool | None = None
    # The latest significant event or change.
    changed_at: datetime | None = None
    # When it was seen to take off again after its final, and when someone said that 209s resume.
    flared_at: datetime | None = None
    resumed_at: datetime | None = None

    @property
    def contained(self) -> bool:
        return bool(self.ended) or (self.contained_percent or 0) >= 100


@dataclass(frozen=True, slots=True)
class Filing:
    """A 209 on record. An export may show that there is one without saying when it was filed."""

    stage: Stage
    filed_at: datetime | None
    # The day of activity, where the filer or the report's period names it.
    covers: date | None = None

    def precedes(self, moment: datetime | None) -> bool:
        return moment is not None and (self.filed_at is None or self.filed_at < moment)
