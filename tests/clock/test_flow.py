from datetime import timedelta

import pytest

from forms.engine.errors import BadInput
from workflows.clock.policy import ClockPolicy
from workflows.engine import policy


def start(person, title, answers):
    person.command("/mobdesk clock")
    person.tap("Start a timer")
    person.submit({"Which timer": title})
    person.submit(answers)


@pytest.fixture
def dispatcher(center):
    return center.user("Dispatcher")


# The clock stands at Wed Jul 1, 2026, 0900 MDT.
@pytest.mark.parametrize(
    ("title", "answers", "due"),
    [
        ("Tell the GACC a national", {"Resource": "T-10"}, "Wed Jul 1, 0915"),
        ("Hear back from NICC", {"Request": "O-12"}, "Fri Jul 3, 0900"),
        ("Send the written request", {"Package": "Crews", "When NICC": "0700"}, "Thu Jul 2, 0700"),
        ("Submit the international", {"Order": "C-1", "Needed": "7/10 0800"}, "Tue Jul 7, 0800"),
        ("Tell the GACC before", {"Unit": "Caterer", "Planned": "7/4 1200"}, "Fri Jul 3, 1200"),
        ("Order large transport", {"Who is": "Crews", "Planned": "7/6 1000"}, "Sat Jul 4, 1000"),
        ("Place the night infrared", {"Area": "North"}, "Wed Jul 1, 1530"),
        ("File a SAFECOM", {"Aircraft": "N1", "When it": "yesterday 1600"}, "Wed Jul 1, 1600"),
        ("Reissue a fuels", {"Area": "Basin"}, "Wed Jul 15, 0900"),
        ("Return a resource", {"Resource": "E-4"}, "Sat Jul 4, 0900"),
        ("Update the status", {}, "Wed Jul 1, 1000"),
        ("Submit the situation", {}, "Wed Jul 1, 1700"),
        ("Post the district", {"District": "North"}, "Thu Jul 2, 0900"),
        ("Fill or decline", {"Order": "C-2"}, "Wed Jul 1, 0930"),
    ],
)
def test_each_clock_is_due_when_its_source_says(dispatcher, title, answers, due):
    start(dispatcher, title, answers)
    assert f"Due {due} MDT" in dispatcher.modal.text


def test_the_infrared_order_is_due_in_mountain_time_wherever_the_fire_is(center, dispatcher):
    center.incident("Alkali", zone="America/Los_Angeles")
    start(dispatcher, "Place the night infrared", {"Area": "North", "Incident": "Alkali"})
    assert "Due Wed Jul 1, 1430 PDT" in dispatcher.modal.text


def test_an_overdue_resource_goes_to_dispatch_and_then_the_duty_officer(center, dispatcher):
    officer = center.user("Duty Officer")
    start(dispatcher, "Hear from a", {"Resource": "E-4", "Expected": "2200", "Duty": officer})
    assert "backs up radio procedure and does not replace it" in dispatcher.modal.text
    dispatcher.tap("Edit")
    dispatcher.submit({"Expected": "today 2330"})
    center.advance_to("2026-07-01 23:44")
    assert len([m for m in dispatcher.messages if "Overdue" in m.text]) == 1
    assert "does not replace it" in dispatcher.last_message.text
    assert officer.messages == []
    center.advance(minutes=1)
    officer.last_message.tap("Done")
    told = len(dispatcher.messages)
    center.advance(hours=2)
    assert len(dispatcher.messages) == told


@pytest.mark.parametrize("words", ["engine 612 is overdue", "engine 612 hasn't checked in"])
def test_saying_that_an_engine_is_overdue_leads_to_its_timer(center, dispatcher, words):
    officer = center.user("Duty Officer")
    dispatcher.say(words)
    assert dispatcher.last_message.text.startswith("Anyone hurt or in danger?")
    dispatcher.last_message.tap("Overdue resource")
    dispatcher.submit({"Resource": "E-612", "Expected": "today 0830", "Duty": officer})
    assert "which has passed" in dispatcher.modal.text
    dispatcher.submit()
    assert "Overdue: E-612 check-in" in officer.last_message.text


def test_a_lease_is_confirmed_daily_and_its_return_ends_it(center, dispatcher):
    start(dispatcher, "Return a resource", {"Resource": "E-4"})
    assert "Due Thu Jul 2, 0900" in dispatcher.modal.text
    assert "Due Fri Jul 3, 0900" in dispatcher.modal.text
    dispatcher.modal.tap("Done", near="Return a resource")
    center.advance(days=4)
    assert dispatcher.messages == []


@pytest.mark.slow
def test_a_daily_duty_keeps_its_hour_over_the_clock_change_and_over_downtime(center, dispatcher):
    center.advance_to("2026-10-31 12:00")
    start(dispatcher, "Submit the situation", {})
    dispatcher.close()
    center.advance_to("2026-10-31 16:00")
    dispatcher.tap("Done")
    center.advance_to("2026-11-01 16:00")
    assert "Due Sun Nov 1, 1700 MST" in dispatcher.last_message.text
    center.restart(down_for=timedelta(days=3, hours=2))
    assert "Was due Wed Nov 4, 1700 MST" in dispatcher.last_message.text
    assert len(dispatcher.messages) == 3


@pytest.mark.slow
def test_a_seasonal_duty_rests_until_june(center, dispatcher):
    center.advance_to("2026-09-30 10:00")
    start(dispatcher, "Post the district", {"District": "North"})
    assert "Due Tue Jun 1, 0900 MDT" in dispatcher.modal.text


def test_a_deadline_already_past_is_a_warning_to_acknowledge(dispatcher):
    start(dispatcher, "Order large transport", {"Who is": "Crews", "Planned": "7/2 1000"})
    assert "due Tue Jun 30, 1000 MDT, which has passed" in dispatcher.modal.text
    dispatcher.submit()
    assert "Overdue" in dispatcher.last_message.text


def test_a_unit_adds_its_own_and_it_outlives_the_entry(center, dispatcher, tmp_path):
    file = tmp_path / "unit.toml"
    file.write_text(
        '[clock.kinds.weather]\ntitle = "Read the weather <!channel>"\nsource = "Local plan"\n'
        "at = 16:00:00\ndaily = true\n"
    )
    center.restart(policy_file=file)
    start(dispatcher, "Read the weather", {})
    center.restart(policy_file=None)
    center.advance_to("2026-07-02 15:00")
    assert "Due Thu Jul 2, 1600 MDT" in dispatcher.last_message.text


def test_an_entry_with_no_time_is_refused_by_name(tmp_path):
    file = tmp_path / "unit.toml"
    file.write_text('[clock.kinds.weather]\ntitle = "Weather"\nsource = "Local plan"\n')
    with pytest.raises(BadInput, match=r"clock.kinds.weather.*either `hours` or `at`"):
        policy.load("national", file)[ClockPolicy]


def test_an_arrival_time_just_gone_is_not_quietly_taken_for_tomorrow(center, dispatcher):
    start(dispatcher, "Hear from a", {"Resource": "E-4", "Expected": "0850", "Duty": center.admin})
    assert "due Thu Jul 2, 0850 MDT. If you meant earlier today" in dispatcher.modal.text


def test_a_seasonal_duty_says_its_season(dispatcher):
    start(dispatcher, "Post the district's crew", {"District": "North"})
    assert "Every day, Jun 1 to Sep 30" in dispatcher.modal


@pytest.mark.wire
def test_whoever_has_an_overdue_engine_is_the_only_one_paged(center, dispatcher):
    officer = center.user("Duty Officer")
    start(
        dispatcher, "Hear from a", {"Resource": "E-612", "Expected": "in 1 hour", "Duty": officer}
    )
    center.advance_to("2026-07-01 10:15")
    assert "Overdue: E-612 check-in" in center.coordinator.last_message.text
    officer.last_message.tap("I have it")
    dispatcher.command("/mobdesk clock")
    dispatcher.tap("Open")
    assert "Duty Officer has" in dispatcher.modal.text
    assert "Take it over" in dispatcher.modal.buttons
    others, theirs = len(center.coordinator.messages + dispatcher.messages), len(officer.messages)
    center.advance(hours=1)
    assert len(center.coordinator.messages + dispatcher.messages) == others
    assert len(officer.messages) == theirs + 1
    assert "Overdue" in officer.last_message.text


@pytest.mark.parametrize("mistake", ["Stop", "Done"])
def test_a_timer_ended_by_mistake_is_restarted_with_its_deadline(center, dispatcher, mistake):
    start(center.coordinator, "Fill or decline", {"Order": "C-2", "Assigned to": dispatcher})
    center.coordinator.tap(mistake)
    center.coordinator.command("/mobdesk clock")
    assert "No timer is running" in center.coordinator.modal.text
    center.coordinator.tap("Stopped timers")
    center.coordinator.tap("Open")
    center.coordinator.tap("Restart")
    assert "Coordinator restarted this" in dispatcher.last_message.text
    center.advance(minutes=30)
    assert "Was due Wed Jul 1, 0930 MDT" in dispatcher.last_message.text


def test_one_days_done_is_undone(center, dispatcher):
    start(dispatcher, "Submit the situation", {})
    dispatcher.tap("Done")
    dispatcher.tap("Undo")
    center.advance_to("2026-07-01 16:00")
    assert "Due Wed Jul 1, 1700 MDT" in dispatcher.last_message.text


def test_correcting_the_incident_moves_the_timer(center, dispatcher, ic):
    right_ic = center.user("Alkali IC")
    center.incident("Cedar", ic=ic)
    center.incident("Alkali", zone="America/Los_Angeles", ic=right_ic)
    start(dispatcher, "File a SAFECOM", {"Aircraft": "N1", "Incident": "Cedar"})
    center.advance_to("2026-07-02 07:00")
    assert "SAFECOM" in ic.home().text
    dispatcher.tap("Edit")
    dispatcher.submit({"Incident": "Alkali"})
    assert "Due Thu Jul 2, 0800 PDT" in right_ic.message("moved this to your incident").text
    assert "moved it off your incident" in ic.last_message.text
    assert "SAFECOM" not in ic.home().text
    ic.send_action("clock.show#0", "1")
    assert "Only its owner" in ic.modal.text


def test_two_edits_at_once_both_stand(center, dispatcher):
    start(dispatcher, "Fill or decline", {"Order": "C-2"})
    dispatcher.tap("Edit")
    center.coordinator.send_action("clock.move#0", "1")
    center.coordinator.submit({"When it came in": "10 min ago"})
    dispatcher.submit({"Order": "C-3"})
    assert "order: C-3" in dispatcher.modal.text
    assert "Due Wed Jul 1, 0920 MDT" in dispatcher.modal.text


def test_a_fast_watch_does_not_start_a_timer_yesterday(dispatcher):
    start(dispatcher, "Fill or decline", {"Order": "C-2", "When it came in": "0902"})
    assert "Due Wed Jul 1, 0930 MDT" in dispatcher.modal.text


def test_an_overdue_engine_heads_home_and_shows_once(center, dispatcher):
    desk = center.coordinator
    for order in ("C-1", "C-2", "C-3"):
        start(desk, "Fill or decline", {"Order": order, "Assigned to": desk})
    start(dispatcher, "Hear from a", {"Resource": "E-612", "Expected": "1000", "Duty": desk})
    center.advance_to("2026-07-01 10:00")
    for person in (desk, dispatcher):
        home = person.home().text
        assert home.count("E-612") == 1
        assert "Life safety overdue\nE-612 check-in" in home
    home = desk.home().text
    assert home.index("E-612") < home.index("Due from you") < home.index("The board")
    assert "Nothing is due" not in dispatcher.home().text


def test_an_overdue_engine_marked_done_by_mistake_is_restarted_from_its_card(center, dispatcher):
    desk = center.coordinator
    start(dispatcher, "Hear from a", {"Resource": "E-612", "Expected": "1000", "Duty": desk})
    center.advance_to("2026-07-01 10:00")
    dispatcher.last_message.tap("Done")
    dispatcher.last_message.tap("Open")
    dispatcher.tap("Restart")
    assert "Overdue: E-612 check-in" in dispatcher.last_message.text
