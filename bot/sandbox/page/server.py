"""Serves the page, its files, and the few calls it makes."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from importlib.resources import files
from urllib.parse import quote, unquote

from bot.sandbox.clock import PracticeClock
from bot.sandbox.guide import Topic
from bot.sandbox.inbox import Inbox
from bot.sandbox.loopback import Request, Response, WebServer, json_response
from bot.sandbox.page import gestures
from bot.sandbox.page.snapshot import Snapshots, guide
from bot.sandbox.page.switches import LABELS, Switches
from bot.sandbox.slack.client import Client, NoAnswer
from bot.sandbox.slack.limits import Json
from bot.sandbox.slack.workspace import User
from forms.engine.errors import BadInput
from forms.engine.times import read_moment
from forms.engine.wording import show_moment

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
STATIC_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
}
# Anything else is only ever downloaded, so that no uploaded file can run as our page.
VIEWABLE = {
    "png": "image/png",
    "jpg": "image/jpeg",
    "jpeg": "image/jpeg",
    "gif": "image/gif",
    "pdf": "application/pdf",
}


class PageServer:
    """`travel` takes the clock to a moment, with whatever the bot must do on the way."""

    def __init__(
        self,
        client: Client,
        inbox: Inbox,
        switches: Switches,
        clock: PracticeClock,
        travel: Callable[[datetime], None],
        topics: Sequence[Topic],
        port: int = 0,
    ) -> None:
        self._client, self._workspace, self._inbox = client, client.workspace, inbox
        self._clock, self._travel, self._topics = clock, travel, topics
        self._samples = {
            name: make for t in topics for one in t.tries for name, make in one.files.items()
        }
        self._static = {file.name: file for file in (files(__package__) / "static").iterdir()}
        self._snapshots = Snapshots(self._workspace, inbox, clock.zone)
        self._switches = switches
        self._web = WebServer(self._answer, port)
        self.url = self._web.url

    def close(self) -> None:
        self._web.close()

    def _answer(self, request: Request) -> Response:
        route = unquote(request.path)[1:].split("/")
        try:
            response = (
                self._post(route, request)
                if request.method == "POST"
                else self._get(route, request)
            )
        except BadInput as error:
            response = json_response({"problem": str(error)})
        except NoAnswer as error:
            response = json_response({"problem": f"The bot did not answer properly ({error})."})
        except (LookupError, TypeError, ValueError):
            response = Response(b"The sandbox has nothing like that.", 404)
        return replace(response, headers=HEADERS | response.headers)

    def _get(self, route: list[str], request: Request) -> Response:
        match route:
            case ["state"]:
                return json_response(self._state(request.query))
            case ["guide"]:
                return json_response(guide(self._topics))
            case ["file", file_id]:
                file = self._workspace.files[file_id]
                return _download(file.name, file.data or b"")
            case ["attachment", number, index]:
                return _download(
                    *list(self._inbox.mail[int(number)].attachments.items())[int(index)]
                )
            case ["sample", name]:
                return _download(name, self._samples[name]())
        name = "/".join(route) or "index.html"
        content_type = STATIC_TYPES[name.rpartition(".")[2]]
        return Response(self._static[name].read_bytes(), 200, f"{content_type}; charset=utf-8")

    def _state(self, query: dict[str, str]) -> Json:
        people = [user for user in self._workspace.users.values() if not user.is_bot]
        user = next((person for person in people if person.name == query.get("role")), people[0])
        state = self._snapshots.take(user, query["place"], looking=query.get("looking") == "true")
        return state | {
            "clock": show_moment(self._clock.now(), self._clock.zone, year=True),
            "switches": [
                {"name": name, "label": label, "on": self._switches.is_on(name)}
                for name, label in LABELS.items()
            ],
        }

    def _post(self, route: list[str], request: Request) -> Response:
        user = self._workspace.users[request.query["user"]]
        if route == ["upload"]:
            file = self._workspace.add_file(request.query["name"], user.id, request.body)
            return json_response({"file": file.payload(self._client.server.url)})
        (verb,) = route
        return json_response(self._do(verb, user, json.loads(request.body)) or {})

    def _do(self, verb: str, user: User, body: Json) -> Json | None:
        client, clock = self._client, self._clock
        match verb:
            case "open":
                client.open_tab(user, body["tab"])
            case "say":
                channel = self._snapshots.channel(user, body["place"]) or self._workspace.direct(
                    user
                )
                gestures.say(client, user, channel, body["text"])
            case "act":
                gestures.act(client, user, body)
            case "suggest":
                return {"options": gestures.suggest(client, user, body)}
            case "submit":
                gestures.submit(client, user, body)
            case "close":
                gestures.close(client, user, body)
            case "advance":
                self._travel(clock.now() + timedelta(minutes=body["minutes"]))
            case "set-clock":
                self._travel(read_moment(body["text"], clock.now(), clock.zone, lean="future"))
            case "switch":
                self._switches.turn(body["name"], body["on"])
            case _:
                raise LookupError(verb)
        return None


def _download(name: str, data: bytes) -> Response:
    viewable = VIEWABLE.get(name.rpartition(".")[2].lower())
    disposition = (
        f"{'inline' if viewable else 'attachment'}; filename*=UTF-8''{quote(name, safe='')}"
    )
    return Response(
        data, 200, viewable or "application/octet-stream", {"Content-Disposition": disposition}
    )
