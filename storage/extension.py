"""What each request asked for. Where it stands is on its approval."""

from collections.abc import Collection, Sequence
from datetime import date

from sqlmodel import Field, Session, col, or_, select

from storage.assignment import Assignment, Query, unreleased
from storage.engine.approval import Approval
from storage.engine.base import Record, json_field


class Extension(Record, table=True):
    """Its approval is about an assignment, or about a team's order."""

    approval_id: int = Field(foreign_key="approval.id", unique=True)
    incident_id: int = Field(foreign_key="incident.id", index=True)
    first_day: date
    former_last_work_day: date
    last_work_day: date
    # Every day off inside the longer assignment, and the past ones this request puts on record.
    days_off: list[str] = json_field(list)
    days_off_taken: list[str] = json_field(list)
    grounds: list[str] = json_field(list)
    mitigations: str = ""
    note: str = ""
    # The requester's choices, offered again if the request is changed.
    directed: list[str] = json_field(list)
    approvers: dict[str, list[str]] = json_field(dict)


class HeldReassignment(Record, table=True):
    """A reassignment during an extension, which waits for concurrence."""

    approval_id: int = Field(foreign_key="approval.id", unique=True)
    destination_id: int = Field(foreign_key="incident.id")


def extension_of(session: Session, approval: Approval) -> Extension | None:
    return session.exec(select(Extension).where(Extension.approval_id == approval.id)).first()


def destination_of(session: Session, approval: Approval) -> int:
    query = select(HeldReassignment).where(HeldReassignment.approval_id == approval.id)
    return session.exec(query).one().destination_id


def booked_later(session: Session, group: Sequence[Assignment]) -> set[int]:
    """The ids of those who may have another assignment after this one, in one query."""
    same = or_(
        col(Assignment.name_key).in_([each.name_key for each in group]),
        col(Assignment.person_id).in_([each.person_id for each in group if each.person_id]),
    )
    later = Assignment.first_day > min(each.first_day for each in group)
    found = session.exec(select(Assignment.name_key, Assignment.person_id).where(same, later))
    keys = {key for row in found for key in row if key}
    return {each.id for each in group if keys & {each.name_key, each.person_id}}


def extendable(search: str, person_id: str, incident_ids: Collection[int] | None) -> Query:
    """Unreleased assignments that name this person or are on these incidents. None is all."""
    query = unreleased(search).where(Assignment.kind != "aircraft").order_by(None)
    if incident_ids is not None:
        named = (Assignment.person_id, Assignment.supervisor_id, Assignment.recorder_id)
        led = col(Assignment.incident_id).in_(incident_ids)
        query = query.where(or_(led, *(col(column) == person_id for column in named)))
    return query.order_by(
        col(Assignment.last_work_day), col(Assignment.incident_id), col(Assignment.id)
    )
