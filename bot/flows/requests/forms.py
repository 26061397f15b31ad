"""Finding a kind of request, and the form that its declaration makes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from bot.flows.entrapment.emergency import help_first
from bot.ui.cards import Button, Buttons, Go, Part, Text
from bot.ui.pickers import incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Field, Here, Option, Pick
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import listed
from workflows.engine import access
from workflows.engine.act import Act
from workflows.requests import actions, document
from workflows.requests.approvers import Approvers
from workflows.requests.policy import RequestKind, RequestsPolicy
from workflows.requests.questions import INCIDENT, Questions
from workflows.requests.routes import RequestRoute
from workflows.requests.status import RequestStatus, offered_to_actor

router = Router()
router.menu("Make a request", RequestRoute.FIND, word="request", order=450, shown=access.takes_part)

_KIND = Pick("kind", "What do you need?", hint="Such as caterer, TFR or burn.")
# Apart from the answers, since a declared field may be called `version`.
_VERSION = replace(VERSION, key="request.version")
_LONGEST_FORM_TITLE = 24


def way_for(act: Act, text: str) -> Go | None:
    """Where `/mobdesk radios` or `/mobdesk request caterer` leads, if it names one kind."""
    if text == "requests":
        return Go(RequestRoute.LIST)
    first, _, search = text.partition(" ")
    if first in ("request", "requests"):
        found = _matching(act, search) if search else []
        return Go(RequestRoute.START, found[0].value) if len(found) == 1 else None
    kinds = act.policy[RequestsPolicy].offered
    named = (name for name, kind in kinds.items() if text and kind.word == text)
    return next((Go(RequestRoute.START, name) for name in named), None)


def _matching(act: Act, search: str) -> list[Option]:
    words = search.lower().split()
    found = (
        Option(name, kind.title)
        for name, kind in offered_to_actor(act).items()
        if all(word in f"{kind.title} {kind.word} {kind.search}".lower() for word in words)
    )
    return sorted(found, key=lambda option: option.label.lower())


@router.form(RequestRoute.FIND)
class Find(FormFlow):
    form = Form("Make a request", [Step("Which", [_KIND])], "Next", review=False)

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_part(act)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Buttons(Button("See earlier requests", RequestRoute.LIST))]

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return _matching(self.act, search)

    def submit(self, answers: Answers) -> Go:
        actions.kind_named(self.act, answers[_KIND].value)
        return Go(RequestRoute.START, answers[_KIND].value)


class _Declared(FormFlow):
    def declare(self, kind: RequestKind, requester_id: str, submit: str) -> None:
        self.kind, self.questions = kind, Questions(kind, self.act.now)
        self.approvers = Approvers(self.act, self.questions, requester_id)
        naming = (replace(step, check=self.approvers.problems) for step in self.approvers.steps())
        self.form = Form(kind.title, [*self.questions.steps(), *naming], submit)

    def help_first(self) -> Sequence[Part | None]:
        notify = "Then tell dispatch, and send this report."
        return help_first(self.act, notify) if self.kind.is_life_safety else ()

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        cut_short = len(self.kind.title) > _LONGEST_FORM_TITLE
        top = [Text(self.kind.title if cut_short else "", strong=True), Text(self.kind.about)]
        return [*top] if step is self.form.steps[0] else []

    def zone(self, answers: Answers) -> str:
        return actions.zone_for(self.act, answers)

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from actions.problems(self.act, self.kind, answers)
        here = Here(self.act.now, self.zone(answers))
        for field, when in self.questions.already_past(answers, here):
            if when != self.prefilled.get(field):
                shown = field.show(when, here)
                yield Problem(f"{field.label}: {shown} has already passed.", warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        here = Here(self.act.now, self.zone(answers), self.act.name_of)
        notes = (f for f in self.questions.findings(answers, here) if f.check.level == "note")
        lines = [
            f"{self.act.name_of(line.person_id)} ({line.title})" if line.person_id else line.title
            for line in self.approvers.chain(answers).values()
        ]
        mailed = self.kind.mail_to and f"It will be mailed to {self.kind.mail_to}."
        approval = f"It needs approval from: {listed(lines)}." if lines else ""
        return [Text(text) for text in (document.said(notes), approval, mailed) if text]


@router.form(RequestRoute.START)
class Start(_Declared):
    def __init__(self, act: Act, name: str) -> None:
        super().__init__(act)
        self.name, kind = name, actions.kind_named(act, name)
        access.require(name in offered_to_actor(act), actions.STARTERS[kind.started_by])
        self.declare(kind, act.actor_id, "Send")

    def prefill(self) -> Values:
        incident = own_incident(self.act) if self.kind.incident != "no" else None
        return {INCIDENT: incident and incident_option(incident)}

    def check(self, answers: Answers) -> Iterator[Problem]:
        actions.require_may_start(self.act, self.kind, answers)
        return super().check(answers)

    def submit(self, answers: Answers) -> Go:
        request = actions.submit(self.act, self.name, answers)
        return Go(RequestRoute.SHOW, request.id, note="Sent.")


@router.form(RequestRoute.CORRECT)
class Correct(_Declared):
    def __init__(self, act: Act, request_id: int) -> None:
        super().__init__(act)
        self.status = RequestStatus.opened(act, request_id)
        actions.require_may_correct(self.status)
        self.declare(self.status.kind, self.status.request.requester_id, "Send correction")

    def prefill(self) -> Values:
        status = self.status
        known = {field: status.answers.get(field) for field in self.form.fields()}
        incident = status.incident and incident_option(status.incident)
        return known | {INCIDENT: incident, _VERSION: status.request.version}

    def submit(self, answers: Answers) -> Go:
        given = Answers({key: v for key, v in answers.stored.items() if key != _VERSION.key})
        actions.correct(self.status, given, self.prefilled[_VERSION])
        return Go(RequestRoute.SHOW, self.status.request.id, note="Correction sent.")
