"""The stand-in refuses what Slack refuses, and fails on request as Slack can."""

import smtplib
from email.message import EmailMessage
from http.client import HTTPConnection
from urllib.request import Request, urlopen

import pytest
from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError

from tests.rig import Rig
from tests.sandbox.toy import SCOPES, section


def connect(rig, token=None):
    return WebClient(token or rig.bot_token, base_url=rig.api_url, retry_handlers=[])


@pytest.fixture
def client(slack):
    return connect(slack)


def refusal(method, **args):
    with pytest.raises(SlackApiError) as raised:
        method(**args)
    return raised.value.response


def download(url, token):
    with urlopen(Request(url, headers={"Authorization": f"Bearer {token}"})) as response:
        return response.read()


def test_tokens_and_scopes_are_enforced():
    with Rig(["chat:write"]) as rig:
        assert connect(rig).auth_test().headers["x-oauth-scopes"] == "chat:write"
        assert refusal(connect(rig, "xoxb-other").auth_test)["error"] == "invalid_auth"
        assert refusal(connect(rig).users_list)["error"] == "missing_scope"
        assert rig.violations == ["users.list needs users:read: missing_scope"]


def test_users_come_in_pages(slack, client):
    for number in range(450):
        slack.user(f"Firefighter {number}")
    assert [len(page["members"]) for page in client.users_list(limit=1000)] == [200, 200, 51]


def test_a_post_needs_a_live_channel_with_the_bot_in_it(slack, client):
    slack.channel("old").archive()
    codes = {
        slack.channel("other", bot=False).id: "not_in_channel",
        slack.channel("secret", private=True, bot=False).id: "channel_not_found",
        slack.channel("old").id: "is_archived",
    }
    for channel, code in codes.items():
        assert refusal(client.chat_postMessage, channel=channel, text="Hi")["error"] == code


def test_a_deactivated_person_can_be_posted_to_but_not_opened(slack, client):
    gone = slack.user("Gone")
    gone.user.deleted = True
    assert client.chat_postMessage(channel=gone.id, text="Hi")["channel"].startswith("D")
    assert refusal(client.conversations_open, users=gone.id)["error"] == "user_disabled"


def test_an_update_replaces_the_blocks_until_the_message_is_deleted(slack, client):
    boss = slack.user("Engine Boss")
    posted = client.chat_postMessage(channel=boss.id, text="One", blocks=[section("Block")])
    where = {"channel": posted["channel"], "ts": posted["ts"]}
    client.chat_update(text="Two", **where)
    assert (boss.last_message.text, boss.last_message.edits) == ("Two", 1)
    boss.last_message.delete()
    assert refusal(client.chat_update, text="Three", **where)["error"] == "message_not_found"


def test_an_ephemeral_post_is_seen_by_one_person(slack, client):
    boss, chief, room = slack.user("Boss"), slack.user("Chief"), slack.channel("dispatch")
    client.chat_postEphemeral(channel=room.id, user=boss.id, text="Psst")
    assert (boss.text, chief.text, room.text) == ("Psst", "", "")


def test_a_file_goes_up_and_comes_down_only_with_the_token(slack, client):
    boss = slack.user("Engine Boss")
    upload = {"content": b"a,b", "filename": "a.csv", "alt_txt": "Table", "initial_comment": "Here"}
    assert (
        refusal(client.files_upload_v2, channel=boss.id, **upload)["error"] == "channel_not_found"
    )
    direct = client.conversations_open(users=boss.id)["channel"]["id"]
    url = client.files_upload_v2(channel=direct, **upload)["file"]["url_private"]
    assert (boss.text, boss.files[0].alt_text) == ("Here", "Table")
    assert b"Sign in" in download(url, "xoxb-other")
    slack.faults.sign_in_page()
    assert b"Sign in" in download(url, slack.bot_token)
    assert download(url, slack.bot_token) == b"a,b"


def test_faults_strike_as_often_and_where_they_are_told(slack, client):
    boss, chief = slack.user("Boss"), slack.user("Chief")
    slack.faults.rate_limit("chat.postMessage", 7, times=2, channel=boss.id)
    slack.faults.server_error("chat.postMessage", 503, channel=boss.id)
    client.chat_postMessage(channel=chief.id, text="Hi")
    answers = [refusal(client.chat_postMessage, channel=boss.id, text="Hi") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [429, 429, 503]
    assert answers[0].headers["Retry-After"] == "7"
    client.chat_postMessage(channel=boss.id, text="Hi")
    assert len(boss.messages) == 1


def test_a_dropped_connection_still_posts(slack, client):
    boss = slack.user("Boss")
    slack.faults.drop("chat.postMessage")
    with pytest.raises(ConnectionError):
        client.chat_postMessage(channel=boss.id, text="Taken")
    assert boss.text == "Taken"


def test_a_delay_outlasts_an_impatient_caller(slack, client):
    slack.faults.delay("auth.test", 2)
    client.timeout = 0.05
    with pytest.raises(TimeoutError):
        client.auth_test()


def test_a_revoked_token_stays_so_until_cleared(slack, client):
    slack.faults.revoke_token()
    assert {refusal(m)["error"] for m in (client.auth_test, client.users_list)} == {"token_revoked"}
    slack.faults.clear()
    assert client.auth_test()["ok"]


def test_real_rate_limits_are_kept_for_each_channel(slack, client):
    boss, chief = slack.user("Boss"), slack.user("Chief")
    slack.faults.real_rate_limits = True

    def flood():
        for _ in range(50):
            client.chat_postMessage(channel=boss.id, text="Hi")

    assert refusal(flood).headers["Retry-After"] == "1"
    assert len(boss.messages) >= 3
    assert client.chat_postMessage(channel=chief.id, text="Hi")["ok"]


def test_one_connection_carries_many_calls(slack):
    connection = HTTPConnection(slack.server.url.removeprefix("http://"))
    sockets = set()
    for _ in range(2):
        connection.request("POST", "/api/auth.test", f"token={slack.bot_token}")
        assert b'"ok": true' in connection.getresponse().read()
        sockets.add(connection.sock)
    connection.close()
    assert len(sockets - {None}) == 1


@pytest.mark.parametrize("text", ["<!channel>", "<https://example.org|a disguised link>"])
def test_verify_fails_when_typed_markup_goes_out_live(text):
    with Rig(SCOPES) as rig:
        rig.typed.append(f"Cedar {text}")
        boss = rig.user("Boss")
        connect(rig).chat_postMessage(channel=boss.id, text="Safe", blocks=[section(text)])
        rig.verify()
        connect(rig).chat_postMessage(channel=boss.id, text=f"Fire: {text}")
        with pytest.raises(AssertionError, match="is live"):
            rig.verify()


def test_mail_is_kept_whole_unless_the_server_is_down(slack):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "a@example.org", "b@example.org", "Огонь"
    message.set_content(".starts with a dot\n")
    message.add_attachment(b"%PDF", "application", "pdf", filename="report.pdf")
    with smtplib.SMTP("127.0.0.1", slack.smtp_port, "localhost") as smtp:
        smtp.send_message(message)
    (mail,) = slack.mail
    assert (mail.subject, mail.recipients) == ("Огонь", ["b@example.org"])
    assert (mail.text, mail.attachments) == (".starts with a dot\n", {"report.pdf": b"%PDF"})
    slack.inbox.down = True
    with pytest.raises(smtplib.SMTPConnectError):
        smtplib.SMTP("127.0.0.1", slack.smtp_port, "localhost")
