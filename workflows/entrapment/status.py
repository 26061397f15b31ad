"""Where a report stands: what has gone, and what is new since."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from forms.engine.form import Answers
from forms.questions.entrapment import FIRE, IN_ERROR, REPORT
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


def is_retraction(sending: EntrapmentSending) -> bool:
    return IN_ERROR in Answers(sending.facts)


def sending_name(sending: EntrapmentSending) -> str:
    name = f"Amendment {sending.number}" if sending.number else "Initial report"
    return f"{name} (retraction)" if is_retraction(sending) else name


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
        # Withdrawing or reinstating the report overtakes a try that never went.
        current = tries and is_retraction(tries[-1]) == bool(self.report.withdrawn_by)
        return tries[-1] if current else None

    @property
    def is_mailing(self) -> bool:
        return bool(self.under_way and self.under_way.state == SendingState.MAILING)

    @property
    def by_hand(self) -> EntrapmentSending | None:
        """The try that someone must still email themselves."""
        return self.under_way if self.has_news and not self.is_mailing else None

    @property
    def drill_is_over(self) -> bool:
        return bool(self.report.drill_ends_at and self.report.drill_ends_at <= self.act.now)

    @property
    def answers(self) -> Answers:
        return REPORT.kept(Answers(self.report.facts))

    @property
    def has_news(self) -> bool:
        if self.drill_is_over:
            return False
        if self.report.withdrawn_by:
            return bool(self.sent) and not self.report.drill and not is_retraction(self.sent[-1])
        return not self.sent or self.sent[-1].facts != self.answers.stored

    @property
    def fire(self) -> str:
        return self.answers[FIRE]

    @property
    def due(self) -> datetime:
        return due_at(self.report.occurred_at, self.act.policy[EntrapmentPolicy])
