"""A stub of Slack's API in a process of its own. It checks nothing, so that it costs little.

The sandbox's stand-in checks every payload, and would be the slowest part of any measure.
"""

import asyncio
import json
import math
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import parse_qsl
from urllib.request import urlopen

from benchmarks.harness.processes import free_port, listening, python

TEAM = "T0BENCH"
Json = dict[str, Any]
# Calls a second, and the burst allowed. Slack gives its workspace limit as "several hundred
# messages a minute", and no figure for any burst.
_IN_A_CONVERSATION, _IN_THE_WORKSPACE, _UPDATES = (1, 3), (300 / 60, 60), (50 / 60, 50)


class Post(NamedTuple):
    # By `time.monotonic`, which all processes on a machine share.
    at: float
    to: str
    text: str


@dataclass(frozen=True)
class Stub:
    url: str

    def reset(self, *, delay: float = 0, limited: bool = False) -> None:
        self._ask("reset", delay=delay, limited=limited)

    def offer_socket(self, url: str) -> None:
        self._ask("socket", url=url)

    def posts(self, holding: str, at_least: int = 0, patience: float = 60) -> list[Post]:
        """Waits until so many hold this text, or until patience runs out."""
        asked = self._ask("posts", holding=holding, at_least=at_least, patience=patience)
        return [Post(*each) for each in asked["posts"]]

    def last_post(self, holding: str) -> Json:
        return self._ask("last", holding=holding)

    def refusals(self) -> int:
        return int(self._ask("refusals")["count"])

    def view(self, trigger_id: str) -> Json:
        """Waits for the modal that this trigger opens."""
        return self._ask("view", trigger_id=trigger_id)

    def share(self, name: str, text: str) -> Json:
        """The answer of a file input. The file is there until the next reset."""
        self._ask("share", name=name, text=text)
        return {"files": [{"name": name, "url_private": f"{self.url}{name}", "size": len(text)}]}

    def views_opened(self) -> dict[str, float]:
        """When, by trigger."""
        return self._ask("opened")

    def _ask(self, question: str, **arguments: Any) -> Json:
        with urlopen(f"{self.url}stub.{question}", json.dumps(arguments).encode(), 130) as answer:
            return dict(json.load(answer))


@contextmanager
def stub_of_slack() -> Iterator[Stub]:
    port = free_port()
    with python("-m", __name__, str(port)) as process:
        listening(process, port)
        yield Stub(f"http://127.0.0.1:{port}/api/")


class _Slack:
    def __init__(self, port: int) -> None:
        self.port, self.socket_url = port, ""
        self.reset(delay=0, limited=False)

    def reset(self, delay: float, limited: bool) -> None:
        self.delay, self.limited, self.refused = delay, limited, 0
        self.posts: list[Post] = []
        self.contents: list[Json] = []
        self.views: dict[str, asyncio.Queue[Json]] = defaultdict(asyncio.Queue)
        self.files: dict[str, bytes] = {}
        self.opened: dict[str, float] = {}
        self.buckets: dict[str, tuple[float, float]] = {}

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while True:
                head = (await reader.readuntil(b"\r\n\r\n")).decode()
                length = head.lower().partition("content-length:")[2].partition("\r")[0]
                body = await reader.readexactly(int(length or 0))
                name = head.split()[1].rpartition("/")[2]
                status, answer = await self._answer(name, body)
                data = self.files.get(name) or json.dumps(answer).encode()
                sizes = f"Content-Type: application/json\r\nContent-Length: {len(data)}"
                writer.write(f"HTTP/1.1 {status}\r\n{sizes}\r\n\r\n".encode() + data)
        writer.close()

    async def _answer(self, method: str, body: bytes) -> tuple[str, Json]:
        given = json.loads(body) if body[:1] == b"{" else dict(parse_qsl(body.decode("latin-1")))
        if method.startswith("stub."):
            return "200 OK", await self._tell(method.removeprefix("stub."), given)
        if self.delay:
            await asyncio.sleep(self.delay)
        if self.limited and (wait := self._wait(method, given)):
            self.refused += 1
            return f"429 Too Many Requests\r\nRetry-After: {wait}", {"ok": False}
        return "200 OK", {"ok": True, **self._take(method, given)}

    def _take(self, method: str, given: Json) -> Json:
        match method:
            case "chat.postMessage":
                self.contents.append(given)
                self.posts.append(Post(time.monotonic(), given["channel"], given["text"]))
                return {"channel": f"D{given['channel']}", "ts": f"{time.time():.6f}"}
            case "views.open":
                self.views[given["trigger_id"]].put_nowait(given["view"])
                self.opened[given["trigger_id"]] = time.monotonic() - self.delay
            case "apps.connections.open":
                return {"url": self.socket_url}
            case "auth.test":
                return {"team_id": TEAM, "user_id": "U0BOT", "bot_id": "B0BOT"}
            case "users.list":
                return {"members": []}
            case "users.info":
                return {"user": {"id": given["user"], "team_id": TEAM}}
            case "conversations.open":
                return {"channel": {"id": f"D{given['users']}"}}
            case "files.getUploadURLExternal":
                return {"upload_url": f"http://127.0.0.1:{self.port}/upload", "file_id": "F0"}
        return {}

    def _wait(self, method: str, given: Json) -> int:
        """The seconds until every bucket that this call draws on has a token."""
        limits = {
            "chat.postMessage": {
                given.get("channel", ""): _IN_A_CONVERSATION,
                "": _IN_THE_WORKSPACE,
            },
            "chat.update": {method: _UPDATES},
        }.get(method, {})
        now, left = time.monotonic(), {}
        for key, (rate, burst) in limits.items():
            tokens, then = self.buckets.get(key, (burst, now))
            left[key] = min(burst, tokens + (now - then) * rate)
        wait = max([0, *(math.ceil((1 - left[key]) / limits[key][0]) for key in left)])
        self.buckets |= {key: (tokens - (not wait), now) for key, tokens in left.items()}
        return wait

    async def _tell(self, question: str, given: Json) -> Json:
        match question:
            case "reset":
                self.reset(**given)
            case "socket":
                self.socket_url = given["url"]
            case "share":
                self.files[given["name"]] = given["text"].encode()
            case "opened":
                return self.opened
            case "last":
                return next(c for c in reversed(self.contents) if given["holding"] in c["text"])
            case "refusals":
                return {"count": self.refused}
            case "view":
                return await asyncio.wait_for(self.views[given["trigger_id"]].get(), 30)
            case "posts":
                give_up = time.monotonic() + given["patience"]
                while True:
                    found = [post for post in self.posts if given["holding"] in post.text]
                    if len(found) >= given["at_least"] or time.monotonic() > give_up:
                        return {"posts": found}
                    await asyncio.sleep(0.1)
        return {}


async def _run(port: int) -> None:
    server = await asyncio.start_server(_Slack(port).serve, "127.0.0.1", port, backlog=1024)
    await server.serve_forever()


if __name__ == "__main__":
    asyncio.run(_run(int(sys.argv[1])))
