"""Connections to Slack are used again, and no request is ever sent twice."""

import socket
from contextlib import closing

import pytest

from bot.http_client import HttpClient, NoAnswer
from bot.sandbox.loopback import WebServer, json_response
from bot.slack.api import Slack, SlackError


class Api(WebServer):
    def __init__(self):
        self.connections, self.paths = [], []
        super().__init__(self._answer)

    def process_request(self, request, client_address):
        self.connections.append(request)
        super().process_request(request, client_address)

    def _answer(self, request):
        self.paths.append(request.path)
        return None if request.path.endswith("drop") else json_response({"ok": True})


@pytest.fixture
def api():
    with closing(Api()) as api:
        yield api


@pytest.fixture
def slack(api):
    with closing(Slack("xoxb-test", f"{api.url}/api/")) as slack:
        yield slack


def test_calls_in_a_row_share_a_connection(api, slack):
    for _ in range(3):
        slack.call("auth.test")
    assert (len(api.paths), len(api.connections)) == (3, 1)


def test_a_connection_that_slack_has_closed_is_not_used(api, slack):
    slack.call("auth.test")
    api.connections[0].shutdown(socket.SHUT_RDWR)
    slack.call("chat.postMessage")
    assert api.paths == ["/api/auth.test", "/api/chat.postMessage"]


def test_a_connection_left_idle_is_not_used(api, slack, monkeypatch):
    monkeypatch.setattr("bot.http_client._SECONDS_KEPT", -1)
    slack.call("auth.test")
    slack.call("auth.test")
    assert len(api.connections) == 2


def test_a_request_dropped_on_a_kept_connection_is_not_sent_again(api, slack):
    slack.call("auth.test")
    with pytest.raises(SlackError, match="no_answer"):
        slack.call("chat.drop")
    slack.call("auth.test")
    assert api.paths == ["/api/auth.test", "/api/chat.drop", "/api/auth.test"]


def test_calls_go_through_a_configured_proxy(api, monkeypatch):
    with closing(Api()) as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        monkeypatch.setenv("no_proxy", "")
        Slack("xoxb-test", f"{api.url}/api/").call("auth.test")
    assert (proxy.paths, api.paths) == (["/api/auth.test"], [])


def test_no_proxy_is_honored(api, monkeypatch):
    with closing(Api()) as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        Slack("xoxb-test", f"{api.url}/api/").call("auth.test")
    assert (proxy.paths, api.paths) == ([], ["/api/auth.test"])


def test_an_answer_past_the_limit_is_refused_and_spoils_no_later_one(api):
    with closing(HttpClient()) as http:
        with pytest.raises(NoAnswer, match="too_large"):
            http.request("GET", api.url, max_bytes=5)
        assert http.request("GET", api.url).body == b'{"ok": true}'
