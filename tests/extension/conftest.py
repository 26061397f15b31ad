"""It is Wed Jul 1, 2026: day 11 of an assignment that began Jun 21 and ends Sat Jul 4."""

from datetime import date

import pytest

from storage.assignment import Assignment
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms


class Fire:
    def __init__(self, center, folder=None):
        self.center, self.folder = center, folder
        self.chief, self.ic = center.user("Operations Chief"), center.user("Cedar IC")
        self.boss, self.home = center.user("Engine Boss"), center.user("Duty Officer")
        self.administrator = center.user("Forest Supervisor")
        self.id = center.incident(
            ic=self.ic, section_chief=self.chief, agency_administrator=self.administrator
        )

    def assign(self, who=None, first_day=date(2026, 6, 21), days=14, **more):
        """`who` is a person in Slack, or just a name."""
        who = who or self.boss
        named = {"name": who} if isinstance(who, str) else {"name": who.name, "person_id": who.id}
        fields = {"supervisor_id": self.home.id, **named, **more}
        with self.center.acting(self.chief) as act:
            made = actions.record(act, self.id, Details(terms=Terms(first_day, days), **fields))
        self.center.settle()
        return made.id

    def set_policy(self, text):
        (file := self.folder / "unit.toml").write_text(text)
        self.center.restart(policy_file=file)

    def change(self, assignment_id, action, *args):
        with self.center.acting(self.chief) as act:
            result = action(act, act.get(Assignment, assignment_id), *args)
        self.center.settle()
        return result

    def read(self, assignment_id):
        with self.center.reading() as act:
            found = act.get(Assignment, assignment_id)
            act.session.expunge(found)
            return found

    def begin(self, ids, last=None, by=None, **more):
        """Open the form and submit its first step."""
        by = by or self.chief
        by.send_action("extension", str(ids))
        dates = {"New last work day": last} if last else {}
        by.submit({"Reason": ["Replacements"], **dates, **more})
        return by

    def ask(self, ids, last=None, by=None):
        by = self.begin(ids, last, by)
        for _ in range(3):
            if by.modal.submit_label:
                by.submit()
        assert "Sent for approval" in by.modal.text
        by.close()

    def approve(self):
        self.boss.tap("I agree")
        self.home.tap("Approve")
        self.ic.tap("Approve")


@pytest.fixture
def fire(center, tmp_path):
    return Fire(center, tmp_path)
