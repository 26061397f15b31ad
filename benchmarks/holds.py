"""How long the heaviest work holds the write lock at a time. Every ack may wait that long."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any
from unittest.mock import patch

import sqlalchemy as sa
from sqlmodel import Session, col, select

from benchmarks.harness.backlog import REMINDERS, backlog
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, show
from benchmarks.harness.files import import_fires, load_check_in
from benchmarks.harness.sample import COORDINATORS
from benchmarks.harness.season import Season
from bot.server.service import Service
from storage.assignment import Assignment
from storage.engine.approval import Approval, Manner, State, batch, lines_of
from storage.engine.database import Database
from storage.engine.incident import Incident
from storage.engine.people import Person
from workflows.engine import upkeep
from workflows.engine.approval import batches, rights
from workflows.engine.approval.decisions import Heard
from workflows.engine.approval.undoing import Undo, Undone
from workflows.engine.refs import ids_of
from workflows.engine.setup import POLICY_CHANGED
from workflows.extension import actions as extensions
from workflows.extension.chains import Holder
from workflows.extension.rules import Proposal
from workflows.incident.closing import close_out

_LONGEST = 0.1


def measure(bench: Bench) -> Iterator[Figure]:
    with bench.copy_of(bench.season(1)) as season, bench.service(season) as service:
        yield _longest_in("The jobs at start", service.settle)
        with backlog(season, season.at_home(REMINDERS), in_seconds=0):
            yield _longest_in("2,000 reminders", service.settle)
        works: dict[str, Callable[[], object]] = {
            "The auditor and pruning": lambda: (service.audit(), upkeep.prune(service.office)),
            "A change of policy": partial(_change_policy, service),
            "A night and a morning": partial(_live_a_day, service),
            "A check-in sheet of 2,000": partial(load_check_in, service, season, range(2_000)),
            "Extending 200 of them": partial(_extend, service, season),
            "Answering 20, undoing and withdrawing": partial(_answer, service),
            "Closing out that incident": partial(_close_out, service, season),
            "An import of 5,000 fires": partial(import_fires, service, season, range(5_000)),
        }
        for what, work in works.items():
            yield _longest_in(what, work)


def _longest_in(what: str, work: Callable[[], object]) -> Figure:
    with timed_holds() as holds:
        work()
    return longest_of(what, holds)


@contextmanager
def timed_holds() -> Iterator[list[float]]:
    holds, writing = [], Database.writing

    @contextmanager
    def timed(database: Database, **options: Any) -> Iterator[Session]:
        with writing(database, **options) as session:
            started = time.perf_counter()
            yield session
        holds.append(time.perf_counter() - started)

    with patch.object(Database, "writing", timed):
        yield holds


def longest_of(what: str, holds: list[float]) -> Figure:
    result = f"longest {show(max(holds))}, of {len(holds):,} that took {show(sum(holds))}"
    return Figure(what, result, max(holds) <= _LONGEST)


def _change_policy(service: Service) -> None:
    with service.office.acting() as act:
        POLICY_CHANGED.fire(act)
    service.ticker.tick()


def _live_a_day(service: Service) -> None:
    """Midnight plans assignments again, and the morning reminds of them."""
    end = service.office.clock() + timedelta(days=1)
    while (due := service.ticker.next_due()) and due <= end:
        service.office.clock = lambda now=due: now
        # As the hourly reading of the directory would.
        with service.office.database.engine.begin() as connection:
            connection.execute(sa.update(Person).values(checked_at=due))
        service.settle()


def _extend(service: Service, season: Season) -> None:
    """The people last checked in, who have no Slack account and no supervisor on record."""
    newest = select(Assignment).order_by(col(Assignment.id).desc()).limit(extensions.MOST_AT_ONCE)
    with service.office.acting(COORDINATORS[0]) as act:
        crew = act.session.exec(newest).all()
        proposal = Proposal(crew[0].last_work_day + timedelta(days=7))
        named = {"home_supervisor": Holder(name="Duty Officer")}
        extensions.ask(act, crew, extensions.Request(proposal, ["threat"], approvers=named))
    service.settle()


def _answer(service: Service) -> None:
    """The last card of those just extended, through every line of its chain and back."""
    with service.office.reading() as act:
        newest = act.session.exec(select(Approval).order_by(col(Approval.id).desc())).first()
        ids = ids_of(batch(act.session, newest.batch_id if newest else 0))

    def record(decision: State) -> bool:
        with service.office.acting(COORDINATORS[0]) as act:
            requests = batches.Batch(act, ids).approvals
            turns = (rights.current(each, lines_of(act.session, each)) for each in requests)
            if lines := [line for line in turns if line]:
                batches.record(act, lines, Heard(decision, "", act.now, Manner.EMAIL, "By email"))
        service.settle()
        return bool(lines)

    def undo() -> None:
        with service.office.acting(COORDINATORS[0]) as act:
            batches.Batch(act, ids).undo(Undo.DECISION, Undone())
        service.settle()

    while record(State.APPROVED):
        pass
    undo()
    record(State.DENIED)
    undo()
    with service.office.acting(COORDINATORS[0]) as act:
        batches.Batch(act, ids).withdraw()
    service.settle()


def _close_out(service: Service, season: Season) -> None:
    with service.office.acting(COORDINATORS[0]) as act:
        close_out(act, act.get(Incident, season.incident_id(1)))
    service.ticker.tick()
