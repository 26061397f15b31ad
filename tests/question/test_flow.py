import pytest

from tests.desk.conftest import season  # noqa: F401

RADIO = "Anyone hurt or in danger? Use the radio or call 911 now."


@pytest.fixture
def boss(request):
    """On day 12 of 14. The last work day is Fri Jul 3."""
    return request.getfixturevalue("season").boss


@pytest.mark.wire
def test_an_answer_is_a_sentence_a_button_and_its_source(boss):
    boss.say("whens my last dya")
    answer = boss.last_message
    assert answer.text == (
        "Your last work day on Cedar is Fri Jul 3: this is day 12 of 14, "
        "with 2 days left after today."
    )
    assert answer.buttons == ["See my assignment", "Details"]
    answer.tap("Details")
    assert "chapter 10, Length of Assignment" in boss.modal
    boss.close()
    answer.tap("See my assignment")
    assert "Last work day: Fri Jul 3" in boss.modal


def test_the_button_opens_a_form_with_the_hours_given(boss):
    boss.say("worked 18.5 hrs yesterday")
    boss.last_message.tap("Check this shift")
    boss.submit()
    assert boss.modal.values["Hours of work"] == "18.5"


def test_a_mention_is_answered_in_private(center, boss):
    boss.mention(center.channel, "when is my last day")
    assert center.channel.messages == []
    assert "Fri Jul 3" in boss.message("Your last work day").text
    boss.mention(center.channel, "shelter deployment")
    assert all("(208) 387-5400" in message.text for message in boss.messages[-2:])


def test_a_guest_is_not_told_of_an_incident_nor_shown_a_button_that_refuses(center, boss):
    guest = center.user("Guest", guest=True)
    guest.say("209 for Cedar")
    assert "Guests can do only" in guest.last_message.text
    assert "0200" not in guest.last_message.text
    guest.say("how long can i drive")
    assert guest.last_message.buttons == ["Details"]
    guest.say("man down")
    assert guest.last_message.text.startswith(RADIO)
    assert guest.last_message.buttons == []


def test_a_redelivered_question_is_answered_once(center):
    center.admin.say("help")
    center.rig.redeliver()
    assert len(center.admin.messages) == 1


def test_words_after_the_command_are_a_question(boss):
    for words, answer in [
        ("when is my last day?", "is Fri Jul 3"),
        ("209 cedar", "Initial 209 due Thu Jul 2, 0200 MDT"),
        ("209 for 1,200 acres?", "Yes. At 1,200 acres"),
        ("burnover", "(208) 387-5400"),
        ("status of the fatality", "(208) 387-5400"),
        ("extension", "New last work day"),
        ("crew order", "No districts yet"),
        ("lunch", "I didn't get that"),
    ]:
        boss.command(f"/mobdesk {words}")
        assert answer in boss.modal


def test_a_word_of_the_menu_or_of_a_request_opens_it(boss):
    boss.say("Menu")
    assert "What do you need to do?" in boss.last_message
    boss.say("status")
    assert boss.last_message.fallback == "My deadlines"
    boss.say("TFR")
    boss.last_message.tap("Temporary flight restriction")
    assert "Shape" in boss.modal.labels
    boss.say("entrapment")
    assert boss.last_message.text.startswith(RADIO)
    boss.say("handover")
    assert "Only a coordinator" in boss.last_message


def test_what_is_not_understood_ends_with_the_radio(boss):
    for text in ("asdfgh", "my phone is dead", "🔥", "x" * 3000):
        boss.say(text)
        assert boss.last_message.text.startswith("I didn't get that")
        assert boss.last_message.text.endswith(RADIO)
        assert len(boss.last_message.buttons) <= 3


@pytest.mark.parametrize(
    ("area", "reports"),
    [
        ("national", ["Entrapment or fatality"]),
        ("great-basin", ["Entrapment or fatality", "Serious accident report"]),
    ],
)
def test_an_injury_gets_the_radio_and_then_the_reports(new_center, area, reports):
    new_center.set_up(area)
    medic = new_center.user("Medic")
    medic.say("tree strike, one down")
    assert medic.last_message.text.startswith(RADIO)
    assert medic.last_message.buttons == reports
    medic.last_message.tap(reports[-1])
    assert RADIO in medic.modal


def test_an_incident_is_closed_and_reopened_by_name(center, boss):
    coordinator = center.coordinator
    coordinator.say("close out alkali")
    coordinator.last_message.tap("Close out")
    coordinator.say("reopen Alkali")
    coordinator.last_message.tap("Reopen")
    assert "Reopened" in coordinator.modal


def test_an_unknown_fire_is_not_taken_for_the_askers_own(center):
    ic = center.user("Incident Commander")
    center.incident("Cedar", ic=ic)
    ic.say("when is our 209 due")
    assert "Cedar" in ic.last_message
    ic.say("209 for Juniper")
    assert "Cedar" not in ic.last_message


def test_a_units_own_answer_request_and_limit_are_used(center, tmp_path):
    file = tmp_path / "unit.toml"
    file.write_text(
        """
        [fatigue]
        max_driving_hours = 8
        [answers.rules.gate]
        asked = "what is the gate combo, combination for the cache gate"
        say = "Ask the duty officer for the gate combination."
        source = "Our operating plan"
        [requests.kinds.mules]
        title = "Pack string"
        search = "mules horses"
        source = "Our operating plan"
        fields = [{ key = "count", label = "How many", type = "whole" }]
        """
    )
    center.restart(policy_file=file)
    asker = center.user("Firefighter")
    asker.say("can i drive 9 hours")
    assert asker.last_message.text.startswith("No. One driver may drive at most 8 hours")
    asker.say("gate combo?")
    assert "Ask the duty officer" in asker.last_message
    asker.say("we need mules")
    asker.last_message.tap("Start the request")
    assert "How many" in asker.modal.labels
