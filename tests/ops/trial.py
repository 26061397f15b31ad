"""What the faults in `chaos.py` are tried on."""

import random
import threading
import time
from collections import Counter
from contextlib import ExitStack, suppress
from datetime import UTC, datetime, timedelta
from functools import cached_property

from sqlmodel import select

from bot.server.office import open_office
from bot.server.settings import Settings
from storage.entrapment import Entrapment
from tests.ops.notes import Tally, owe, queue, tally
from tests.ops.process import Server, settings_for, until
from tests.rig import NoAnswer, Rig
from tests.rig.center import SCOPES

UNPACED = {"MOBDESK_POSTS_PER_MINUTE": "0"}


class SlowToAnswer(list):
    """For a stand-in to keep things in. It has each for 100 ms before the sender can know."""

    def append(self, item):
        super().append(item)
        time.sleep(0.1)


class Trial(ExitStack):
    """Slack, some people, and whatever servers are started on one database."""

    def __init__(self, database_url, seed, people=20):
        super().__init__()
        self.url, self.chance = database_url, random.Random(seed)
        self.rig = self.enter_context(Rig(SCOPES))
        self.rig.client.ack_deadline = self.rig.workspace.trigger_life = 60
        self.rig.inbox.mail = SlowToAnswer()
        self.admin = self.rig.user("Admin", admin=True)
        self.people = [self.rig.user(f"Engine Boss {n}") for n in range(people)]
        self.numbers = range(0)

    def start(self, settings=UNPACED):
        server = Server(settings_for(self.rig, self.url) | settings, "--http")
        self.callback(server.kill)
        return server

    def with_mail(self):
        return UNPACED | {
            "MOBDESK_SMTP_HOST": "127.0.0.1",
            "MOBDESK_SMTP_PORT": str(self.rig.smtp_port),
            "MOBDESK_SMTP_SECURITY": "none",
            "MOBDESK_MAIL_FROM": "mobdesk@center.example",
        }

    @cached_property
    def office(self):
        office = open_office(Settings.only(database_url=self.url))
        self.callback(office.database.close)
        return office

    def column(self, column):
        with self.office.reading() as act:
            return act.session.exec(select(column)).all()

    def add_work(self, messages):
        """Nine in ten are in the outbox, and the rest are deadlines that fall due meanwhile."""
        office, first = self.office, len(self.numbers)
        self.numbers = range(first + messages)
        queue(office, self.people, [n for n in self.numbers[first:] if n % 10])
        soon = datetime.now(UTC) + timedelta(seconds=1)
        owe(office, self.people, self.numbers[first::10], soon)

    def mid_send(self):
        self.partway(lambda: len(self.rig.calls("chat.postMessage")))

    def partway(self, count, most=8, begun=None):
        """Return at a random moment soon after `count()` has grown by 1 to `most`."""
        enough = (count() if begun is None else begun) + self.chance.randint(1, most)
        until(lambda: count() >= enough, "the work to begin")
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
        return [facts["fire"] for facts in self.column(Entrapment.facts)]


class Crowd:
    """People who all press Submit now."""

    def __init__(self, people):
        self._answered, self._unanswered = [], []
        self._threads = [threading.Thread(target=self._submit, args=(p,)) for p in people]
        for thread in self._threads:
            thread.start()

    def promised(self):
        return [each for each in self._answered if "will message you" in each.modal.text]

    def press_again(self, server):
        """Those who got no answer."""
        for thread in self._threads:
            thread.join()
        for person in self._unanswered:
            person.rig.connect(server.url)
            person.submit()
            self._answered.append(person)

    def _submit(self, person):
        try:
            person.submit()
        except NoAnswer:
            self._unanswered.append(person)
        else:
            self._answered.append(person)


def counted(expected, found):
    times = Counter(found)
    return Tally(len(set(expected) - set(times)), times.total() - len(times))
