"""Each day's worksheet, each time the level was set, and the drawdown count."""

from datetime import date, datetime

from sqlmodel import Field, Session, col, select

from storage.engine.base import Record, json_field


class Worksheet(Record, table=True):
    day: date = Field(unique=True)
    # 0 while the day's worksheet is only owed. It rises each time it is filed.
    version: int = 0
    # Counts and yes-or-no answers, by the keys of the policy's lines and questions.
    answers: dict[str, int] = json_field(dict)
    # Kept as they were scored, so that a change of policy does not rewrite past days.
    parts: dict[str, int] = json_field(dict)
    advice: list[str] = json_field(list)
    level: int = 1
    notes: str = ""
    filer_id: str = ""

    @property
    def points(self) -> int:
        return sum(self.parts.values())


class LevelChange(Record, table=True):
    level: int
    previous: int | None
    at: datetime
    setter_id: str
    reason: str = ""
    # What the plan had against this change, when the coordinator made it anyway.
    objections: list[str] = json_field(list)


class DrawdownCount(Record, table=True):
    day: date = Field(unique=True)
    # Uncommitted resources, by the name of their line in the drawdown table.
    free: dict[str, int] = json_field(dict)
    # It rises with each change, and runs on from one day to the next.
    version: int = 0
    at: datetime
    counter_id: str = ""


class DrawdownFigures(Record, table=True):
    """The center's own figures, in place of the policy's. One row at most."""

    # Each resource, with its figure for each level.
    rows: list[tuple[str, list[str]]] = json_field(list)


def latest_change(session: Session) -> LevelChange | None:
    return session.exec(select(LevelChange).order_by(col(LevelChange.id).desc()).limit(1)).first()


def worksheets_through(session: Session, day: date, most: int) -> list[Worksheet]:
    """Those filed, newest first."""
    query = select(Worksheet).where(Worksheet.day <= day, Worksheet.version > 0)
    return list(session.exec(query.order_by(col(Worksheet.day).desc()).limit(most)))


def newest_before(session: Session, day: date) -> Worksheet | None:
    """Filed or not."""
    query = select(Worksheet).where(Worksheet.day < day).order_by(col(Worksheet.day).desc())
    return session.exec(query.limit(1)).first()


def worksheet_for(session: Session, day: date) -> Worksheet | None:
    return session.exec(select(Worksheet).where(Worksheet.day == day)).first()


def latest_count(session: Session) -> DrawdownCount | None:
    query = select(DrawdownCount).order_by(col(DrawdownCount.day).desc())
    return session.exec(query.limit(1)).first()


def own_figures(session: Session) -> DrawdownFigures | None:
    return session.exec(select(DrawdownFigures).limit(1)).first()
