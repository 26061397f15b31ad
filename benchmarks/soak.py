"""One process lives through 180 days, with the clock moved and pruning on. Memory must be flat."""

import gc
import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure
from benchmarks.harness.forms import require_recorded
from benchmarks.harness.people import home_opened, open_form, picked, send, submission, typed
from benchmarks.harness.processes import SIGNING_SECRET, TOKEN, Server, megabytes, over_http
from benchmarks.harness.season import Season, census
from benchmarks.harness.stub import Stub
from bot.server.service import Service
from bot.server.settings import Settings
from bot.server.web import Listener, slack_events
from forms.engine.times import DAY
from storage.assignment import unreleased
from storage.engine.incident import Incident, Role
from storage.engine.people import Person
from workflows.assignment import actions as assignments
from workflows.engine import upkeep
from workflows.ics209 import actions as reports
from workflows.ics209.status import FilingStatus
from workflows.incident.closing import close_out
from workflows.incident.roles import set_roles

_DAYS, _DAYS_OF_A_FIRE = 180, 30
# By then caches are warm, and delivery records, kept for a month here, have begun to go.
_SETTLED = 60
_POLICY = "[reminders]\nhistory_days = 30\n"
_MOST_GROWTH = 1.05
_COORDINATOR, _IC, _ZONE = "U0COORDINATOR", "U0IC", "America/Denver"


class _Size(NamedTuple):
    megabytes: float
    blocks: int
    rows: dict[str, int]


def measure(bench: Bench) -> Iterator[Figure]:
    policy = bench.folder / "soak.toml"
    policy.write_text(_POLICY)
    bench.slack.reset()
    # A new process, since room that another measure has freed would hide growth.
    fresh = multiprocessing.get_context("spawn")
    with bench.database() as url, ProcessPoolExecutor(1, fresh) as pool:
        early, late = pool.submit(_live, url, bench.slack, policy).result()
    yield _growth("Resident MB", early.megabytes, late.megabytes, _MOST_GROWTH)
    yield _growth("Python's blocks in use", early.blocks, late.blocks, _MOST_GROWTH)
    for table, rows in late.rows.items():
        yield _growth(f"Rows of {table}", early.rows[table], rows, None)
    yield Figure("Posts", f"{len(bench.slack.posts('')):,}")


def _growth(what: str, early: float, late: float, most: float | None) -> Figure:
    result = f"{late:,.0f} on day {_DAYS} against {early:,.0f} on day {_SETTLED}"
    return Figure(what, f"{result}, {late / early:.2f} times", most and late <= most * early)


def _live(url: str, slack: Stub, policy: Path) -> list[_Size]:
    settings = Settings.only(
        database_url=url,
        policy_file=policy,
        slack_api_url=slack.url,
        slack_bot_token=TOKEN,
        slack_signing_secret=SIGNING_SECRET,
    )
    sizes = []
    with closing(_Center(settings, slack)) as center:
        for day in range(_DAYS):
            center.work(day)
            if day + 1 in (_SETTLED, _DAYS):
                rows = census(Season(url, 1, _ZONE), ("assignment", "message", "deadline", "draft"))
                gc.collect()
                sizes.append(_Size(megabytes(os.getpid()), sys.getallocatedblocks(), rows))
    return sizes


class _Center:
    def __init__(self, settings: Settings, slack: Stub) -> None:
        self.slack, self.now = slack, datetime(2026, 5, 1, 19, tzinfo=UTC)
        self.service = Service(settings, lambda: self.now)
        self.acting = self.service.office.acting
        self.listener = Listener(slack_events(self.service.app), "127.0.0.1", 0)
        self.server = Server(None, over_http(self.listener.port))
        self.fires: list[int] = []
        with self.acting() as act:
            act.setup.area, act.setup.zone, act.setup.channel = "national", _ZONE, "C0DISPATCH"
            act.add(act.setup)
            act.add(Person(id=_COORDINATOR, name="Coordinator", outsider=False, coordinator=True))
            act.add(Person(id=_IC, name="Incident Commander", outsider=False))

    def work(self, day: int) -> None:
        if day % _DAYS_OF_A_FIRE == 0:
            self._new_fire()
        self._arrive(f"U0DAY{day}")
        for person_id in (_COORDINATOR, _IC):
            home_opened(self.server, person_id)
        with self.acting(_IC) as act:
            status = FilingStatus.of(act, self.fires[-1])
            stage = "update" if day % _DAYS_OF_A_FIRE else "initial"
            reports.record_filing(status, stage, act.now, status.day_to_file(status.verdict()))
            for assignment in act.session.exec(unreleased()).all():
                if assignment.last_work_day <= act.today(_ZONE):
                    assignments.release(act, assignment, assignment.last_work_day, 1)
            # The last of its people has gone home.
            if day % _DAYS_OF_A_FIRE == _DAYS_OF_A_FIRE // 2 and self.fires[1:]:
                close_out(act, act.get(Incident, self.fires[-2]))
        self._wait_until(self.now + DAY)
        self.service.audit()
        upkeep.prune(self.service.office)

    def close(self) -> None:
        self.listener.close()
        self.service.stop()

    def _new_fire(self) -> None:
        facts = {"kind": "wildfire", "strategy": "full", "fuel_group": "Timber", "acres": 4200}
        names = {"name": f"Ridge {len(self.fires)}", "number": f"2026-IDBOF-00010{len(self.fires)}"}
        with self.acting(_COORDINATOR) as act:
            incident = reports.add_incident(act, {**names, **facts, "zone": _ZONE}).incident
            set_roles(act, incident, {Role.IC: [_IC]})
        self.fires.append(incident.id)

    def _arrive(self, person_id: str) -> None:
        """Someone new to mobdesk, who fills in the form over signed HTTP."""
        self.service.directory.look_up(person_id)
        view = open_form(self.server, self.slack, person_id, "assignment.record")
        answers = {"incident": picked(self.fires[-1], "Ridge"), "first_day": typed("today")}
        require_recorded(send(self.server, submission(person_id, view, answers)))

    def _wait_until(self, moment: datetime) -> None:
        self.service.settle()
        while (due := self.service.ticker.next_due()) and due <= moment:
            self.now = max(self.now, due)
            self.service.settle()
        self.now = moment
