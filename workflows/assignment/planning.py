"""Everything that an assignment reminds people of, worked out again after every change.

Notices are all planned at once. An obligation joins people's lists only at the midnight before
its first reminder, when a job plans again: that keeps "My deadlines" short, and lets the morning's
reminders go out together.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from forms.engine.times import DAY, END_OF_DAY, at_local, local_day, midnight
from forms.engine.wording import count, shorten, show_day, show_days
from storage.assignment import Assignment, AssignmentState, same_resource
from storage.engine.deadlines import Wording
from storage.engine.incident import Role
from workflows.assignment import status
from workflows.assignment.pay import pay
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import audience, jobs
from workflows.engine.act import Act
from workflows.engine.deadlines.actions import Due, Notice, plan
from workflows.engine.refs import link
from workflows.extension.routes import ExtensionRoute
from workflows.preparedness.level import current_level

_NAME_IN_A_TITLE = 40
RELEASE_NOTICE = "release-notice"


def replan(act: Act, assignment: Assignment, why: str = "") -> None:
    """`why` is shown on the reminders that no longer stand."""
    _plan(_Reminders(act, assignment), why)


def replan_resource(act: Act, assignment: Assignment, why: str) -> None:
    """A clash may have come or gone, so the resource's other live assignments follow."""
    reminders = _Reminders(act, assignment)
    _plan(reminders, why)
    for other in reminders.others:
        if other.available_on >= reminders.today:
            act.refresh(other)
            replan(act, other)


def release_notice_due(act: Act, assignment: Assignment) -> datetime | None:
    """When the GACC must hear of the release, if the preparedness level calls for notice."""
    rule = act.policy[AssignmentPolicy].release_notice
    if not rule.hours or assignment.remote or assignment.out_of_area is False:
        return None
    zone = status.incident_of(act, assignment).zone
    return at_local(assignment.last_work_day, rule.released_at, zone) - timedelta(hours=rule.hours)


def _plan(reminders: "_Reminders", why: str) -> None:
    act, assignment = reminders.act, reminders.assignment
    cancelled = assignment.state == AssignmentState.CANCELLED
    plan(act, assignment, [] if cancelled else list(reminders.wanted()), why)
    if reminders.turns:
        jobs.schedule(
            act,
            AssignmentRoute.REPLAN,
            assignment.id,
            at=midnight(min(reminders.turns), reminders.zone),
        )
    else:
        jobs.cancel(act, AssignmentRoute.REPLAN, assignment.id)


class _Reminders:
    def __init__(self, act: Act, assignment: Assignment) -> None:
        self.act, self.assignment = act, assignment
        self.policy = act.policy[AssignmentPolicy]
        self.calendar = status.calendar_of(act, assignment)
        self.others = same_resource(act.session, assignment)
        incident = status.incident_of(act, assignment)
        self.zone, self.today = incident.zone, act.today(incident.zone)
        self.closed = incident.closed_at is not None
        self.place = shorten(incident.name, _NAME_IN_A_TITLE)
        self.name = shorten(assignment.name, _NAME_IN_A_TITLE)
        self.last = assignment.last_work_day
        # Whoever recorded a resource with no Slack account passes the word on.
        self.resource = assignment.person_id or assignment.recorder_id
        self.chiefs = audience.role(incident.id, Role.SECTION_CHIEF)
        self.ic = audience.role(incident.id, Role.IC)
        self.show = link("Open", AssignmentRoute.SHOW, assignment.id)
        self.choices = [self.show, link("Release", AssignmentRoute.RELEASE, assignment.id)]
        if status.offers_extension(act, assignment):
            self.choices.insert(1, link("Extend", ExtensionRoute.MENU, assignment.id))
        # The days to come on which an obligation begins or ends.
        self.turns: list[date] = []

    def wanted(self) -> Iterator[Due | Notice]:
        # Days off outlive the incident's close-out, so they are not filed under it.
        yield from (replace(notice, incident_id=None) for notice in self._back_home())
        if self.closed:
            return
        if self.assignment.is_open:
            yield from self._extend_or_release()
        if self.assignment.is_open or self.assignment.release_unconfirmed:
            yield from self._past_last_day()
        yield from self._release_notice()
        yield from self._clashes()
        yield from self._days_off_during()
        yield self._last_work_day()

    def _morning(self, day: date) -> datetime:
        return at_local(day, self.policy.remind_at, self.zone)

    def _within(self, first: date, last: date | None = None) -> bool:
        """Whether today is in this span. Planning comes round again when that changes."""
        edges = (first, last + DAY) if last else (first,)
        self.turns += [day for day in edges if day > self.today]
        return first <= self.today <= (last or self.today)

    def _about(self, name: str, title: str, at: datetime) -> dict[str, Any]:
        incident_id = self.assignment.incident_id
        return {
            "name": name,
            "title": title,
            "at": at,
            "zone": self.zone,
            "incident_id": incident_id,
        }

    def _to_you(self, title: str) -> list[Wording]:
        """What the person on the assignment reads. A crew's leader reads the crew's name."""
        person_id = self.assignment.person_id
        return [Wording(person_id, title)] if person_id and self.assignment.kind == "person" else []

    def _extend_or_release(self) -> Iterator[Due]:
        prompt = max(self.last - self.policy.prompt_days * DAY, self.assignment.first_day)
        if not self._within(prompt, self.last) or self.assignment.extension_asked:
            return
        number = self.calendar.terms.days
        extendable = status.offers_extension(self.act, self.assignment)
        verb = "Extend or release" if extendable else "Release"
        ask = "Extend or demob?" if extendable else "Time to plan your demob."
        yield Due(
            **self._about(
                "decide",
                f"{verb} {self.name} on {self.place}",
                at_local(self.last, END_OF_DAY, self.zone),
            ),
            wordings=self._to_you(f"Your day {number} is {show_day(self.last)}. {ask}"),
            detail=f"The last work day on {self.place} is {show_day(self.last)}, day {number}.",
            owners=[self.resource, self.chiefs, self.ic],
            schedule=self.policy.decide,
            remind_at=[self._morning(prompt)],
            buttons=self.choices,
            source=self.policy.sources.extension,
        )

    def _past_last_day(self) -> Iterator[Due]:
        assignment = self.assignment
        approved = assignment.approved_last_day or self.last
        if not self._within(approved + DAY):
            return
        title = f"🚨 {self.name} is past the last approved day on {self.place}"
        detail = f"That was {show_day(approved)}, and no release is on record."
        detail += " An extension is waiting on approval." if assignment.extension_asked else ""
        owners, buttons = [self.resource, assignment.supervisor_id], self.choices
        if assignment.release_unconfirmed:
            title = f"Confirm that {self.name} has left {self.place}"
            detail = f"They recorded their own release late. Last work day: {show_day(self.last)}."
            confirm = link("Confirm release", AssignmentRoute.CONFIRM_RELEASE, assignment.id)
            owners, buttons = [], [confirm, self.show]
        yield Due(
            **self._about("overstay", title, self._morning(approved + DAY)),
            detail=detail,
            wordings=self._to_you(f"🚨 You are past your last approved day on {self.place}"),
            owners=[*owners, self.chiefs, self.ic],
            schedule=self.policy.past_last_day,
            buttons=buttons,
            source=self.policy.sources.length,
        )

    def _release_notice(self) -> Iterator[Due]:
        rule, assignment = self.policy.release_notice, self.assignment
        if (due := release_notice_due(self.act, assignment)) is None:
            return
        day = local_day(due, self.zone)
        if not self._within(day, self.last + DAY):
            return
        level = current_level(self.act)
        if level is not None and level < rule.from_level:
            return
        detail = (
            f"The last work day is {show_day(self.last)}. From preparedness level "
            f"{rule.from_level}, {rule.to} hears of an out-of-area release "
            f"{count(rule.hours, 'hour')} ahead. Call {rule.phone}."
        )
        if level is None:
            detail += " No level is set in mobdesk, so check that it applies."
        if assignment.out_of_area is None:
            detail += " Nobody has said whether this resource is from out of the area."
        yield Due(
            **self._about(
                RELEASE_NOTICE, f"Tell {rule.to} of {self.name}'s release from {self.place}", due
            ),
            detail=detail,
            owners=[self.chiefs, audience.COORDINATORS],
            schedule=rule.schedule,
            remind_at=[self._morning(day)],
            source=rule.source,
        )

    def _clashes(self) -> Iterator[Notice]:
        mine = self.assignment
        for other, how in status.clashes(self.act, mine, self.others):
            # The later of the two speaks for both.
            if (other.first_day, other.id) < (mine.first_day, mine.id):
                title = f"⚠️ Check {self.name}'s dates on {self.place}"
                yield Notice(
                    **self._about(f"clash-{other.id}", title, mine.recorded_at),
                    wordings=self._to_you(f"⚠️ Check your dates on {self.place}"),
                    detail=how,
                    owners=[self.resource, mine.supervisor_id, self.chiefs, self.ic],
                    worth_telling_until=midnight(self.last + DAY, self.zone),
                    buttons=[self.show],
                    source=self.policy.sources.days_off,
                )

    def _days_off_during(self) -> Iterator[Notice]:
        days = self.calendar.days_off_during
        for first in (day for day in days if day - DAY not in days):
            back = first
            while back in days:
                back += DAY
            off = show_days([day for day in days if first <= day < back])
            title = f"{self.name} is off {off} on {self.place}"
            yield Notice(
                **self._about(f"rest-{first}-{back}", title, self._morning(first - DAY)),
                wordings=self._to_you(f"You are off {off} on {self.place}"),
                detail=f"Days off inside the assignment. Work resumes {show_day(back)}.",
                owners=[self.resource, self.chiefs, self.ic],
                worth_telling_until=midnight(back, self.zone),
                buttons=[self.show],
                source=self.policy.sources.extension,
            )

    def _last_work_day(self) -> Notice:
        undecided = self.assignment.is_open
        title = f"{show_day(self.last)} is {self.name}'s last work day on {self.place}"
        calendar = self.calendar
        return Notice(
            **self._about("last-day", title, self._morning(self.last)),
            wordings=self._to_you(f"{show_day(self.last)} is your last work day on {self.place}"),
            detail=(
                f"Day {calendar.terms.days}. Return travel: {show_days(calendar.return_travel)}. "
                f"Days off: {show_days(calendar.days_off_after)}.{self._unconfirmed()}"
            ),
            owners=[self.resource, self.chiefs, self.ic if undecided else None],
            # A release entered on the day itself needs no reminder of it.
            worth_telling_until=midnight(self.last + DAY, self.zone) if undecided else None,
            buttons=self.choices if undecided else [self.show],
            source=self.policy.sources.length,
        )

    def _back_home(self) -> Iterator[Notice]:
        calendar, assignment = self.calendar, self.assignment
        home = [self.resource, assignment.supervisor_id]
        available = show_day(calendar.available)
        if calendar.days_off_after:
            off = show_days(calendar.days_off_after)
            paid = pay(calendar, assignment.employment, assignment.workdays, self.policy)
            title = f"{self.name} has days off (R&R) {off}, after {self.place}"
            arrived = (
                []
                if assignment.remote
                else [link("Home on another day", AssignmentRoute.RETURN, assignment.id)]
            )
            yield Notice(
                **self._about(
                    f"days-off-{calendar.available}", title, self._morning(calendar.home)
                ),
                wordings=self._to_you(f"Your days off (R&R) are {off}, after {self.place}"),
                detail=f"Available {available}.{self._unconfirmed()} {paid.reason}",
                owners=home,
                worth_telling_until=midnight(calendar.available, self.zone),
                buttons=[self.show, *arrived],
                source=calendar.source,
            )
        if self._already_out_again():
            return
        verb, yours = ("was to be", "were to be") if assignment.is_open else ("is", "are")
        yield Notice(
            **self._about(
                "available",
                f"{self.name} {verb} available again {available}",
                self._morning(calendar.available),
            ),
            wordings=self._to_you(f"You {yours} available again {available}"),
            detail=f"After {self.place}.{self._unconfirmed()}",
            owners=home,
            worth_telling_until=midnight(calendar.available + DAY, self.zone),
            buttons=[self.show],
            source=calendar.source,
        )

    def _already_out_again(self) -> bool:
        free = self.calendar.available
        return any(other.leaves_on <= free < other.available_on for other in self.others)

    def _unconfirmed(self) -> str:
        return " No release is on record yet." if self.assignment.is_open else ""
