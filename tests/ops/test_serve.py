"""`mobdesk serve` as an operator meets it."""

import json
import socket
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.ops.process import fetch, settings_for, until

EXPORT = (
    "IncidentName,UniqueFireIdentifier,FireDiscoveryDateTime\nAlkali,2026-NVELD-000123,2026-06-20\n"
)


def report_entrapment(person):
    person.command("/mobdesk entrapment")
    until(lambda: person.in_modal, "the form")
    person.submit({"What happened": "Entrapment,", "Fire name": "Cedar Bench", "When": "now"})


@pytest.mark.faults
def test_signed_http_from_start_to_a_clean_stop(rig, serve, mobdesk, tmp_path):
    url, admin = f"sqlite:///{tmp_path}/mobdesk.db", rig.user("Admin", admin=True)
    server = serve(url, "--http").ready()
    rig.connect(server.url)
    status, health = server.health()
    assert (status, health["ok"], health["oldest_unsent_seconds"]) == (200, True, 0)

    status, told = mobdesk("serve", "--http", "--port", 0, **settings_for(rig, url))
    assert (status, "Another mobdesk is serving" in told) == (2, True)
    assert mobdesk("backup", "copy.gz", MOBDESK_DATABASE_URL=url)[0] == 0
    (tmp_path / "fires.csv").write_text(EXPORT)
    status, told = mobdesk("import", "209", "fires.csv", "--yes", MOBDESK_DATABASE_URL=url)
    assert status == 0, told

    rig.faults.delay("chat.postMessage", 2, times=None)
    report_entrapment(rig.user("Engine Boss"))
    until(lambda: any(c.args["channel"] == admin.id for c in rig.calls("chat.postMessage")))
    metrics = fetch(server.port, "/metrics")[1]
    assert 'mobdesk_healthy{part="database"} 1.0' in metrics
    assert "mobdesk_ack_seconds_count 2.0" in metrics
    assert server.stop() == 0
    assert "Entrapment on Cedar Bench" in admin.last_message.text
    with closing(sqlite3.connect(tmp_path / "mobdesk.db")) as database:
        assert database.execute("SELECT DISTINCT state FROM message").fetchall() == [("sent",)]
        assert database.execute("SELECT name FROM incident").fetchall() == [("Alkali",)]
    events = [json.loads(line) for line in server.lines]
    assert [each for each in events if each["level"] != "info"] == []
    assert events[-1]["event"] == "Stopped"
    assert not any(word in str(events) for word in (rig.bot_token, rig.signing_secret, "Cedar"))


@pytest.mark.faults
def test_socket_mode_through_a_burst_a_refresh_and_a_cut(rig, serve, tmp_path):
    admin, link = rig.user("Admin", admin=True), rig.socket_mode()
    server = serve(f"sqlite:///{tmp_path}/mobdesk.db", SLACK_SIGNING_SECRET="").ready()
    assert server.health()[0] == 200
    assert fetch(server.port, "/slack/events", "command=/mobdesk")[0] == 404
    people = [rig.user(f"Engine Boss {n}") for n in range(20)]
    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(lambda person: person.command("/mobdesk"), people))
    until(lambda: all(person.in_modal for person in people), "every menu")

    link.refresh()
    link.wait_for_connection(2)
    report_entrapment(people[0])

    rig.faults.server_error("apps.connections.open", times=None)
    link.cut()
    until(lambda: server.health()[0] == 503, "the health check to fail")
    assert server.health()[1]["checks"]["slack"] == "the socket is closed"
    rig.faults.clear()
    until(lambda: server.health()[0] == 200, "the socket to open again")
    report_entrapment(people[1])
    until(lambda: len(admin.messages) >= 2, "both alerts")
    assert server.stop() == 0
    assert sum("just reported" in message.text for message in admin.messages) == 2
    assert rig.app_token not in str(server.lines)


MAIL = {"MOBDESK_SMTP_HOST": "mail.example", "MOBDESK_MAIL_FROM": "mobdesk@center.example"}


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ({"SLACK_BOT_TOKEN": ""}, "Set SLACK_BOT_TOKEN to the Bot User OAuth Token"),
        ({"SLACK_APP_TOKEN": ""}, "Set SLACK_APP_TOKEN"),
        ({"SLACK_BOT_TOKEN": "xapp-secret"}, "SLACK_BOT_TOKEN: give the Bot User OAuth Token"),
        ({"SLACK_BOT_TOKEN": "xoxb-secret"}, "Slack refused SLACK_BOT_TOKEN (invalid_auth)"),
        ({"SLACK_APP_TOKEN": "xapp-secret"}, "Slack refused SLACK_APP_TOKEN (invalid_auth)"),
        ({"SLACK_API_URL": "slack-gov.com"}, "SLACK_API_URL: give an address"),
        ({"MOBDESK_ADMINS": "@someone"}, "MOBDESK_ADMINS: give Slack member ids"),
        ({"MOBDESK_AREA": "rockies"}, "There is no area 'rockies'"),
        ({"MOBDESK_POLICY_FILE": "absent.toml"}, "Cannot read the policy file"),
        ({"MOBDESK_PORT": "http"}, "MOBDESK_PORT:"),
        ({"MOBDESK_HEARTBEAT_URL": "ping"}, "MOBDESK_HEARTBEAT_URL: give"),
        ({"MOBDESK_DATABASE_URL": "mobdesk.db"}, "MOBDESK_DATABASE_URL: give sqlite:///"),
        ({"MOBDESK_DATABASE_URL": "sqlite:///:memory:"}, "MOBDESK_DATABASE_URL: give"),
        ({"MOBDESK_DATABASE_URL": "postgresql://a:secret@b:c/d"}, "MOBDESK_DATABASE_URL: give"),
        ({"MOBDESK_DATABASE_URL": "postgresql://a:b@secret@127.0.0.1/d"}, "each @ in the pass"),
        ({"MOBDESK_DATABASE_URL": "postgresql://a:b@c/secret@127.0.0.1/d"}, "each @ in the"),
        ({"MOBDESK_DATABASE_URL": "sqlite:///absent/a.db"}, "that its folder can be written"),
        (MAIL | {"MOBDESK_MAIL_FROM": ""}, "set MOBDESK_MAIL_FROM"),
        (MAIL | {"MOBDESK_MAIL_FROM": "mobdesk"}, "MOBDESK_MAIL_FROM: give one address"),
        (MAIL | {"MOBDESK_SMTP_SECURITY": "none"}, "none is only for a relay on this machine"),
        ({"MOBDESK_ALERT_URLS": "nosuch://secret"}, "Apprise can't use address 1"),
        ({"MOBDESK_SMTP_OAUTH_URL": "http://login.example/"}, "OAUTH_URL: give the https://"),
        (MAIL | {"MOBDESK_SMTP_OAUTH_URL": "http://127.0.0.1/"}, "OAUTH_CLIENT_ID"),
        (MAIL | {"MOBDESK_SMTP_PASSWORD": "secret"}, "Set both MOBDESK_SMTP_USER and"),
    ],
)
def test_a_wrong_setting_is_told_in_one_line(refusal, settings, told):
    assert told in refusal(**settings)


@pytest.fixture
def refusal(rig, mobdesk, migrated_file, tmp_path):
    def refused(*options, **settings):
        usual = settings_for(rig, "sqlite:///mobdesk.db") | {"MOBDESK_PORT": 0}
        status, told = mobdesk("serve", *options, **usual | settings)
        assert (status, told.count("\n"), "secret" in told) == (2, 1, False), told
        return told

    (tmp_path / "mobdesk.db").write_bytes(migrated_file.read_bytes())
    return refused


def test_http_needs_the_signing_secret(refusal):
    assert "Set SLACK_SIGNING_SECRET" in refusal("--http", SLACK_SIGNING_SECRET="")


def test_a_blocked_websocket_is_not_called_ready(refusal, rig):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"ws://127.0.0.1:{deaf.getsockname()[1]}/link/?ticket=secret"
        rig.server.api.methods["apps.connections.open"] = (None, lambda _: {"url": url})
        assert "WebSocket at 127.0.0.1: connection refused" in refusal()


def test_a_port_in_use(refusal):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in refusal("--http", "--port", port)


def test_slack_or_the_database_out_of_reach(refusal):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        assert "Check SLACK_API_URL" in refusal(SLACK_API_URL=f"http://{address}/api/")
        told = refusal(MOBDESK_DATABASE_URL=f"postgres://mobdesk:secret@{address}/mobdesk")
        assert "that the server is running" in told


def test_no_postgresql_driver(refusal, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "postgres extra" in refusal(MOBDESK_DATABASE_URL="postgresql:///mobdesk")


def test_a_newer_database_and_a_file_that_is_none(refusal, tmp_path):
    with closing(sqlite3.connect(tmp_path / "mobdesk.db")) as database, database:
        database.execute("UPDATE alembic_version SET version_num = '9999'")
    assert "Upgrade mobdesk" in refusal()
    (tmp_path / "mobdesk.db").write_text("Fire,Acres\n" * 500)
    assert "file is not a database" in refusal()
