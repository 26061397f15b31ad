import pytest


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("do we need nmac approval to order a cimt", "No. NMAC approves orders while"),
        ("is a rationale required", "No. None is on record as required"),
        ("can a team go before nmac approves", "Your area's own team can go at once if"),
        ("can a nicc prepositioned team go without nmac", "that waits for NMAC"),
        ("how many on a buying team", "A national buying team is 7"),
        ("how many substitutes can a buying team have", "more than 2 substitutes"),
        ("can a module go with a leader and 5", "needs the agreement of both units"),
        ("baer team at level 4", "NMAC concurs"),
        ("rist phone number", "(480) 608-2175"),
        ("which buying team is up", "No buying team rotation is on record"),
    ],
)
def test_a_member_asks(center, question, answer):
    member = center.user("Dispatcher")
    member.say(question)
    assert answer in member.last_message.text
