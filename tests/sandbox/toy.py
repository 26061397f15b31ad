"""A small Bolt app with one of everything, to prove the stand-in apart from mobdesk."""

import json
import re
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from slack_bolt import App, BoltRequest
from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError

from bot.sandbox.loopback import Response, WebServer

SCOPES = [
    "app_mentions:read",
    "channels:read",
    "chat:write",
    "commands",
    "files:read",
    "files:write",
    "im:history",
    "im:write",
    "users:read",
]


def plain(text):
    return {"type": "plain_text", "text": text}


def option(text):
    return {"text": plain(text), "value": text.lower()}


def section(text, **more):
    return {"type": "section", "text": plain(text), **more}


def button(label, action_id="press", **more):
    return {"type": "button", "text": plain(label), "action_id": action_id, **more}


def actions(*elements):
    return {"type": "actions", "elements": list(elements)}


def ask(label, kind="plain_text_input", optional=True, **more):
    element = {"type": kind, "action_id": "answer", **more}
    return {
        "type": "input",
        "block_id": label,
        "label": plain(label),
        "element": element,
        "optional": optional,
    }


def modal(*blocks, **more):
    view = {"type": "modal", "callback_id": "form", "title": plain("Toy"), "submit": plain("Send")}
    return view | {"blocks": list(blocks), **more}


FUELS = [option("Timber"), option("Grass")]
EVERY_INPUT = modal(
    ask("Fire name", optional=False, max_length=20),
    ask("Remarks", multiline=True),
    ask("Fuel", "static_select", options=FUELS),
    ask("Fire", "external_select", min_query_length=0),
    ask("Nearby", "multi_external_select", min_query_length=0),
    ask("Kind", "radio_buttons", options=[option("Drill"), option("Real")]),
    ask("Called", "checkboxes", options=[option("Dispatch"), option("Home unit")]),
    ask("Day", "datepicker"),
    ask("Who", "users_select"),
    ask("Also", "multi_users_select"),
    ask("Where", "conversations_select", filter={"include": ["public"]}),
    ask("File", "file_input", filetypes=["csv"], max_files=1),
    notify_on_close=True,
)


class Workers(ThreadPoolExecutor):
    def __init__(self):
        super().__init__(8)
        self.jobs = []

    def submit(self, *args, **kwargs):
        self.jobs.append(super().submit(*args, **kwargs))
        return self.jobs[-1]


class Toy:
    """`/toy` opens `view`, a submission is acked with `answer`, and all it hears is in `heard`."""

    def __init__(self, api_url, token, signing_secret):
        self.view, self.answer, self.heard = EVERY_INPUT, {}, []
        self.home = {"type": "home", "blocks": [section("Welcome")]}
        self.client = WebClient(token, base_url=api_url, retry_handlers=[])
        self._workers = Workers()
        self.app = App(
            client=self.client, signing_secret=signing_secret, listener_executor=self._workers
        )
        self._listen(self.app)
        self._web = WebServer(self._dispatch)
        self.url = f"{self._web.url}/slack/events"

    def settle(self):
        wait(self._workers.jobs)

    def close(self):
        self._web.close()
        self._workers.shutdown()

    @property
    def submitted(self):
        values = self.heard[-1]["view"]["state"]["values"]
        return {label: list(state["answer"].values())[1] for label, state in values.items()}

    def _dispatch(self, request):
        answer = self.app.dispatch(
            BoltRequest(body=request.body.decode(), headers=dict(request.headers))
        )
        return Response(answer.body.encode(), answer.status)

    def _listen(self, app):
        @app.use
        def hear(body, request, next):
            self.heard.append(json.loads(json.dumps(body)) | {"headers": request.headers})
            next()

        @app.command(re.compile("/toy|/mobdesk"))
        @app.action("open")
        def open_form(ack, body, client):
            ack("Pong" if body.get("text") == "ping" else "")
            if not body.get("text"):
                # Bolt loses an ack if the listener raises before the ack has been sent.
                with suppress(SlackApiError):
                    client.views_open(trigger_id=body["trigger_id"], view=self.view)

        @app.action("press")
        @app.view_closed("form")
        def acknowledge(ack):
            ack()

        @app.view("form")
        def answer(ack):
            ack(**self.answer)

        @app.options("answer")
        def suggest(ack, payload):
            fires = ["Cedar", "Cedar Creek", "Juniper"]
            ack(
                options=[option(fire) for fire in fires if payload["value"].lower() in fire.lower()]
            )

        @app.event("app_home_opened")
        def show_home(event, client):
            client.views_publish(user_id=event["user"], view=self.home)

        @app.event("message")
        @app.event("app_mention")
        def echo(event, say):
            say(f"You said {event['text']}")

        @app.event("user_change")
        @app.event("team_join")
        def note():
            pass
