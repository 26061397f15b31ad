"""The center's districts, their people, its crew calls, and what each unit was asked for on one."""

from datetime import date, datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, Session, col, func, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field


class District(Record, table=True):
    name: str
    # 0 for a fallback, which stands outside the rotation.
    allotment: int
    forest_service: bool
    officers: list[str] = json_field(list)
    # Its place in the rotation or, for a fallback, in the order they are tried.
    place: int = 0
    removed: bool = False
    # The latest availability. `postings` counts them, and so is its version.
    posted: dict[str, int] = json_field(dict)
    posted_for: date | None = None
    postings: int = 0


class CrewPerson(Record, table=True):
    """Someone a district can send. A call keeps its own copy of those who are named."""

    district_id: int = Field(foreign_key="district.id", index=True)
    name: str
    # Gender, seasons, positions and weights.
    details: dict[str, Any] = json_field(dict)
    removed: bool = False


class CallState(StrEnum):
    ASKING = "asking"
    FILLED = "filled"
    WORKED = "worked"
    DECLINED = "declined"
    CANCELLED = "cancelled"


class CrewCall(Record, table=True):
    title: str
    initial_attack: bool
    forest_service_only: bool
    needs_vehicles: bool
    received_at: datetime
    due_at: datetime
    zone: str
    coordinator_id: str
    state: CallState = enum_field(CallState, default=CallState.ASKING, index=True)
    meeting: str = ""
    filled_at: datetime | None = None
    # The last thing the coordinator was told of the crew as a whole, so as to say it only once.
    told: str = ""
    # The districts' ids "before" and "after" this call turned the rotation, to turn it back.
    turn: dict[str, list[int]] = json_field(dict)


class AskState(StrEnum):
    WAITING = "waiting"
    ACCEPTED = "accepted"
    NAMED = "named"
    DECLINED = "declined"
    SILENT = "silent"
    RELEASED = "released"


class CrewAsk(Record, table=True):
    call_id: int = Field(foreign_key="crewcall.id", index=True)
    district_id: int = Field(foreign_key="district.id")
    state: AskState = enum_field(AskState, default=AskState.WAITING)
    # Rises whenever what is asked or what was named changes.
    version: int = 0
    asked: dict[str, int] = json_field(dict)
    # The most it had been asked for when it last gave names.
    answered_to: dict[str, int] = json_field(dict)
    # The people named, and the names form's answers about gear.
    names: dict[str, Any] = json_field(dict)
    # What `names` held before the unit withdrew.
    withdrawn: dict[str, Any] = json_field(dict)
    # The district's latest posting when the order was filled, which still counted these people.
    posting: int = 0
    answer_by: datetime


def districts(session: Session) -> list[District]:
    """The rotation from the top, then the fallbacks."""
    query = select(District).where(~col(District.removed))
    return sorted(session.exec(query), key=lambda each: (not each.allotment, each.place))


def removed_districts(session: Session) -> list[District]:
    return list(session.exec(select(District).where(col(District.removed)).order_by(District.name)))


def people_of(district_id: int, *, removed_too: bool = False) -> SelectOfScalar[CrewPerson]:
    query = select(CrewPerson).where(CrewPerson.district_id == district_id)
    query = query if removed_too else query.where(~col(CrewPerson.removed))
    return query.order_by(col(CrewPerson.removed), func.lower(CrewPerson.name))


def calls(*states: CallState) -> SelectOfScalar[CrewCall]:
    """Newest first, in any of these states or in all."""
    query = select(CrewCall).order_by(col(CrewCall.id).desc())
    return query.where(col(CrewCall.state).in_(states)) if states else query


def asks_of(session: Session, call_id: int) -> list[CrewAsk]:
    query = select(CrewAsk).where(CrewAsk.call_id == call_id).order_by(col(CrewAsk.id))
    return list(session.exec(query))


def asks_drawing_on_postings(session: Session) -> list[CrewAsk]:
    """Asks whose people a district's latest posting may still count as at home."""
    sent = col(CrewCall.state).in_([CallState.FILLED, CallState.WORKED])
    since = sent & (col(CrewAsk.posting) == District.postings)
    query = select(CrewAsk).join(CrewCall).join(District)
    return list(session.exec(query.where(since | (col(CrewCall.state) == CallState.ASKING))))
