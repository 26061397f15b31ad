"""Each of Block Kit's limits, from both sides."""

import pytest

from bot.sandbox.slack.limits import check_message, check_suggestions, check_view
from tests.rig.judges import outside_objections
from tests.sandbox.toy import FUELS, actions, ask, button, modal, option, plain, section


def options(count):
    return [option(f"Fire {number}") for number in range(count)]


def select(**changes):
    return modal(ask("A", "static_select", options=[option("A") | changes]))


def confirm(**changes):
    texts = dict.fromkeys(("title", "text", "confirm", "deny"), plain("Sure"))
    return modal(actions(button("Go", confirm=texts | changes)))


def x(count):
    return plain("x" * count)


LIMITS = {
    "title": (24, lambda n: modal(section("a"), title=x(n))),
    "submit": (24, lambda n: modal(section("a"), submit=x(n))),
    "close": (24, lambda n: modal(section("a"), close=x(n))),
    "private_metadata": (3000, lambda n: modal(section("a"), private_metadata="x" * n)),
    "callback_id": (255, lambda n: modal(section("a"), callback_id="x" * n)),
    "blocks": (100, lambda n: modal(*[section("a")] * n)),
    "section": (3000, lambda n: modal(section("я" * n))),
    "fields": (10, lambda n: modal({"type": "section", "fields": [x(1)] * n})),
    "field": (2000, lambda n: modal({"type": "section", "fields": [x(n)]})),
    "header": (150, lambda n: modal({"type": "header", "text": x(n)})),
    "context": (10, lambda n: modal({"type": "context", "elements": [x(1)] * n})),
    "label": (2000, lambda n: modal(ask("A") | {"label": x(n)})),
    "hint": (2000, lambda n: modal(ask("A") | {"hint": x(n)})),
    "placeholder": (150, lambda n: modal(ask("A", placeholder=x(n)))),
    "max_length": (3000, lambda n: modal(ask("A", max_length=n))),
    "max_files": (10, lambda n: modal(ask("A", "file_input", max_files=n))),
    "block_id": (255, lambda n: modal(section("a", block_id="x" * n))),
    "action_id": (255, lambda n: modal(actions(button("Go", "x" * n)))),
    "button text": (75, lambda n: modal(actions(button("x" * n)))),
    "button value": (2000, lambda n: modal(actions(button("Go", value="x" * n)))),
    "buttons": (25, lambda n: modal(actions(*[button("Go", str(i)) for i in range(n)]))),
    "select": (100, lambda n: modal(ask("A", "static_select", options=options(n)))),
    "radios": (10, lambda n: modal(ask("A", "radio_buttons", options=options(n)))),
    "checkboxes": (10, lambda n: modal(ask("A", "checkboxes", options=options(n)))),
    "overflow": (
        5,
        lambda n: modal(actions({"type": "overflow", "action_id": "a", "options": options(n)})),
    ),
    "option text": (75, lambda n: select(text=x(n))),
    "option value": (150, lambda n: select(value="x" * n)),
    "option description": (75, lambda n: select(description=x(n))),
    "confirm title": (100, lambda n: confirm(title=x(n))),
    "confirm text": (300, lambda n: confirm(text=x(n))),
    "confirm button": (30, lambda n: confirm(deny=x(n))),
}

FAULTS = {
    "0 characters": modal(section("")),
    "block_id 'A' is repeated": modal(ask("A"), ask("A")),
    "action_id 'press' is repeated": modal(actions(button("A"), button("B"))),
    "submit is missing": modal(ask("A"), submit=None),
    "focus_on_load": modal(ask("A", focus_on_load=True), ask("B", focus_on_load=True)),
    "not exactly one of": modal(
        ask("A", "static_select", options=FUELS, initial_option=option("Brush"))
    ),
    "initial_options is empty": modal(ask("A", "checkboxes", options=FUELS, initial_options=[])),
    "0 options": modal(ask("A", "static_select", options=[])),
    "initial_value has 3": modal(ask("A", max_length=2, initial_value="abc")),
    "YYYY-MM-DD": modal(ask("A", "datepicker", initial_date="7/4")),
    "only in a modal": {"type": "home", "blocks": [ask("A", "file_input")]},
    "must be plain_text": modal({"type": "header", "text": {"type": "mrkdwn", "text": "a"}}),
    "is null": modal(ask("A", initial_value=None)),
    "250 kB": modal(*[section("x" * 3000)] * 90),
}


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_may_be_reached_but_not_passed(name):
    limit, build = LIMITS[name]
    assert [*check_view(build(limit)), *outside_objections("view", build(limit))] == []
    assert list(check_view(build(limit + 1)))
    assert outside_objections("view", build(limit + 1))


@pytest.mark.parametrize("complaint", FAULTS)
def test_a_fault_is_named(complaint):
    (problem,) = check_view(FAULTS[complaint])
    assert complaint in problem


def test_messages_and_suggestions_have_limits_of_their_own():
    full = {"text": "x" * 4000, "blocks": [section("a")] * 50}
    assert [*check_message(full), *outside_objections("message", full)] == []
    assert list(check_message(full | {"text": "x" * 4001}))
    assert list(check_message(full | {"blocks": [section("a")] * 51}))
    assert list(check_message(full | {"blocks": [section("x" * 3000)] * 5}))
    assert list(check_message(full | {"metadata": {"event_type": "a.b"}}))
    assert [bool(list(check_suggestions({"options": options(n)}))) for n in (0, 100, 101)] == [
        False,
        False,
        True,
    ]
