from contextlib import closing

import pytest

from bot.sandbox.loopback import Response, WebServer
from tests.ops.process import settings_for


@pytest.fixture
def doctor(center, mobdesk, database_url):
    center.rig.socket_mode()
    usual = settings_for(center.rig, database_url) | {
        "MOBDESK_SMTP_HOST": "127.0.0.1",
        "MOBDESK_SMTP_PORT": center.rig.smtp_port,
        "MOBDESK_SMTP_SECURITY": "none",
        "MOBDESK_MAIL_FROM": "mobdesk@center.example",
        "MOBDESK_ALERT_URLS": center.rig.inbox.pager.address,
        "MOBDESK_ADMINS": center.admin.id,
    }

    def run(**settings):
        status, told = mobdesk("doctor", **usual | settings)
        lines = [line for line in told.splitlines() if not line.startswith("ok")]
        return status, {line[6:16].strip(): f"{line[:4]}: {line[17:]}" for line in lines}

    return run


def test_all_is_well_and_the_channel_is_not_disturbed(center, doctor):
    assert doctor() == (0, {})
    assert (center.channel.messages, center.rig.mail, center.rig.inbox.pager.pages) == ([], [], [])


def test_scopes_that_slack_does_not_list_are_not_checked(doctor, monkeypatch):
    monkeypatch.setattr("bot.slack.api.Slack.scopes", lambda _: None)
    assert doctor() == (0, {"scopes": "warn: Not checked: Slack's answer did not list them."})


def test_a_public_port_needs_a_public_address(doctor):
    assert "without MOBDESK_PUBLIC_URL" in doctor(MOBDESK_PUBLIC_PORT=3001)[1]["links"]
    assert doctor(MOBDESK_PUBLIC_PORT=3001, MOBDESK_PUBLIC_URL="https://center.example") == (0, {})


def test_each_trouble_is_named_with_its_fix(center, doctor, tmp_path):
    (tmp_path / "unit.toml").write_text("[entrapment]\nhuors = 12\n")
    center.channel.remove_bot()
    center.rig.server.api.scopes.remove("files:write")
    center.rig.inbox.down = True
    status, found = doctor(
        SLACK_APP_TOKEN="xapp-old",
        MOBDESK_ADMINS="U0NOBODY",
        MOBDESK_POLICY_FILE="unit.toml",
        MOBDESK_ALERT_URLS="nosuch://secret",
        MOBDESK_SMPT_USER="mobdesk",
    )
    expected = {
        "settings": "warn: MOBDESK_SMPT_USER is no setting. Did you mean MOBDESK_SMTP_USER?",
        "policy": "FAIL: Policy setting entrapment.huors: no such setting",
        "scopes": "FAIL: The app lacks files:write.",
        "requests": "FAIL: Slack refused SLACK_APP_TOKEN",
        "admins": "FAIL: U0NOBODY in MOBDESK_ADMINS",
        "channel": "FAIL: mobdesk is not in the channel. Type /invite",
        "mail": "FAIL: The mail server refused it: 421 The mail server is down.",
        "pagers": "FAIL: MOBDESK_ALERT_URLS: Apprise can't use address 1.",
    }
    assert status == 1
    assert {part: text[: len(expected[part])] for part, text in found.items()} == expected


def test_a_server_that_refuses_the_recipient_fails_with_its_reply(center, doctor, tmp_path):
    (tmp_path / "unit.toml").write_text('[entrapment]\nmail_to = "desk@center.example"\n')
    center.rig.inbox.unknown.add("desk@center.example")
    status, found = doctor(MOBDESK_POLICY_FILE="unit.toml")
    assert status == 1
    assert "refused mail to desk@center.example: 550 5.1.1 No such mailbox" in found["mail"]


def test_an_app_installed_without_the_email_scope_is_only_warned(center, doctor):
    center.rig.server.api.scopes.remove("users:read.email")
    status, found = doctor()
    assert (status, found["scopes"][:36]) == (0, "warn: The app lacks users:read.email")


def test_a_blocked_websocket_fails_with_its_cause(center, doctor):
    with closing(WebServer(lambda _: Response(status=403))) as firewall:
        url = f"ws://127.0.0.1:{firewall.port}/link/?ticket=secret"
        center.rig.server.api.methods["apps.connections.open"] = (None, lambda _: {"url": url})
        status, found = doctor()
    assert status == 1
    assert "WebSocket at 127.0.0.1: it answered HTTP 403. Allow" in found["requests"]


def test_a_bad_token_leaves_the_rest_checked_and_no_database_is_made(doctor, tmp_path):
    status, found = doctor(SLACK_BOT_TOKEN="xoxb-old", MOBDESK_DATABASE_URL="sqlite:///new.db")
    assert status == 1
    assert found.keys() == {"database", "bot token", "scopes", "admins", "channel"}
    assert not (tmp_path / "new.db").exists()
