"""Assignments. The dates that follow from the rules are stored too, so that lists need no scan."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date, datetime
from enum import StrEnum
from functools import cache

import sqlalchemy as sa
from sqlalchemy.orm import aliased
from sqlmodel import Field, Session, and_, col, func, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field, matching


class AssignmentState(StrEnum):
    ASSIGNED = "assigned"
    # The release is settled, though the last work day may still be ahead.
    RELEASED = "released"
    # Recorded by mistake, or the order was canceled before day 1.
    CANCELLED = "cancelled"


class Assignment(Record, table=True):
    __table_args__ = (
        # The last two let an IC's or a supervisor's board pass over other people's rows unread.
        sa.Index(
            "ix_assignment_timing_out",
            "state",
            "last_work_day",
            "id",
            "incident_id",
            "supervisor_id",
        ),
        sa.Index("ix_assignment_incident", "incident_id", "available_on"),
        sa.Index("ix_assignment_supervisor", "supervisor_id", "available_on"),
        sa.Index("ix_assignment_recorder", "recorder_id", "available_on"),
    )

    incident_id: int = Field(foreign_key="incident.id")
    # person, crew, equipment or aircraft
    kind: str = "person"
    name: str
    name_key: str = Field(index=True)
    # The person in Slack. For a crew or equipment, its leader.
    person_id: str | None = Field(default=None, index=True)
    # The leader of a crew or equipment who has no Slack account.
    leader_name: str = ""
    position: str = ""
    request_number: str = ""
    agency: str = ""
    employment: str = ""
    # Regular workdays at home. Empty for the policy's.
    workdays: list[str] = json_field(list)
    home_unit: str = ""
    # Their Slack account, or their email address.
    supervisor_id: str | None = None
    # The home unit supervisor who has no Slack account.
    supervisor_name: str = ""
    staging: bool = False
    remote: bool = False
    out_of_area: bool | None = None

    first_day: date
    last_work_day: date
    days_off: list[str] = json_field(list)
    return_travel_days: int = 1
    # The last work day as it stood before the release.
    approved_last_day: date | None = None

    leaves_on: date
    home_on: date
    off_from: date | None = None
    off_to: date | None = Field(default=None, index=True)
    available_on: date = Field(index=True)

    state: AssignmentState = enum_field(AssignmentState, default=AssignmentState.ASSIGNED)
    # While a request to extend is open, nobody is asked to extend or release.
    extension_asked: bool = False
    # The resource ended their own overstay, so its alarm goes on until someone else confirms.
    release_unconfirmed: bool = Field(
        default=False, sa_column_kwargs={"server_default": sa.false()}
    )
    # The upload that it was loaded from, so that a whole sheet can be taken back.
    sheet_id: int | None = None
    version: int = 1
    recorder_id: str
    recorded_at: datetime

    @property
    def is_open(self) -> bool:
        return self.state == AssignmentState.ASSIGNED


class Reassignment(Record, table=True):
    """An incident that an assignment has left."""

    assignment_id: int = Field(foreign_key="assignment.id", index=True)
    incident_id: int = Field(foreign_key="incident.id", index=True)
    left_on: date


Query = SelectOfScalar[Assignment]
_COUNTS = col(Assignment.state) != AssignmentState.CANCELLED
_OPEN = col(Assignment.state) == AssignmentState.ASSIGNED


def name_key(name: str) -> str:
    """The same for `Boss, Engine` and `engine  boss`, with or without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", re.sub("['’]", "", plain.casefold()))
    return " ".join(sorted(words)) or name


def _soonest_out(*conditions: sa.ColumnElement[bool]) -> Query:
    order = (col(Assignment.last_work_day), col(Assignment.id))
    return select(Assignment).where(*conditions).order_by(*order)


def current(today: date) -> Query:
    """Not yet released, or not yet available again."""
    return _soonest_out(_COUNTS, or_(_OPEN, col(Assignment.available_on) >= today))


def on_incident(incident_id: int, today: date) -> Query:
    return current(today).where(Assignment.incident_id == incident_id)


def reassignments(session: Session, assignment: Assignment) -> list[Reassignment]:
    """Earliest first."""
    query = select(Reassignment).where(Reassignment.assignment_id == assignment.id)
    return list(session.exec(query.order_by(col(Reassignment.id))))


def has_left(incident_ids: Collection[int]) -> sa.ColumnElement[bool]:
    """Reassigned away from one of these incidents."""
    left = select(Reassignment.assignment_id).where(col(Reassignment.incident_id).in_(incident_ids))
    return col(Assignment.id).in_(left)


def _past(today: date, whose: sa.ColumnElement[bool], *also: sa.ColumnElement[bool]) -> Query:
    over = or_(~_COUNTS, and_(~_OPEN, col(Assignment.available_on) < today), *also)
    return select(Assignment).where(whose, over).order_by(col(Assignment.id).desc())


def past_on_incident(incident_id: int, today: date) -> Query:
    """Over, canceled or reassigned away. The latest recorded first."""
    here = col(Assignment.incident_id) == incident_id
    return _past(today, here | has_left([incident_id]), ~here)


def past_of(person_id: str, today: date) -> Query:
    """Over or canceled: the person's own, and those they recorded or supervised."""
    named = (Assignment.person_id, Assignment.supervisor_id, Assignment.recorder_id)
    return _past(today, or_(*(col(each) == person_id for each in named)))


def loaded_from(sheet_id: int, incident_id: int) -> Query:
    """Those of one check-in sheet that nobody has changed since."""
    query = select(Assignment).where(Assignment.incident_id == incident_id, Assignment.version == 1)
    return query.where(Assignment.sheet_id == sheet_id).order_by(col(Assignment.id))


def of_person(person_id: str, today: date) -> Query:
    return current(today).where(Assignment.person_id == person_id)


def latest_of(session: Session, person_id: str) -> Assignment | None:
    own = select(Assignment).where(
        _COUNTS, Assignment.person_id == person_id, Assignment.kind == "person"
    )
    return session.exec(own.order_by(col(Assignment.id).desc()).limit(1)).first()


def looked_after_by(person_id: str, today: date) -> Query:
    """Others' assignments that this person recorded, or is the home supervisor on."""
    theirs = or_(Assignment.supervisor_id == person_id, Assignment.recorder_id == person_id)
    return current(today).where(theirs, col(Assignment.person_id).is_distinct_from(person_id))


def unreleased(search: str = "") -> Query:
    """Narrow it with `.where`. `search` matches any part of the name or the request number."""
    return matching(_soonest_out(_OPEN), search, Assignment.name, Assignment.request_number)


def timing_out(first: date, last: date) -> Query:
    """Not released, with the last work day in this span."""
    return unreleased().where(col(Assignment.last_work_day).between(first, last))


def on_days_off(today: date) -> Query:
    """On the mandatory days off after an assignment, soonest back first."""
    resting = and_(col(Assignment.off_from) <= today, col(Assignment.off_to) >= today)
    order = (col(Assignment.off_to), col(Assignment.id))
    return select(Assignment).where(_COUNTS, resting).order_by(*order)


def free_again(first: date, last: date) -> Query:
    """Released, available since a day in this span, and on no later assignment. Latest first."""
    later = aliased(Assignment)
    out_again = sa.exists().where(
        col(later.name_key) == Assignment.name_key,
        col(later.available_on) > Assignment.available_on,
        col(later.state) != AssignmentState.CANCELLED,
    )
    query = select(Assignment).where(col(Assignment.available_on).between(first, last), ~out_again)
    return query.where(_COUNTS, ~_OPEN).order_by(col(Assignment.available_on).desc())


def busy(session: Session, first: date, last: date, names: Collection[str]) -> list[Assignment]:
    """These people's assignments whose travel, work or days off touch this span."""
    named = col(Assignment.name_key).in_({name_key(name) for name in names})
    span = and_(col(Assignment.leaves_on) <= last, col(Assignment.available_on) > first)
    return list(session.exec(_soonest_out(_COUNTS, named, span)))


def same_resource(session: Session, one: Assignment, limit: int = 10) -> list[Assignment]:
    """The resource's other assignments, latest first. `one` need not be saved.

    Namesakes are told apart by their Slack accounts, or else by their home units.
    """
    is_person = one.kind == "person"
    query = _same_resource(is_person, bool(one.home_unit), is_person and bool(one.person_id), limit)
    known = {"key": one.name_key, "unit": one.home_unit.lower(), "account": one.person_id}
    return list(session.exec(query, params={**known, "id": one.id or 0}))


@cache
def _same_resource(is_person: bool, by_unit: bool, by_account: bool, limit: int) -> Query:
    """Each step of a form asks this several times, and building it takes longer than running it."""
    same: sa.ColumnElement[bool] = col(Assignment.name_key) == sa.bindparam("key")
    if by_unit:
        unit = func.lower(Assignment.home_unit)
        same &= (unit == "") | (unit == sa.bindparam("unit"))
    if by_account:
        # As a function, so that SQLite finds them by name and not among all who have no account.
        same &= func.coalesce(Assignment.person_id, "") == ""
        same |= col(Assignment.person_id) == sa.bindparam("account")
    person = col(Assignment.kind) == "person"
    query = select(Assignment).where(
        _COUNTS, same, person if is_person else ~person, Assignment.id != sa.bindparam("id")
    )
    return query.order_by(col(Assignment.first_day).desc()).limit(limit)
