"""What someone has said of a resource, for its place in the release order."""

from sqlmodel import Field, Session, col, select

from storage.assignment import Assignment
from storage.engine.base import Record, json_field


class ReleaseFacts(Record, table=True):
    assignment_id: int = Field(foreign_key="assignment.id", unique=True)
    origin: str = ""
    hire: str = ""
    marks: list[str] = json_field(list)


def facts_on(session: Session, incident_id: int) -> dict[int, ReleaseFacts]:
    """By assignment."""
    query = select(ReleaseFacts).join(Assignment, col(Assignment.id) == ReleaseFacts.assignment_id)
    found = session.exec(query.where(Assignment.incident_id == incident_id))
    return {each.assignment_id: each for each in found}
