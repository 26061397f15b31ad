"""What the holder of a request can do with it."""

from collections.abc import Sequence
from functools import partial

from bot.flows.engine.approval.cards import approvals_in, outcome
from bot.ui.cards import Part, Reply, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Step
from forms.questions import approval as ask
from storage.engine.approval import State
from workflows.engine.act import Act, Refused
from workflows.engine.approval import batches, decisions, requests, rights, telling
from workflows.engine.refs import ids_of
from workflows.engine.refusing import beside
from workflows.engine.routes import ApprovalRoute

router = Router()

router.job(ApprovalRoute.ANNOUNCE)(telling.announce)
router.job(ApprovalRoute.DECIDE_REST)(batches.decide_rest)
router.job(ApprovalRoute.DELEGATE_REST)(batches.delegate_rest)
router.job(ApprovalRoute.NAME_REST)(batches.name_rest)
router.job(ApprovalRoute.RECORD_REST)(batches.record_rest)
router.job(ApprovalRoute.UNDO_REST)(batches.undo_rest)
router.job(ApprovalRoute.WITHDRAW_MORE)(batches.withdraw_more)
router.job(ApprovalRoute.WITHDRAW_REST)(requests.withdraw_rest)


@router.tap(ApprovalRoute.APPROVE)
def approve(act: Act, ids: str) -> Reply:
    """Approves exactly the requests that the button was drawn for. The card shows the result."""
    batches.Batch(act, ids_of(approvals_in(act, ids))).decide(State.APPROVED)
    return None


class _Answer(FormFlow):
    """One answer to one request, or to each of those on a card."""

    def __init__(self, act: Act, ids: str) -> None:
        super().__init__(act)
        self.approvals = approvals_in(act, ids)
        self.lines = [decisions.own_turn(act, approval) for approval in self.approvals]

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        return [Text("\n".join(approval.title for approval in self.approvals))]

    def decided(self, decision: State, note: str) -> Reply:
        ids = ids_of(self.approvals)
        return outcome(ids, finished=batches.Batch(self.act, ids).decide(decision, note))


@router.form(ApprovalRoute.APPROVE_IN_WRITING)
class ApproveInWriting(_Answer):
    form = ask.one_question("Approve", ask.REASON, "Approve")

    def submit(self, answers: Answers) -> Reply:
        return self.decided(State.APPROVED, answers[ask.REASON])


@router.form(ApprovalRoute.DENY)
class Deny(_Answer):
    def __init__(self, act: Act, ids: str) -> None:
        super().__init__(act, ids)
        word, self.reason = "Deny", ask.REASON
        if all(line.private for line in self.lines):
            word, self.reason = "Decline", ask.PRIVATE_REASON
        self.form = ask.one_question(word, self.reason, word)

    def submit(self, answers: Answers) -> Reply:
        return self.decided(State.DENIED, answers.get(self.reason) or "")


@router.form(ApprovalRoute.CHANGE)
class AskForChange(_Answer):
    form = ask.one_question("Ask for a change", ask.CHANGE, "Send back")

    def submit(self, answers: Answers) -> Reply:
        return self.decided(State.CHANGE_ASKED, answers[ask.CHANGE])


@router.form(ApprovalRoute.DELEGATE)
class Delegate(_Answer):
    form = ask.one_question("Delegate", ask.DELEGATE, "Delegate")

    def __init__(self, act: Act, ids: str) -> None:
        super().__init__(act, ids)
        if any(line.private for line in self.lines):
            raise Refused("This is yours alone to answer. It cannot be passed to someone else.")
        if not all(map(partial(rights.may_pass, act), self.approvals, self.lines)):
            raise Refused("Only a coordinator or admin can name someone else for this. Ask one.")

    def submit(self, answers: Answers) -> Reply:
        ids = ids_of(self.approvals)
        with beside(ask.DELEGATE):
            finished = batches.Batch(self.act, ids).delegate(answers[ask.DELEGATE])
        return outcome(ids, finished=finished)
