"""Every module that declares a table, for migrations and backups."""

import sqlalchemy as sa
from sqlmodel import SQLModel

from storage import (
    assignment,
    buying,
    clock,
    crew,
    demob,
    desk,
    entrapment,
    extension,
    fatigue,
    fire,
    flight,
    ics209,
    negotiation,
    ordering,
    preparedness,
    requests,
    roster,
    rotation,
    team,
    wfigs,
)
from storage.engine import (
    approval,
    audit,
    deadlines,
    drafts,
    events,
    incident,
    jobs,
    links,
    outbox,
    people,
    reminders,
    setup,
    upkeep,
)

MODULES = (
    approval,
    assignment,
    audit,
    buying,
    clock,
    crew,
    deadlines,
    demob,
    desk,
    drafts,
    entrapment,
    events,
    extension,
    fatigue,
    fire,
    flight,
    ics209,
    incident,
    jobs,
    links,
    negotiation,
    outbox,
    people,
    ordering,
    preparedness,
    reminders,
    requests,
    roster,
    rotation,
    setup,
    team,
    upkeep,
    wfigs,
)


def all_tables() -> sa.MetaData:
    return SQLModel.metadata
