"""A mail server and a pager on loopback, which keep what they are given and send nothing on."""

import email
import email.policy
import json
import re
import socketserver
from dataclasses import dataclass
from email.message import EmailMessage
from functools import cached_property

from bot.sandbox.loopback import HOST, LoopbackServer, Request, Response, WebServer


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


@dataclass(frozen=True)
class Page:
    title: str
    text: str


class Pager(WebServer):
    """Takes what Apprise posts to a json:// address."""

    def __init__(self) -> None:
        self.pages: list[Page] = []
        self.down = False
        super().__init__(self._take)
        self.address = f"json://{HOST}:{self.port}/"

    def _take(self, request: Request) -> Response:
        if self.down:
            return Response(status=503)
        posted = json.loads(request.body)
        self.pages.append(Page(posted["title"], posted["message"]))
        return Response()


class Inbox(LoopbackServer):
    """Plain SMTP with no sign-in. While `down`, it turns every caller away."""

    def __init__(self) -> None:
        self.mail: list[Mail] = []
        self.down = False
        # Addresses that it has no mailbox for.
        self.unknown: set[str] = set()
        super().__init__(_Session)

    @cached_property
    def pager(self) -> Pager:
        return Pager()

    def close(self) -> None:
        if "pager" in vars(self):
            self.pager.close()
        super().close()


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
                case "RCPT" if address in self.server.unknown:
                    self._reply("550 5.1.1 No such mailbox")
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
