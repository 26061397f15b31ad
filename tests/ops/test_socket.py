"""Socket Mode on the real clock, with Slack's own limit of 3 seconds on every ack."""

import socket
import time
from contextlib import closing, suppress
from threading import Event, Thread

import pytest
from slack_bolt import App
from slack_bolt.authorization import AuthorizeResult

from bot.sandbox.loopback import WebServer
from bot.slack.api import Slack
from bot.slack.socket_mode import Link, Socket, SocketError
from tests.ops.process import until

pytestmark = pytest.mark.faults


@pytest.fixture
def slack(rig):
    rig.client.ack_deadline = 3
    return rig.socket_mode()


@pytest.fixture
def bot(rig, slack, failures):
    app = App(
        signing_secret="none",
        authorize=lambda: AuthorizeResult(enterprise_id=None, team_id=None),
        process_before_response=True,
    )
    app.command("/wait")(lambda ack, body: (time.sleep(float(body["text"])), ack()))
    with closing(Socket(app, Slack(rig.app_token, rig.api_url))) as bot:
        yield bot
    assert rig.violations == []


def test_no_ack_is_late_or_lost_across_refreshes(rig, slack, bot):
    bot.start(Link(slack.url))
    person = rig.user("Engine Boss")
    for made, reason in enumerate(["warning", "refresh_requested", "refresh_requested"], 2):
        slack.wait_for_connection(made - 1)
        under_way = Thread(target=person.command, args=("/wait 1",))
        under_way.start()
        slack.refresh(reason)
        while under_way.is_alive():
            person.command("/wait 0.05")
    until(lambda: slack.open_connections == 1, "the old connections to close")
    assert slack.connections_made == 4


def test_a_cut_heals_within_three_seconds(rig, slack, bot):
    bot.start(Link(slack.url))
    slack.wait_for_connection()
    slack.cut()
    slack.wait_for_connection(2, seconds=3)
    rig.user("Engine Boss").command("/wait 0")


def test_so_does_a_connection_that_only_goes_silent(rig, slack, bot):
    silent = Event()

    def carry(source, target):
        with source, suppress(OSError):
            while data := source.recv(65536):
                if not silent.is_set():
                    target.sendall(data)

    def relay():
        near, far = router.accept()[0], socket.create_connection(("127.0.0.1", slack.port))
        Thread(target=carry, args=(near, far), daemon=True).start()
        carry(far, near)

    with socket.create_server(("127.0.0.1", 0)) as router:
        Thread(target=relay, daemon=True).start()
        bot.start(Link(f"ws://127.0.0.1:{router.getsockname()[1]}/"))
    slack.wait_for_connection()
    silent.set()
    slack.wait_for_connection(2, seconds=3)
    rig.user("Engine Boss").command("/wait 0")


def test_the_proxy_is_used_unless_no_proxy_names_the_host(slack, monkeypatch):
    with closing(WebServer(lambda _: None)) as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        monkeypatch.setenv("no_proxy", "")
        with pytest.raises(SocketError, match="through the proxy"):
            Link(slack.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        with closing(Link(slack.url)):
            slack.wait_for_connection()
