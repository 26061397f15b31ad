import pytest

from forms.engine.errors import BadInput
from storage.engine.people import Person
from tests.ordering.steps import ask, route
from workflows.engine.policy import load
from workflows.preparedness import counting, drawdown
from workflows.preparedness.actions import set_level
from workflows.preparedness.drawdown import Verdict
from workflows.preparedness.policy import PreparednessPolicy

ROWS = load("great-basin")[PreparednessPolicy].drawdown


@pytest.fixture
def basin(new_center):
    new_center.set_up("great-basin")
    with new_center.acting(new_center.coordinator) as act:
        set_level(act, 3, [], "")
    new_center.settle()
    return new_center


def count(person, free):
    person.command("/mobdesk drawdown")
    person.tap("Count" if "Count" in person.modal.buttons else "Update the count")
    person.submit(free)


def check(person, what):
    person.command("/mobdesk drawdown")
    person.tap("Check an order")
    person.submit({"Resource": what})
    return person.modal.text


@pytest.mark.parametrize(
    ("what", "level", "free", "verdict"),
    [
        ("Hotshot crews", 3, 6, Verdict.FINE),
        ("Hotshot crews", 3, 3, Verdict.CAUTION),
        ("Hotshot crews", 3, 2, Verdict.BREACH),
        ("Hotshot crews", 4, 6, Verdict.ASK),
        ("Hotshot crews", 1, 0, Verdict.TOO_FEW),
        ("Air attack", 4, 9, Verdict.BREACH),
        ("Type 1 helicopters", 4, 5, Verdict.FINE),
        ("SEATs in Utah", 1, 2, Verdict.BREACH),
        ("Smokejumpers", 2, 3, Verdict.CAUTION),
    ],
)
def test_sending_one(what, level, free, verdict):
    (line,) = (each for each in drawdown.lines(ROWS, level, {what: free}) if each.what == what)
    assert line.after(1) is verdict


@pytest.mark.parametrize(
    "text",
    [
        "Engines 1,2,3,4,5",
        "Engines: 1,2,3",
        "E: 1,2,x,4,5",
        "E: 1,1,1,1,1\ne: 2,2,2,2,2",
        ": 1,1,1,1,1",
    ],
)
def test_figures_that_cannot_be_read_are_refused(text):
    with pytest.raises(BadInput):
        drawdown.read_rows(text)


@pytest.mark.wire
def test_an_order_is_cautioned_recorded_and_shown_on_the_board(basin):
    manager = basin.coordinator
    assert "rawdown" not in manager.home().text.partition("Start something")[0]
    count(manager, {"Hotshot": 3})
    assert "Yes, with caution" in check(manager, "Hotshot")
    manager.tap("Record as sent")
    assert "Hotshot crews: 2 free, keep 2-5" in manager.modal.text
    assert "breaches drawdown" in route(manager, {"Ordering center": "PAC", "Resource": "Hotshot"})
    assert "would breach" in check(manager, "Hotshot")
    manager.tap("Record as sent")
    assert "Below drawdown: Hotshot crews" in manager.home().text
    count(manager, {"Hotshot": 6})
    assert "Nothing counted is below" in manager.home().text


def test_yesterdays_count_answers_nothing_today(basin):
    manager = basin.coordinator
    count(manager, {"Hotshot": 6})
    basin.advance(days=1)
    assert "Count first" in check(manager, "Hotshot")
    assert "isn't counted today" in manager.home().text
    manager.command("/mobdesk drawdown")
    manager.tap("Count")
    assert manager.modal.values["Hotshot crews"] == "6"


def test_a_stale_tap_takes_nothing_off_and_a_new_breach_is_told_once(basin):
    manager, relief = basin.coordinator, basin.user("Night Coordinator")
    count(manager, {"Hotshot": 6})
    check(manager, "Hotshot")
    heard = len(manager.messages)
    with basin.acting(relief) as act:
        act.session.get(Person, relief.id).coordinator = True
        counting.save_count(act, {"Hotshot crews": 1})
        counting.save_count(act, {"Hotshot crews": 1, "Air attack": 9})
    manager.tap("Record as sent")
    assert "count has changed" in manager.modal.text
    assert len(manager.messages) == heard + 1
    assert "Hotshot crews: 1 free" in manager.last_message.text


def test_any_member_can_ask(basin):
    count(basin.coordinator, {"Hotshot": 6, "Type 2 IA": 4, "SEATs in Utah": 4})
    member = basin.user("Engine Boss")
    expected = {
        "can we send a hotshot crew": "Yes. Hotshot crews: sending 1 leaves 5",
        "can we send two hotshot crews": "Yes, with caution.",
        "can we spare a type 2 IA crew": "No. Type 2 IA crews: sending 1 leaves 3",
        "can we send a SEAT from Utah": "Yes, with caution. SEATs in Utah",
        "can we send an airtanker": "Airtankers: no count is on record today",
        "how many hotshots do we need to keep": "🟢 Hotshot crews: 6 free, keep 2-5",
        "are we below drawdown": "No.",
        "drawdown for air attack at level 2": "At level 2, Air attack: 2-4.",
    }
    answers = {question: ask(member, question) for question in expected}
    assert {q: a for q, a in answers.items() if not a.startswith(expected[q])} == {}
