"""What an emailed link shows, and what its buttons do. Showing changes nothing."""

from typing import NamedTuple

from bot.ui.cards import Button, Buttons, Card, Note, Part, Text
from bot.ui.workflow import routes_of
from bot.web.markup import Action
from forms.engine import fields
from forms.engine.form import Answers
from forms.engine.wording import show_moment
from storage.engine.approval import Approval, ApprovalLine, State
from storage.engine.links import PublicLink
from workflows.engine import by_mail
from workflows.engine.act import Act, Refused
from workflows.engine.approval import by_link, rights, story
from workflows.engine.routes import ApprovalRoute

# Of the card's buttons, the only ones that a link can press, and the decision that each leaves.
_ANSWERS: dict[str, State | None] = {
    ApprovalRoute.APPROVE: State.APPROVED,
    ApprovalRoute.APPROVE_IN_WRITING: State.APPROVED,
    ApprovalRoute.DENY: State.DENIED,
    ApprovalRoute.CHANGE: State.CHANGE_ASKED,
    ApprovalRoute.UNDO: None,
}
_STOP, _RESUME = "stop", "resume"


class Posted(NamedTuple):
    action: str = ""
    words: str = ""
    # A mail program's own Unsubscribe button (RFC 8058).
    one_click: bool = False


class AnswerPage:
    """The request's own card, as its approver would see it in Slack."""

    def __init__(self, act: Act, link: PublicLink) -> None:
        self.act, self.link = act, link
        self.line = act.get(ApprovalLine, link.line_id or 0)
        self.approval = act.get(Approval, self.line.approval_id)

    def card(self, posted: Posted) -> Card:
        if closed := self._why_closed():
            return Card(self.approval.title, [Text(closed)])
        card, buttons = self._card_and_buttons()
        rest = [part for part in card.parts if not isinstance(part, Buttons)]
        first = next(n for n, part in enumerate(card.parts) if isinstance(part, Buttons))
        actions = [self._action(button, posted) for button in buttons]
        whose = Note(f"This link answers for {self.link.person_id}. Don't pass it on.")
        return Card(card.title, [self._outcome(), *rest[:first], *actions, *rest[first:], whose])

    def press(self, posted: Posted) -> None:
        """Only a button that the page would show now. Its arguments never come from the post."""
        offered = [] if self._why_closed() else self._card_and_buttons()[1]
        button = next((each for each in offered if each.route == posted.action), None)
        if not button:
            if self._is_repeat(posted):
                return
            raise Refused("Nothing was changed. This is how it stands now.")
        routes = routes_of(self.act)
        if button.route in routes.taps:
            routes.taps[button.route](self.act, button.ref)
            return
        flow = routes.forms[button.route](self.act, button.ref)
        (question,) = flow.form.fields()
        if not (posted.words or question.optional):
            raise Refused("This answer needs its reason.")
        here = fields.Here(self.act.now, self.approval.zone)
        flow.submit(Answers.of({question: question.read(posted.words, here)}))

    def _is_repeat(self, posted: Posted) -> bool:
        """On a weak signal the first post may have arrived though its answer never came back."""
        same = (posted.action, self.line.decision) in _ANSWERS.items()
        return same and posted.words in ("", self.line.note)

    def _why_closed(self) -> str:
        if self.line.person_id != self.link.person_id:
            return f"This has passed to {self.line.name or 'someone else'}. You need not answer."
        if not rights.may_answer_by_link(self.act, self.line):
            return "This can no longer be answered by a link. Call the incident or dispatch."
        return ""

    def _card_and_buttons(self) -> tuple[Card, list[Button]]:
        card = routes_of(self.act).screens[ApprovalRoute.CARD](self.act, str(self.approval.id))
        rows = (part.buttons for part in card.parts if isinstance(part, Buttons))
        return card, [button for row in rows for button in row if button.route in _ANSWERS]

    def _outcome(self) -> Part | None:
        line = self.line
        if not (line.decision and line.given_at):
            return None
        said = f"You {story.verb(line)}, {show_moment(line.given_at, self.approval.zone)}."
        if line.recorded_by:
            said += f" {self.act.name_of(line.recorded_by)} recorded that for you."
        return Text(said, strong=True)

    def _action(self, button: Button, posted: Posted) -> Action:
        if not (make_flow := routes_of(self.act).forms.get(button.route)):
            return Action(button.label, button.route, button.style)
        form = make_flow(self.act, button.ref).form
        (question,) = (each for each in form.fields() if isinstance(each, fields.Text))
        typed = posted.words if posted.action == button.route else None
        return Action(button.label, button.route, button.style, question, form.submit, typed)


class StopPage:
    def __init__(self, act: Act, link: PublicLink) -> None:
        self.act, self.address = act, link.person_id

    def card(self, posted: Posted) -> Card:
        if by_mail.has_stopped(self.act, self.address):
            said = f"mobdesk no longer writes to {self.address}."
            return Card("Emails stopped", [Text(said), Action("Start them again", _RESUME)])
        said = (
            f"mobdesk sends requests, reminders, days-off notices and PDFs to {self.address}. "
            "If you stop them, someone will have to call you for each answer."
        )
        return Card("Stop these emails?", [Text(said), Action("Stop them", _STOP, "danger")])

    def press(self, posted: Posted) -> None:
        if posted.action == _STOP or posted.one_click:
            by_link.stop_mail(self.act)
        elif posted.action == _RESUME:
            by_link.resume_mail(self.act)
