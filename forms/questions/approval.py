"""What approvers, and those who chase them, are asked."""

from collections.abc import Mapping
from dataclasses import replace

from forms.engine.addresses import ADDRESS_HINT
from forms.engine.fields import Choice, Choices, Hidden, Moment, Text, User
from forms.engine.form import Form, Step

REASON = Text("reason", "Reason", multiline=True, limit=1000)
PRIVATE_REASON = replace(REASON, optional=True, hint="Only the requester sees this.")
CHANGE = Text("change", "What should change?", multiline=True, limit=1000)
DELEGATE = User("delegate", "Who decides for you?")

SLACK_PERSON = User("person", "Send it to", optional=True)
NAME = Text("name", "Or someone not on Slack", optional=True, limit=150, hint=ADDRESS_HINT)

HOLDER = Hidden[str]("holder", "Holder")
DECISION = Choice(
    "decision",
    "Their answer",
    {"approved": "Yes", "denied": "No", "change-asked": "They asked for a change"},
)
GIVEN_BY = Text("given_by", "Who gave it", limit=80)
GIVEN_AT = Moment("given_at", "When", lean="past")
NOTE = Text("note", "Their reason", multiline=True, optional=True, limit=1000)


def one_question(title: str, field: Text | User, submit: str) -> Form:
    return Form(title, [Step(title, [field])], submit, review=False)


def line_choice(lines: Mapping[str, str]) -> Choice:
    return Choice("line", "Which approver?", lines)


def manner_choice(manners: Mapping[str, str]) -> Choice:
    return Choice("manner", "How", manners)


def reroute_form(line: Choice, title: str) -> Form:
    return Form(title, [Step(title, [line, SLACK_PERSON, NAME])], "Send", review=False)


def request_choices(titles: Mapping[str, str]) -> Choices:
    return Choices("requests", "Answered for", titles, when=lambda _: len(titles) > 1)


def record_form(which: Choices, manner: Choice, *, one_holder: bool) -> Form:
    given_by = replace(GIVEN_BY, when=lambda _: one_holder)
    step = Step("The decision", [which, DECISION, manner, given_by, GIVEN_AT, NOTE])
    return Form("Record a decision", [step], "Record", review=False)
