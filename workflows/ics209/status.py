"""An incident's stored 209 record, read as the rules need it. Nothing here writes."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any, cast

from pydantic import TypeAdapter

from forms.engine.times import at_local, local_day, midnight
from storage.engine.incident import Incident, Role
from storage.ics209 import Ics209Track, Listing, Watch, in_complex, track_of
from storage.wfigs import current_feed
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ics209.due import day_covered
from workflows.ics209.export import UNDATED
from workflows.ics209.facts import Facts, Filing, Stage
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.rules import Verdict, judge

_FACTS = TypeAdapter(Facts)
KEEPERS = "a coordinator, or the incident's IC, section chiefs or 209 filers"


def stored(facts: Facts) -> dict[str, Any]:
    """The facts that are known, as JSON."""
    return dict(_FACTS.dump_python(facts, mode="json", exclude_none=True))


def is_recent(act: Act, polled_at: datetime | None) -> bool:
    """Whether a poll at this time still speaks for the present."""
    limit = timedelta(minutes=act.policy[Ics209Policy].feed.stale_after_minutes)
    return polled_at is not None and act.now - polled_at < limit


@dataclass(frozen=True)
class FilingStatus:
    act: Act
    incident: Incident
    track: Ics209Track

    @classmethod
    def of(cls, act: Act, incident_id: int) -> "FilingStatus":
        """An incident with no 209 record yet gets a blank one, which is not saved."""
        incident = act.get(Incident, incident_id)
        track = track_of(act.session, incident.id) or Ics209Track(incident_id=incident.id)
        return cls(act, incident, track)

    @classmethod
    def of_track(cls, act: Act, track: Ics209Track) -> "FilingStatus":
        return cls(act, act.get(Incident, track.incident_id), track)

    def copy(self) -> "FilingStatus":
        """One to try changes on, apart from the database."""
        incident, track = self.incident.model_dump(), self.track.model_dump()
        return FilingStatus(self.act, Incident(**incident), Ics209Track(**track))

    @property
    def policy(self) -> Ics209Policy:
        return self.act.policy[Ics209Policy]

    @property
    def facts(self) -> Facts:
        return _FACTS.validate_python(self.track.facts)

    @property
    def last(self) -> Filing | None:
        track = self.track
        if track.last_stage is None:
            return None
        return Filing(cast(Stage, track.last_stage), track.last_filed_at, track.last_covers)

    @property
    def watched(self) -> bool:
        return self.track.watch == Watch.ON and self.incident.closed_at is None

    @property
    def zone_in_doubt(self) -> bool:
        """The zone is a guess, and this area's deadline depends on it."""
        return not self.track.zone_certain and self.policy.deadline.local

    @property
    def change_unreported(self) -> bool:
        changed, filed = self.facts.changed_at, self.track.last_filed_at
        return changed is not None and (filed is None or changed > filed)

    @property
    def confirmed_at(self) -> datetime | None:
        """When WFIGS last showed no later 209 than the one on record."""
        feed = current_feed(self.act.session) if self.track.listing == Listing.LISTED else None
        row_at = None if self.track.imported_as_of == UNDATED else self.track.imported_as_of
        times = (self.track.confirmed_at or row_at, feed.polled_at if feed else None)
        return max(filter(None, times), default=None)

    @property
    def followed(self) -> bool:
        """A filing would show up by itself within minutes."""
        return self.track.listing == Listing.LISTED and is_recent(self.act, self.confirmed_at)

    def confirmed_missing(self, due_at: datetime) -> bool:
        """Without data from after a deadline, all we know is that nobody has told us."""
        seen = self.confirmed_at
        return self.followed or (seen is not None and seen >= due_at)

    def may_keep(self) -> bool:
        return access.runs(self.act, self.incident.id, Role.FILER, Role.SECTION_CHIEF)

    def relatives(self) -> list["FilingStatus"]:
        """A complex's fires, or a fire's complex."""
        key, member = self.track.complex_key, bool(self.track.facts.get("in_complex"))
        tracks = in_complex(self.act.session, key) if key else []
        others = (track for track in tracks if bool(track.facts.get("in_complex")) != member)
        return [FilingStatus.of_track(self.act, track) for track in others]

    def verdict(self) -> Verdict:
        facts = self.facts
        # A complex reports for its fires, so it is at least as large as they are together.
        if facts.kind == "complex" and (fires := self.relatives()):
            total = sum(fire.facts.acres or 0 for fire in fires)
            facts = replace(facts, acres=max(total, facts.acres or 0))
        zone, now = self.incident.zone, self.act.now
        return judge(facts, self.last, zone, now, self.policy, self.track.since)

    def usual_day(self) -> date:
        """The day that a report filed now covers, unless its filer says otherwise."""
        return day_covered(self.act.now, self.incident.zone, self.policy.deadline)

    def recordable_from(self, day: date) -> datetime:
        """When `day_to_file` starts to offer this day."""
        zone, deadline, filed = self.incident.zone, self.policy.deadline, self.track.last_filed_at
        follows_closely = filed and local_day(filed, zone) == day
        hour = deadline.covers_yesterday_before if follows_closely else time()
        return max(midnight(day, zone), at_local(day, hour, deadline.zone_for(zone)))

    def day_to_file(self, verdict: Verdict) -> date | None:
        """The day that one tap may record now, if any."""
        if verdict.due is None:
            return None
        track, zone = self.track, self.incident.zone
        today = min(self.act.today(zone), self.act.today(self.policy.deadline.zone_for(zone)))
        filed = track.last_filed_at and local_day(track.last_filed_at, zone)
        # In the morning today's report may be filed early, but never on the heels of yesterday's:
        # that is what a second tap would do.
        early = verdict.due.covers == today and filed != today
        day = today if early else min(self.usual_day(), self.act.today(zone))
        if track.last_covers is None or day > track.last_covers:
            return day
        extra = verdict.report == "final" or (verdict.report == "weekly" and self.change_unreported)
        return today if extra else None
