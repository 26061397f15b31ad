"""A fire as its entries now tell it, and who may see or change it."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from forms.engine.coordinates import Point
from forms.engine.fields import Answers
from forms.engine.wording import shorten, show_moment
from forms.questions import fire as ask
from storage.engine.incident import Incident, Role, holders
from storage.fire import EntryKind, FireEntry, entered_since, entries_on
from workflows.engine import access
from workflows.engine.act import Act
from workflows.fire import rules
from workflows.fire.policy import FirePolicy
from workflows.fire.rules import Call, Neighbor
from workflows.incident.naming import LONGEST_NAME

NO_FIRE = "no-fire"


class Logged(NamedTuple):
    entry: FireEntry
    key: str
    who: str
    # The place that they were given, or `NO_FIRE`.
    told: str
    by: str
    at: datetime


class Owed(NamedTuple):
    """`name` is its deadline's, and counts the calls to that office so far."""

    entry: FireEntry
    call: Call
    name: str
    again: bool


@dataclass
class Fire:
    """Made anew after every change."""

    act: Act
    # The one it was opened by.
    entry: FireEntry

    @classmethod
    def opened(cls, act: Act, entry_id: int) -> "Fire":
        fire = cls(act, act.get(FireEntry, entry_id))
        if not fire.may_open:
            access.require_member(act, fire.entry.incident_id)
        return fire

    @cached_property
    def incident(self) -> Incident | None:
        return self.act.get(Incident, self.entry.incident_id) if self.entry.incident_id else None

    @cached_property
    def entries(self) -> list[FireEntry]:
        if self.incident is None:
            return [self.entry]
        return list(self.act.session.exec(entries_on(self.incident.id)))

    def standing(self, kind: EntryKind) -> list[FireEntry]:
        return [each for each in self.entries if each.kind == kind and not each.withdrawn_at]

    @cached_property
    def reports(self) -> list[Answers]:
        return [Answers(each.answers) for each in self.standing(EntryKind.REPORT)]

    @cached_property
    def size_up(self) -> Answers | None:
        return next((Answers(e.answers) for e in reversed(self.standing(EntryKind.SIZE_UP))), None)

    @property
    def name(self) -> str:
        return self.incident.name if self.incident else working_name(Answers(self.entry.answers))

    @property
    def zone(self) -> str:
        return self.incident.zone if self.incident else self.act.setup.zone

    @property
    def is_closed(self) -> bool:
        return bool(self.incident and self.incident.closed_at)

    @property
    def is_withdrawn(self) -> bool:
        return all(each.withdrawn_at for each in self.entries)

    @property
    def position(self) -> Point | None:
        known = (each.get(ask.POSITION) for each in [self.size_up or Answers(), *self.reports])
        return next(filter(None, known), None)

    @property
    def land(self) -> set[str]:
        """Those on scene know better than any caller."""
        seen = self.size_up and self.size_up.get(ask.LAND)
        return set(seen or (land for each in self.reports for land in each.get(ask.LAND) or ()))

    @property
    def duty_officers(self) -> list[str]:
        named = (Answers(each.answers).get(ask.DUTY_OFFICER) for each in self.entries)
        return list(dict.fromkeys(filter(None, named)))

    @cached_property
    def logged(self) -> list[Logged]:
        """Oldest first."""
        calls = (
            Logged(e, c["to"], c["who"], c["told"], c["by"], datetime.fromisoformat(c["at"]))
            for e in self.entries
            for c in e.calls
        )
        return sorted(calls, key=lambda each: each.at)

    @property
    def places(self) -> list[str]:
        """What a call may have said and still be right. The first is what one says now."""
        if self.is_withdrawn:
            return [NO_FIRE]
        return [_place(each) for each in self.reports] or ["sized-up"]

    @property
    def owed(self) -> list[Owed]:
        """A close-out ends them, though the record still shows what was never logged."""
        return [] if self.is_closed and not self.is_withdrawn else self.outstanding

    @cached_property
    def outstanding(self) -> list[Owed]:
        """Whoever was given a place that was wrong, or a fire that wasn't, is called back."""
        wanted = {call.key: call for call in self._wanted()}
        last = {each.key: each for each in self.logged}
        for key, logged in last.items():
            if logged.told in self.places:
                wanted.pop(key, None)
            else:
                wanted[key] = Call(key, logged.who, self._news(logged))
        holder = next((each for each in self.entries if not each.withdrawn_at), self.entries[0])
        return [
            Owed(holder, call, f"{key}-{sum(e.key == key for e in self.logged)}", key in last)
            for key, call in wanted.items()
        ]

    @property
    def summary(self) -> str:
        if self.is_withdrawn:
            return "False alarm, or withdrawn"
        if self.size_up:
            acres = self.size_up[ask.ACRES]
            size = f"{acres:,.10g} {'acre' if acres == 1 else 'acres'}"
            return f"{size}, {self.size_up[ask.CAUSE]} cause"
        if not self.reports:
            return "No size-up yet"
        return f"Reported {show_moment(self.reports[0][ask.REPORTED], self.zone)}. No size-up yet"

    @property
    def is_duty_officer(self) -> bool:
        return self.act.actor_id in self.duty_officers

    @property
    def may_open(self) -> bool:
        named = self.is_duty_officer or access.holds(self.act, self.entry.incident_id)
        return named or access.is_member(self.act)

    @property
    def took_a_report(self) -> bool:
        takers = {each.author_id for each in self.entries if each.kind == EntryKind.REPORT}
        return self.act.actor_id in takers and access.is_member(self.act)

    @property
    def is_handler(self) -> bool:
        """They log its calls and may read who called in."""
        named = self.took_a_report or self.is_duty_officer
        return named or access.runs(self.act, self.entry.incident_id)

    def require_handler(self) -> None:
        who = "whoever took the report, the duty officer, the IC or a coordinator"
        access.require(self.is_handler, who)

    def may_change(self, entry: FireEntry) -> bool:
        if entry.kind == EntryKind.BORDER:
            return access.is_coordinator(self.act)
        return self.is_handler or entry.author_id == self.act.actor_id

    def _wanted(self) -> list[Call]:
        if not (self.reports or self.size_up):
            return []
        neighbors = [
            Neighbor(each[ask.NEIGHBOR], each[ask.BOUNDARY], each[ask.ACROSS])
            for each in self.reports
            if ask.NEIGHBOR in each
        ]
        calls = rules.calls_for(self.act.policy[FirePolicy], self.land, neighbors)
        # A fire that came with no smoke report, as from WFIGS, has been told to its duty officer.
        return [call for call in calls if self.reports or call.key != rules.DUTY_OFFICER]

    def _news(self, logged: Logged) -> str:
        if self.is_withdrawn:
            return "The report was a false alarm, or has been withdrawn."
        return "The report stands after all." if logged.told == NO_FIRE else "The location changed."


def working_name(report: Answers) -> str:
    """Until the size-up names it."""
    return shorten(f"Smoke: {report[ask.WHERE]}", LONGEST_NAME)


def may_size_up(act: Act, incident: Incident) -> bool:
    """The first on scene is seldom named as IC yet, so until one is, any member may."""
    if access.is_coordinator(act) or access.holds(act, incident.id):
        return True
    return access.is_member(act) and not holders(act.session, incident.id, Role.IC)


def fires_since(act: Act, span: timedelta) -> Iterator[Fire]:
    """Each open fire with an entry that new, the latest first."""
    seen = set()
    for entry in act.session.exec(entered_since(act.now - span)).all():
        if (key := entry.incident_id or entry.subject) not in seen:
            seen.add(key)
            yield Fire(act, entry)


def _place(report: Answers) -> str:
    said = report.get(ask.POSITION) or report[ask.WHERE].casefold()
    return hashlib.sha256(repr(said).encode()).hexdigest()[:8]
