"""Entering a decision that was given outside Slack. One call may answer several requests."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from bot.flows.engine.approval.cards import outcome, split_ids
from bot.ui.cards import Note, Part, Reply, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import listed, shorten, show_moment
from forms.questions import approval as ask
from storage.engine.approval import Approval, ApprovalLine, Manner, State, lines_of
from workflows.engine.act import Act
from workflows.engine.approval import batches, decisions, story
from workflows.engine.refs import ids_of
from workflows.engine.routes import ApprovalRoute

router = Router()


@router.form(ApprovalRoute.RECORD)
class RecordDecision(FormFlow):
    def __init__(self, act: Act, line_ids: str) -> None:
        super().__init__(act)
        self.lines = {each: act.get(ApprovalLine, each) for each in split_ids(line_ids)}
        self.approvals = {key: decisions.recordable(act, each) for key, each in self.lines.items()}
        self.holders = list(dict.fromkeys(line.name for line in self.lines.values()))
        manners = {m.value: how.capitalize() for m, how in story.MANNERS.items()}
        del manners[Manner.SLACK], manners[Manner.LINK]
        self.manner = ask.manner_choice(manners)
        titles = {key: shorten(approval.title, 75) for key, approval in self.approvals.items()}
        self.which = ask.request_choices(titles)
        self.form = ask.record_form(self.which, self.manner, one_holder=len(self.holders) == 1)

    def prefill(self) -> Values:
        # Where each person answers for themselves, each is ticked by hand.
        one_holder = len(self.holders) == 1
        return {
            ask.HOLDER: listed(self.holders),
            self.which: list(self.lines) if one_holder else [],
            ask.GIVEN_BY: self.holders[0] if one_holder else "",
            ask.GIVEN_AT: self.act.now,
        }

    def zone(self, answers: Answers) -> str:
        return next(iter(self.approvals.values())).zone

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        first, *others = self.approvals.values()
        who = listed(list(dict.fromkeys(map(story.who, self.lines.values()))))
        return [
            None if others else Text(first.title, strong=True),
            Note(f"The answer of {who}. The record will say that you entered it."),
        ]

    def check(self, answers: Answers) -> Iterator[Problem]:
        given_at, keys = answers[ask.GIVEN_AT], self._chosen(answers)
        approvals = [self.approvals[key] for key in keys]
        faults = [decisions.time_fault(self.act, approval, given_at) for approval in approvals]
        turn_came = max(map(self._turn_came, approvals))
        if any(faults):
            yield Problem(max(faults), ask.GIVEN_AT)
        elif given_at < turn_came.replace(second=0, microsecond=0):
            yield Problem(
                f"That is before their turn came, {show_moment(turn_came, self.zone(answers))}. "
                "Record it only if they answered this very request.",
                warning=True,
            )
        if (self.prefilled.get(ask.HOLDER) or "") != (holders := listed(self.holders)):
            now = f"it has passed to {holders}" if holders else "its approver was taken off"
            yield Problem(f"Since you began, {now}.", warning=True)
        decision = State(answers[ask.DECISION])
        needed = any(decisions.needs_reason(self.lines[key], decision) for key in keys)
        if needed and ask.NOTE not in answers:
            yield Problem("This answer needs its reason.", ask.NOTE)

    def submit(self, answers: Answers) -> Reply:
        heard = decisions.Heard(
            State(answers[ask.DECISION]),
            answers.get(ask.GIVEN_BY) or "",
            answers[ask.GIVEN_AT],
            Manner(answers[self.manner]),
            answers.get(ask.NOTE) or "",
        )
        finished = batches.record(self.act, [self.lines[x] for x in self._chosen(answers)], heard)
        return outcome(ids_of(self.approvals.values()), finished=finished)

    def _chosen(self, answers: Answers) -> list[str]:
        return answers.get(self.which) or list(self.lines)

    def _turn_came(self, approval: Approval) -> datetime:
        earlier = [line.given_at for line in lines_of(self.act.session, approval) if line.given_at]
        return max([approval.opened_at, *earlier])
