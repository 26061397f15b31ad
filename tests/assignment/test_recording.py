import pytest

from storage import assignment as stored
from tests.assignment.steps import july
from workflows.assignment.rules import Terms


@pytest.mark.wire
def test_recording_my_own_gives_the_dates_and_then_the_details(fire):
    boss = fire.boss
    fire.record_own(home={"Agency": "Bureau of Land", "Employment": "Federal"})
    assert boss.modal.buttons[:3] == ["Extend", "Release", "Details"]
    for words in (
        "Day 1 of 14",
        "Last work day: Tue Jul 14",
        "Days off (R&R): Jul 16-18",
        "Available: Sun Jul 19",
    ):
        assert words in boss.modal.text
    boss.tap("Details")
    for words in (
        "🚐💤💤💤✅",
        "Jul 16-17 paid, charged to leave code 061",
        "Ready Reserve: Eligible",
        "(March 2025), chapter 10, Days Off",
    ):
        assert words in boss.modal.text
    fire.center.advance(days=10)
    assert "Your assignment on Cedar\nDay 11 of 14" in boss.home().text
    fire.open_own("Details")
    assert "Not eligible: 3 days of the 14 left" in boss.modal.text


def test_the_home_unit_is_remembered_and_an_overlap_is_flagged(fire):
    fire.seed(home_unit="ID-PAF")
    fire.record_own({"Day 1": "7/10", "Length": "5"})
    overlap = "overlaps Engine Boss's assignment to Cedar, Wed Jul 1 to Tue Jul 14"
    assert overlap in fire.boss.modal.text
    fire.boss.submit()
    assert "overlaps" in fire.boss.modal.text
    assert "overlaps" in fire.supervisor.message("Check Engine Boss's dates").text
    fire.boss.tap("Details")
    assert "ID-PAF" in fire.boss.modal.text


def test_travel_on_the_last_day_off_is_flagged(fire):
    fire.seed()
    fire.record_own({"Day 1": "7/19"})
    assert "Travel here on Jul 18 would fall on a mandatory day off" in fire.boss.modal.text


def test_federal_limits_only_warn_state_staff(fire):
    fire.record_own({"Length": "35"}, {"Agency": "State"})
    fire.boss.submit()
    assert "federal limit, so check their own agency's policy" in fire.boss.modal.text
    fire.boss.submit()
    assert "Day 1 of 35" in fire.boss.modal.text


def test_a_start_inside_days_off_is_flagged_for_someone_known_only_by_name(fire):
    fire.seed("Faller, Lead")
    chief = fire.chief
    chief.command("/mobdesk assignment")
    chief.tap("Record someone else")
    chief.submit()
    assert "type a name" in chief.modal.errors["Name, if not in Slack"]
    chief.submit({"Name": "lead faller"})
    chief.submit()
    chief.submit({"Day 1": "7/18"})
    assert "making 31 days without a full break" in chief.modal.errors["Reason"]
    chief.submit({"Reason": "No other faller"})
    assert "inside the mandatory days off after Cedar, Jul 16-18" in chief.modal.text


def test_someone_else_in_slack_is_sent_their_calendar(fire):
    fire.chief.command("/mobdesk assignment")
    fire.chief.tap("Record someone else")
    fire.chief.submit({"Person in Slack": fire.boss})
    fire.chief.submit({"Employment": "AD hire"})
    fire.chief.submit({"Day 1": "today", "Kind of work": ["Staging", "Remote"]})
    card = fire.boss.message("Operations Chief recorded this assignment")
    for words in ("Day 1 of 14, staging, remote", "Days off (R&R): Jul 15-17"):
        assert words in card.text
    card.tap("Details")
    assert "Unpaid: AD hires" in fire.boss.modal.text


def test_a_contracted_aircraft_has_no_limit(fire):
    chief = fire.chief
    chief.command("/mobdesk assignment")
    chief.tap("Record a crew")
    chief.submit({"Kind": "Contracted aircraft", "Name": "Helicopter 5HX"})
    chief.submit()
    chief.submit({"Day 1": "7/1", "Length": "90"})
    assert "Day 1 of 90" in chief.modal.text
    assert "Days off (R&R): none" in chief.modal.text
    assert "Extend" not in chief.modal.buttons


@pytest.mark.parametrize(
    ("days", "cause"), [("31", "latest last work day is Thu Jul 30"), ("15", "is an extension")]
)
def test_a_length_the_rules_forbid_is_refused_beside_the_field(fire, days, cause):
    fire.record_own({"Length": days})
    assert cause in fire.boss.modal.errors["Length in days"]


def test_a_chief_records_an_extension_approved_on_paper(fire):
    chief = fire.chief
    chief.command("/mobdesk assignment")
    chief.tap("Record a crew")
    chief.submit({"Kind": "Crew", "Name": "Crew 7", "Leader in Slack": fire.boss})
    chief.submit()
    chief.submit({"Day 1": "7/1", "Length": "30"})
    chief.submit({"First day off": "7/21", "Second day off": "7/22"})
    assert "2 days off by day 21, Tue Jul 21" in chief.modal.errors["First day off"]
    chief.submit({"Second day off": "7/20"})
    assert "already approved" in chief.modal.text
    chief.submit()
    assert "Days off during: Jul 20-21, leaving 28 work days" in fire.boss.last_message.text


def test_an_incident_that_is_not_on_record_is_added_with_its_zone(fire):
    boss = fire.boss
    boss.command("/mobdesk assignment")
    boss.tap("Record mine")
    assert boss.modal.options("Incident", typed="cedar") == ["Cedar"]
    boss.submit({"Incident": "Yukon Flats", "Day 1": "7/1"})
    boss.submit({"The incident's time zone": "Alaska"})
    fire.center.advance_to("2026-07-10 12:00")
    assert fire.heard(boss) == [("07-10 1000", "Your day 14 is Tue Jul 14. Extend or demob?")]


def test_a_finished_assignment_is_recorded_without_an_alarm(fire):
    fire.boss.command("/mobdesk assignment")
    fire.boss.tap("Record mine")
    fire.boss.submit({"Incident": "Cedar", "Day 1": "6/15"})
    fire.boss.submit({"Already released?": "Yes"})
    assert "Day off 2 of 3" in fire.boss.modal.text
    fire.center.advance(days=5)
    assert fire.ic.messages == []


def test_others_can_neither_see_nor_change_it(fire):
    assignment = fire.seed()
    stranger, guest = fire.center.user("Stranger"), fire.center.user("Guest", guest=True)
    for route, ref in [
        ("show", assignment),
        ("release", assignment),
        ("correct", assignment),
        ("edit", assignment),
        ("reassign", assignment),
        ("cancel", f"{assignment}:1"),
        ("incident", fire.id),
        ("load", fire.id),
        ("release-several", fire.id),
    ]:
        stranger.send_action(f"assignment.{route}#0", str(ref))
        assert "Only " in stranger.modal.text, route
    guest.command("/mobdesk assignment")
    assert "Guests can do only" in guest.modal.text


@pytest.mark.slow
def test_long_and_marked_up_text_stays_text(fire):
    name = ("<!channel> & 消防 *x* " * 9)[:100].strip()
    fire.seed(name, position=name, request_number=name, home_unit=name, supervisor_name=name)
    fire.center.advance(days=20)
    fire.chief.command("/mobdesk assignment")
    fire.chief.tap("Who is assigned")
    fire.chief.tap("Open")
    fire.chief.tap("Details")
    assert name in fire.chief.modal.text


def test_who_is_busy_timing_out_or_on_days_off(fire):
    fire.seed()
    fire.seed("Técnico, Uno", Terms(july(5), 10))
    with fire.center.reading() as act:

        def names(rows):
            return [
                row.name for row in (rows if isinstance(rows, list) else act.session.exec(rows))
            ]

        def busy(day):
            return names(
                stored.busy(act.session, july(day), july(day), [fire.boss.name, "uno tecnico"])
            )

        assert [busy(day) for day in (-1, 4, 16, 19)] == [
            [],
            ["Engine Boss", "Técnico, Uno"],
            ["Engine Boss"],
            [],
        ]
        assert len(names(stored.timing_out(july(14), july(14)))) == 2
        assert [names(stored.on_days_off(july(day))) for day in (15, 16, 18, 19)] == [
            [],
            ["Engine Boss"],
            ["Engine Boss"],
            [],
        ]
