"""Who approves a request: asked for only where neither a role nor a coordinator decides it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from forms.engine.addresses import ADDRESS_HINT
from forms.engine.fields import Field, Text, User
from forms.engine.form import Answers, Problem, Step
from workflows.engine import audience
from workflows.engine.act import Act
from workflows.engine.approval import requests as approvals
from workflows.engine.approval import rights
from workflows.engine.approval.kinds import Approver
from workflows.requests.entries import ApproverEntry
from workflows.requests.questions import INCIDENT, Questions


class Approvers:
    def __init__(self, act: Act, questions: Questions, requester_id: str) -> None:
        self.act, self.questions = act, questions
        # Neither whoever asked nor whoever corrected it may approve it.
        self._barred = {act.actor_id, requester_id}
        self._lines = [
            (entry, *self._fields(n, entry)) for n, entry in enumerate(questions.kind.approvers)
        ]

    def steps(self) -> list[Step]:
        fields: list[Field[Any]] = [each for _, *pair in self._lines for each in pair]
        return [Step("Approvers", fields)] if fields else []

    def chain(self, answers: Answers) -> dict[User, Approver]:
        """Each line that applies, by the field that a fault in it is shown beside."""
        return {
            person: Approver(
                entry.title,
                self._holder(entry, answers) or answers.get(person),
                answers.get(name) or "",
                in_writing=entry.in_writing,
                role=entry.role,
                appointed=entry.appointed,
            )
            for entry, person, name in self._lines
            if self.questions.holds(entry.when, answers)
        }

    def problems(self, answers: Answers) -> Iterator[Problem]:
        chain = self.chain(answers)
        for field, line in chain.items():
            barred = (Approver("", each, self.act.name_of(each)) for each in self._barred)
            if any(rights.same_person(each, line.person_id, line.name) for each in barred):
                yield Problem("Nobody approves their own request. Choose someone else.", field)
            elif line.person_id and not self.act.person(line.person_id).active:
                yield Problem("That account is a bot or is deactivated.", field)
        if chain and (fault := approvals.chain_fault(self.act, list(chain.values()))):
            yield Problem(fault[1], list(chain)[fault[0]])

    def _fields(self, number: int, entry: ApproverEntry) -> tuple[User, Text]:
        asked = partial(self._is_asked, entry)
        name_label = f"Or a name, if not on Slack: {entry.title}"
        return (
            User(f"approver.{number}", entry.title, optional=True, when=asked),
            Text(
                f"approver.{number}.name", name_label, optional=True, hint=ADDRESS_HINT, when=asked
            ),
        )

    def _is_asked(self, entry: ApproverEntry, answers: Answers) -> bool:
        appointed = rights.is_appointed(self.act, Approver(entry.title, appointed=entry.appointed))
        applies = self.questions.holds(entry.when, answers)
        return applies and not appointed and not self._holder(entry, answers)

    def _holder(self, entry: ApproverEntry, answers: Answers) -> str | None:
        """The one person with that role on the incident, if there is just one."""
        incident = answers.get(INCIDENT)
        if not (entry.role and incident and (incident_id := _id_in(incident.value))):
            return None
        holders = set(audience.members(self.act, [audience.role(incident_id, entry.role)]))
        return holders.pop() if len(holders) == 1 and not holders & self._barred else None


def _id_in(picked: str) -> int:
    return int(picked) if picked.isdecimal() and len(picked) < 10 else 0
