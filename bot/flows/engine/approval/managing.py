"""What the requester, and those who run the incident, can do with a request."""

from collections.abc import Sequence
from typing import Any

from bot.flows.engine.approval.cards import approvals_in
from bot.ui.cards import Go, Part, Reply, Text
from bot.ui.router import FormFlow, Router
from forms.engine.addresses import is_address
from forms.engine.fields import Field
from forms.engine.form import Answers, Step, Values
from forms.engine.wording import listed, shorten
from forms.questions import approval as ask
from storage.engine.approval import Approval, ApprovalLine, last_appointed
from workflows.engine.act import Act, Refused
from workflows.engine.approval import batches, requests, rights, story, undoing
from workflows.engine.approval.kinds import kind_of
from workflows.engine.refs import ids_of
from workflows.engine.refusing import beside
from workflows.engine.routes import ApprovalRoute

router = Router()


@router.tap(ApprovalRoute.NUDGE)
def nudge(act: Act, ids: str) -> Reply:
    return f"Nudged {listed(requests.nudge(act, approvals_in(act, ids)))}."


@router.tap(ApprovalRoute.WITHDRAW)
def withdraw(act: Act, ids: str) -> Reply:
    batches.Batch(act, ids_of(approvals_in(act, ids))).withdraw()
    return None


@router.tap(ApprovalRoute.UNDO)
def undo(act: Act, ids: str, what: str) -> Reply:
    batches.Batch(act, ids_of(approvals_in(act, ids))).undo(what, undoing.Undone())
    return None


@router.form(ApprovalRoute.CANCEL)
class Cancel(FormFlow):
    def __init__(self, act: Act, approval_id: int) -> None:
        super().__init__(act)
        self.approval = act.get(Approval, approval_id)
        undoing.require_can_cancel(act, self.approval)
        title = f"Cancel {kind_of(act, self.approval).noun}"
        self.form = ask.one_question(title, ask.REASON, title)

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        told = "What was approved is taken back, and everyone who approved it is told."
        return [Text(self.approval.title, strong=True), Text(told)]

    def submit(self, answers: Answers) -> Reply:
        undoing.cancel(self.act, self.approval, answers[ask.REASON])
        return Go(ApprovalRoute.CARD, self.approval.id)


@router.form(ApprovalRoute.REROUTE)
class Reroute(FormFlow):
    def __init__(self, act: Act, approval_id: int) -> None:
        super().__init__(act)
        self.approval = act.get(Approval, approval_id)
        requests.require_can_reroute(act, self.approval)
        # A line that nobody holds yet comes first.
        movable = sorted(rights.reroutable(act, self.approval), key=lambda line: bool(line.name))
        if not movable:
            raise Refused(f"There is nothing to reroute. {story.status(self.approval)}")
        self.which = ask.line_choice({str(x.id): shorten(story.who(x), 75) for x in movable})
        self.first = movable[0]
        self.form = ask.reroute_form(
            self.which, "Reroute" if self.first.name else "Name the approver"
        )

    def prefill(self) -> Values:
        values: dict[Field[Any], Any] = {self.which: str(self.first.id)}
        if not self.first.name and (usual := last_appointed(self.act.session, self.first.title)):
            if usual.person_id and not is_address(usual.person_id):
                values[ask.SLACK_PERSON] = usual.person_id
            else:
                values[ask.NAME] = story.holder(usual)
        return values

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        return [Text(self.approval.title, strong=True)]

    def submit(self, answers: Answers) -> Reply:
        person_id, name = answers.get(ask.SLACK_PERSON), answers.get(ask.NAME) or ""
        if person_id and name:
            raise Refused("Choose someone in Slack or type a name, not both.", ask.NAME)
        line = self.act.get(ApprovalLine, answers[self.which])
        with beside(ask.NAME if name else ask.SLACK_PERSON):
            batches.reroute(self.act, line, person_id, name)
        return Go(ApprovalRoute.CARD, self.approval.id)
