import pytest

from tests.desk.conftest import season  # noqa: F401


@pytest.fixture
def boss(request):
    return request.getfixturevalue("season").boss


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("when is my last day", "Fri 3 Jul"),
        ("209 for cedar", "Thu 2 Jul 0200 MDT"),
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
    assert "Fri 3 Jul" in boss.message("Engine Boss").text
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
