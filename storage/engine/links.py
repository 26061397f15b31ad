"""Links that work without a sign-in, and who has stopped our email."""

from datetime import datetime
from enum import StrEnum

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, select

from storage.engine.base import Record, enum_field


class Purpose(StrEnum):
    ANSWER = "answer"
    STOP = "stop"
    CALENDAR = "calendar"


class PublicLink(Record, table=True):
    # The token itself is never stored, so neither the database nor a backup opens a link.
    digest: str = Field(unique=True)
    purpose: Purpose = enum_field(Purpose)
    person_id: str = Field(index=True)
    # A changed request has new lines, so a line is of one version.
    line_id: int | None = Field(default=None, foreign_key="approvalline.id")
    made_at: datetime
    # A calendar's has none until it is revoked.
    expires_at: datetime | None = None


class MailStop(SQLModel, table=True):
    address: str = Field(primary_key=True)
    stopped_at: datetime


def link_with(session: Session, digest: str) -> PublicLink | None:
    return session.exec(select(PublicLink).where(PublicLink.digest == digest)).first()


def live_calendar_link(session: Session, person_id: str) -> PublicLink | None:
    query = select(PublicLink).where(
        PublicLink.person_id == person_id,
        PublicLink.purpose == Purpose.CALENDAR,
        col(PublicLink.expires_at).is_(None),
    )
    return session.exec(query).first()


def delete_links_expired(session: Session, before: datetime) -> None:
    session.exec(sa.delete(PublicLink).where(col(PublicLink.expires_at) < before))
