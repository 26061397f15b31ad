"""Everything the stand-in knows: people, channels, messages, files, and what the bot has done."""

import itertools
import mimetypes
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from bot.sandbox.slack.limits import Json
from bot.sandbox.slack.surfaces import Message, View, with_ids

TEAM_ID = "T0SANDBOX"
APP_ID = "A0SANDBOX"
BOT_ID = "B0SANDBOX"
BOT_USER_ID = "U0SANDBOX"


@dataclass(eq=False)
class User:
    id: str
    name: str
    is_admin: bool = False
    is_restricted: bool = False
    is_bot: bool = False
    deleted: bool = False
    is_invited_user: bool = False
    is_stranger: bool = False
    team_id: str = TEAM_ID
    tz: str = "America/Denver"
    email: str = ""
    modals: list[View] = field(default_factory=list)
    home: View | None = None

    @property
    def handle(self) -> str:
        return self.name.lower().replace(" ", ".")

    def payload(self, *, with_email: bool = False) -> Json:
        email = {"email": self.email} if with_email and self.email else {}
        shown = ("id", "is_admin", "is_restricted", "is_bot", "deleted", "team_id", "tz")
        only_if_true = (key for key in ("is_invited_user", "is_stranger") if getattr(self, key))
        return {key: getattr(self, key) for key in (*shown, *only_if_true)} | {
            "name": self.handle,
            "real_name": self.name,
            "is_owner": False,
            "is_ultra_restricted": False,
            "profile": {"real_name": self.name, "display_name": "", **email},
        }


@dataclass(eq=False)
class Channel:
    id: str
    name: str
    members: set[str]
    is_private: bool = False
    is_archived: bool = False
    user: str | None = None  # In a direct message, the person the bot is talking to.
    messages: dict[str, Message] = field(default_factory=dict)

    def payload(self) -> Json:
        if self.user:
            return {"id": self.id, "is_im": True, "user": self.user, "is_archived": False}
        return {
            "id": self.id,
            "name": self.name,
            "is_channel": True,
            "is_im": False,
            "is_private": self.is_private,
            "is_archived": self.is_archived,
            "is_member": BOT_USER_ID in self.members,
        }


@dataclass(eq=False)
class File:
    id: str
    name: str
    user: str
    data: bytes | None  # None until the bytes of an upload arrive.
    title: str = ""
    alt_text: str = ""
    completed: bool = False

    @property
    def mimetype(self) -> str:
        return mimetypes.guess_type(self.name)[0] or "application/octet-stream"

    def payload(self, base_url: str) -> Json:
        url = f"{base_url}/files/{self.id}"
        return {
            "id": self.id,
            "name": self.name,
            "title": self.title or self.name,
            "user": self.user,
            "size": len(self.data or b""),
            "mimetype": self.mimetype,
            "filetype": self.name.rpartition(".")[2].lower(),
            "url_private": url,
            "url_private_download": url,
        }


@dataclass
class Trigger:
    user: User
    from_modal: View | None
    issued: float = field(default_factory=time.monotonic)
    used: bool = False


@dataclass
class Call:
    method: str
    args: Json
    at: float = field(default_factory=time.monotonic)
    error: str = ""


class Workspace:
    def __init__(self, bot_name: str, now: Callable[[], datetime] | None = None) -> None:
        self.now = now or (lambda: datetime.now(UTC))
        self.lock = threading.Condition()
        self.users = {BOT_USER_ID: User(BOT_USER_ID, bot_name, is_bot=True)}
        self.channels: dict[str, Channel] = {}
        self.files: dict[str, File] = {}
        self.triggers: dict[str, Trigger] = {}
        self.trigger_life = 3.0
        self.submitting: set[str] = set()  # Views whose submission awaits its ack.
        self.calls: list[Call] = []
        self.payloads: list[tuple[str, Json]] = []  # ("view" | "message" | "options", as sent)
        self.violations: list[str] = []
        self._numbers = itertools.count(1)
        self._last_ts = 0

    def new_id(self, prefix: str) -> str:
        return f"{prefix}{next(self._numbers):08d}"

    def add_user(self, name: str, *, is_admin: bool = False, is_restricted: bool = False) -> User:
        with self.lock:
            user = User(self.new_id("U"), name, is_admin, is_restricted)
            self.users[user.id] = user
            return user

    def add_channel(self, name: str, members: Iterable[str], *, private: bool = False) -> Channel:
        with self.lock:
            channel = Channel(self.new_id("C"), name, set(members), private)
            self.channels[channel.id] = channel
            return channel

    def add_file(self, name: str, user: str, data: bytes | None) -> File:
        with self.lock:
            file = File(self.new_id("F"), name, user, data)
            self.files[file.id] = file
            return file

    def direct(self, user: User) -> Channel:
        """The conversation between this person and the bot."""
        channel = Channel(f"D{user.id[1:]}", "directmessage", {user.id, BOT_USER_ID}, user=user.id)
        with self.lock:
            return self.channels.setdefault(channel.id, channel)

    def post(
        self, channel: Channel, user: str, content: Json, only_for: str | None = None
    ) -> Message:
        with self.lock:
            at = self.now()
            # A timestamp is also an id, so it rises even when the clock is set back.
            self._last_ts = max(self._last_ts + 1, int(at.timestamp() * 1e6))
            ts = "{}.{:06d}".format(*divmod(self._last_ts, 10**6))
            text, blocks = content.get("text") or "", with_ids(content.get("blocks") or [])
            thread_ts = content.get("thread_ts")
            channel.messages[ts] = Message(
                channel.id, ts, at, user, text, blocks, thread_ts, only_for
            )
            return channel.messages[ts]

    def seen_by(self, user: User, channel: Channel) -> list[Message]:
        with self.lock:
            return [m for m in channel.messages.values() if m.only_for in (None, user.id)]

    def open_views(self) -> list[View]:
        return [view for user in self.users.values() for view in (*user.modals, user.home) if view]

    def view_named(self, external_id: str) -> View | None:
        named = (v for v in self.open_views() if v.content.get("external_id") == external_id)
        return next(named, None)

    def accepts(self, source: str, kind: str, payload: Json, problems: Iterable[str]) -> bool:
        """Put a payload from the bot on record, with whatever is wrong with it."""
        try:
            found = list(problems)
        except (AttributeError, KeyError, TypeError) as error:
            found = [f"not shaped like Block Kit ({error})"]
        self.violations += [f"{source}: {problem}" for problem in found]
        if not found:
            self.payloads.append((kind, payload))
        return not found
