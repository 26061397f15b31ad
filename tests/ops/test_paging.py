"""The second path for life safety, through Apprise and SMTP to stand-ins on loopback."""

from contextlib import closing
from datetime import timedelta

import pytest

from bot.sandbox.inbox import Pager
from bot.server.settings import Settings
from tests.clock.test_flow import start
from tests.entrapment.steps import record

ALERT = "mobdesk: life-safety alert"


@pytest.fixture
def pager(center, ic):
    center.coordinator.user.email, ic.user.email = "desk@center.example", "ic@team.example"
    center.incident("Cedar", ic=ic)
    center.restart(alert_urls=center.rig.inbox.pager.address)
    return center.rig.inbox.pager


@pytest.fixture
def boss(crew, pager):
    return crew[0]


def mailed(center):
    return sorted(address for mail in center.rig.mail for address in mail.recipients)


@pytest.mark.wire
def test_an_alert_that_nobody_takes_goes_by_pager_and_mail_and_names_nothing(center, boss, pager):
    record(boss)
    center.advance(minutes=4, seconds=59)
    assert (pager.pages, center.rig.mail) == ([], [])
    center.advance(seconds=1)
    (page,) = pager.pages
    said = "Open Slack now, or call your dispatch center. Sent Wed Jul 1, 0905 MDT."
    assert (page.title, page.text) == (ALERT, said)
    assert mailed(center) == ["desk@center.example", "ic@team.example"]
    assert {(mail.subject, mail.text.strip()) for mail in center.rig.mail} == {(ALERT, said)}


def test_an_alert_that_someone_has_pages_nobody(center, boss, pager):
    record(boss)
    center.coordinator.tap("I have it")
    center.advance(minutes=30)
    assert (pager.pages, center.rig.mail) == ([], [])


def test_an_alert_that_repeats_sooner_than_the_pagers_wait_still_pages(
    center, boss, pager, tmp_path
):
    (tmp_path / "unit.toml").write_text("[paging]\nafter_minutes = 20\n")
    center.restart(policy_file=tmp_path / "unit.toml")
    start(
        boss, "Hear from a", {"Resource": "E-612", "Expected": "0930", "Duty": center.coordinator}
    )
    center.advance_to("2026-07-01 09:49")
    assert pager.pages == []
    assert center.service.next_due() == center.now + timedelta(minutes=1)
    center.advance(minutes=1)
    assert [page.title for page in pager.pages] == [ALERT]


def test_a_drill_pages_nobody(center, boss, pager):
    record(boss, **{"Practice": ["This is a drill"]})
    center.advance(minutes=30)
    assert (pager.pages, center.rig.mail) == ([], [])


def test_an_alert_that_slack_has_not_taken_goes_in_ten_seconds_across_a_restart(
    center, boss, pager
):
    center.rig.faults.error("chat.postMessage", "accesslimited", times=None)
    record(boss)
    center.advance(seconds=9)
    center.restart()
    assert pager.pages == []
    center.advance(seconds=1)
    assert [page.title for page in pager.pages] == [ALERT]
    assert mailed(center) == ["desk@center.example", "ic@team.example"]


def test_a_second_alert_pages_though_the_first_just_did(center, crew, boss, pager):
    record(boss)
    center.advance(minutes=1)
    record(crew[1], fire="Alkali")
    center.advance(minutes=4)
    center.advance(minutes=1)
    assert len(pager.pages) == 2


def test_a_pager_that_is_down_is_tried_again_and_repeats_on_no_other(center, boss, pager):
    with closing(Pager()) as other:
        center.restart(alert_urls=f"{pager.address},{other.address}")
        other.down = True
        record(boss)
        center.advance(minutes=5)
        other.down = False
        center.advance(seconds=5)
        assert (len(pager.pages), len(other.pages)) == (1, 1)


def test_a_page_that_waited_is_dropped_once_someone_has_the_alert(center, boss, pager):
    pager.down = True
    record(boss)
    center.advance(minutes=5)
    center.coordinator.tap("I have it")
    pager.down = False
    center.advance(minutes=1)
    assert pager.pages == []


def test_the_coordinator_hears_of_a_pager_that_stays_down(center, boss, pager):
    pager.down = True
    record(boss)
    center.advance(minutes=5)
    center.advance(minutes=10)
    assert center.coordinator.message("sent outside Slack did not reach pager-1")


def test_set_up_sends_a_test_by_both_paths_with_the_advice(new_center):
    center, pager = new_center, new_center.rig.inbox.pager
    coordinator, ic = center.user("Coordinator"), center.user("Incident Commander")
    coordinator.user.email = "desk@center.example"
    center.incident("Cedar", ic=ic)
    center.restart(alert_urls=pager.address)
    center.admin.command("/mobdesk setup")
    for answers in ({}, {"Coordinators": [coordinator]}, {}, {}):
        center.admin.submit(answers)
    assert "Do Not Disturb" in coordinator.message("Test alert").text
    assert ic.message("Do Not Disturb").buttons == []
    assert [page.title for page in pager.pages] == ["mobdesk: test alert"]
    assert mailed(center) == ["desk@center.example"]
    center.advance(minutes=2)
    coordinator.command("/mobdesk test")
    assert len(pager.pages) == 2


def test_addresses_are_parted_by_spaces_or_commas_but_keep_their_own():
    given = " json://127.0.0.1/?to=1,2, json://127.0.0.1/b,form://127.0.0.1/c\n"
    assert list(Settings.only(alert_urls=given).pagers.values()) == [
        "json://127.0.0.1/?to=1,2",
        "json://127.0.0.1/b",
        "form://127.0.0.1/c",
    ]


@pytest.mark.browser
def test_the_sandbox_shows_its_pager(sandbox_page):
    page = sandbox_page
    page.phone()
    page.act_as("Coordinator")
    page.command("/mobdesk test")
    page.tap("Close")
    for place in ("Mail", "Pager"):
        page.go(place)
        page.sees("mobdesk: test alert")
