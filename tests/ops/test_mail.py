"""Mail through a real SMTP server on loopback, with certificates of the test's own."""

import socket
import ssl
from contextlib import ExitStack
from datetime import UTC, datetime
from email import message_from_bytes, policy

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from bot.delivery.mail import MailError, send_mail
from bot.server.settings import Settings
from bot.ui.router import Attachment, Letter

LETTER = Letter("nicc@center.example", "Cañon Fire", "Text", Attachment("a.pdf", b"%PDF\x00\xff"))
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore::DeprecationWarning")


class Mailbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append((server.transport.get_extra_info("ssl_object") is not None, envelope))
        return "250 OK"


@pytest.fixture
def mail_through(monkeypatch, tmp_path):
    """Send `LETTER` to a new server, and give what it received."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))

    def send(security, *, offers=None, name="127.0.0.1", issuer=authority, password="right"):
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
