"""What Slack does when a person acts: it tells the bot, and applies the bot's ack."""

import json
import time
from typing import Any

from bot.sandbox.slack.api import STACK_DEPTH
from bot.sandbox.slack.limits import (
    Json,
    check_errors,
    check_message,
    check_suggestions,
    check_view,
    options_of,
)
from bot.sandbox.slack.server import SlackServer
from bot.sandbox.slack.surfaces import VALUE_KEYS, Message, Surface, View
from bot.sandbox.slack.transport import Kind, SignedHttp, Transport
from bot.sandbox.slack.workspace import APP_ID, BOT_USER_ID, TEAM_ID, Channel, Trigger, User

EVENT_SCOPES = {
    "message": "im:history",
    "app_mention": "app_mentions:read",
    "user_change": "users:read",
    "team_join": "users:read",
}
# Socket Mode drops an ack of 20,480 bytes, of which its envelope takes 70.
MOST_ACK_BYTES = 20_409


class NoAnswer(Exception):
    """The bot's ack was missing, late or unusable. Slack would show the person an error."""


class Client:
    def __init__(self, server: SlackServer) -> None:
        self.server = server
        self.workspace = server.workspace
        self.transport: Transport | None = None
        self.ack_deadline = 3.0
        self.events: list[Json] = []

    def connect(self, url: str) -> None:
        """Deliver by signed HTTP to this address from now on."""
        self.transport = SignedHttp(url, self.server.signing_secret)

    def command(self, user: User, channel: Channel, line: str) -> None:
        name, _, text = line.partition(" ")
        payload = {
            "command": name,
            "text": text.strip(),
            "api_app_id": APP_ID,
            "team_id": TEAM_ID,
            "user_id": user.id,
            "user_name": user.handle,
            "channel_id": channel.id,
            "channel_name": channel.name,
            "trigger_id": self._trigger(user),
            "response_url": self.server.response_url(user, channel),
        }
        if ack := self._deliver("slash_commands", payload, name):
            if not self.workspace.accepts(f"ack of {name}", "message", ack, check_message(ack)):
                raise NoAnswer(f"The answer to {name} was not a valid message.")
            only_for = None if ack.get("response_type") == "in_channel" else user.id
            self.workspace.post(channel, BOT_USER_ID, ack, only_for)

    def act(
        self, user: User, surface: Surface, block: Json, element: Json, value: Any = None
    ) -> None:
        """Tap a button, or give a control a value."""
        kind, ids = element["type"], (block["block_id"], element["action_id"])
        if isinstance(surface, View) and kind not in ("button", "overflow"):
            with self.workspace.lock:
                surface.entered[ids] = value
                surface.errors.pop(block["block_id"], None)
        if block["type"] == "input" and not block.get("dispatch_action"):
            return
        action = {
            "type": kind,
            "block_id": ids[0],
            "action_id": ids[1],
            "action_ts": f"{time.time():.6f}",
        }
        if kind == "button":
            action |= {key: element[key] for key in ("text", "value", "style") if key in element}
        else:
            action[VALUE_KEYS[kind][0]] = value
        payload = self._interaction("block_actions", user) | self._origin(surface)
        modal = surface if isinstance(surface, View) and surface in user.modals else None
        payload |= {"actions": [action], "trigger_id": self._trigger(user, modal)}
        if isinstance(surface, Message):
            channel = self.workspace.channels[surface.channel]
            payload["response_url"] = self.server.response_url(user, channel, surface)
        self._deliver("interactive", payload, f"action {ids[1]}")

    def suggest(
        self, user: User, surface: Surface, block: Json, element: Json, typed: str
    ) -> list[Json]:
        """The options that an external select offers for what has been typed."""
        if len(typed) < element.get("min_query_length", 3):
            return []
        payload = self._interaction("block_suggestion", user) | self._origin(surface)
        payload |= {
            "block_id": block["block_id"],
            "action_id": element["action_id"],
            "value": typed,
        }
        source = f"options for {element['action_id']}"
        ack = self._deliver("interactive", payload, source)
        if not self.workspace.accepts(source, "options", ack, check_suggestions(ack)):
            raise NoAnswer("The options were not valid.")
        return options_of(ack)

    def submission(self, user: User, view: View) -> Json | None:
        """What Submit would send; or None, with the view's errors set, if Slack would object."""
        with self.workspace.lock:
            view.errors = view.objections()
            if view.errors:
                return None
            payload = self._interaction("view_submission", user)
            return payload | {"view": view.payload(), "response_urls": []}

    def submit(self, user: User, view: View, submission: Json) -> None:
        workspace, source = self.workspace, f"submission of {submission['view']['callback_id']}"
        workspace.submitting.add(view.id)
        try:
            ack = self._deliver(
                "interactive", submission | {"trigger_id": self._trigger(user)}, source
            )
            with workspace.lock:
                self._apply(user, view, ack, submission["view"], f"ack of {source}")
        finally:
            with workspace.lock:
                workspace.submitting.discard(view.id)
                workspace.lock.notify_all()

    def _apply(self, user: User, view: View, ack: Json, submitted: Json, source: str) -> None:
        workspace, action = self.workspace, ack.get("response_action")
        problems: list[str] = []
        if action in ("update", "push"):
            content = ack.get("view") or {}
            if not workspace.accepts(source, "view", content, check_view(content)):
                raise NoAnswer("The next view was not valid.")
            if action == "push" and len(user.modals) >= STACK_DEPTH:
                problems = ["push_limit_reached"]
        elif action == "errors":
            problems = list(check_errors(ack.get("errors"), submitted))
        elif ack and action != "clear":
            problems = [f"no known response_action in {sorted(ack)}"]
        if problems:
            workspace.violations += [f"{source}: {problem}" for problem in problems]
            raise NoAnswer("The answer to the form was not valid.")
        if view not in user.modals:
            return
        match action:
            case "update":
                view.show(ack["view"])
            case "push":
                user.modals.append(View(workspace.new_id("V"), ack["view"], view))
            case "errors":
                view.errors = dict(ack["errors"])
            case "clear":
                user.modals.clear()
            case _:
                user.modals.remove(view)

    def close(self, user: User, *, everything: bool = False) -> None:
        """The close button takes off the top view. The X takes all, and reports the first."""
        with self.workspace.lock:
            if not user.modals:
                return
            view = user.modals[0 if everything else -1]
            cleared = everything or bool(view.content.get("clear_on_close"))
            user.modals = [] if cleared else user.modals[:-1]
        if view.content.get("notify_on_close"):
            payload = self._interaction("view_closed", user)
            payload |= {"view": view.payload(), "is_cleared": cleared}
            self._deliver("interactive", payload, "view_closed")

    def open_tab(self, user: User, tab: str) -> None:
        channel = self.workspace.direct(user).id
        event: Json = {"type": "app_home_opened", "user": user.id, "channel": channel, "tab": tab}
        self.event(event | ({"view": user.home.payload()} if user.home and tab == "home" else {}))

    def say(self, user: User, channel: Channel, text: str, thread_ts: str | None = None) -> None:
        """Write a message. `@name` of the bot becomes a mention, as when picked from the list."""
        mention = f"<@{BOT_USER_ID}>"
        text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        text = text.replace(f"@{self.workspace.users[BOT_USER_ID].name}", mention)
        message = self.workspace.post(channel, user.id, {"text": text, "thread_ts": thread_ts})
        event = message.payload() | {"channel": channel.id, "team": user.team_id}
        if channel.user:
            self.event(event | {"channel_type": "im"})
        elif mention in text and BOT_USER_ID in channel.members:
            self.event(event | {"type": "app_mention"})

    def event(self, event: Json) -> None:
        scope = EVENT_SCOPES.get(event["type"])
        if scope and scope not in self.server.api.scopes:
            return
        envelope = {
            "type": "event_callback",
            "api_app_id": APP_ID,
            "team_id": TEAM_ID,
            "event": event | {"event_ts": f"{time.time():.6f}"},
            "event_id": self.workspace.new_id("Ev"),
            "event_time": int(time.time()),
            "authorizations": [{"team_id": TEAM_ID, "user_id": BOT_USER_ID, "is_bot": True}],
        }
        self.events.append(envelope)
        self._deliver("events_api", envelope, event["type"])

    def redeliver(self, retry: int = 1) -> None:
        """Send the last event again, as Slack does when it has missed the ack."""
        self._deliver("events_api", self.events[-1], self.events[-1]["event"]["type"], retry)

    def _trigger(self, user: User, from_modal: View | None = None) -> str:
        trigger_id = self.workspace.new_id("1000.")
        self.workspace.triggers[trigger_id] = Trigger(user, from_modal)
        return trigger_id

    def _interaction(self, kind: str, user: User) -> Json:
        return {
            "type": kind,
            "api_app_id": APP_ID,
            "team": {"id": TEAM_ID, "domain": "practice"},
            "user": {"id": user.id, "username": user.handle, "team_id": user.team_id},
        }

    def _origin(self, surface: Surface) -> Json:
        with self.workspace.lock:
            if isinstance(surface, View):
                return {
                    "container": {"type": "view", "view_id": surface.id},
                    "view": surface.payload(),
                }
            channel = self.workspace.channels[surface.channel]
            container = {
                "type": "message",
                "message_ts": surface.ts,
                "channel_id": channel.id,
                "is_ephemeral": bool(surface.only_for),
            }
            origin = {"container": container, "channel": {"id": channel.id, "name": channel.name}}
            return origin if surface.only_for else origin | {"message": surface.payload()}

    def _deliver(self, kind: Kind, payload: Json, source: str, retry: int = 0) -> Json:
        if self.transport is None:
            raise NoAnswer("No bot is connected.")
        started = time.monotonic()
        ack = self.transport(kind, payload, retry)
        took = time.monotonic() - started
        if ack.status != 200:
            problem = f"answered {ack.status}" if ack.status else "not answered"
        elif took > self.ack_deadline:
            problem = f"answered late, after {took:.1f} s"
        elif (size := len(json.dumps(ack.body))) > MOST_ACK_BYTES:
            problem = f"answered with {size:,} bytes, which Socket Mode drops"
        else:
            return ack.body
        self.workspace.violations.append(f"{source}: {problem}")
        raise NoAnswer(f"{source}: {problem}")
