"""What comes in must be Slack's, and the token goes out to nobody else."""

import time
from contextlib import closing
from urllib.parse import urlencode, urlsplit

import pytest
from slack_sdk.signature import SignatureVerifier

from bot.sandbox.loopback import Response, WebServer, json_response
from bot.server.serving import try_socket
from bot.server.settings import Settings
from bot.server.web import EVENTS_PATH, MAX_REQUEST_BYTES
from bot.slack.api import Slack, SlackError
from bot.ui.filling import SharedFile
from forms.engine.errors import BadInput
from tests.ops.process import fetch


@pytest.mark.wire
def test_unsigned_stale_altered_and_oversized_requests_do_nothing(center):
    command = {"command": "/mobdesk", "user_id": center.admin.id, "trigger_id": "1"}
    body, now = urlencode(command | {"text": "entrapment"}), int(time.time())

    def status(sent=body, *, signed=body, stamp=now, secret=center.rig.signing_secret, **headers):
        signature = SignatureVerifier(secret).generate_signature(timestamp=str(stamp), body=signed)
        given = {"X-Slack-Request-Timestamp": str(stamp), "X-Slack-Signature": signature} | headers
        given = {name: value for name, value in given.items() if value is not None}
        return fetch(urlsplit(center.url).port, EVENTS_PATH, sent, given)[0]

    before = len(center.rig.calls())
    assert status(**{"X-Slack-Signature": None, "X-Slack-Request-Timestamp": None}) == 401
    assert status(secret="another") == 401
    assert status(body + "x") == 401
    assert status(stamp=now - 360) == status(stamp=now + 360) == 401
    assert status(stamp="soon") == status(**{"X-Slack-Signature": "v0=é"}) == 401
    assert status(b"", **{"Content-Length": str(MAX_REQUEST_BYTES + 1)}) == 413
    for garbage in (b"\xff\xfe", "{", "payload=[1]", '{"event": 1}', '{"a":' * 50_000):
        assert status(garbage) in (400, 401)
    center.settle()
    assert len(center.rig.calls()) == before
    challenge = '{"type": "url_verification", "challenge": "hello"}'
    assert status(challenge, signed=challenge) == 200


@pytest.fixture
def stranger():
    """Another server on loopback, which keeps whatever it is sent."""
    server = WebServer(lambda request: server.got.append(request) or json_response({"ok": True}))
    server.got = []
    with closing(server):
        yield server


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_no_redirect_takes_the_token_or_a_file_elsewhere(stranger, status):
    def answer(request):
        if request.path.endswith("getUploadURLExternal"):
            return json_response({"ok": True, "file_id": "F1", "upload_url": f"{ours.url}/up"})
        return Response(status=status, headers={"Location": f"{stranger.url}/"})

    with closing(WebServer(answer)) as ours:
        slack = Slack("xoxb-secret", f"{ours.url}/api/")
        with pytest.raises(SlackError, match=f"http_{status}"):
            slack.call("chat.postMessage", channel="C1", text="hello")
        with pytest.raises(SlackError, match=f"http_{status}"):
            slack.upload("C1", "report.pdf", b"%PDF", "", "")
        with pytest.raises(BadInput, match="did not hand over"):
            slack.download(SharedFile("a.csv", f"{ours.url}/files/a.csv", 1))
    assert stranger.got == []


def test_the_app_token_follows_no_redirect(stranger):
    moved = Response(status=302, headers={"Location": f"{stranger.url}/"})
    with closing(WebServer(lambda _: moved)) as ours:
        settings = Settings.only(slack_app_token="xapp-secret", slack_api_url=f"{ours.url}/api/")
        with pytest.raises(BadInput, match="http_302"):
            try_socket(settings)
    assert stranger.got == []


def test_an_upload_or_download_address_elsewhere_is_not_called(stranger):
    place = json_response({"ok": True, "file_id": "F1", "upload_url": f"{stranger.url}/up"})
    with closing(WebServer(lambda _: place)) as ours:
        slack = Slack("xoxb-secret", f"{ours.url}/api/")
        with pytest.raises(SlackError, match="upload_outside_slack"):
            slack.upload("C1", "report.pdf", b"%PDF", "", "")
        with pytest.raises(BadInput, match="kept outside Slack"):
            slack.download(SharedFile("a.csv", f"{stranger.url}/a.csv", 1))
    assert stranger.got == []


def test_a_download_follows_a_redirect_on_the_configured_host():
    def answer(request):
        if request.path == "/moved":
            return Response(request.headers["Authorization"].encode())
        return Response(status=302, headers={"Location": "/moved"})

    with closing(WebServer(answer)) as ours:
        file = SharedFile("a.csv", f"{ours.url}/a.csv", 1)
        assert Slack("xoxb-secret", f"{ours.url}/api/").download(file) == b"Bearer xoxb-secret"


@pytest.mark.parametrize(
    ("url", "ours"),
    [
        ("https://files.slack.com/a", True),
        ("https://files.slack-gov.com/a", True),
        ("http://files.slack.com/a", False),
        ("https://files.slack.com.example/a", False),
        ("https://notslack.com/a", False),
        ("https://elsewhere.example\\@slack.com/a", False),
        ("https://[/a", False),
    ],
)
def test_which_addresses_count_as_slacks(url, ours):
    # Only the text is judged. Nothing is called.
    assert Slack("xoxb-secret", "http://127.0.0.1:1/api/")._is_ours(url) is ours
