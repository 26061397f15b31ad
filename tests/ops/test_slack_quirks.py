"""What Slack does that its documentation would not lead you to expect."""

import json
from contextlib import closing

import pytest

from bot.sandbox.loopback import WebServer, json_response
from bot.sandbox.slack.surfaces import VALUE_KEYS
from bot.sandbox.slack.transport import Ack
from bot.sandbox.slack.workspace import BOT_USER_ID
from bot.slack.api import Slack, SlackError
from bot.ui.cards import Text
from bot.ui.router import FormFlow, Route
from forms.engine import fields
from forms.engine.form import Form, Step
from tests.rig import NoAnswer

NAME = fields.Text("name", "Fire name")
PLACE = fields.Text("place", "Location", optional=True)
HURT = fields.Whole("hurt", "Injured", optional=True)
NEEDS = fields.Choices("needs", "Needs", options={"air": "Air", "ems": "EMS"}, optional=True)
LAST = fields.Text("last", "Remarks", optional=True)
PREFILLED = {"name": "Cedar", "place": "Division A", "hurt": 2, "needs": ["ems"]}


@pytest.fixture
def form(center, ic, monkeypatch):
    """The IC has a prefilled form open. `form.submitted` is what it took."""

    class Flow(FormFlow):
        form = Form("Report", [Step("One", [NAME, PLACE, HURT, NEEDS]), Step("Two", [LAST])])
        submitted, long_text = None, ""

        def __init__(self, act):
            super().__init__(act)

        def prefill(self):
            return {field: PREFILLED[field.key] for field in (NAME, PLACE, HURT, NEEDS)}

        def intro(self, step, answers):
            return [Text(self.long_text)]

        def submit(self, answers):
            Flow.submitted = answers.stored

    monkeypatch.setitem(center.service.routes.forms, "test.form", Route(Flow))
    ic.home()
    ic.send_action("test.form", "")
    return Flow


def submit_losing_prefilled(person, *, absent=False):
    client, view = person.rig.client, person.modal.surface
    submission = client.submission(person.user, view)
    state = submission["view"]["state"]["values"]
    for block, element in view.controls():
        key, initial = VALUE_KEYS[element["type"]]
        if initial in element:
            lost = {"answer": {"type": element["type"], key: [] if key.endswith("s") else None}}
            state[block["block_id"]] = {} if absent else lost
    client.submit(person.user, view, submission)
    person.rig.settle()


def finish(person):
    assert person.modal.labels == ["Remarks"]
    while person.modal.submit_label:
        person.submit()


def test_prefilled_answers_left_out_stand(form, ic):
    submit_losing_prefilled(ic, absent=True)
    finish(ic)
    assert form.submitted == PREFILLED


def test_prefilled_answers_that_come_empty_are_asked_about_once(form, ic):
    submit_losing_prefilled(ic)
    asked = [f"Did you mean to clear “{label}”?" for label in ("Location", "Injured", "Needs")]
    assert ic.modal.labels[:3] == asked
    assert ic.modal.options(asked[0])[1] == "No, keep “Division A”"
    ic.fill(dict.fromkeys(asked, "No, keep"))
    submit_losing_prefilled(ic)
    finish(ic)
    assert form.submitted == PREFILLED


def test_closing_erases_nothing(form, ic):
    ic.fill({"Fire name": "Alkali", "Location": None, "Needs": []})
    ic.close()
    ic.send_action("test.form", "")
    assert list(ic.modal.values.values()) == ["Alkali", "Division A", "2", ["EMS"]]


def test_an_optional_answer_can_be_cleared_on_purpose_or_typed_again(form, ic):
    ic.submit({"Location": None, "Injured": None, "Needs": []}, confirm=False)
    ic.submit(dict.fromkeys(ic.modal.labels[:3], "Yes") | {"Injured": "3"})
    finish(ic)
    assert form.submitted == {"name": "Cedar", "hurt": 3}


def test_skipping_to_review_asks_too(form, ic):
    ic.fill({"Needs": []})
    ic.tap("Skip to review")
    ic.fill({"Did you mean": "Yes"})
    ic.tap("Skip to review")
    ic.submit()
    assert form.submitted == {"name": "Cedar", "place": "Division A", "hurt": 2}


def test_a_page_too_large_for_an_ack_follows_it(form, ic):
    form.long_text = "A line of a long roster.\n" * 1000
    ic.submit()
    assert ic.modal.text.count("long roster") == 1000
    finish(ic)
    assert form.submitted == PREFILLED


def test_the_stand_in_drops_a_large_ack(center, ic):
    center.rig.client.transport = lambda *_: Ack(200, {"text": "x" * 20_480})
    with pytest.raises(NoAnswer, match="Socket Mode drops"):
        ic.command("/mobdesk")
    center.rig.violations.clear()


def test_our_own_file_is_no_question(center, ic):
    channel = center.rig.workspace.direct(ic.user).id
    share = {"type": "message", "subtype": "file_share", "user": BOT_USER_ID, "text": "mayday"}
    before = len(center.rig.calls())
    center.rig.client.event(share | {"channel": channel, "channel_type": "im"})
    center.settle()
    assert center.rig.calls()[before:] == []


@pytest.mark.parametrize("flag", ["is_invited_user", "is_stranger"])
def test_someone_who_cannot_be_messaged_is_not_on_slack_until_they_turn_up(center, flag):
    person = center.rig.user("Supervisor")
    setattr(person.user, flag, True)
    center.admin.command("/mobdesk setup")
    center.admin.submit()
    center.admin.submit({"Coordinators": [person]})
    assert "can't be reached on Slack" in str(center.admin.modal.errors)
    setattr(person.user, flag, False)
    person.command("/mobdesk")
    with center.reading() as act:
        assert act.person(person.id).active


def test_home_is_published_once_a_rate_limit_has_passed(center, ic):
    center.rig.faults.rate_limit("views.publish", 20)
    center.rig.client.open_tab(ic.user, "home")
    center.settle()
    center.advance(seconds=19)
    assert ic.user.home is None
    center.advance(seconds=1)
    assert ic.home_as_is.buttons


def test_slacks_reason_for_refusing_blocks_is_logged_without_what_it_quotes(ic, caplog):
    ic.home()  # Bolt has then set up its own loggers.
    said = ["[ERROR] must be less than 76 characters [json-pointer:/blocks/0]", 'got "Cedar"']
    answer = {"ok": False, "error": "invalid_blocks", "response_metadata": {"messages": said}}
    with closing(WebServer(lambda _: json_response(answer))) as api:
        slack = Slack("xoxb-test", f"{api.url}/api/")
        with pytest.raises(SlackError):
            slack.call("chat.postMessage")
        assert slack.scopes() is None
    assert said[0] in caplog.text
    assert "Cedar" not in json.dumps(caplog.messages)
