import pytest

from tests.rig.papers import pdf_text

WRITTEN = {"Why it was needed": "The line was lost at dusk.", "Mitigation": "Late start at 1000."}


@pytest.fixture
def administrator(center):
    return center.user("Forest Supervisor")


@pytest.fixture
def boss(center, ic, administrator):
    boss = center.user("Engine Boss")
    center.incident("Cedar", ic=ic, staff=boss, agency_administrator=administrator)
    return boss


def check_shift(person, work="18", **more):
    person.command("/mobdesk fatigue")
    person.submit()
    person.submit({"Hours of work": work, "Hours of rest": "9"} | more)


def write(person, answers=None):
    check_shift(person)
    person.tap("Write the justification")
    person.submit(WRITTEN | (answers or {}))


def test_a_shift_within_the_limits_goes_to_nobody(boss, ic):
    check_shift(boss, "14")
    assert "No limit is broken" in boss.modal.text
    assert "Write the justification" not in boss.modal.buttons
    assert ic.messages == []


@pytest.mark.wire
def test_a_long_shift_is_justified_signed_by_the_ic_and_printed(boss, ic):
    write(boss)
    assert "goes to Incident Commander" in boss.modal.text
    boss.submit()
    for words in ("18 hours of work and travel is over 16", *WRITTEN.values()):
        assert words in ic.last_message.text
    ic.tap("Approve")
    (file,) = boss.files
    for words in (
        "Engine Boss, Wed Jul 1, 2026",
        "Cedar",
        "Approved",
        "Work/Rest",
        *WRITTEN.values(),
    ):
        assert words in pdf_text(file.data)
    assert len(ic.files) == 1


def test_driving_past_10_hours_cannot_be_justified(boss):
    check_shift(boss, "1", **{"Hours of travel": "2", "Driving hours": "11"})
    assert "more than the work and travel" in boss.modal.errors["Driving hours"]
    boss.submit({"Hours of travel": "11"})
    boss.submit({"Hours off in a row": "8"})
    assert "Limit broken\n11 hours of driving is over the limit of 10" in boss.modal.text
    assert "Write the justification" not in boss.modal.buttons


@pytest.mark.parametrize(
    ("agency", "period", "verdict"),
    [
        ("Forest Service", 14, "breaks the rule of 2 days off in any 14"),
        ("Bureau of Land", 21, "No limit"),
    ],
)
def test_days_at_home_go_by_the_agency(boss, agency, period, verdict):
    boss.command("/mobdesk fatigue")
    boss.submit({"What to check": "Days worked"})
    boss.submit({"Agency": agency})
    boss.submit({f"Days worked in the last {period}": "13"})
    assert verdict in boss.modal.text


def test_the_home_limit_only_warns_state_staff(boss):
    boss.command("/mobdesk fatigue")
    boss.submit({"What to check": "Days worked"})
    boss.submit({"Agency": "State"})
    boss.submit({"Days worked in the last 21": "21"})
    assert "Limit broken" not in boss.modal.text
    assert "check their own agency's policy" in boss.modal.text


def test_a_late_trip_home(boss):
    boss.command("/mobdesk fatigue")
    boss.submit({"What to check": "The hours of a trip"})
    boss.submit({"Which way": "Home", "Leaves at": "2pm", "Arrives at": "late"})
    assert "Cannot read" in boss.modal.errors["Arrives at"]
    boss.submit({"Arrives at": "2330"})
    assert "misses the aim of home by 2200" in boss.modal.text


def test_the_ics_own_hours_go_to_the_agency_administrator(boss, ic, administrator):
    write(ic)
    ic.submit()
    assert "Approve" in administrator.last_message.buttons


def test_the_ic_signs_by_writing_it_for_someone_else(boss, ic):
    write(ic, {"Who worked it": boss})
    ic.submit()
    assert len(boss.files) == 1


def test_away_from_an_incident_the_approver_is_named(boss, administrator):
    write(boss, {"Incident": None})
    boss.submit({"Approver in Slack": boss})
    assert "other than yourself" in boss.modal.errors["Approver in Slack"]
    boss.submit({"Approver in Slack": administrator})
    boss.submit()
    assert "The home unit" in administrator.last_message.text


def test_a_revised_justification_is_signed_afresh(center, boss, ic):
    long = ("<!channel> & 消防 " * 70)[:1000].strip()
    write(boss)
    boss.submit()
    first = ic.last_message
    boss.tap("Revise")
    boss.submit({"Mitigation": long, "Why it was needed": long})
    boss.submit()
    assert "Approve" not in first.buttons
    assert long in ic.last_message.text
    ic.tap("Approve")
    assert len(boss.files) == 1
    stranger = center.user("Stranger")
    for route in ("fatigue.show#0", "fatigue.justify#0", "fatigue.send-pdf#0"):
        stranger.send_action(route, "2" if "pdf" in route else "1")
        assert "Only " in stranger.modal.text
