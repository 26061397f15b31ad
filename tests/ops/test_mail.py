"""Mail through a real SMTP server on loopback, with certificates of the test's own."""

import base64
import socket
import ssl
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from email import message_from_bytes, policy
from urllib.parse import parse_qsl

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from bot.delivery.mail import MailError, send_mail
from bot.sandbox.loopback import WebServer, json_response
from bot.server.settings import Settings
from bot.ui.router import Attachment, Letter, Mailing, Route
from workflows.engine import messages

LETTER = Letter("nicc@center.example", "Cañon Fire", "Text", Attachment("a.pdf", b"%PDF\x00\xff"))
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore::DeprecationWarning")


class Mailbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append((server.transport.get_extra_info("ssl_object") is not None, envelope))
        return "250 OK"

    async def auth_XOAUTH2(self, server, arguments):
        if base64.b64decode(arguments[1]) == b"user=mobdesk\x01auth=Bearer good\x01\x01":
            return AuthResult(success=True)
        await server.challenge_auth('{"status": "401"}')
        return AuthResult(success=False, handled=False, message="535 5.7.3 Token not accepted")


@pytest.fixture
def mail_through(monkeypatch, tmp_path):
    """Send `LETTER` to a new server, and give what it received."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))

    def send(
        security, *, offers=None, name="127.0.0.1", issuer=authority, password="right", **more
    ):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        issuer.issue_cert(name).configure_cert(context)
        tls = {"starttls": {"tls_context": context}, "tls": {"ssl_context": context}, "none": {}}
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        server = Controller(
            send.mailbox,
            "127.0.0.1",
            port,
            ready_timeout=60,
            server_hostname="mail.example",
            auth_require_tls=False,
            authenticator=lambda *a: AuthResult(success=a[-1].password == b"right", handled=False),
            **tls[offers or security],
        )
        server.start()
        running.callback(server.stop)
        settings = Settings.only(
            smtp_host="127.0.0.1",
            smtp_port=port,
            smtp_security=security,
            smtp_user="mobdesk",
            smtp_password=password,
            mail_from="Dispatch <mobdesk@center.example>",
            **more,
        )
        send_mail(LETTER, settings, datetime.now(UTC))

    send.mailbox = Mailbox()
    with ExitStack() as running:
        yield send


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_mail_goes_encrypted_and_signed_in(mail_through, security):
    mail_through(security)
    ((encrypted, envelope),) = mail_through.mailbox
    message = message_from_bytes(envelope.content, policy=policy.default)
    assert encrypted
    assert (envelope.mail_from, envelope.rcpt_tos) == ("mobdesk@center.example", [LETTER.to])
    assert message["Subject"] == "Cañon Fire"
    assert [part.get_content() for part in message.iter_attachments()] == [b"%PDF\x00\xff"]


@pytest.mark.parametrize(
    ("security", "trouble", "told"),
    [
        ("starttls", {"offers": "none"}, "offers no encryption"),
        ("starttls", {"name": "another.example"}, "could not be verified"),
        ("starttls", {"issuer": trustme.CA()}, "could not be verified"),
        ("tls", {"name": "another.example"}, "could not be verified"),
        ("tls", {"issuer": trustme.CA()}, "could not be verified"),
        ("tls", {"password": "wrong"}, "refused our sign-in"),
    ],
)
def test_nothing_goes_to_a_server_that_cannot_be_trusted(mail_through, security, trouble, told):
    with pytest.raises(MailError, match=told):
        mail_through(security, **trouble)
    assert mail_through.mailbox == []


@pytest.fixture
def with_oauth(mail_through):
    """Send with whatever the token address answers, and give what it was asked."""

    def send(answer, status=200, **settings):
        asked = {}

        def token(request):
            asked.update(parse_qsl(request.body.decode()))
            return json_response(answer, status)

        with closing(WebServer(token)) as server:
            client = {"smtp_oauth_client_id": "app", "smtp_oauth_client_secret": "key"}
            mail_through("starttls", password="", smtp_oauth_url=server.url, **client, **settings)
        return asked

    return send


@pytest.mark.parametrize(
    ("settings", "grant"),
    [
        ({"smtp_oauth_scope": "smtp"}, {"grant_type": "client_credentials", "scope": "smtp"}),
        ({"smtp_oauth_refresh_token": "r"}, {"grant_type": "refresh_token", "refresh_token": "r"}),
    ],
)
def test_oauth_signs_in_with_a_fresh_token(with_oauth, mail_through, settings, grant):
    asked = with_oauth({"access_token": "good"}, **settings)
    assert asked == {"client_id": "app", "client_secret": "key", **grant}
    assert len(mail_through.mailbox) == 1


@pytest.mark.parametrize(
    ("answer", "status", "told"),
    [
        ({"access_token": "old"}, 200, "refused our sign-in: 535 5.7.3 Token not accepted"),
        (
            {"error": "invalid_client", "error_description": "Expired"},
            401,
            "invalid_client Expired",
        ),
        ("Busy", 503, "no OAuth token was given: HTTP 503"),
    ],
)
def test_a_refused_token_is_told_in_the_servers_words(with_oauth, answer, status, told):
    with pytest.raises(MailError, match=told):
        with_oauth(answer, status)


@pytest.fixture
def write(center, monkeypatch):
    """Queue an ordinary letter, and give what its mailing hears."""
    heard = []

    class Note(Mailing):
        def __init__(self, act, to: str):
            self.to = to

        def compose(self):
            return Letter(self.to, "A request", "Please look.")

        def sent(self):
            heard.append("sent")

        def failed(self, reason):
            heard.append(reason)

    def write(to):
        with center.acting() as act:
            messages.send_mail(act, "test.mail", to)
        center.settle()
        return heard

    monkeypatch.setitem(center.service.routes.mailings, "test.mail", Route(Note))
    return write


def test_an_ordinary_letter_needs_no_attachment_and_waits_for_the_server(center, write):
    center.rig.inbox.down = True
    heard = write("ranger@unit.example")
    center.advance(minutes=30)
    assert heard == []
    center.rig.inbox.down = False
    center.advance(minutes=5)
    (mail,) = center.rig.mail
    assert (heard, mail.recipients, mail.attachments) == (["sent"], ["ranger@unit.example"], {})


def test_an_ordinary_letter_fails_after_an_hour(center, write):
    center.rig.inbox.down = True
    heard = write("ranger@unit.example")
    center.advance(hours=1)
    assert heard == ["the mail server refused it: 421 The mail server is down"]


@pytest.mark.parametrize(
    ("to", "told"),
    [
        ("gone@unit.example", "the mail server refused the recipient: 550 5.1.1 No such mailbox"),
        ("a@unit.example, b@unit.example", "that is not an email address"),
    ],
)
def test_a_refusal_for_good_is_told_at_once(center, write, to, told):
    center.rig.inbox.unknown.add("gone@unit.example")
    assert (write(to), center.rig.mail) == ([told], [])
