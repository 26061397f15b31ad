"""The page in Chromium, with the toy app behind it."""

import io
import smtplib
from datetime import UTC, datetime
from email.message import EmailMessage
from http.client import HTTPConnection

import pytest
from PIL import Image
from playwright.sync_api import expect
from slack_sdk.errors import SlackApiError

from bot.sandbox.clock import PracticeClock
from bot.sandbox.guide import Topic, Try
from bot.sandbox.page.server import PageServer
from bot.sandbox.page.switches import Switches
from tests.rig.browser import visit
from tests.sandbox.toy import EVERY_INPUT, actions, ask, button, modal, option, plain, section

in_browser = pytest.mark.browser
TOPIC = Topic("Toys", [Try("Chief", "Open it.", "/mobdesk", {"fires.csv": lambda: b"Cedar"})])


@pytest.fixture
def server(slack, boss):
    slack.user("Chief")
    slack.channel("dispatch")
    clock = PracticeClock(datetime(2026, 6, 20, 15, tzinfo=UTC), "America/Denver")
    switches = Switches(slack.faults, slack.inbox, set())
    server = PageServer(slack.client, slack.inbox, switches, clock, clock.set, [TOPIC])
    yield server
    server.close()


@pytest.fixture
def page(chromium, server, toy):
    with visit(chromium, server.url, toy.settle) as page:
        yield page


def fetch(server, path="/", method="GET", **headers):
    connection = HTTPConnection(server.url.removeprefix("http://"))
    connection.request(method, path, headers=headers)
    response = connection.getresponse()
    connection.close()
    return response


def test_only_our_own_page_is_answered(server):
    assert "default-src 'none'" in fetch(server).headers["Content-Security-Policy"]
    assert fetch(server, Origin=server.url).status == 200
    assert fetch(server, Host="localhost:1").status == 200
    assert fetch(server, Host="sandbox.example").status == 403
    assert fetch(server, "/say", "POST", Origin="https://sandbox.example").status == 403
    assert fetch(server, "/say", "POST", Origin="null").status == 403
    assert fetch(server, "/../server.py").status == 404


def test_an_uploaded_page_is_only_ever_a_download(slack, server, boss):
    file = slack.workspace.add_file("page.html", boss.id, b"<h1>Hello</h1>")
    headers = fetch(server, f"/file/{file.id}").headers
    assert headers["Content-Type"] == "application/octet-stream"
    assert headers["Content-Disposition"].startswith("attachment")


@in_browser
def test_every_input_can_be_filled_on_a_phone(page, slack, toy, boss):
    page.phone()
    page.command("/mobdesk")
    page.submit()
    expect(page.field("Fire name")).to_contain_text("required")
    page.fill(
        {
            "Fire name": "Cedar",
            "Remarks": "a\nb",
            "Fuel": "Timber",
            "Fire": "Jun",
            "Nearby": ["Creek", "Juniper"],
            "Kind": "Drill",
            "Called": ["Home unit"],
            "Day": "2026-07-01",
            "Who": "Chief",
            "Also": ["Chief", "Engine Boss"],
            "Where": "dispatch",
            "File": ("a.csv", b"x,y"),
        }
    )
    page.tap("Remove Juniper")
    assert page.tab.evaluate("document.getElementById('modal-blocks').scrollWidth") <= 390
    page.submit()
    answers, chief = toy.submitted, slack.user("Chief")
    assert slack.workspace.files[answers.pop("File")[0]["id"]].data == b"x,y"
    assert answers == {
        "Fire name": "Cedar",
        "Remarks": "a\nb",
        "Fuel": option("Timber"),
        "Fire": option("Juniper"),
        "Nearby": [option("Cedar Creek")],
        "Kind": option("Drill"),
        "Called": [option("Home unit")],
        "Day": "2026-07-01",
        "Who": chief.id,
        "Also": [chief.id, boss.id],
        "Where": slack.channel("dispatch").id,
    }
    expect(page.modal).to_be_hidden()


@in_browser
def test_typing_survives_polls_updates_and_a_change_of_role(page, toy, boss):
    page.command("/mobdesk")
    name = page.field("Fire name").locator("input")
    name.press_sequentially("Ced")
    page.wait()
    changed = modal(section("News"), ask("Fire name") | {"hint": plain("New hint")})
    toy.client.views_update(view_id=boss.modal.surface.id, view=changed)
    page.sees("New hint")
    page.tab.keyboard.type("ar")
    page.act_as("Chief")
    expect(page.modal).to_be_hidden()
    page.act_as("Engine Boss")
    page.submit()
    assert toy.submitted == {"Fire name": "Cedar"}


@in_browser
def test_walking_away_from_a_modal_reports_what_was_typed(page, toy):
    page.command("/mobdesk")
    page.fill({"Fire name": "Cedar"})
    page.go("Mail")
    expect(page.modal).to_be_hidden()
    assert (toy.heard[-1]["type"], toy.submitted["Fire name"]) == ("view_closed", "Cedar")


@in_browser
def test_words_stay_words_and_practice_never_dials(page, toy, boss):
    words = "<img src=x onerror=alert(1)> <!channel> & Огонь"
    page.go("Messages")
    page.command(words)
    page.sees(f"You said {words}")
    toy.client.chat_postMessage(channel=boss.id, text="*Call* <tel:5550100|dispatch>")
    page.tap("dispatch")
    expect(page.tab.locator("#toast")).to_contain_text("would dial 5550100")
    expect(page.pane.locator(".body strong")).to_have_text("Call")
    expect(page.pane.locator(".body img, .mention")).to_have_count(0)


@in_browser
def test_unread_counts_lead_to_messages_files_and_mail(page, slack, toy):
    picture = io.BytesIO()
    Image.new("RGB", (30, 20)).save(picture, "PNG")
    direct = toy.client.conversations_open(users=slack.user("Chief").id)["channel"]["id"]
    toy.client.files_upload_v2(
        channel=direct, content=picture.getvalue(), filename="a.png", alt_txt="Timeline"
    )
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = "a@example.org", "b@example.org", "Report"
    mail.add_attachment(b"%PDF", "application", "pdf", filename="report.pdf")
    with smtplib.SMTP("127.0.0.1", slack.smtp_port, "localhost") as smtp:
        smtp.send_message(mail)

    unread = page.tab.locator("#roles .badge")
    expect(unread).to_have_text("1")
    page.act_as("Chief")
    page.go("Messages")
    expect(unread).to_have_count(0)
    expect(page.pane.locator(".new + article")).to_contain_text("a.png")
    expect(page.tab.get_by_alt_text("Timeline")).to_have_js_property("naturalWidth", 30)
    page.go("Mail")
    page.sees("To b@example.org")
    assert page.download("report.pdf") == b"%PDF"


@in_browser
def test_a_button_can_ask_first(page, toy):
    sure = {key: plain(key.title()) for key in ("title", "text", "confirm", "deny")}
    toy.home["blocks"] = [actions(button("Cancel order", confirm=sure))]
    page.go("Home")
    for answer, heard in (("Deny", "event_callback"), ("Confirm", "block_actions")):
        page.tap("Cancel order")
        page.tab.get_by_role("button", name=answer).click()
        page.wait()
        assert toy.heard[-1]["type"] == heard


@in_browser
def test_the_guide_starts_a_task_with_its_sample(page, slack, toy):
    assert page.download("fires.csv") == b"Cedar"
    page.tab.get_by_role("button", name="Start as Chief").click()
    expect(page.modal.locator(".input")).to_have_count(len(EVERY_INPUT["blocks"]))
    page.submit({"Fire name": "Cedar", "File": "fires.csv"})
    assert toy.heard[-1]["user"]["id"] == slack.user("Chief").id
    assert toy.submitted["File"][0]["size"] == 5


@in_browser
def test_the_clock_moves_both_ways_and_faults_switch(page, toy, boss):
    readout = page.tab.locator(".readout")
    page.advance("+1 day")
    expect(readout).to_contain_text("Sun Jun 21, 2026")
    page.set_clock("1/5/2026 1430")
    expect(readout).to_have_text("1430 MSTMon Jan 5, 2026")
    page.set_clock("whenever")
    expect(page.tab.locator("#toast")).to_be_visible()
    page.switch("Slack refuses posts as too")
    with pytest.raises(SlackApiError, match="ratelimited"):
        toy.client.chat_postMessage(channel=boss.id, text="Hi")
    page.switch("Slack refuses posts as too")
    assert toy.client.chat_postMessage(channel=boss.id, text="Hi")["ok"]
