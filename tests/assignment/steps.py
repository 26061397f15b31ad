"""One incident and its people. The clock starts on Wed Jul 1, 2026 at 0900 Mountain."""

import html
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from tests.rig.center import MOUNTAIN
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms


def july(day):
    """With day 1 on 1 July this is the day of the assignment, and runs on past the 31st."""
    return date(2026, 6, 30) + timedelta(days=day)


class Fire:
    def __init__(self, center):
        self.center = center
        self.ic = center.user("Incident Commander")
        self.chief = center.user("Operations Chief")
        self.boss = center.user("Engine Boss")
        self.supervisor = center.user("Home Supervisor")
        self.id = center.incident("Cedar", ic=self.ic, section_chief=self.chief)

    def seed(self, name=None, terms=None, incident=None, reason="", **details):
        """Recorded by the chief. With no name it is the Engine Boss, who is in Slack."""
        details = {"supervisor_id": self.supervisor.id} | details
        details |= {} if name else {"person_id": self.boss.id}
        whole = Details(name or self.boss.name, terms or Terms(july(1), 14), **details)
        with self.center.acting(self.chief) as act:
            recorded = actions.record(act, incident or self.id, whole, reason=reason).id
        self.center.settle()
        return recorded

    def record_own(self, dates=None, home=None):
        """The Engine Boss fills in the form, which records it unless there is a warning."""
        self.boss.command("/mobdesk assignment")
        self.boss.tap("Record mine")
        answers = {"Incident": "Cedar", "Day 1": "7/1", "Home supervisor": self.supervisor}
        self.boss.submit(answers | (dates or {}) | (home or {}))

    def open_own(self, button=None):
        self.boss.command("/mobdesk assignment")
        self.boss.tap("Open")
        if button:
            self.boss.tap(button)

    def heard(self, person, since=0):
        """When each message came, and what its notification said then."""
        messages = [message.surface for message in person.messages]
        direct = {message.channel for message in messages} | {person.id}
        calls = self.center.rig.calls("chat.postMessage")
        texts = iter(call.args["text"] for call in calls if call.args["channel"] in direct)
        return [
            (
                f"{datetime.fromtimestamp(float(message.ts), ZoneInfo(MOUNTAIN)):%m-%d %H%M}",
                "PDF" if message.files else html.unescape(next(texts)),
            )
            for message in messages
        ][since:]
