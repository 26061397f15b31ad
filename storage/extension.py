"""What each request asked for. Where it stands is on its approval."""

from collections.abc import Collection
from datetime import date

from sqlmodel import Field, Session, col, or_, select

from storage.assignment import Assignment, Query, unreleased
from storage.engine.approval import Approval
from storage.engine.base import Record, json_field


class Extension(Record, table=True):
    approval_id: int = Field(foreign_key="approval.id", unique=True)
    assignment_id: int = Field(foreign_key="assignment.id")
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
    pdf_sent: bool = False


class HeldReassignment(Record, table=True):
    """A reassignment during an extension, which waits for concurrence."""

    approval_id: int = Field(foreign_key="approval.id", unique=True)
    destination_id: int = Field(foreign_key="incident.id")


def extension_of(session: Session, approval: Approval) -> Extension | None:
    return session.exec(select(Extension).where(Extension.approval_id == approval.id)).first()


def destination_of(session: Session, approval: Approval) -> int:
    query = select(HeldReassignment).where(HeldReassignment.approval_id == approval.id)
    return session.exec(query).one().destination_id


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
