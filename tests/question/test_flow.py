import pytest

from tests.desk.conftest import season  # noqa: F401


@pytest.fixture
def boss(request):
    return request.getfixturevalue("season").boss


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("when is my last day", "Fri Jul 3"),
        ("209 for cedar", "Thu Jul 2, 0200 MDT"),
        ("we had a burnover on Div B", "(208) 387-5400"),
        ("lunch?", "Entrapment or fatality"),
        ("handover", "Only a coordinator"),
    ],
)
def test_a_direct_message_is_answered(boss, question, answer):
    boss.say(question)
    assert answer in boss.last_message.text + " ".join(boss.last_message.buttons)


@pytest.mark.parametrize(
    "question",
    [
        "who's up",
        "extend",
        "roster",
        "fatigue",
        "crew call",
        "what PL",
        "approvals",
        "team",
        "clock",
    ],
)
def test_every_topic_leads_somewhere(center, question):
    center.coordinator.say(question)
    assert "I did not follow" not in center.coordinator.last_message.text


def test_a_mention_is_answered_in_private(center, boss):
    boss.mention(center.channel, "when is my last day")
    assert center.channel.messages == []
    assert "Fri Jul 3" in boss.message("Your assignment").text
    boss.mention(center.channel, "shelter deployment")
    assert all("(208) 387-5400" in message.text for message in boss.messages[-2:])


def test_a_guest_is_not_told_of_an_incident(center, boss):
    guest = center.user("Guest", guest=True)
    guest.say("209 for Cedar")
    assert "Guests can do only" in guest.last_message.text
    assert "0200" not in guest.last_message.text


def test_a_redelivered_question_is_answered_once(center):
    center.admin.say("help")
    center.rig.redeliver()
    assert len(center.admin.messages) == 1


@pytest.mark.parametrize(
    ("words", "answer"),
    [
        ("when is my last day?", "Last work day: Fri Jul 3"),
        ("209 cedar", "Initial 209 due Thu Jul 2, 0200 MDT"),
        ("burnover", "(208) 387-5400"),
        ("status of the fatality", "(208) 387-5400"),
        ("extension", "New last work day"),
        ("crew order", "No districts yet"),
        ("lunch", "or choose"),
    ],
)
def test_words_after_the_command_are_a_question(boss, words, answer):
    boss.command(f"/mobdesk {words}")
    assert answer in boss.modal


def test_a_greeting_gets_the_menu(boss):
    boss.say("hi")
    assert "What do you need to do?" in boss.last_message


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
    assert ic.last_message.fallback == "Cedar"
    ic.say("209 for Juniper")
    assert ic.last_message.fallback == "ICS-209"
