"""An SMTP server on loopback that keeps what it is given and sends nothing on."""

import email
import email.policy
import re
import socketserver
from dataclasses import dataclass
from email.message import EmailMessage

from bot.sandbox.loopback import LoopbackServer


@dataclass(frozen=True)
class Mail:
    sender: str
    recipients: list[str]
    message: EmailMessage

    @property
    def subject(self) -> str:
        return str(self.message.get("Subject", ""))

    @property
    def text(self) -> str:
        body = self.message.get_body(("plain",))
        return body.get_content().replace("\r\n", "\n") if body else ""

    @property
    def attachments(self) -> dict[str, bytes]:
        parts = {
            part.get_filename() or "attachment": part for part in self.message.iter_attachments()
        }
        return {name: _content(part) for name, part in parts.items()}


def _content(part: EmailMessage) -> bytes:
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else part.as_bytes()


class Inbox(LoopbackServer):
    """Plain SMTP with no sign-in. While `down`, it turns every caller away."""

    def __init__(self) -> None:
        self.mail: list[Mail] = []
        self.down = False
        super().__init__(_Session)


class _Session(socketserver.StreamRequestHandler):
    server: Inbox
    disable_nagle_algorithm = True

    def handle(self) -> None:
        if self.server.down:
            self._reply("421 The mail server is down")
            return
        self._reply("220 sandbox ESMTP")
        sender, recipients = "", list[str]()
        for raw in self.rfile:
            line = raw.decode(errors="replace")
            address = "".join(re.findall("<(.*?)>", line)[:1])
            match line[:4].upper():
                case "EHLO":
                    self._reply("250-sandbox\r\n250-8BITMIME\r\n250 SMTPUTF8")
                case "MAIL":
                    sender, recipients = address, []
                    self._reply("250 OK")
                case "RCPT":
                    recipients.append(address)
                    self._reply("250 OK")
                case "DATA":
                    self._reply("354 Go ahead")
                    self._receive(sender, recipients)
                case "HELO" | "NOOP" | "RSET":
                    self._reply("250 OK")
                case "QUIT":
                    self._reply("221 Bye")
                    return
                case _:
                    self._reply("502 Not offered")

    def _receive(self, sender: str, recipients: list[str]) -> None:
        lines: list[bytes] = []
        for line in self.rfile:
            if line == b".\r\n":
                message = email.message_from_bytes(b"".join(lines), policy=email.policy.default)
                self.server.mail.append(Mail(sender, recipients, message))
                self._reply("250 Kept")
                return
            lines.append(line.removeprefix(b"."))

    def _reply(self, text: str) -> None:
        self.wfile.write(f"{text}\r\n".encode())
