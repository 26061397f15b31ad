"""The Web API methods, with Slack's own error codes."""

import time
from collections.abc import Callable, Iterable

from bot.sandbox.slack.limits import Json, check_message, check_view
from bot.sandbox.slack.surfaces import View, with_ids
from bot.sandbox.slack.workspace import (
    BOT_ID,
    BOT_USER_ID,
    TEAM_ID,
    Channel,
    Trigger,
    User,
    Workspace,
)

STACK_DEPTH = 3
# Over a real network an ack reaches Slack before a call made just after it. On loopback the call
# would win, so an update to a view being submitted waits this long for the ack.
ACK_HEAD_START = 1.0


class ApiError(Exception):
    """Answered as `{"ok": false, "error": code}`."""


class WebApi:
    def __init__(self, workspace: Workspace, scopes: Iterable[str], base_url: str) -> None:
        self.workspace = workspace
        self.scopes = sorted(scopes)
        self.base_url = base_url
        self.methods: dict[str, tuple[str | None, Callable[[Json], Json]]] = {
            "auth.test": (None, self._auth_test),
            "users.info": ("users:read", self._users_info),
            "users.list": ("users:read", self._users_list),
            "conversations.open": ("im:write", self._conversations_open),
            "conversations.info": (None, self._conversations_info),
            "chat.postMessage": ("chat:write", self._post_message),
            "chat.postEphemeral": ("chat:write", self._post_ephemeral),
            "chat.update": ("chat:write", self._update_message),
            "views.open": (None, self._views_open),
            "views.push": (None, self._views_push),
            "views.update": (None, self._views_update),
            "views.publish": (None, self._views_publish),
            "files.getUploadURLExternal": ("files:write", self._upload_url),
            "files.completeUploadExternal": ("files:write", self._complete_upload),
        }

    def call(self, method: str, args: Json) -> Json:
        if method not in self.methods:
            raise self._violation(method, "unknown_method")
        scope, run = self.methods[method]
        self._need(scope, method)
        with self.workspace.lock:
            try:
                return run(args)
            except KeyError as missing:
                raise self._violation(f"{method} without {missing}", "invalid_arguments") from None

    def _violation(self, source: str, code: str) -> ApiError:
        """A refusal that only a fault in the bot can cause."""
        self.workspace.violations.append(f"{source}: {code}")
        return ApiError(code)

    def _need(self, scope: str | None, method: str) -> None:
        if scope and scope not in self.scopes:
            raise self._violation(f"{method} needs {scope}", "missing_scope")

    def _auth_test(self, args: Json) -> Json:
        return {
            "url": f"{self.base_url}/",
            "team": "Practice workspace",
            "team_id": TEAM_ID,
            "user": self.workspace.users[BOT_USER_ID].handle,
            "user_id": BOT_USER_ID,
            "bot_id": BOT_ID,
            "is_enterprise_install": False,
        }

    def _user(self, user_id: str) -> User:
        if user_id not in self.workspace.users:
            raise ApiError("user_not_found")
        return self.workspace.users[user_id]

    def _described(self, user: User) -> Json:
        return user.payload(with_email="users:read.email" in self.scopes)

    def _users_info(self, args: Json) -> Json:
        return {"user": self._described(self._user(args["user"]))}

    def _users_list(self, args: Json) -> Json:
        users = [user for user in self.workspace.users.values() if user.team_id == TEAM_ID]
        start = int(args.get("cursor") or 0)
        end = start + min(int(args.get("limit") or 200), 200)
        return {
            "members": [self._described(user) for user in users[start:end]],
            "response_metadata": {"next_cursor": str(end) if end < len(users) else ""},
        }

    def _channel(self, channel_id: str) -> Channel:
        channel = self.workspace.channels.get(channel_id)
        if channel is None or (channel.is_private and BOT_USER_ID not in channel.members):
            raise ApiError("channel_not_found")
        return channel

    def _writable(self, channel_id: str, *, as_outsider: bool = False) -> Channel:
        channel = self._channel(channel_id)
        if channel.is_archived:
            raise ApiError("is_archived")
        if BOT_USER_ID not in channel.members and not as_outsider:
            raise ApiError("not_in_channel")
        return channel

    def _conversations_open(self, args: Json) -> Json:
        users = args["users"]
        user = self._user(users if isinstance(users, str) else ",".join(users))
        if user.deleted:
            raise ApiError("user_disabled")
        if user.is_bot:
            raise ApiError("cannot_dm_bot")
        return {"channel": self.workspace.direct(user).payload()}

    def _conversations_info(self, args: Json) -> Json:
        channel = self._channel(args["channel"])
        kind = "im" if channel.user else "groups" if channel.is_private else "channels"
        self._need(f"{kind}:read", "conversations.info")
        return {"channel": channel.payload()}

    def _check_message(self, method: str, args: Json) -> None:
        if not self.workspace.accepts(method, "message", args, check_message(args)):
            raise ApiError(
                "msg_too_long" if len(args.get("text") or "") > 4000 else "invalid_blocks"
            )

    def _destination(self, target: str) -> Channel:
        # As in Slack, a post to a deactivated person succeeds, and nobody reads it.
        if user := self.workspace.users.get(target):
            return self.workspace.direct(user)
        return self._writable(target, as_outsider="chat:write.public" in self.scopes)

    def _post_message(self, args: Json) -> Json:
        self._check_message("chat.postMessage", args)
        channel = self._destination(args["channel"])
        message = self.workspace.post(channel, BOT_USER_ID, args)
        return {"channel": channel.id, "ts": message.ts, "message": message.payload()}

    def _post_ephemeral(self, args: Json) -> Json:
        self._check_message("chat.postEphemeral", args)
        channel = self._destination(args["channel"])
        if args["user"] not in channel.members:
            raise ApiError("user_not_in_channel")
        return {"message_ts": self.workspace.post(channel, BOT_USER_ID, args, args["user"]).ts}

    def _update_message(self, args: Json) -> Json:
        self._check_message("chat.update", args)
        channel = self._writable(args["channel"], as_outsider=True)
        message = channel.messages.get(args["ts"])
        if message is None or message.only_for:
            raise ApiError("message_not_found")
        if message.user != BOT_USER_ID:
            raise ApiError("cant_update_message")
        message.text, message.blocks = args["text"], with_ids(args.get("blocks") or [])
        message.edits += 1
        return {"channel": channel.id, "ts": message.ts, "message": message.payload()}

    def _view(self, method: str, args: Json, kind: str) -> Json:
        view: Json = args["view"]
        if not self.workspace.accepts(method, "view", view, check_view(view)):
            raise ApiError("invalid_arguments")
        if view["type"] != kind:
            raise self._violation(f"{method} takes a {kind} view", "invalid_arguments")
        return view

    def _exchange(self, method: str, args: Json) -> Trigger:
        trigger = self.workspace.triggers.get(args["trigger_id"])
        if trigger is None:
            raise self._violation(method, "invalid_trigger_id")
        if trigger.used:
            raise ApiError("exchanged_trigger_id")
        if time.monotonic() - trigger.issued > self.workspace.trigger_life:
            raise ApiError("expired_trigger_id")
        trigger.used = True
        return trigger

    def _views_open(self, args: Json) -> Json:
        view = View(self.workspace.new_id("V"), self._view("views.open", args, "modal"))
        trigger = self._exchange("views.open", args)
        if trigger.from_modal in trigger.user.modals:
            raise self._violation("views.open over a modal; push or update it", "invalid_arguments")
        trigger.user.modals = [view]
        return {"view": view.payload()}

    def _views_push(self, args: Json) -> Json:
        content = self._view("views.push", args, "modal")
        modals = self._exchange("views.push", args).user.modals
        if not modals:
            raise ApiError("not_found")
        if len(modals) >= STACK_DEPTH:
            raise self._violation("views.push", "push_limit_reached")
        modals.append(View(self.workspace.new_id("V"), content, modals[-1]))
        return {"view": modals[-1].payload()}

    def _views_update(self, args: Json) -> Json:
        workspace = self.workspace
        if "external_id" in args:
            view = workspace.view_named(args["external_id"])
        else:
            view_id = args["view_id"]
            workspace.lock.wait_for(lambda: view_id not in workspace.submitting, ACK_HEAD_START)
            view = next((view for view in workspace.open_views() if view.id == view_id), None)
        content = self._view("views.update", args, view.content["type"] if view else "modal")
        if view is None:
            raise ApiError("not_found")
        return _replace(view, content, args)

    def _views_publish(self, args: Json) -> Json:
        content, user = self._view("views.publish", args, "home"), self._user(args["user_id"])
        if user.home:
            return _replace(user.home, content, args)
        user.home = View(self.workspace.new_id("V"), content)
        return {"view": user.home.payload()}

    def _upload_url(self, args: Json) -> Json:
        if int(args["length"]) < 1 or len(args.get("alt_txt", "")) > 1000:
            raise self._violation("an empty file, or alt text over 1000", "invalid_arguments")
        file = self.workspace.add_file(args["filename"], BOT_USER_ID, None)
        file.alt_text = args.get("alt_txt", "")
        return {"file_id": file.id, "upload_url": f"{self.base_url}/upload/{file.id}"}

    def _complete_upload(self, args: Json) -> Json:
        channel = self._writable(args["channel_id"]) if args.get("channel_id") else None
        content = {"text": args.get("initial_comment"), "thread_ts": args.get("thread_ts")}
        if content["text"]:
            self._check_message("files.completeUploadExternal", content)
        files = []
        for entry in args["files"]:
            file = self.workspace.files.get(entry["id"])
            if file is None or file.data is None or file.completed:
                raise ApiError("file_not_found")
            file.title, file.completed = entry.get("title", ""), True
            files.append(file)
        if channel:
            self.workspace.post(channel, BOT_USER_ID, content).files = [file.id for file in files]
        return {"files": [file.payload(self.base_url) for file in files]}


def _replace(view: View, content: Json, args: Json) -> Json:
    if args.get("hash") not in (None, view.hash):
        raise ApiError("hash_conflict")
    view.show(content)
    return {"view": view.payload()}
