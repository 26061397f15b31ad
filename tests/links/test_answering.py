"""It is Wed Jul 1, 0900. The home supervisor has an email address and no Slack."""

import logging
from datetime import date

import pytest
import sqlalchemy as sa

from bot.wiring import PRODUCT
from storage.tables import all_tables
from tests.links.steps import ADDRESS, RANGER, answer_links, ask_the_ranger, assign, mail_to
from tests.rig.center import MOUNTAIN, at
from tests.rig.papers import pdf_text
from workflows.engine.approval import requests
from workflows.engine.approval.kinds import ApprovalKind, Approver

AGREED = {"Their answer": "Yes", "How": "In person"}
WHO = f"District Ranger, {ADDRESS} (Home unit supervisor)"


def waits_on_the_ranger(fire):
    return f"Waiting on {WHO}" in fire.chief.message("Extend Engine Boss").text


@pytest.mark.wire
def test_they_approve_by_link_and_later_approvers_and_the_pdf_see_how(center, fire, visitor):
    (link,) = ask_the_ranger(fire)
    (mail,) = mail_to(center)
    assert mail.subject == "For your decision: Extend Engine Boss to Tue Jul 7"
    assert "Operations Chief needs your answer as Home unit supervisor" in mail.text
    assert "\nFrom day 14 to day 17" in mail.text
    assert "Reply-To" not in mail.message
    page = visitor.open(link)
    assert list(page.buttons) == ["Approve", "Deny", "Send back"]
    assert "Ask for a change" in page.text

    page = visitor.press(link, "Approve")
    assert "You approved, Wed Jul 1, 0900 MDT." in page.text
    assert f"{WHO} approved by emailed link" in fire.ic.last_message.text
    fire.ic.tap("Approve")
    assert fire.read(fire.assignment).last_work_day == date(2026, 7, 7)
    (_, final) = mail_to(center)
    (pdf,) = map(pdf_text, final.attachments.values())
    assert ADDRESS in pdf.replace(" ", "")
    assert "by emailed link" in pdf
    assert "Approved by all" in visitor.open(link).text


def everything_stored(center):
    with center.reading() as act:
        tables = all_tables().sorted_tables
        return str([act.session.exec(sa.select(table)).all() for table in tables])


@pytest.mark.slow
def test_a_scanner_changes_nothing_and_the_link_is_kept_nowhere(center, fire, visitor, caplog):
    caplog.set_level(logging.DEBUG)
    (link,) = ask_the_ranger(fire)
    before, token = everything_stored(center), link.split("/")[-2]
    page, head = visitor.open(link), visitor.open(link, "HEAD")
    assert visitor.open(link, "PUT").status == 405
    assert visitor.open(link, "POST", "").status == 409
    assert everything_stored(center) == before
    assert (head.status, head.source) == (200, "")
    assert page.headers["Referrer-Policy"] == "no-referrer"
    assert page.headers["Cache-Control"] == "no-store"
    visitor.press(link, "Approve")
    assert token not in everything_stored(center) + caplog.text + page.source


@pytest.mark.slow
@pytest.mark.parametrize(
    ("button", "news"), [("Deny", "Not approved."), ("Send back", "A change was asked for.")]
)
def test_a_no_needs_its_reason_and_can_be_undone(fire, visitor, button, news):
    (link,) = ask_the_ranger(fire)
    assert "needs its reason" in visitor.press(link, button, "  ").text
    too_long = visitor.press(link, button, "<b>" * 400)
    assert "the limit is 1,000" in too_long.text
    assert "&lt;b&gt;" * 400 in too_long.source
    assert waits_on_the_ranger(fire)

    page = visitor.press(link, button, "<script>Needed at home</script>")
    assert "<script>" not in page.source
    assert "“<script>Needed at home</script>”" in fire.chief.message(news).text
    (undo,) = page.buttons
    assert "Approve" in visitor.press(link, undo).buttons
    assert waits_on_the_ranger(fire)


def test_a_second_post_is_harmless_and_a_different_one_is_refused(fire, visitor):
    (link,) = ask_the_ranger(fire)
    buttons = visitor.open(link).buttons
    assert [visitor.post(link, buttons["Approve"]).status for _ in range(2)] == [200, 200]
    late = visitor.post(link, buttons["Deny"], "No")
    assert "Nothing was changed" in late.text
    assert "You approved" in late.text
    assert len([each for each in fire.ic.messages if "For your decision" in each.text]) == 1


@pytest.mark.parametrize("route", ["approval.withdraw", "approval.delegate", "desk.renew-feed"])
def test_a_link_presses_no_other_button(fire, visitor, route):
    (link,) = ask_the_ranger(fire)
    assert visitor.post(link, route, fire.ic.id).status == 409
    assert waits_on_the_ranger(fire)


def withdraw(fire):
    fire.chief.tap("Withdraw")


def change(fire):
    fire.ask(fire.assignment, "7/6")
    fire.boss.tap("I agree")


def reroute(fire):
    fire.chief.tap("Reroute")
    fire.chief.submit({"Or someone not": "Deputy Ranger deputy@home.example"})
    assert answer_links(mail_to(fire.center, "deputy@home.example")[0])


def record(fire):
    fire.chief.tap("Record their answer")
    fire.chief.submit({"Their answer": "Yes", "How": "By phone"})
    assert "Tell them at once if that is wrong" in mail_to(fire.center)[-1].text


def forbid(fire):
    fire.set_policy('[email]\nallowed_domains = ["usda.gov"]')


@pytest.mark.slow
@pytest.mark.parametrize(
    ("since", "said"),
    [
        (withdraw, "Withdrawn by Operations Chief"),
        (change, "Operations Chief changed the request"),
        (reroute, "This has passed to Deputy Ranger"),
        (record, "Operations Chief recorded that for you"),
        (forbid, "can no longer be answered by a link"),
    ],
)
def test_a_stale_link_says_what_happened_and_decides_nothing(center, fire, visitor, since, said):
    (link,) = ask_the_ranger(fire)
    deny = visitor.open(link).buttons["Deny"]
    since(fire)
    page, before = visitor.open(link), everything_stored(center)
    assert said in page.text
    assert not {"Approve", "Deny"} & page.buttons.keys()
    assert visitor.post(link, deny, "No").status == 409
    assert everything_stored(center) == before


@pytest.mark.slow
def test_a_link_expires_and_a_reminder_brings_a_fresh_one(center, fire, visitor):
    fire.set_policy("[email]\nlink_days = 1")
    (link,) = ask_the_ranger(fire)
    approve = visitor.open(link).buttons["Approve"]
    center.advance(days=1)
    page = visitor.post(link, approve)
    assert page.status == 410
    assert "It worked until Thu Jul 2, 0900 MDT" in page.text
    assert "Engine Boss" not in page.source
    reminder = mail_to(center)[-1]
    assert "Needs an answer: Extend Engine Boss" in reminder.subject
    assert "You approved" in visitor.press(*answer_links(reminder), "Approve").text


def test_several_requests_are_one_mail_with_a_link_each(center, fire, visitor):
    ids = [assign(fire, f"Faller {number}") for number in (1, 2)]
    fire.ask(",".join(map(str, ids)), "7/7")
    fire.chief.tap("Record their own answers")
    fire.chief.submit({"Answered for": ["Extend Faller 1", "Extend Faller 2"]} | AGREED)
    (mail,) = mail_to(center)
    first, second = answer_links(mail)
    assert "Faller 2" not in visitor.press(first, "Approve").text
    assert "Approve" in visitor.open(second).buttons


@pytest.mark.slow
def test_guessing_is_slowed_and_locks_nobody_out(center, fire, visitor):
    (link,) = ask_the_ranger(fire)
    visitor.settle = lambda: None
    guesses = [visitor.open(f"/link/{number:043}/").status for number in range(31)]
    assert guesses == [404] * 30 + [429]
    assert [visitor.open(link).status for _ in range(31)] == [200] * 30 + [429]
    center.advance(minutes=1)
    assert visitor.open(link).status == 200


@pytest.mark.parametrize(
    ("typed", "refusal"),
    [
        ("Ranger, operations.chief@fire.example", "That is your own address"),
        ("Ranger, OperationsChief+1@fire.example", "That is your own address"),
        ("Ranger, engine.boss@fire.example", "the address of Engine Boss, who is in Slack"),
        ("Operations Chief, private@home.example", "you can't also choose yourself"),
        ("Ranger, ranger@home", "Give one whole email address"),
        ("Ranger, ranger@nothome.example", "only addresses at home.example"),
        ("Ranger, ranger@home.example.net", "only addresses at home.example"),
    ],
)
def test_an_address_that_may_not_approve_is_refused_where_it_is_typed(fire, typed, refusal):
    fire.set_policy('[email]\nallowed_domains = ["@Home.example"]')
    chief = fire.begin(assign(fire, supervisor=""), "7/7")
    chief.submit({"Home unit supervisor, if not": typed})
    assert refusal in chief.modal.errors["Home unit supervisor, if not on Slack"]
    chief.submit({"Home unit supervisor, if not": "Ranger, ranger@north.home.example"})
    assert not chief.modal.errors


def test_a_reroute_to_ones_own_address_is_refused(fire):
    ask_the_ranger(fire)
    fire.chief.tap("Reroute")
    fire.chief.submit({"Or someone not": "Deputy, operations.chief@fire.example"})
    assert "your own address" in fire.chief.modal.errors["Or someone not on Slack"]


def test_there_is_no_link_if_the_askers_own_address_is_unknown(center, fire):
    fire.boss.user.email = ""
    center.restart()
    assert ask_the_ranger(fire) == []


def test_whoever_gains_cannot_give_a_link_to_an_ic_of_their_choosing(center, fire):
    fire.id = center.incident("Pine", section_chief=fire.chief)
    boss = fire.begin(fire.assign(), "7/7", by=fire.boss)
    boss.submit({"Incident commander": RANGER})
    boss.submit()
    fire.home.tap("Approve")
    assert [answer_links(mail) for mail in mail_to(center)] == [[]]


def test_any_kind_of_request_takes_an_address_and_a_written_approval_needs_words(
    center, fire, visitor, monkeypatch
):
    kind = ApprovalKind("loan", facts=lambda *_: [], ended=lambda *_: None)
    monkeypatch.setitem(PRODUCT.approval_kinds, kind.name, kind)
    line = Approver("Cache manager", name=ADDRESS, in_writing=True)
    with center.acting(fire.chief) as act:
        when = {"due": at("2026-07-05 12:00"), "zone": MOUNTAIN, "incident_id": fire.id}
        requests.submit(act, kind, 1, title="Lend a pump", lines=[line], **when)
    center.settle()
    (link,) = answer_links(mail_to(center)[0])
    assert visitor.post(link, "approval.approve").status == 409
    assert "needs its reason" in visitor.press(link, "Approve").text
    visitor.press(link, "Approve", "We have two spare")
    told = f"{ADDRESS} (Cache manager) approved by emailed link: “We have two spare”"
    assert told in fire.chief.last_message.text
