"""Real processes killed, starved and cut off, with a count of what was lost and repeated.

    python -m tests.ops.chaos [SEED]

runs each at full size. `test_chaos.py` runs them small. The seed fixes the moments chosen, though
not what the processes happen to be doing then.
"""

import random
import resource
import sys
import threading
import time
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlmodel import select

from bot.server.office import open_office
from bot.server.settings import Settings
from storage.entrapment import Entrapment
from tests.ops.notes import Tally, owe, queue, tally
from tests.ops.postgres import OwnPostgres
from tests.ops.process import Server, settings_for, until
from tests.rig import NoAnswer, Rig
from tests.rig.center import SCOPES

UNPACED = {"MOBDESK_POSTS_PER_MINUTE": "0"}


class Trial(ExitStack):
    """Slack, some people, and whatever servers are started on one database."""

    def __init__(self, database_url, seed, people=20):
        super().__init__()
        self.url, self.chance = database_url, random.Random(seed)
        self.rig = self.enter_context(Rig(SCOPES))
        self.rig.client.ack_deadline = self.rig.workspace.trigger_life = 60
        self.admin = self.rig.user("Admin", admin=True)
        self.people = [self.rig.user(f"Engine Boss {n}") for n in range(people)]
        self.numbers = range(0)

    def start(self, settings=UNPACED):
        server = Server(settings_for(self.rig, self.url) | settings, "--http")
        self.callback(server.kill)
        return server

    def office(self):
        office = open_office(Settings.only(database_url=self.url))
        self.callback(office.database.close)
        return office

    def add_work(self, messages):
        """Nine in ten are in the outbox, and the rest are deadlines that fall due meanwhile."""
        office, first = self.office(), len(self.numbers)
        self.numbers = range(first + messages)
        queue(office, self.people, [n for n in self.numbers[first:] if n % 10])
        soon = datetime.now(UTC) + timedelta(seconds=1)
        owe(office, self.people, self.numbers[first::10], soon)

    def mid_send(self):
        """Return at a random moment while posts are going out."""
        posts = len(self.rig.calls("chat.postMessage")) + self.chance.randint(1, 8)
        until(lambda: len(self.rig.calls("chat.postMessage")) >= posts, "sending")
        time.sleep(self.chance.uniform(0, 0.05))

    def finish(self, server):
        with suppress(AssertionError):
            until(lambda: not tally(self.people, self.numbers).lost)
            until(lambda: server.health()[1]["unsent"] == 0)
        return tally(self.people, self.numbers)

    def open_form(self, person, fire):
        person.command("/mobdesk entrapment")
        until(lambda: person.in_modal, "the form")
        person.fill({"What happened": "Entrapment,", "Fire name": fire, "When": "now"})

    def fires_on_record(self):
        with self.office().reading() as act:
            return [report.facts["fire"] for report in act.session.exec(select(Entrapment))]


def killed_while_sending(trial, kills):
    trial.rig.faults.delay("chat.postMessage", 0.1, times=None)
    for _ in range(kills):
        trial.add_work(50)
        server = trial.start()
        trial.mid_send()
        server.kill()
    return trial.finish(trial.start().ready())


def killed_while_submitting(trial, kills):
    """Whoever got no answer presses Submit again. Each fire must be on record once."""
    fires, server = [], trial.start().ready()
    for _ in range(kills):
        trial.rig.connect(server.url)
        people = trial.people[:5]
        for person in people:
            fires.append(f"Fire {len(fires)}")
            trial.open_form(person, fires[-1])
        unanswered = []
        threads = [threading.Thread(target=_submit, args=(p, unanswered)) for p in people]
        for thread in threads:
            thread.start()
        time.sleep(trial.chance.uniform(0, 0.3))
        server.kill()
        for thread in threads:
            thread.join()
        server = trial.start().ready()
        trial.rig.connect(server.url)
        for person in unanswered:
            person.submit()
    until(lambda: server.health()[1]["unsent"] == 0, "the alerts")
    recorded, alerts = trial.fires_on_record(), trial.admin.text
    lost = [fire for fire in fires if fire not in recorded or f"on {fire}\n" not in alerts]
    return Tally(len(lost), len(recorded) - len(set(recorded)))


def _submit(person, unanswered):
    try:
        person.submit()
    except NoAnswer:
        unanswered.append(person)


def one_of_two_replicas_killed(trial, messages):
    """They start together on an empty database. Until the kill, nothing may repeat."""
    first, second = trial.start(), trial.start()
    for server in (first, second):
        server.ready()
    trial.rig.faults.delay("chat.postMessage", 0.3, times=None)
    trial.add_work(messages)
    assert trial.finish(first) == (0, 0)
    assert first.logged("Message handled")
    assert second.logged("Message handled")
    trial.add_work(messages)
    trial.mid_send()
    first.kill()
    return trial.finish(second)


def postgresql_restarted(trial, postgres, restarts):
    server = trial.start().ready()
    trial.rig.faults.delay("chat.postMessage", 0.1, times=None)
    for _ in range(restarts):
        trial.add_work(50)
        trial.mid_send()
        postgres.crash()
        status, health = server.health()
        assert (status, health["checks"]["database"]) == (503, "cannot be read")
        postgres.start()
    found = trial.finish(server)
    until(lambda: server.health()[0] == 200, "health")
    return found


def disk_full(trial, messages):
    """The server's own limit on file size drops to nothing, so each of its writes fails."""
    trial.rig.faults.delay("chat.postMessage", 0.1, times=None)
    server, person = trial.start().ready(), trial.people[0]
    trial.rig.connect(server.url)
    trial.open_form(person, "Cedar")
    trial.add_work(messages)
    trial.mid_send()
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, limits[1]))
    person.submit()
    assert "nothing was changed" in str(person.modal.errors)
    until(lambda: server.health()[1]["checks"]["database"] == "cannot be written", "health")
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, limits)
    person.submit()
    assert trial.fires_on_record() == ["Cedar"]
    return trial.finish(server)


def alerts_behind_a_backlog(trial, alerts):
    """Seconds from Submit until Slack has the admin's alert, and how many posts it refused."""
    rig, office = trial.rig, trial.office()
    rig.faults.real_rate_limits = True
    # The admin is among those with a backlog, so the alert needs room in a busy conversation.
    queue(office, [trial.admin, *trial.people[:3]], range(2000))
    rig.connect(trial.start({}).ready().url)
    waits = []
    for n in range(alerts):
        time.sleep(trial.chance.uniform(1, 3))
        trial.open_form(trial.people[n], f"Fire {n}")
        began = time.monotonic()
        trial.people[n].submit()
        until(lambda n=n: f"on Fire {n}\n" in trial.admin.text, "the alert")
        waits.append(time.monotonic() - began)
    refused = sum(bool(call.error) for call in rig.calls("chat.postMessage"))
    return f"the slowest took {max(waits):.2f} s, and Slack refused {refused} posts"


def main(seed):
    def run(fault, *arguments, url=None):
        with TemporaryDirectory() as folder:
            with Trial(url or f"sqlite:///{Path(folder, 'mobdesk.db')}", seed) as trial:
                found = fault(trial, *arguments)
            print(f"{fault.__name__}({arguments[-1]}): {found}")

    run(killed_while_sending, 10)
    run(killed_while_submitting, 10)
    run(disk_full, 200)
    with closing(OwnPostgres()) as postgres:
        run(one_of_two_replicas_killed, 200, url=postgres.url)
    with closing(OwnPostgres()) as postgres:
        run(postgresql_restarted, postgres, 5, url=postgres.url)
    run(alerts_behind_a_backlog, 10)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1)
