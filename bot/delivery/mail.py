"""Letters as mail, sent over SMTP or handed to a person as an .eml file."""

import mimetypes
import re
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from email.message import EmailMessage
from email.policy import EmailPolicy
from email.utils import format_datetime, make_msgid

from bot.delivery.oauth import NoToken, access_token
from bot.server.settings import ADDRESS, Settings
from bot.ui.router import Letter
from forms.engine.fields import printable
from forms.engine.wording import shorten

_TIMEOUT_SECONDS = 15


class _Policy(EmailPolicy):
    def fold_binary(self, name: str, value: str) -> bytes:
        """Python would fold a long address into encoded words, which no mail program follows."""
        if name == "List-Unsubscribe":
            return f"{name}: {value}{self.linesep}".encode()
        return super().fold_binary(name, value)


_POLICY = _Policy(linesep="\r\n")


class MailError(Exception):
    """Why mail did not go, in words fit for the person who must now send it by hand."""

    def __init__(self, reason: str, reply: str = "", *, is_final: bool = True) -> None:
        said = shorten(" ".join(printable(reply).split()), 200).rstrip(".")
        super().__init__(f"{reason}: {said}" if said else reason)
        self.is_final = is_final


def as_eml(letter: Letter) -> bytes:
    message = _message(letter)
    # Outlook then opens it as a draft, ready to send.
    message["X-Unsent"] = "1"
    return message.as_bytes()


def send_mail(letter: Letter, settings: Settings, now: datetime) -> None:
    if not re.fullmatch(ADDRESS, letter.to):
        raise MailError("that is not an email address")
    with mail_server(settings) as server:
        message = _message(letter)
        message["From"] = settings.mail_from
        message["Date"] = format_datetime(now)
        message["Message-ID"] = make_msgid(domain="mobdesk.invalid")
        # So that no out-of-office notice answers it (RFC 3834).
        message["Auto-Submitted"] = "auto-generated"
        server.send_message(message, to_addrs=[letter.to])


def try_recipient(address: str, settings: Settings) -> None:
    """All of a sending but the message itself."""
    with mail_server(settings) as server:
        server.ehlo_or_helo_if_needed()
        code, reply = server.mail(settings.mail_from)
        if code != 250:
            raise _refusal(f"mail from {settings.mail_from}", code, reply)
        code, reply = server.rcpt(address)
        if code not in (250, 251):
            raise _refusal(f"mail to {address}", code, reply)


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
            if settings.smtp_oauth_url:
                _sign_in_with_token(server, settings)
            elif settings.smtp_user:
                server.login(settings.smtp_user, settings.smtp_password.get_secret_value())
            yield server
    except ssl.SSLError:
        raise MailError("the mail server's encryption could not be verified") from None
    except NoToken as error:
        raise MailError("no OAuth token was given", str(error), is_final=error.is_final) from None
    except smtplib.SMTPAuthenticationError as error:
        raise _refusal("our sign-in", error.smtp_code, error.smtp_error) from None
    except smtplib.SMTPResponseException as error:
        raise _refusal("it", error.smtp_code, error.smtp_error) from None
    except smtplib.SMTPRecipientsRefused as error:
        raise _refusal("the recipient", *next(iter(error.recipients.values()))) from None
    except smtplib.SMTPNotSupportedError:
        raise MailError("the mail server offers no encryption or sign-in") from None
    except OSError:
        raise MailError("the mail server did not answer", is_final=False) from None


def _refusal(what: str, code: int, reply: bytes | str) -> MailError:
    words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    # SMTP's 4xx means "try again later".
    return MailError(f"the mail server refused {what}", f"{code} {words}", is_final=code >= 500)


def _sign_in_with_token(server: smtplib.SMTP, settings: Settings) -> None:
    server.ehlo_or_helo_if_needed()
    if not server.has_extn("auth"):
        raise smtplib.SMTPNotSupportedError
    sign_in = f"user={settings.smtp_user}\x01auth=Bearer {access_token(settings)}\x01\x01"
    # A challenge means that the token was refused. An empty reply draws the reason.
    server.auth("XOAUTH2", lambda challenge=None: sign_in if challenge is None else "")


def _connect(settings: Settings) -> smtplib.SMTP:
    host, port = settings.smtp_host, settings.smtp_port
    if settings.smtp_security == "tls":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, port or 465, timeout=_TIMEOUT_SECONDS, context=context)
    usual = 587 if settings.smtp_security == "starttls" else 25
    return smtplib.SMTP(host, port or usual, timeout=_TIMEOUT_SECONDS)


def _message(letter: Letter) -> EmailMessage:
    message = EmailMessage(policy=_POLICY)
    if letter.to:
        message["To"] = letter.to
    # A line break or an encoded word in a typed name must not become a header of its own.
    message["Subject"] = " ".join(letter.subject.split()).replace("=?", "= ?")
    if letter.reply_to:
        message["Reply-To"] = letter.reply_to
    if letter.stop_url:
        message["List-Unsubscribe"] = f"<{letter.stop_url}>"
        message["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    message.set_content(letter.text, cte="quoted-printable")
    # smtplib would send a line that begins "From " as ">From ".
    message.set_payload(re.sub("(?m)^From ", "=46rom ", str(message.get_payload())))
    if file := letter.attachment:
        kind, subtype = (mimetypes.guess_type(file.name)[0] or "application/octet-stream").split(
            "/"
        )
        message.add_attachment(file.data, maintype=kind, subtype=subtype, filename=file.name)
    return message
