"""Building and sending one leased message. Nothing here writes to the outbox."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto

from sqlalchemy.exc import OperationalError

from bot.delivery.letters import write_letter
from bot.delivery.mail import MailError, send_mail
from bot.delivery.pagers import send_page
from bot.server.logs import log_failure
from bot.server.settings import Settings
from bot.slack import blocks
from bot.slack.api import Slack, SlackError
from bot.slack.directory import Directory
from bot.slack.text import escape
from bot.ui.cards import Button, Card, Text
from bot.ui.router import Letter, Router
from storage.engine.deadlines import Deadline
from storage.engine.outbox import DEACTIVATED, Medium, Message, Urgency
from storage.engine.people import Person
from workflows.engine import audience, paging
from workflows.engine.act import Office, Refused
from workflows.engine.deadlines.reminding import deadlines_in
from workflows.engine.routes import DeadlineRoute

# A post to a deactivated account can succeed, so an old directory entry is checked first.
_DIRECTORY_KEEPS = timedelta(hours=2)
_OUR_FAULT = "a fault in mobdesk"
_TRIES_AFTER_OUR_FAULT = 3
# After this long, a person had better hear that it did not go.
_TRIED_FOR = {
    Medium.MAIL: timedelta(hours=1),
    Medium.LETTER: timedelta(hours=1),
    Medium.PAGE: timedelta(minutes=10),
}


class Fate(Enum):
    SENT = auto()
    UNWANTED = auto()
    RETRY = auto()
    FAILED = auto()


@dataclass(frozen=True)
class Outcome:
    fate: Fate
    error: str = ""
    retry_after: float = 0
    # For a card: where it now stands, and a digest of what it shows.
    channel: str | None = None
    ts: str | None = None
    shown: str = ""


@dataclass(frozen=True)
class Sender:
    office: Office
    routes: Router
    slack: Slack
    directory: Directory
    settings: Settings

    def draw_reminders(self, leased: Sequence[Message]) -> dict[int, Card]:
        """By message id. Reminders come in thousands, so those that go together share one reading.

        One that needs more care is left out, for `send` to draw by itself.
        """
        reminders = [
            each for each in leased if each.route == DeadlineRoute.REMINDER and not each.ts
        ]
        cards: dict[int, Card] = {}
        if reminders:
            with suppress(Exception), self.office.reading() as act:
                act.read_people(message.recipient for message in reminders)
                act.read_ahead(Deadline, (n for m in reminders for n in deadlines_in(m.ref)))
                for message in reminders:
                    person = act.person(message.recipient)
                    if person.active and not _needs_looking_up(person, act.now):
                        reading = act.on_behalf_of(person.id)
                        cards[message.id] = self.routes.screens[DeadlineRoute.REMINDER](
                            reading, message.ref
                        )
        return cards

    def send(self, message: Message, card: Card | None = None) -> Outcome:
        try:
            if message.medium == Medium.MAIL:
                return self._mail(message)
            if message.medium == Medium.LETTER:
                return self._letter(message)
            if message.medium == Medium.PAGE:
                return self._page(message)
            if message.medium == Medium.FILE:
                return self._file(message)
            return self._card(message, card or self._draw(message))
        except SlackError as error:
            fate = Fate.FAILED if error.is_final else Fate.RETRY
            return Outcome(fate, error.code, error.retry_after)
        except MailError as error:
            return Outcome(
                Fate.FAILED if error.is_final else self._retry_a_while(message), str(error)
            )
        except Refused:
            # A mailing must hear that it did not go, or its record would say "being mailed".
            fate = Fate.FAILED if message.medium == Medium.MAIL else Fate.UNWANTED
            return Outcome(fate, "no_access")
        except OperationalError:
            return Outcome(Fate.RETRY, "the database did not answer")
        except Exception as error:
            log_failure(f"sending {message.route}", error)
            last = message.error == _OUR_FAULT and message.attempts + 1 >= _TRIES_AFTER_OUR_FAULT
            return Outcome(Fate.FAILED if last and not message.is_alert else Fate.RETRY, _OUR_FAULT)

    def _draw(self, message: Message) -> Card:
        if not message.ts:
            self._require_active(message)
        with self.office.reading(_reader(message)) as act:
            try:
                return self.routes.screens[message.route](act, message.ref)
            except Refused as refusal:
                if not message.ts:
                    raise
                return Card("No longer shown", [Text(str(refusal))])

    def _card(self, message: Message, card: Card) -> Outcome:
        whole = Button("Show all", message.route, ref=message.ref[:2000])
        content = blocks.message(card, message.note, whole)
        shown = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]
        if message.ts:
            if shown != message.shown:
                self.slack.call("chat.update", channel=message.channel, ts=message.ts, **content)
            return Outcome(Fate.SENT, channel=message.channel, ts=message.ts, shown=shown)
        if card.stale:
            return Outcome(Fate.UNWANTED)
        posted = self.slack.call(
            "chat.postMessage",
            channel=message.recipient,
            unfurl_links=False,
            unfurl_media=False,
            **content,
        )
        if message.is_alert and _reader(message):
            # An alert waits for no look-up. If its reader turns out to have left, it is passed on.
            self.directory.look_up_soon(message.recipient)
        return Outcome(Fate.SENT, channel=posted["channel"], ts=posted["ts"], shown=shown)

    def _file(self, message: Message) -> Outcome:
        self._require_active(message)
        with self.office.reading(_reader(message)) as act:
            file = self.routes.files[message.route](act, message.ref)
        channel = message.recipient
        if not audience.is_channel(channel):
            channel = self.slack.call("conversations.open", users=channel)["channel"]["id"]
        self.slack.upload(channel, file.name, file.data, escape(message.note), file.description)
        return Outcome(Fate.SENT)

    def _mail(self, message: Message) -> Outcome:
        with self.office.reading() as act:
            letter = self.routes.mailings[message.route](act, message.ref).compose()
        if letter is None:
            return Outcome(Fate.UNWANTED)
        send_mail(letter, self.settings, self.office.clock())
        return Outcome(Fate.SENT)

    def _letter(self, message: Message) -> Outcome:
        # A card is drawn again whenever its records change. Mail that has gone stays as it is.
        if not message.sent_at:
            if (letter := write_letter(self.office, self.routes, message)) is None:
                return Outcome(Fate.UNWANTED)
            send_mail(letter, self.settings, self.office.clock())
        return Outcome(Fate.SENT)

    def _page(self, message: Message) -> Outcome:
        with self.office.reading() as act:
            page, address = paging.text_of(act, message), act.person(message.recipient).email
        url = self.settings.pagers.get(message.recipient)
        if page and url:
            if not send_page(url, page):
                return Outcome(self._retry_a_while(message), "the service did not take it")
        elif page and address:
            send_mail(Letter(address, page.title, page.body), self.settings, self.office.clock())
        else:
            return Outcome(Fate.UNWANTED)
        return Outcome(Fate.SENT)

    def _retry_a_while(self, message: Message) -> Fate:
        in_time = self.office.clock() - message.queued_at < _TRIED_FOR[message.medium]
        return Fate.RETRY if in_time and message.urgency != Urgency.LIFE_SAFETY else Fate.FAILED

    def _require_active(self, message: Message) -> None:
        if not (person_id := _reader(message)):
            return
        person = self._person(person_id)
        old = _needs_looking_up(person, self.office.clock())
        if old and message.urgency != Urgency.LIFE_SAFETY:
            self.directory.look_up(person_id)
            person = self._person(person_id)
        if not person.active:
            raise SlackError(DEACTIVATED)

    def _person(self, person_id: str) -> Person:
        with self.office.reading() as act:
            return act.person(person_id)


def _needs_looking_up(person: Person, now: datetime) -> bool:
    return person.checked_at is None or abs(now - person.checked_at) > _DIRECTORY_KEEPS


def _reader(message: Message) -> str | None:
    return None if audience.is_channel(message.recipient) else message.recipient
