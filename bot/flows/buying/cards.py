"""Which buying team is on call, and the forms that change it."""

from collections.abc import Iterator

from bot.ui.cards import Answer, Button, Buttons, Card, Facts, Go, Note, Part, Text, titled_list
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION
from forms.engine.form import Answers, Problem, Values
from forms.engine.wording import listed, show_moment
from forms.questions import buying as ask
from storage.buying import BuyingChange, BuyingEvent, latest_changes
from workflows.buying import actions
from workflows.buying.policy import BuyingPolicy
from workflows.buying.routes import BuyingRoute
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.question.intents import Question

router = Router()
router.job(BuyingRoute.TURN)(actions.announce_turn)
_HOW_TO_ORDER = (
    "Use your area's own buying teams first. Then the host agency orders BUYT from NICC, with "
    "national or geographic in Special Needs."
)
_NONE = "No buying team rotation is on record."


def _on_call(act: Act) -> str:
    now = actions.on_call(act)
    return (
        f"{now.team} is on call until {show_moment(now.until, act.setup.zone)}." if now else _NONE
    )


@router.screen(BuyingRoute.SHOW)
def show(act: Act, details: int = 0) -> Card:
    access.require_member(act)
    now, changes = actions.on_call(act), latest_changes(act.session, 10)
    keeps = access.is_coordinator(act)
    record = Button("Record order or pass", BuyingRoute.RECORD, primary=True) if now else None
    enter = Button("Reorder" if now else "Enter the rotation", BuyingRoute.ENTER)
    parts: list[Part | None] = [
        Text(_on_call(act), strong=True),
        Facts([("Then", ", ".join(now.line[1:]))]) if now else None,
        Buttons(record, enter) if keeps else None,
        Text(_HOW_TO_ORDER),
    ]
    undo = None
    if changes and keeps:
        confirm = f"This undoes: {actions.describe(act, changes[0])}"
        undo = Button("Undo last change", BuyingRoute.UNDO, changes[0].id, confirm=confirm)
    parts.append(Buttons(undo, None if details else Button("Details", BuyingRoute.SHOW, 1)))
    if details:
        policy = act.policy[BuyingPolicy]
        lapse = f"Turning after {policy.on_call_days} days with no order is mobdesk's default."
        parts += titled_list("Latest changes", [actions.describe(act, each) for each in changes])
        parts.append(Note(f"{policy.source}. {lapse}"))
    return Card("Buying teams", parts)


@router.tap(BuyingRoute.UNDO)
def undo(act: Act, change_id: int) -> str:
    actions.undo(act, act.get(BuyingChange, change_id))
    return "Undone."


@router.form(BuyingRoute.ENTER)
class Enter(FormFlow):
    form = ask.ENTER

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)

    def prefill(self) -> Values:
        now = actions.on_call(self.act)
        return {ask.LINE: "\n".join(now.line), ask.SINCE: now.since} if now else {}

    def submit(self, answers: Answers) -> Go:
        actions.enter(self.act, answers[ask.LINE], answers[ask.SINCE])
        return Go(BuyingRoute.SHOW, note="Saved.")


@router.form(BuyingRoute.RECORD)
class Record(FormFlow):
    form = ask.RECORD

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        if not (change := actions.latest(act)):
            raise Refused(f"{_NONE} Enter it first.")
        self.change = change

    def prefill(self) -> Values:
        return {ask.EVENT: "ordered", ask.WHEN: self.act.now, VERSION: self.change.id}

    def check(self, answers: Answers) -> Iterator[Problem]:
        actions.team_asked(self.act, answers[ask.WHEN])
        if answers[VERSION] != self.change.id:
            since = actions.describe(self.act, self.change)
            yield Problem(f"Since you began, someone recorded this: {since}", warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        asked = actions.team_asked(self.act, answers[ask.WHEN])
        return [Text(f"{asked.team} was on call then. {asked.line_after[0]} takes over.")]

    def submit(self, answers: Answers) -> Go:
        event, at = BuyingEvent(answers[ask.EVENT]), answers[ask.WHEN]
        actions.record(self.act, event, at, answers.get(ask.NOTE) or "")
        now = actions.on_call(self.act, at)
        told = listed([now.team, *now.also_told]) if now else ""
        return Go(BuyingRoute.SHOW, note=f"Recorded. Now tell {told}.")


@router.question(
    "buying.on-call",
    *("which buying team is up", "who is the buying team on call", "next buyt in the rotation"),
    *("buying team rotation", "buyt rotation", "how long is a buying team on call"),
    *("how do i order a buying team", "need a buyt", "order a buying team", "buyt on call"),
)
def which_team(act: Act, question: Question) -> Answer:
    access.require_member(act)
    policy = act.policy[BuyingPolicy]
    text = _HOW_TO_ORDER if question.mentions("order", "need", "request") else _on_call(act)
    if question.mentions("how long", "how many days"):
        text = f"A buying team is on call for {policy.on_call_days} days at most."
    return Answer(text, policy.source, Button("See buying teams", BuyingRoute.SHOW))
