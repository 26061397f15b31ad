"""`/mobdesk settings`, as an admin uses it."""

from contextlib import closing

import pytest

from bot.server.office import load_policies, open_office
from bot.server.settings import Settings
from bot.wiring import PRODUCT
from forms.engine.addresses import read_contact
from storage.crew import District
from storage.engine.backup import restore_backup, write_backup
from storage.engine.database import Database
from tests.desk.conftest import season  # noqa: F401
from tests.extension.conftest import Fire
from workflows.crew import districts
from workflows.crew.policy import CrewPolicy
from workflows.engine import by_mail
from workflows.settings import table

NUMBERS = "Our dispatch, (555) 555-0100 / 555-555-0199, ask for the floor\nNICC 208-387-5400"


def change(admin, group, answers):
    admin.command("/mobdesk settings")
    admin.modal.tap("Change", near=group)
    admin.submit(answers)
    return admin.modal


def use_all_but(center, *labels):
    kept = [label for label in PRODUCT.switches.values() if label not in labels]
    return change(center.admin, "Workflows", {"This center uses": kept})


def unit_file(tmp_path, text):
    (tmp_path / "unit.toml").write_text(text)
    return tmp_path / "unit.toml"


@pytest.fixture
def fire(request):
    return request.getfixturevalue("season")


@pytest.mark.wire
def test_an_earlier_209_reaches_the_open_deadline_and_reset_takes_it_back(center, fire):
    admin = center.admin
    assert "Due Thu Jul 2, 0200 MDT" in fire.ic.home()
    change(admin, "209 times", {"209 due at": "8 pm", "Due on": "The day it covers"})
    assert "209 times (changed)" in admin.modal
    assert "Due Wed Jul 1, 2000 MDT" in fire.ic.home()
    assert "209 due at: 2000 (was 0200)." in center.coordinator.message("Admin changed")
    admin.tap("Reset")
    admin.submit({"Reset": ["209 times"]})
    assert "Due Thu Jul 2, 0200 MDT" in fire.ic.home()
    admin.tap("History")
    assert "Reset. 209 due at: 0200 (was 2000)." in admin.modal
    assert "Wed Jul 1, 0900 MDT, Admin" in admin.modal


def test_the_digest_moves(center, fire):
    change(center.admin, "Digest", {"Digest at": "1000"})
    before = len(center.channel.messages)
    center.advance_to("2026-07-01 09:59")
    assert len(center.channel.messages) == before
    center.advance_to("2026-07-01 10:00")
    assert len(center.channel.messages) == before + 1


def test_local_numbers_head_the_entrapment_form(center, ic):
    change(center.admin, "Phone numbers", {"Whom to call": NUMBERS})
    ic.command("/mobdesk entrapment")
    shown = ic.modal.text
    places = [shown.index(each) for each in ("(555) 555-0100", "555-555-0199", "208-387-5400")]
    assert places == sorted(places)


def test_dropping_the_number_that_the_rules_name_takes_a_second_look(center):
    shown = change(center.admin, "Phone numbers", {"Whom to call": "Dispatch 555 555 0100"})
    assert "NICC, (208) 387-5400, is in your rules but not on this list." in shown


@pytest.mark.parametrize(
    ("group", "answers", "error"),
    [
        ("209 times", {"209 due at": "1800"}, "by 0200 on the day after"),
        ("209 times", {"Due on": "The day it covers"}, "before 1200 covers the day before"),
        ("209 times", {"209 due at": "2560"}, "2560"),
        ("Digest", {"Quiet from": "0600"}, "start in the evening"),
        ("Digest", {"Quiet until": "0900"}, "inside the quiet hours"),
        ("Type 2 crew", {"Smallest crew": "21"}, "minimum is above maximum"),
        ("Phone numbers", {"Whom to call": "Dispatch 555-0100"}, "10-digit number"),
        ("Phone numbers", {"Whom to call": "Desk 555-555-0100\n" * 11}, "at most 10"),
    ],
)
def test_a_bad_value_is_refused_beside_a_field(center, group, answers, error):
    assert error in " ".join(change(center.admin, group, answers).errors.values())
    assert stored(center) == {"workflows.crew": True}


def stored(center):
    with center.reading() as act:
        return act.setup.settings


@pytest.mark.parametrize("area", ["national", "great-basin"])
def test_every_page_saves_as_it_opens_and_changes_nothing(new_center, area):
    new_center.set_up(area)
    with new_center.reading() as act:
        groups = table.groups(act.policy, PRODUCT.switches)
    for group in groups:
        new_center.admin.send_action("settings.change", group.name)
        new_center.admin.submit()
        assert "Nothing changed." in new_center.admin.modal, group.name
    assert stored(new_center) == {"workflows.crew": True}


def test_a_value_put_back_by_hand_follows_the_files_again(center):
    change(center.admin, "Type 2 crew", {"Largest crew": "22"})
    change(center.admin, "Type 2 crew", {"Largest crew": "20"})
    assert stored(center) == {"workflows.crew": True}


def test_two_admins_do_not_undo_each_other(center):
    other = center.user("Other Admin", admin=True)
    other.send_action("settings.change", "crew")
    change(center.admin, "Type 2 crew", {"Largest crew": "22"})
    other.submit({"Smallest crew": "19"})
    assert stored(center) == {"workflows.crew": True, "crew.maximum": 22, "crew.minimum": 19}


def test_a_workflow_switched_off_keeps_its_open_records_and_posted_buttons(center, fire):
    center.advance_to("2026-07-01 18:00")
    assert "Switched off ICS-209 and Assignments." in use_all_but(center, "ICS-209", "Assignments")
    assert "Your assignment" not in fire.boss.home()
    center.advance_to("2026-07-02 02:00")
    fire.ic.message("209 for Wed Jul 1").tap("Filed")
    assert "Filed for Wed Jul 1, recorded by" in fire.ic.message("209 for Wed Jul 1")


def test_with_extensions_off_nobody_is_offered_one(center, fire):
    assert "Extend" in fire.boss.home().buttons
    use_all_but(center, "Extend an assignment")
    assert "Extend" not in fire.boss.home().buttons
    assert "Time to plan your demob." in fire.boss.home()


def test_the_crew_call_stops_asking_each_morning(center):
    officer = center.user("Duty Officer")
    with center.acting(center.coordinator) as act:
        north = District(name="North", allotment=6, forest_service=True, officers=[officer.id])
        districts.save(act, north, None)
    assert "Crew availability" in officer.home()
    use_all_but(center, "Type 2 crew")
    center.advance(days=1)
    assert "Nothing is due from you." in officer.home()


def extension_at_nmac(center, holder_of):
    fire = Fire(center)
    holder = holder_of(fire)
    change(center.admin, "Approval steps", {"Every extension": ["NMAC"]})
    change(center.admin, "Approvers", {"Who answers for NMAC": holder})
    assert f"Who answers for NMAC: {holder.name} (was none)." in center.admin.modal
    fire.ask(fire.assign())
    fire.boss.tap("I agree")
    fire.home.tap("Approve")
    return holder


def test_a_directed_line_goes_straight_to_its_holder(center):
    liaison = extension_at_nmac(center, lambda _: center.user("Liaison"))
    assert "Approve" in liaison.last_message.buttons


@pytest.mark.slow
@pytest.mark.parametrize("role", ["boss", "chief", "ic"])
def test_a_holder_who_is_already_on_the_request_is_passed_over(center, role):
    extension_at_nmac(center, lambda fire: getattr(fire, role))
    assert "Name the approver" in center.coordinator.last_message.buttons


def test_holders_differ_can_be_cleared_and_are_missed_when_they_leave(center, ic):
    both = {"Who answers for GMAC": ic, "Who answers for NMAC": ic}
    assert "different person" in str(change(center.admin, "Approvers", both).errors)
    center.admin.submit({"Who answers for NMAC": None})
    ic.update(deleted=True)
    assert "Check your settings: Approvers" in center.admin.home()
    change(center.admin, "Approvers", {"Who answers for GMAC": None})
    assert stored(center) == {"workflows.crew": True}


def test_email_domains_are_set_and_cleared(center):
    change(center.admin, "Email", {"Only email": "usda.gov, doi.gov"})
    with center.reading() as act:
        assert by_mail.fault(act, read_contact("fmo@example.com"))
        assert not by_mail.fault(act, read_contact("fmo@fs.usda.gov"))
    change(center.admin, "Email", {"Only email": None})
    assert stored(center) == {"workflows.crew": True}


def test_an_admin_switches_a_workflow_on_from_its_word(new_center):
    admin = new_center.admin
    admin.command("/mobdesk crew")
    admin.tap("Choose workflows")
    admin.submit({"This center uses": list(PRODUCT.switches.values())})
    admin.command("/mobdesk crew")
    assert admin.modal.title != "Switched off"


def test_a_request_switched_off_is_not_offered(center, tmp_path):
    loan = 'title = "Borrow radios"\nword = "radios"\nsource = "Our plan"\n'
    loan += 'fields = [{ key = "count", label = "How many", type = "whole" }]'
    center.restart(policy_file=unit_file(tmp_path, f"[requests.kinds.radio-loan]\n{loan}"))
    change(center.admin, "Requests", {"People can request": None})
    center.coordinator.command("/mobdesk radios")
    assert center.coordinator.modal.title != "Borrow radios"
    # The switch outlives the request that it was for.
    center.restart(policy_file=None)
    center.admin.command("/mobdesk settings")
    assert "⚠️" not in center.admin.modal


def test_a_setting_that_a_new_policy_file_contradicts_is_passed_over_and_shown(center, tmp_path):
    change(center.admin, "Type 2 crew", {"Smallest crew": "20"})
    center.restart(policy_file=unit_file(tmp_path, "[crew]\nmaximum = 19"))
    with center.reading() as act:
        assert (act.policy[CrewPolicy].minimum, act.policy[CrewPolicy].maximum) == (18, 19)
    assert "minimum is above maximum" in center.admin.home()


def test_the_download_loads_back_as_the_same_policy(center, tmp_path):
    center.restart(policy_file=unit_file(tmp_path, "[desk]\ntiming_out_days = 3"))
    change(
        center.admin,
        "Phone numbers",
        {"Whom to call": NUMBERS, "Number to call": 'Cañon "floor" \\'},
    )
    change(center.admin, "Digest", {"Post a morning": "No", "Quiet from": "2200"})
    change(center.admin, "Approval steps", {"Every extension": ["NMAC"]})
    use_all_but(center, "Timers")
    center.admin.tap("Download")
    text = center.admin.files[-1].data.decode()
    assert "night_starts = 22:00:00" in text
    loaded = load_policies(Settings.only(policy_file=unit_file(tmp_path, text)))["national"]
    with center.reading() as act:
        assert loaded.digest == act.policy.digest != act.policy_in_files.digest


def largest_crew(office):
    with office.reading() as act:
        return act.policy[CrewPolicy].maximum


@pytest.mark.slow
def test_another_replica_and_a_backup_have_the_change(center, database_url, tmp_path):
    replica = open_office(Settings.only(database_url=database_url))
    with closing(replica.database):
        assert largest_crew(replica) == 20
        change(center.admin, "Type 2 crew", {"Largest crew": "22"})
        assert largest_crew(replica) == 22
        write_backup(replica.database, tmp_path / "copy.gz")
    url = f"sqlite:///{tmp_path}/restored.db"
    with closing(Database(url)) as database:
        restore_backup(database, tmp_path / "copy.gz")
    restored = open_office(Settings.only(database_url=url))
    with closing(restored.database):
        assert largest_crew(restored) == 22
