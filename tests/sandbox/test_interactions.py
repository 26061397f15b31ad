"""People use a toy Bolt app through the stand-in."""

from datetime import date

import pytest
from slack_sdk.errors import SlackApiError

from bot.slack.api import Slack
from bot.slack.socket_mode import Link, Socket
from tests.rig import NoAnswer, NotOnScreen
from tests.sandbox.toy import actions, ask, button, modal, option, plain, section


def test_every_input_arrives_in_slacks_shape(slack, toy, boss):
    chief, dispatch = slack.user("Chief"), slack.channel("dispatch")
    boss.command("/toy")
    boss.submit(
        {
            "Fire name": "Cedar",
            "Rem": "a\nb",
            "Fuel": "Tim",
            "Fire": "Cedar",
            "Nearby": ["Juniper"],
            "Kind": "Drill",
            "Called": ["Home"],
            "Day": date(2026, 7, 1),
            "Who": chief,
            "Also": [chief, boss],
            "Where": dispatch,
            "File": ("a.csv", b"x,y"),
        }
    )
    answers = toy.submitted
    (file,) = answers.pop("File")
    assert (file["name"], file["size"]) == ("a.csv", 3)
    assert answers == {
        "Fire name": "Cedar",
        "Remarks": "a\nb",
        "Fuel": option("Timber"),
        "Fire": option("Cedar"),
        "Nearby": [option("Juniper")],
        "Kind": option("Drill"),
        "Called": [option("Home unit")],
        "Day": "2026-07-01",
        "Who": chief.id,
        "Also": [chief.id, boss.id],
        "Where": dispatch.id,
    }
    assert not boss.in_modal


def test_untouched_inputs_are_null_or_empty(toy, boss):
    boss.command("/toy")
    boss.submit({"Fire name": "Cedar"})
    assert (toy.submitted["Remarks"], toy.submitted["Called"]) == (None, [])


@pytest.mark.parametrize(
    ("answers", "label", "error"),
    [
        ({"Fire name": "  "}, "Fire name", "required"),
        ({"Fire name": "x" * 21}, "Fire name", "at most 20"),
        ({"Fire name": "x", "File": ("a.exe", b"x")}, "File", "csv"),
        ({"Fire name": "x", "File": [("a.csv", b"x"), ("b.csv", b"x")]}, "File", "at most 1"),
    ],
)
def test_the_client_objects_before_the_bot_hears(toy, boss, answers, label, error):
    boss.command("/toy")
    boss.submit(answers)
    assert error in boss.modal.errors[label]
    assert toy.heard[-1]["command"] == "/toy"


def test_typing_outlives_an_update_only_under_the_same_ids(toy, boss):
    toy.view = modal(ask("Kept"), ask("Dropped"))
    toy.answer = {
        "response_action": "update",
        "view": modal(ask("Kept", initial_value="new"), ask("Other", initial_value="new")),
    }
    boss.command("/toy")
    boss.submit({"Kept": "typed", "Dropped": "typed"})
    assert boss.modal.values == {"Kept": "typed", "Other": "new"}


def test_the_stack_holds_three_and_the_x_reports_the_first(slack, toy, boss):
    toy.view = modal(section("First"), notify_on_close=True)
    toy.answer = {"response_action": "push", "view": modal(section("Above"))}
    boss.command("/toy")
    boss.submit()
    boss.submit()
    with pytest.raises(NoAnswer):
        boss.submit()
    assert "push_limit_reached" in slack.violations.pop()
    boss.close()
    assert boss.modal.text == "Above"
    boss.close(everything=True)
    closed = toy.heard[-1]
    assert closed["is_cleared"]
    assert closed["view"]["blocks"][0]["text"] == plain("First")


def test_errors_show_by_label_and_must_name_an_input(slack, toy, boss):
    boss.command("/toy")
    toy.answer = {"response_action": "errors", "errors": {"Day": "Too early"}}
    boss.submit({"Fire name": "Cedar"})
    assert boss.modal.errors == {"Day": "Too early"}
    toy.answer = {"response_action": "errors", "errors": {"nowhere": "Lost"}}
    with pytest.raises(NoAnswer):
        boss.submit()
    assert "matches no input block" in slack.violations.pop()


def test_an_invalid_view_inside_an_ack_is_caught(slack, toy, boss):
    toy.answer = {"response_action": "update", "view": modal(section("x" * 3001))}
    boss.command("/toy")
    with pytest.raises(NoAnswer):
        boss.submit({"Fire name": "Cedar"})
    assert "3001 characters" in slack.violations.pop()


@pytest.mark.parametrize("together", [False, True])
def test_a_double_submit_sends_the_same_view_twice(toy, boss, together):
    boss.command("/toy")
    boss.submit({"Fire name": "Cedar"}, times=2, together=together)
    assert toy.heard[-1]["view"] == toy.heard[-2]["view"]


def test_a_trigger_works_once_and_not_for_long(slack, toy, boss):
    boss.command("/toy")
    with pytest.raises(SlackApiError, match="exchanged_trigger_id"):
        toy.client.views_open(trigger_id=toy.heard[-1]["trigger_id"], view=toy.view)
    slack.workspace.trigger_life = 0
    boss.command("/toy")
    with pytest.raises(NotOnScreen, match="expired_trigger_id"):
        boss.fill({})


def test_an_old_hash_conflicts(toy, boss):
    boss.command("/toy")
    view = boss.modal.surface
    ids = {"view_id": view.id, "hash": view.hash}
    toy.client.views_update(view=modal(section("Second")), **ids)
    with pytest.raises(SlackApiError, match="hash_conflict"):
        toy.client.views_update(view=modal(section("Third")), **ids)
    assert boss.modal.text == "Second"


def test_an_external_id_is_found_once_its_view_is_in_place(toy, boss):
    update = {"external_id": "job-7", "view": modal(section("Done"))}
    toy.answer = {"response_action": "update", "view": modal(section("Wait"), external_id="job-7")}
    boss.command("/toy")
    with pytest.raises(SlackApiError, match="not_found"):
        toy.client.views_update(**update)
    boss.submit({"Fire name": "Cedar"})
    toy.client.views_update(**update)
    assert boss.modal.text == "Done"


def test_unanswered_and_late_acks_are_recorded(slack, boss):
    with pytest.raises(NoAnswer):
        boss.send_action("nobody_listens")
    slack.client.ack_deadline = 0
    with pytest.raises(NoAnswer):
        boss.command("/toy ping")
    assert "answered 404" in slack.violations.pop(0)
    assert "late" in slack.violations.pop(0)


def test_buttons_are_found_by_label_and_nearby_text(toy, boss):
    more = {"type": "overflow", "action_id": "press", "options": [option("Snooze")]}
    toy.home["blocks"] = [
        section("Cedar", accessory=button("Open", value="1")),
        section("Juniper"),
        actions(button("Open", value="2")),
        actions(more),
    ]
    boss.home().tap("Open", near="Juniper")
    assert toy.heard[-1]["actions"][0]["value"] == "2"
    boss.home().tap("Snooze")
    assert toy.heard[-1]["actions"][0]["selected_option"]["value"] == "snooze"
    with pytest.raises(NotOnScreen, match=r"(?s)2 buttons match 'Open'.*Juniper"):
        boss.home().tap("Open")


def test_a_message_is_read_without_markup_and_can_be_tapped(toy, boss):
    text = f"*Call* <tel:555|dispatch> &amp; <@{boss.id}>"
    blocks = [
        {"type": "section", "text": {"type": "mrkdwn", "text": text}},
        actions(button("Report", "open")),
    ]
    toy.client.chat_postMessage(channel=boss.id, text="Call", blocks=blocks)
    assert boss.last_message.text == "Call dispatch & @Engine Boss"
    boss.tap("Report")
    assert boss.modal.title == "Toy"
    assert toy.heard[-1]["container"]["message_ts"] == boss.last_message.ts


def test_talk_in_direct_messages_and_channels(slack, boss):
    dispatch = slack.channel("dispatch")
    boss.say("<!channel> & all")
    boss.command("/toy ping", dispatch)
    boss.mention(dispatch, "hello")
    assert [message.text for message in boss.messages] == ["You said <!channel> & all", "Pong"]
    assert dispatch.text == "You said @mobdesk hello"


def test_an_event_can_come_again(slack, toy, boss):
    slack.join("Newcomer")
    boss.update(deleted=True)
    slack.redeliver()
    joined, first, again = toy.heard
    assert joined["event"]["user"]["real_name"] == "Newcomer"
    assert first["event"]["user"]["deleted"]
    assert again["event_id"] == first["event_id"]
    assert again["headers"]["x-slack-retry-num"] == ["1"]


def test_made_up_payloads_reach_the_bot(toy, boss):
    state = {"Day": {"answer": {"type": "datepicker", "selected_date": "never"}}}
    boss.send_submission("form", private_metadata="7", values=state)
    assert (toy.submitted, toy.heard[-1]["view"]["private_metadata"]) == ({"Day": "never"}, "7")
    assert boss.send_suggestion("answer", "jun") == ["Juniper"]


@pytest.mark.parametrize("upset", ["cut", "refresh"])
def test_socket_mode_carries_on_after_an_upset(slack, toy, boss, upset):
    socket = slack.socket_mode()
    handler = Socket(toy.app, Slack(slack.app_token, slack.api_url))
    handler.start(Link(socket.url))
    try:
        socket.wait_for_connection()
        getattr(socket, upset)()
        socket.wait_for_connection(2)
        boss.command("/toy ping")
        assert boss.last_message.text == "Pong"
    finally:
        handler.close()
