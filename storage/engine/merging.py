"""Moving every row that refers to one incident over to another, and back.

The columns are found from the tables' own declarations, so a new workflow needs no code here.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlmodel import Session, SQLModel

from storage.engine.base import subject_of
from storage.engine.incident import Incident, IncidentMerge, Moved

_KEYS_IN_A_STATEMENT = 2000


class _Reference(NamedTuple):
    """A column that names an incident, by its id or as a subject such as `incident:7`."""

    column: sa.Column[Any]

    @property
    def name(self) -> str:
        return f"{self.column.table.name}.{self.column.name}"

    @property
    def key(self) -> list[sa.Column[Any]]:
        return [each for each in self.column.table.primary_key if each is not self.column]

    def value(self, incident_id: int) -> int | str:
        return subject_of(Incident, incident_id) if self.column.name == "about" else incident_id

    def keys_on(self, session: Session, incident_id: int, *conditions: Any) -> list[list[Any]]:
        query = sa.select(self.column, *self.key).where(self.column == self.value(incident_id))
        return [list(row[1:]) for row in session.connection().execute(query.where(*conditions))]

    def move(self, session: Session, keys: Sequence[list[Any]], old: int, new: int) -> None:
        """A row that would be the twin of one already there, such as a role, stays where it is."""
        for start in range(0, len(keys), _KEYS_IN_A_STATEMENT):
            some = keys[start : start + _KEYS_IN_A_STATEMENT]
            these = sa.tuple_(*self.key).in_(map(tuple, some)) if self.key else sa.true()
            update = sa.update(self.column.table).where(these, self.column == self.value(old))
            try:
                with session.begin_nested():
                    session.connection().execute(update.values({self.column: self.value(new)}))
            except sa.exc.IntegrityError:
                for key in some if len(some) > 1 else ():
                    self.move(session, [key], old, new)


def move_rows(session: Session, merge: IncidentMerge, staying: Collection[str]) -> None:
    """`staying` names the tables whose rows stay behind, with the deadlines about them."""
    session.flush()
    moved: Moved = {}
    for reference in _references():
        table = reference.column.table
        if table.name in staying:
            continue
        about = table.c.get("about")
        others = [] if about is None else [~about.startswith(f"{name}:") for name in staying]
        if keys := reference.keys_on(session, merge.gone_id, *others):
            reference.move(session, keys, merge.gone_id, merge.kept_id)
            moved[reference.name] = keys
    session.expire_all()
    merge.moved = moved
    merge.newest = {t.name: session.scalar(sa.select(sa.func.max(t.c.id))) or 0 for t in _tables()}


def move_rows_back(session: Session, merge: IncidentMerge) -> None:
    """What was made since goes back too if it belongs to one of them, as an extension does."""
    session.flush()
    ids = _with_rows_made_since(session, merge)
    subjects = {f"{table}:{each}" for table, found in ids.items() for each in found}
    for reference in _references():
        table, keys = reference.column.table, list(merge.moved.get(reference.name, ()))
        if table.name in merge.newest and reference.column.name != "about":
            newer = sa.select(table.c.id, table.c.get("about", sa.null())).where(
                table.c.id > merge.newest[table.name], reference.column == merge.kept_id
            )
            rows = session.connection().execute(newer)
            keys += [[i] for i, about in rows if i in ids[table.name] or about in subjects]
        reference.move(session, keys, merge.kept_id, merge.gone_id)
    session.expire_all()


def _with_rows_made_since(session: Session, merge: IncidentMerge) -> dict[str, set[int]]:
    """By table, the ids that were moved, and newer ones that any chain of keys ties to those."""
    ids: dict[str, set[int]] = {name: set() for name in merge.newest}
    for name, keys in merge.moved.items():
        if (table := name.partition(".")[0]) in ids and table != "incident":
            ids[table].update(key[0] for key in keys)
    ties: list[tuple[str, int, str, int]] = []
    for child in _tables():
        for foreign in child.foreign_keys:
            parent = foreign.column.table.name
            if child.name in ids and parent in ids and parent != "incident":
                query = sa.select(child.c.id, foreign.parent)
                newer = query.where(child.c.id > merge.newest[child.name])
                for child_id, parent_id in session.connection().execute(newer):
                    ties.append((parent, parent_id, child.name, child_id))
                    if parent_id and parent_id > merge.newest[parent]:
                        ties.append((child.name, child_id, parent, parent_id))
    while found := [(b, j) for a, i, b, j in ties if i in ids[a] and j not in ids[b]]:
        for table, row_id in found:
            ids[table].add(row_id)
    return ids


def _references() -> Iterator[_Reference]:
    for table in SQLModel.metadata.tables.values():
        for column in table.columns if table.name != IncidentMerge.__tablename__ else ():
            keyed = any(key.column.table.name == "incident" for key in column.foreign_keys)
            if keyed or column.name in ("incident_id", "merged_into_id", "about"):
                yield _Reference(column)


def _tables() -> list[sa.Table]:
    """Those with a counted id."""
    tables = SQLModel.metadata.tables.values()
    return [t for t in tables if "id" in t.c and isinstance(t.c.id.type, sa.Integer)]
