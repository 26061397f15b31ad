"""Direct messages and mentions."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from bot.flows.question.replying import as_message, reply_to, send
from bot.server.background import Background
from bot.slack import blocks
from bot.slack.api import SlackError
from bot.slack.surfaces import Surfaces
from bot.slack.text import Json
from bot.ui.cards import Button, Card, Go
from storage.engine.events import first_sight
from workflows.engine.routes import HomeRoute
from workflows.question.routes import QuestionRoute


def is_from_a_person(body: Json) -> bool:
    """Our own posts come back as events, as do our edits, and our files with no `bot_id`."""
    event = body["event"]
    ours = [each.get("user_id") for each in body.get("authorizations") or [] if each.get("is_bot")]
    spoken = event.get("subtype") in (None, "file_share", "thread_broadcast")
    return spoken and event.get("user") not in (None, *ours) and not event.get("bot_id")


@dataclass(frozen=True)
class Questions:
    surfaces: Surfaces
    background: Background

    def asked(self, body: Json) -> None:
        event = body["event"]
        # Worked out first, so that nobody else waits for the lock meanwhile.
        with self.surfaces.office.reading(event["user"]) as act:
            reply = as_message(act, reply_to(act, event.get("text") or ""))
        with self.surfaces.office.acting(event["user"]) as act:
            if not first_sight(act.session, body["event_id"], act.now):
                return
            send(act, reply)
        if event["type"] == "app_mention":
            self.background.run("answering a mention", partial(self._point, event, reply))

    def _point(self, event: Json, reply: Go) -> None:
        """Where they asked, and to them alone. The answer itself is safe in the outbox."""
        card = Card("I answered in your messages from mobdesk.", [])
        if reply.route == QuestionRoute.EMERGENCY:
            with self.surfaces.office.reading(event["user"]) as act:
                card = self.surfaces.routes.screens[reply.route](act, reply.ref)
        where = {name: event[name] for name in ("channel", "user", "thread_ts") if name in event}
        with suppress(SlackError):
            content = blocks.message(card, "", Button("Open the menu", HomeRoute.MENU))
            self.surfaces.slack.call("chat.postEphemeral", **where, **content)
