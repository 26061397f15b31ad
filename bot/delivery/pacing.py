"""Keeping inside Slack's rate limits. It is all read from the outbox, so replicas share it."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlmodel import Session

from storage.engine import outbox
from storage.engine.outbox import Lane, Medium, Message, Passed
from workflows.engine import audience

WIDTHS = {Lane.LIFE_SAFETY: 8, Lane.PAGES: 4, Lane.POSTS: 8, Lane.UPDATES: 4}
# Slack allows about a post a second in each conversation, and short bursts. Those are for alerts.
_BETWEEN_POSTS = timedelta(seconds=1)
_WINDOW = timedelta(seconds=10)


class Allowance:
    """What may be sent now. With `posts_per_minute` at 0, only a Retry-After holds anything."""

    def __init__(self, session: Session, now: datetime, posts_per_minute: int) -> None:
        self._session, self._now, self._posts_per_minute = session, now, posts_per_minute
        self._limited = outbox.rate_limited(session, now)

    def of(self, lane: Lane, in_flight: Collection[Message]) -> tuple[int, Passed]:
        """How many more this lane may take, and what it must pass over."""
        own = [message for message in in_flight if message.lane == lane]
        room, passed = WIDTHS[lane] - len(own), Passed([message.id for message in in_flight])
        if lane == Lane.PAGES:
            passed.recipients = {message.recipient for message in own}
            return room, passed
        if lane == Lane.UPDATES:
            return 0 if any(message.ts for message in self._limited) else room, passed
        refused = [message for message in self._limited if not message.ts]
        full = {message.recipient for message in refused if message.medium == Medium.CARD}
        passed.recipients = {audience.NOBODY_YET, *full, *(message.recipient for message in own)}
        # One at a time, so that a mail server that hangs can't take up every sender.
        passed.media |= {Medium.LETTER} & {message.medium for message in own}
        if lane == Lane.LIFE_SAFETY:
            return room, passed
        passed.recipients |= {
            message.recipient
            for message in in_flight
            if not message.ts and message.lane != Lane.PAGES
        }
        if any(message.medium == Medium.FILE for message in refused):
            passed.media.add(Medium.FILE)
        # A 429 does not say whose limit was met. From two conversations, it is the workspace's.
        if len(full) > 1:
            passed.media.add(Medium.CARD)
        if self._posts_per_minute:
            recent = outbox.posted_between(self._session, self._now - _WINDOW, self._now)
            passed.recipients |= {to for to, at in recent if self._now - at < _BETWEEN_POSTS}
            in_window = max(1, self._posts_per_minute * _WINDOW // timedelta(minutes=1))
            room = min(room, in_window - len(recent) - len(own))
        return room, passed
