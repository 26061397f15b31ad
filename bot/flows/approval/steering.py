"""What the requester, and those who run the incident, can do while a request waits."""

from collections.abc import Iterator, Sequence

from bot.cards import Go, Note, Part, Reply, Text
from bot.flows.approval import router
from bot.flows.approval.cards import approvals_in
from bot.router import FormFlow
from forms import approval as asks
from forms.form import Answers, Problem, Step, Values
from forms.wording import listed, shorten, show_moment
from storage.approval import Approval, ApprovalLine, Manner, State, lines_of
from workflows.act import Act, Refused
from workflows.approval import decisions, requests, story
from workflows.approval.chasing import CARD


@router.tap("approval.nudge")
def nudge(act: Act, ids: str) -> Reply:
    return f"Nudged {listed(requests.nudge(act, approvals_in(act, ids)))}."


@router.tap("approval.withdraw")
def withdraw(act: Act, approval_id: int) -> Reply:
    requests.withdraw(act, act.get(Approval, approval_id))
    return None


@router.form("approval.reroute")
class Reroute(FormFlow):
    def __init__(self, act: Act, approval_id: int) -> None:
        super().__init__(act)
        self.approval = act.get(Approval, approval_id)
        requests.require_steerer(act, self.approval)
        lines = lines_of(act.session, self.approval)
        movable = [line for line in lines if not (line.private or line.decision)]
        if self.approval.state != State.WAITING or not movable:
            raise Refused(f"There is nothing to reroute. {story.standing(self.approval)}")
        self.which = asks.line_choice({str(x.id): shorten(story.who(x), 75) for x in movable})
        self.form = asks.reroute_form(self.which)

    def prefill(self) -> Values:
        return {self.which: next(iter(self.which.options))}

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        return [Text(self.approval.title, strong=True)]

    def submit(self, answers: Answers) -> Reply:
        person_id, name = answers.get(asks.SLACK_PERSON), answers.get(asks.NAME) or ""
        if person_id and name:
            raise Refused("Choose someone in Slack or type a name, not both.", asks.NAME)
        line = self.act.get(ApprovalLine, answers[self.which])
        try:
            requests.reroute(self.act, line, person_id, name)
        except Refused as refusal:
            raise Refused(str(refusal), asks.NAME if name else asks.SLACK_PERSON) from None
        return Go(CARD, self.approval.id)


@router.form("approval.record")
class RecordDecision(FormFlow):
    def __init__(self, act: Act, line_id: int) -> None:
        super().__init__(act)
        self.line = act.get(ApprovalLine, line_id)
        self.approval = decisions.recordable(act, self.line)
        manners = {m.value: how.capitalize() for m, how in story.MANNERS.items()}
        del manners[Manner.SLACK]
        self.manner = asks.manner_choice(manners)
        self.form = asks.record_form(self.manner)

    def prefill(self) -> Values:
        name = self.line.name
        return {asks.HOLDER: name, asks.GIVEN_BY: name, asks.GIVEN_AT: self.act.now}

    def zone(self, answers: Answers) -> str:
        return self.approval.zone

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        return [
            Text(self.approval.title, strong=True),
            Note(f"The answer of {story.who(self.line)}. The record will say that you entered it."),
        ]

    def check(self, answers: Answers) -> Iterator[Problem]:
        given_at, approval = answers[asks.GIVEN_AT], self.approval
        earlier = [line.given_at for line in lines_of(self.act.session, approval) if line.given_at]
        turn_came = max([approval.opened_at, *earlier]).replace(second=0, microsecond=0)
        if fault := decisions.time_fault(self.act, approval, given_at):
            yield Problem(fault, asks.GIVEN_AT)
        elif given_at < turn_came:
            yield Problem(
                f"That is before their turn came, {show_moment(turn_came, approval.zone)}. "
                "Record it only if they answered this very request.",
                warning=True,
            )
        if self.prefilled.get(asks.HOLDER) != self.line.name:
            moved = f"Since you began, this line has passed to {self.line.name}."
            yield Problem(moved, warning=True)
        decision = State(answers[asks.DECISION])
        if decisions.needs_reason(self.line, decision) and asks.NOTE not in answers:
            yield Problem("This answer needs its reason.", asks.NOTE)

    def submit(self, answers: Answers) -> Reply:
        heard = decisions.Heard(
            State(answers[asks.DECISION]),
            answers[asks.GIVEN_BY],
            answers[asks.GIVEN_AT],
            Manner(answers[self.manner]),
            answers.get(asks.NOTE) or "",
        )
        decisions.record(self.act, self.line, heard)
        return Go(CARD, self.approval.id)
