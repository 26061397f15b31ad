"""Letters as mail, sent over SMTP or handed to a person as an .eml file."""

import mimetypes
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, make_msgid

from bot.server.settings import Settings
from bot.ui.router import Letter

_TIMEOUT_SECONDS = 15


class MailError(Exception):
    """Why mail did not go, in words fit for the person who must now send it by hand."""


def as_eml(letter: Letter) -> bytes:
    message = _message(letter)
    # Outlook then opens it as a draft, ready to send.
    message["X-Unsent"] = "1"
    return message.as_bytes()


def send_mail(letter: Letter, settings: Settings, now: datetime) -> None:
    with mail_server(settings) as server:
        message = _message(letter)
        message["From"] = settings.mail_from
        message["Date"] = format_datetime(now)
        message["Message-ID"] = make_msgid(domain="mobdesk.invalid")
        server.send_message(message, to_addrs=[letter.to])


@contextmanager
def mail_server(settings: Settings) -> Iterator[smtplib.SMTP]:
    """Connected, encrypted and signed in. Whatever goes wrong with it becomes a `MailError`."""
    if not settings.smtp_host:
        raise MailError("no mail server is set up")
    try:
        # No QUIT: once the server has the message, a failed goodbye must not look like a loss.
        with closing(_connect(settings)) as server:
            if settings.smtp_security == "starttls":
                server.starttls(context=ssl.create_default_context())
            if settings.smtp_user:
                server.login(settings.smtp_user, settings.smtp_password.get_secret_value())
            yield server
    except ssl.SSLError:
        raise MailError("the mail server's encryption could not be verified") from None
    except smtplib.SMTPAuthenticationError:
        raise MailError("the mail server refused our sign-in") from None
    except (smtplib.SMTPResponseException, smtplib.SMTPRecipientsRefused):
        raise MailError("the mail server refused it") from None
    except smtplib.SMTPNotSupportedError:
        raise MailError("the mail server offers no encryption or sign-in") from None
    except OSError:
        raise MailError("the mail server did not answer") from None


def _connect(settings: Settings) -> smtplib.SMTP:
    host, port = settings.smtp_host, settings.smtp_port
    if settings.smtp_security == "tls":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, port or 465, timeout=_TIMEOUT_SECONDS, context=context)
    usual = 587 if settings.smtp_security == "starttls" else 25
    return smtplib.SMTP(host, port or usual, timeout=_TIMEOUT_SECONDS)


def _message(letter: Letter) -> EmailMessage:
    message = EmailMessage(policy=SMTP)
    if letter.to:
        message["To"] = letter.to
    # A line break or an encoded word in a typed name must not become a header of its own.
    message["Subject"] = " ".join(letter.subject.split()).replace("=?", "= ?")
    if letter.reply_to:
        message["Reply-To"] = letter.reply_to
    message.set_content(letter.text, cte="quoted-printable")
    file = letter.attachment
    kind, _, subtype = (mimetypes.guess_type(file.name)[0] or "application/octet-stream").partition(
        "/"
    )
    message.add_attachment(file.data, maintype=kind, subtype=subtype, filename=file.name)
    return message
