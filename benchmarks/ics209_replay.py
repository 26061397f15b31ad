"""Plays a real month of WFIGS through the stand-in service and the running bot. Nobody taps.

    python -m benchmarks.ics209_replay [FOLDER]

FOLDER holds wfigs_ytd_changes_2026.csv: each fire as first seen, and again whenever it changed.
"""

import csv
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zoneinfo import ZoneInfo

from sqlmodel import col, select

from bot.sandbox.slack.server import SlackServer
from bot.sandbox.slack.workspace import Workspace
from bot.sandbox.wfigs import FeatureService, Row, epoch_ms
from bot.server.service import Service
from bot.server.settings import Settings
from bot.slack.scopes import SCOPES
from storage.engine.deadlines import Deadline
from storage.engine.incident import Incident
from storage.engine.outbox import Message
from storage.ics209 import Ics209Track
from storage.wfigs import By, Ics209FeedChoice
from workflows.engine.act import Act
from workflows.engine.deadlines.cards import deadlines_in
from workflows.engine.routes import DeadlineRoute
from workflows.ics209 import feed
from workflows.ics209.routes import Ics209Route

FOLDER, HISTORY = Path("../shared/data"), "wfigs_ytd_changes_2026.csv"
# One bot follows each area, under that area's rules.
AREAS = {"GBCC": "great-basin", "NWCC": "national"}
DAY, MOUNTAIN = timedelta(days=1), ZoneInfo("America/Denver")
# The clock stops at every snapshot and reminder, and the bot polls then. This only spares the
# hourly stops between, at which nothing can have changed.
POLICY = "[ics209.feed]\nstale_after_minutes = 1440\n"
OURS = "mobdesk"

# A fire's IRWIN id, and the noon that starts a 24-hour window.
FireDay = tuple[str, datetime]


def is_large_and_open(row: Row, now: datetime) -> bool:
    over = row.get("ICS209ReportStatus") == "F" or row.get("ContainmentDateTime")
    return row.get("IncidentSize", 0) >= 300 and not over


def filed_lately(row: Row, now: datetime) -> bool:
    recent = row.get("ICS209ReportDateTime", 0) > epoch_ms(now - DAY)
    return recent and row.get("ICS209ReportStatus") != "F"


TRIVIAL: dict[str, Callable[[Row, datetime], bool]] = {
    "ask every open fire of 300 acres": is_large_and_open,
    "ask whoever filed yesterday": filed_lately,
}


@dataclass
class Tally:
    asked: dict[str, set[FireDay]] = field(default_factory=lambda: defaultdict(set))
    # Those of ours that were already past their deadline at noon.
    overdue: set[FireDay] = field(default_factory=set)
    messages: Counter[str] = field(default_factory=Counter)
    incidents: int = 0
    duplicates: int = 0


class Replay:
    """One area's month."""

    def __init__(self, changes: list[Row], noons: list[datetime], tally: Tally) -> None:
        self._noons, self._tally = noons, tally
        self._snapshots: dict[datetime, list[Row]] = defaultdict(list)
        for row in changes:
            self._snapshots[row["snapshot_time"]].append(row)
        # Fires are told apart by the data's own numbers, so that the bot does not mark itself.
        self._by_number = {row["UniqueFireIdentifier"]: row for row in changes}
        self._layer: dict[float, Row] = {}
        self._now, self._last_message = min(self._snapshots), 0

    def run(self, area: str) -> None:
        with self._following(area) as service:
            for moment in sorted({*self._snapshots, *self._noons}):
                while (due := service.ticker.next_due()) and due < moment:
                    self._now = max(self._now, due)
                    self._settle(service)
                self._now = moment
                self._change(self._snapshots.get(moment, []))
                self._settle(service)
                if moment in self._noons:
                    with service.office.reading() as act:
                        self._note_requests(act)
            with service.office.reading() as act:
                self._count_incidents(act)

    @contextmanager
    def _following(self, area: str) -> Iterator[Service]:
        def now() -> datetime:
            return self._now

        with ExitStack() as parts:
            folder = Path(parts.enter_context(TemporaryDirectory(prefix="mobdesk-replay-")))
            (folder / "policy.toml").write_text(POLICY)
            workspace = Workspace("mobdesk", now)
            # With no coordinator named, everything goes to the admin.
            admin = workspace.add_user("Coordinator", is_admin=True).id
            slack = parts.enter_context(closing(SlackServer(workspace, SCOPES)))
            wfigs = parts.enter_context(closing(FeatureService(self._layer.values, now)))
            settings = Settings.only(
                slack_api_url=slack.api_url,
                slack_bot_token=slack.bot_token,
                wfigs_url=wfigs.url,
                database_url=f"sqlite:///{folder / 'replay.db'}",
                area=AREAS[area],
                policy_file=folder / "policy.toml",
                posts_per_minute=0,
            )
            service = Service(settings, now)
            parts.callback(service.stop)
            service.directory.read_all()
            self._change(self._snapshots[self._now])
            with service.office.acting(admin) as act:
                choice = feed.ask_for_preview(act, By.AREA, [area])
            service.settle()
            with service.office.acting(admin) as act:
                feed.turn_on(act, act.get(Ics209FeedChoice, choice.id))
            yield service

    def _change(self, rows: list[Row]) -> None:
        for row in rows:
            if row.get("gone"):
                self._layer.pop(row["OBJECTID"], None)
            else:
                self._layer[row["OBJECTID"]] = row

    def _note_requests(self, act: Act) -> None:
        if trouble := feed.trouble(act):
            raise RuntimeError(trouble)
        query = select(Incident.number, Ics209Track.due_at).join(Ics209Track)
        for number, due in act.session.exec(query.where(col(Ics209Track.due_at) <= act.now + DAY)):
            request = (self._by_number[number]["IrwinID"], act.now)
            self._tally.asked[OURS].add(request)
            if due and due < act.now:
                self._tally.overdue.add(request)
        for name, asks in TRIVIAL.items():
            alone = (row for row in self._layer.values() if not row.get("IsCpxChild"))
            self._tally.asked[name] |= {(r["IrwinID"], act.now) for r in alone if asks(r, act.now)}

    def _settle(self, service: Service) -> None:
        """Messages are counted as they go, since a newer reminder empties an older one."""
        service.settle()
        with service.office.reading() as act:
            for message in act.session.exec(select(Message).where(Message.id > self._last_message)):
                self._last_message = max(self._last_message, message.id)
                if message.sent_at and self._noons[0] <= act.now < self._noons[-1] + DAY:
                    self._tally.messages.update(self._centers(act, message))

    def _centers(self, act: Act, message: Message) -> set[str]:
        """A message counts once for each dispatch center whose fires it is about."""
        if message.route in (DeadlineRoute.REMINDER, DeadlineRoute.RETIRED):
            ids = [act.get(Deadline, each).incident_id for each in deadlines_in(message.ref)]
        elif message.route == Ics209Route.GONE:
            ids = [int(message.ref)]
        else:
            raise RuntimeError(f"A message that the replay cannot place: {message.route}")
        numbers = (act.get(Incident, each).number for each in ids if each)
        return {self._by_number[number]["DispatchCenterID"] for number in numbers}

    def _count_incidents(self, act: Act) -> None:
        numbers = act.session.exec(select(Incident.number)).all()
        self._tally.incidents += len(numbers)
        self._tally.duplicates += len(numbers) - len(
            {self._by_number[n]["IrwinID"] for n in numbers}
        )


def read_changes(file: Path) -> list[Row]:
    """Each cell in the type that the service would send."""

    def typed(name: str, text: str) -> Any:
        if name == "snapshot_time":
            return datetime.fromisoformat(text)
        if name in ("IncidentName", "FireCode") or not text.lstrip("-").replace(".", "").isdigit():
            return text
        return float(text) if "." in text else int(text)

    with file.open(encoding="utf-8", newline="") as lines:
        rows = csv.DictReader(lines)
        return [{name: typed(name, text) for name, text in row.items() if text} for row in rows]


def noons_between(first: datetime, last: datetime) -> list[datetime]:
    """Those with a whole day of data after them."""
    days = map(date.fromordinal, range(first.toordinal() - 1, last.toordinal() + 1))
    noons = (datetime.combine(day, time(12), MOUNTAIN).astimezone(UTC) for day in days)
    return [noon for noon in noons if first <= noon <= last - DAY]


def real_reports(changes: list[Row], noons: list[datetime]) -> set[FireDay]:
    """A complex's report shows on each of its fires' rows, so those are left out."""
    return {
        (row["IrwinID"], noon)
        for row in changes
        for noon in noons
        if not row.get("IsCpxChild")
        and epoch_ms(noon) < row.get("ICS209ReportDateTime", 0) <= epoch_ms(noon + DAY)
    }


def share(part: set[FireDay], whole: set[FireDay]) -> str:
    return f"{len(part):,} of {len(whole):,} ({len(part) / max(1, len(whole)):.1%})"


def main(folder: Path) -> None:
    changes, tally = read_changes(folder / HISTORY), Tally()
    noons = noons_between(changes[0]["snapshot_time"], changes[-1]["snapshot_time"])
    for area in AREAS:
        Replay([row for row in changes if row["GACC"] == area], noons, tally).run(area)
    reports, days = real_reports(changes, noons), len(noons)
    center_of = {row["IrwinID"]: row["DispatchCenterID"] for row in changes}
    centers = len(set(center_of.values()))
    print(f"{len(center_of)} fires, {centers} dispatch centers, {days} days")
    for name, asked in tally.asked.items():
        # A trivial rule sends a center one message on each day that it asks for anything.
        daily = Counter(center for center, _ in {(center_of[fire], noon) for fire, noon in asked})
        messages = tally.messages if name == OURS else daily
        print(f"\n{name}\n  Reports asked for: {share(reports & asked, reports)}")
        print(f"  Requests that no report followed: {share(asked - reports, asked)}")
        mean, most = messages.total() / centers / days, max(messages.values()) / days
        print(f"  Messages per center per day: {mean:.2f}, and {most:.2f} at the busiest")
    unmet = tally.asked[OURS] - reports
    print(f"\nOur unmet requests already overdue at noon: {share(unmet & tally.overdue, unmet)}")
    print(f"Incidents put on record: {tally.incidents}. Duplicates: {tally.duplicates}.")


if __name__ == "__main__":
    data = Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER
    if not (data / HISTORY).is_file():
        sys.exit(f"{data} does not hold {HISTORY}.")
    main(data)
