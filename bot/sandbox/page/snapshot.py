"""What one person can see right now, as the JSON that the page draws."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo

from bot.sandbox.guide import Topic
from bot.sandbox.inbox import Inbox, Mail, Page
from bot.sandbox.slack.limits import Json
from bot.sandbox.slack.surfaces import Message, View
from bot.sandbox.slack.workspace import BOT_USER_ID, Channel, User, Workspace
from forms.engine.wording import show_day

RECENT_MESSAGES = 200
PICTURES = ("image/png", "image/jpeg", "image/gif")


class Snapshots:
    """Looking at a place marks it read."""

    def __init__(self, workspace: Workspace, inbox: Inbox, zone: str) -> None:
        self._workspace, self._inbox, self._zone = workspace, inbox, ZoneInfo(zone)
        self._read_to: dict[tuple[str, str], str] = {}
        # The scenario's own messages start as read, so that a count shows what the trainee caused.
        channels = workspace.channels.values()
        self._opening = max((ts for channel in channels for ts in channel.messages), default="")
        self._mail_read = self._pages_read = 0

    def channel(self, user: User, place: str) -> Channel | None:
        return next((c for key, c in self._channels(user).items() if key == place), None)

    def take(self, user: User, place: str, *, looking: bool) -> Json:
        workspace = self._workspace
        with workspace.lock:
            channel = self.channel(user, place)
            messages = workspace.seen_by(user, channel)[-RECENT_MESSAGES:] if channel else []
            unread = self._unread(user, channel) if channel else []
            mail, pages = list(self._inbox.mail), list(self._inbox.pager.pages)
            if looking and messages:
                self._read_to[user.id, messages[-1].channel] = messages[-1].ts
            if looking and place == "inbox":
                self._mail_read = len(mail)
            if looking and place == "pager":
                self._pages_read = len(pages)
            return {
                "me": user.id,
                "place": place,
                "people": [self._person(other) for other in workspace.users.values()],
                "channels": [
                    {"id": c.id, "name": c.name} for c in workspace.channels.values() if not c.user
                ],
                "places": self._places(user),
                "messages": [self._message(message) for message in messages],
                "first_unread": min(unread, default=None),
                "home": _view(user.home) if user.home and place == "home" else None,
                "modals": [_view(view) for view in user.modals],
                "mail": [_mail(*numbered) for numbered in enumerate(mail) if place == "inbox"],
                "pages": [_page(*numbered) for numbered in enumerate(pages) if place == "pager"],
            }

    def _channels(self, user: User) -> dict[str, Channel]:
        direct = self._workspace.direct(user)
        channels = self._workspace.channels.values()
        return {"messages": direct} | {
            c.id: c for c in channels if user.id in c.members and not c.user
        }

    def _unread(self, user: User, channel: Channel) -> list[str]:
        read_to = self._read_to.get((user.id, channel.id), self._opening)
        seen = self._workspace.seen_by(user, channel)
        return [message.ts for message in seen if message.ts > read_to and message.user != user.id]

    def _person(self, user: User) -> Json:
        unread = 0 if user.is_bot else len(self._unread(user, self._workspace.direct(user)))
        return {"id": user.id, "name": user.name, "bot": user.is_bot, "unread": unread}

    def _places(self, user: User) -> list[Json]:
        conversations = [
            {
                "id": key,
                "name": "Messages" if channel.user else channel.name,
                "kind": "messages" if channel.user else "channel",
                "unread": len(self._unread(user, channel)),
            }
            for key, channel in self._channels(user).items()
        ]
        new_mail = len(self._inbox.mail) - self._mail_read
        new_pages = len(self._inbox.pager.pages) - self._pages_read
        return [
            {"id": "home", "name": "Home", "kind": "home", "unread": 0},
            *conversations,
            {"id": "inbox", "name": "Mail", "kind": "inbox", "unread": new_mail},
            {"id": "pager", "name": "Pager", "kind": "pager", "unread": new_pages},
        ]

    def _message(self, message: Message) -> Json:
        local = message.at.astimezone(self._zone)
        parent = self._workspace.channels[message.channel].messages.get(message.thread_ts or "")
        files = [self._workspace.files[file_id] for file_id in message.files]
        return message.payload() | {
            "channel": message.channel,
            "day": show_day(local.date(), year=True),
            "time": f"{local:%H%M}",
            "from_bot": message.user == BOT_USER_ID,
            "ephemeral": bool(message.only_for),
            "edited": bool(message.edits),
            "reply_to": parent.text if parent else "",
            "files": [
                {
                    "name": file.name,
                    "size": len(file.data or b""),
                    "url": f"/file/{file.id}",
                    "picture": file.mimetype in PICTURES,
                    "alt": file.alt_text,
                }
                for file in files
            ],
        }


def _view(view: View) -> Json:
    values = {f"{b['block_id']}\n{e['action_id']}": view.value(b, e) for b, e in view.controls()}
    return view.content | {"id": view.id, "values": values, "errors": dict(view.errors)}


def _mail(number: int, mail: Mail) -> Json:
    return {
        "number": number,
        "subject": mail.subject,
        "from": str(mail.message.get("From", mail.sender)),
        "to": ", ".join(mail.recipients),
        "text": mail.text,
        "files": [
            {"name": name, "size": len(data), "url": f"/attachment/{number}/{index}"}
            for index, (name, data) in enumerate(mail.attachments.items())
        ],
    }


def _page(number: int, page: Page) -> Json:
    return {"number": number, "subject": page.title, "text": page.text, "files": []}


def guide(topics: Sequence[Topic]) -> list[Json]:
    return [
        {
            "title": topic.title,
            "tries": [vars(one) | {"files": list(one.files)} for one in topic.tries],
        }
        for topic in topics
    ]
