"""Setting the center and its neighbors, and recording a withdrawal."""

from collections.abc import Iterator

from bot.ui.cards import Button, Buttons, Card, Facts, Go, Note, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Choice, Choices
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import capitalized, listed, show_moment
from forms.questions import ordering as ask
from storage.ordering import Withdrawal, own_neighborhood
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.ordering import actions
from workflows.ordering.policy import OrderingPolicy
from workflows.ordering.routes import OrderRoute
from workflows.ordering.rules import WHOLE_AREA

router = Router()
_NOT_LISTED = "*"


@router.form(OrderRoute.CENTER)
class SetCenter(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        centers = {each.key: each.label for each in act.policy[OrderingPolicy].centers}
        self.center = Choice("center", "Our center", centers | {_NOT_LISTED: "Enter our own list"})
        own = Step(
            "Neighbors",
            [ask.OWN_NAME, ask.NEIGHBORS, ask.GACC],
            when=lambda answers: not centers or answers.get(self.center) == _NOT_LISTED,
            check=ask.check_neighbors,
        )
        steps = [Step("Center", [self.center]), own] if centers else [own]
        self.form = Form("Set our center", steps, "Save", review=False)

    def prefill(self) -> Values:
        own = own_neighborhood(self.act.session)
        if not own or not own.neighbors:
            return {self.center: actions.area_of(self.act).home}
        return {
            self.center: _NOT_LISTED,
            ask.OWN_NAME: own.center,
            ask.NEIGHBORS: "\n".join(own.neighbors),
            ask.GACC: own.gacc,
        }

    def submit(self, answers: Answers) -> Go:
        if ask.OWN_NAME in answers:
            neighbors = ask.neighbors_of(answers)
            actions.set_center(self.act, answers[ask.OWN_NAME], answers[ask.GACC], neighbors)
        else:
            actions.set_center(self.act, answers[self.center])
        return Go(OrderRoute.START, note="Saved.")


@router.form(OrderRoute.WITHDRAW)
class Withdraw(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.area, self.rules = actions.area_of(act), act.policy[OrderingPolicy].withdrawal
        if not self.area.centers:
            raise Refused("No neighbors are on record. Set our center first, in /mobdesk order.")
        centers = {key: each.label for key, each in self.area.centers.items()}
        self.who = Choice("who", "Who withdraws", {WHOLE_AREA: "The whole area"} | centers)
        self.reasons = Choices(
            "reasons",
            "Which of these are true?",
            {each: each for each in self.rules.reasons},
            when=self._has_set_reasons,
        )
        typed = ask.reason_field(lambda answers: not self._has_set_reasons(answers))
        steps = [Step("Who", [self.who]), Step("Approval", [ask.APPROVED_BY, self.reasons, typed])]
        self.form = Form("Record a withdrawal", steps, "Record and announce", review=False)
        self.typed = typed

    def prefill(self) -> Values:
        return {self.who: self.area.home}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        if self.who in step.fields:
            return []
        whole = answers.get(self.who) == WHOLE_AREA
        approver = self.rules.area_approver if whole else self.rules.center_approver
        return [Text(f"This needs {self.area.say(approver)}'s approval first.")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        if answers[self.who] in self.area.withdrawn:
            yield Problem("That withdrawal is already on record.", self.who)

    def submit(self, answers: Answers) -> Go:
        reason = answers.get(self.typed) or listed(answers[self.reasons])
        made = actions.withdraw(self.act, answers[self.who], answers[ask.APPROVED_BY], reason)
        return Go(OrderRoute.WITHDRAWAL, made.id, note="Recorded and announced.")

    def _has_set_reasons(self, answers: Answers) -> bool:
        return answers.get(self.who) == WHOLE_AREA and bool(self.rules.reasons)


@router.screen(OrderRoute.WITHDRAWAL, of=Withdrawal)
def withdrawal_card(act: Act, withdrawal_id: int) -> Card:
    access.require_member(act)
    withdrawal, zone = act.get(Withdrawal, withdrawal_id), act.setup.zone
    title, since = actions.title_of(act, withdrawal), show_moment(withdrawal.at, zone)
    if withdrawal.ended_at:
        span = f"The withdrawal ran from {since} to {show_moment(withdrawal.ended_at, zone)}."
        return Card(title, [Text(span)])
    which = "Those orders" if withdrawal.center == WHOLE_AREA else "Orders to and from it"
    end = Button("End the withdrawal", OrderRoute.REJOIN, withdrawal.id)
    parts = [
        Text(f"{which} go through {actions.area_of(act).gacc}."),
        Buttons(end if access.is_coordinator(act) else None),
        Facts([("Approved by", withdrawal.approved_by), ("Reason", withdrawal.reason)]),
        Note(f"Recorded by {act.name_of(withdrawal.recorder_id)}, {since}."),
    ]
    return Card(capitalized(title), parts)


@router.tap(OrderRoute.REJOIN)
def rejoin(act: Act, withdrawal_id: int) -> Go:
    actions.rejoin(act, act.get(Withdrawal, withdrawal_id))
    return Go(OrderRoute.START, note="Ended and announced.")
