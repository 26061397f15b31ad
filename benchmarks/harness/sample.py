"""One incident, lived day by day through the real actions, jobs and courier, for copying.

Every record's id begins with `RECORDS`, and every person's id and name holds `PEOPLE`. A copy
puts its own numbers in their place, wherever they stand: in keys, subjects, refs and buttons.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapper

from bot.server.service import Service
from bot.server.settings import Settings
from forms.engine.times import DAY
from storage.assignment import Assignment, unreleased
from storage.engine.approval import State, waiting
from storage.engine.base import Record
from storage.engine.drafts import Draft, DraftState, Outcome
from storage.engine.incident import Incident, Role
from storage.engine.jobs import Job
from storage.engine.people import Person
from workflows.assignment import actions as assignments
from workflows.assignment.details import Details
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.engine.approval.decisions import decide
from workflows.extension import actions as extensions
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.rules import Proposal
from workflows.ics209 import actions as reports
from workflows.ics209.status import FilingStatus
from workflows.incident.closing import close_out
from workflows.incident.roles import set_roles

RECORDS, PEOPLE = 7777, 8888
IDS_IN_A_COPY = 10_000
ASSIGNMENTS = 60
COORDINATORS = ("U0COORDINATOR1", "U0COORDINATOR2", "U0COORDINATOR3")
IC, CHIEF, FILER = (f"U{PEOPLE}{role}" for role in ("IC", "CHIEF", "FILER"))
_SUPERVISORS = 6
_DAYS_OF_ARRIVALS, _DAYS_TO_CLOSE_OUT = 24, 50


def firefighter(number: int) -> str:
    return f"U{PEOPLE}F{number}"


def supervisor(number: int) -> str:
    return f"U{PEOPLE}S{number % _SUPERVISORS}"


def in_slack(number: int) -> bool:
    """Every fourth resource is an engine with no account, whose reminders go to the chief."""
    return number % 4 != 3


def live(database_url: str, api_url: str, now: datetime, zone: str, *, closed: bool) -> None:
    """An incident at its height as of `now`, or one that was closed out a month ago."""
    days = _DAYS_TO_CLOSE_OUT if closed else _DAYS_OF_ARRIVALS
    began = now - (days + 30 * closed) * DAY
    fire = _Fire(Settings.only(database_url=database_url, slack_api_url=api_url), began, zone)
    with _marked_ids():
        fire.begin()
        for day in range(days + 1):
            fire.wait_until(began + day * DAY)
            fire.work(day)
        if closed:
            with fire.acting(IC) as act:
                close_out(act, act.get(Incident, fire.incident_id))
        fire.wait_until(now + timedelta(minutes=30))
    fire.service.stop()


@contextmanager
def _marked_ids() -> Iterator[None]:
    given: dict[type, int] = {}

    def mark(_mapper: Any, connection: sa.Connection, row: object) -> None:
        if isinstance(row, Record) and not row.id:
            # A bulk insert passes this by, and takes the ids that follow ours.
            stored = connection.scalar(sa.select(sa.func.max(type(row).id))) or 0
            newest = max(stored, given.get(type(row), RECORDS * IDS_IN_A_COPY))
            row.id = given[type(row)] = newest + 1

    sa.event.listen(Mapper, "before_insert", mark)
    try:
        yield
    finally:
        sa.event.remove(Mapper, "before_insert", mark)


class _Fire:
    def __init__(self, settings: Settings, began: datetime, zone: str) -> None:
        self.now, self.zone = began, zone
        self.service = Service(settings, lambda: self.now)
        self.acting = self.service.office.acting

    def begin(self) -> None:
        with self.acting() as act:
            # The center's own daily jobs belong to no incident, and each start sets them again.
            act.session.exec(sa.delete(Job))
            act.setup.zone, act.setup.channel = self.zone, "C0DISPATCH"
            act.add(act.setup)
            act.session.add_all(_people())
        self._keep_directory_fresh()
        with self.acting(COORDINATORS[0]) as act:
            facts = {"kind": "wildfire", "strategy": "full", "fuel_group": "Timber", "acres": 4200}
            names = {"name": f"Ridge {RECORDS}", "number": f"{self.now.year}-IDBOF-00{RECORDS}"}
            incident = reports.add_incident(act, {**names, **facts, "zone": self.zone}).incident
            roles = {Role.IC: [IC], Role.SECTION_CHIEF: [CHIEF], Role.FILER: [FILER]}
            set_roles(act, incident, roles)
        self.incident_id = incident.id

    def wait_until(self, moment: datetime) -> None:
        self.service.settle()
        while (due := self.service.ticker.next_due()) and due <= moment:
            self.now = max(self.now, due)
            self._keep_directory_fresh()
            self.service.settle()
        self.now = moment
        self._keep_directory_fresh()

    def work(self, day: int) -> None:
        with self.acting(FILER) as act:
            status = FilingStatus.of(act, self.incident_id)
            covers = status.day_to_file(status.verdict())
            reports.record_filing(status, "update" if day else "initial", act.now, covers)
        with self.acting(CHIEF) as act:
            for number in range(ASSIGNMENTS):
                if number * _DAYS_OF_ARRIVALS // ASSIGNMENTS == day:
                    self._arrive(act, number)
            # An approval moves on two lines a day.
            for approval in [*act.session.exec(waiting()).all()] * 2:
                if approval.holder_id:
                    decide(act.on_behalf_of(approval.holder_id), approval, State.APPROVED)
            for assignment in act.session.exec(unreleased()).all():
                self._extend_or_release(act, assignment)

    def _arrive(self, act: Act, number: int) -> None:
        person_id = firefighter(number) if in_slack(number) else None
        details = Details(
            act.name_of(person_id) if person_id else f"Engine {PEOPLE}-{number}",
            Terms(act.today(self.zone), 14, agency="FS"),
            "person" if person_id else "equipment",
            position="FFT1" if person_id else "ENG4",
            employment="federal",
            home_unit="ID-PAF",
            person_id=person_id,
            supervisor_id=supervisor(number),
            out_of_area=False,
        )
        _leave_draft(act, "assignment.record", assignments.record(act, self.incident_id, details))

    def _extend_or_release(self, act: Act, assignment: Assignment) -> None:
        """One in ten extends by a week. One in twenty is released four days late."""
        left, number = (assignment.last_work_day - act.today(self.zone)).days, assignment.id % 20
        extends = number in (1, 13) and not extensions.latest_request(act, assignment)
        if extends and left == 3:
            grounds = list(act.policy[ExtensionPolicy].grounds)[:1]
            request = extensions.Request(Proposal(assignment.last_work_day + 7 * DAY), grounds)
            extensions.ask(act, [assignment], request)
            _leave_draft(act, "extension", assignment)
        elif left == (-4 if number == 2 else 2 if number % 2 else 0):
            assignments.release(act, assignment, assignment.last_work_day, 1)
            _leave_draft(act, "assignment.release", assignment)

    def _keep_directory_fresh(self) -> None:
        with self.acting() as act:
            act.session.exec(sa.update(Person).values(checked_at=act.now))


def _people() -> Iterator[Person]:
    names = {IC: "Incident Commander", CHIEF: "Section Chief", FILER: "Situation Unit Leader"}
    names = {person_id: f"{title} {PEOPLE}" for person_id, title in names.items()}
    names |= {supervisor(n): f"Home Supervisor {PEOPLE}-{n}" for n in range(_SUPERVISORS)}
    names |= {
        firefighter(n): f"Firefighter {PEOPLE}-{n}" for n in range(ASSIGNMENTS) if in_slack(n)
    }
    names |= {person_id: f"Coordinator {person_id[-1]}" for person_id in COORDINATORS}
    for person_id, name in names.items():
        yield Person(id=person_id, name=name, outsider=False, coordinator=person_id in COORDINATORS)


def _leave_draft(act: Act, route: str, assignment: Assignment) -> None:
    """What the form engine keeps of a submitted form."""
    outcome = Outcome(AssignmentRoute.SHOW, str(assignment.id), "Recorded.")
    kept = {"state": DraftState.SUBMITTED, "outcome": outcome, "saved_at": act.now}
    act.add(Draft(person_id=act.actor_id, route=route, ref="", title=route, **kept))
