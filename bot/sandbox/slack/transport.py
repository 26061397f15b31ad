"""How a command, an interaction or an event reaches the bot, and its ack comes back."""

import hashlib
import hmac
import json
import time
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from typing import Literal, Protocol
from urllib.parse import urlencode, urlsplit

from bot.sandbox.slack.limits import Json

Kind = Literal["slash_commands", "interactive", "events_api"]
NO_ANSWER = 0


@dataclass(frozen=True)
class Ack:
    status: int
    body: Json

    @classmethod
    def of(cls, status: int, text: str) -> "Ack":
        if text.startswith("{"):
            return cls(status, json.loads(text))
        return cls(status, {"text": text} if text else {})


class Transport(Protocol):
    def __call__(self, kind: Kind, payload: Json, retry: int) -> Ack: ...


@dataclass(frozen=True)
class SignedHttp:
    url: str
    signing_secret: str

    def __call__(self, kind: Kind, payload: Json, retry: int) -> Ack:
        if kind == "events_api":
            body, content_type = json.dumps(payload), "application/json"
        else:
            form = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
            body, content_type = urlencode(form), "application/x-www-form-urlencoded"
        # Real time, whatever the practice clock says: the bot holds it against its own.
        stamp = str(int(time.time()))
        digest = hmac.new(
            self.signing_secret.encode(), f"v0:{stamp}:{body}".encode(), hashlib.sha256
        )
        headers = {
            "Content-Type": content_type,
            "X-Slack-Request-Timestamp": stamp,
            "X-Slack-Signature": f"v0={digest.hexdigest()}",
        }
        if retry:
            headers |= {"X-Slack-Retry-Num": str(retry), "X-Slack-Retry-Reason": "http_timeout"}
        url = urlsplit(self.url)
        try:
            with closing(HTTPConnection(url.netloc, timeout=30)) as connection:
                connection.request("POST", url.path, body.encode(), headers)
                response = connection.getresponse()
                text = response.read().decode()
        except (OSError, HTTPException):
            return Ack(NO_ANSWER, {})
        return Ack.of(response.status, text)
