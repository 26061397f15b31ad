"""Where a report stands: what has gone, and what is new since."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from forms.engine.form import Answers
from forms.questions.entrapment import FIRE, REPORT
from storage.entrapment import (
    Entrapment,
    EntrapmentSending,
    SendingState,
    sendings_of,
)
from workflows.engine.act import Act
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rules import due_at


def marked(report: Entrapment, text: str) -> str:
    return f"DRILL: {text}" if report.drill else text


def sending_name(number: int) -> str:
    return f"Amendment {number}" if number else "Initial report"


@dataclass(frozen=True)
class ReportStatus:
    act: Act
    report: Entrapment

    @cached_property
    def sendings(self) -> list[EntrapmentSending]:
        return sendings_of(self.act.session, self.report.id)

    @property
    def sent(self) -> list[EntrapmentSending]:
        sent = [each for each in self.sendings if each.state == SendingState.SENT]
        return sorted(sent, key=lambda each: each.number)

    @property
    def under_way(self) -> EntrapmentSending | None:
        """The latest try at the next number, if there has been one."""
        tries = [each for each in self.sendings if each.number == len(self.sent)]
        return tries[-1] if tries else None

    @property
    def answers(self) -> Answers:
        return REPORT.kept(Answers(self.report.facts))

    @property
    def has_news(self) -> bool:
        return not self.sent or self.sent[-1].facts != self.answers.stored

    @property
    def fire(self) -> str:
        return self.answers[FIRE]

    @property
    def due(self) -> datetime:
        return due_at(self.report.occurred_at, self.act.policy[EntrapmentPolicy])
