"""Who is who in the workspace. Acts read our copy, so that none of them waits on Slack."""

import threading
import time
from collections.abc import Collection, Iterable
from concurrent.futures import Future, wait
from functools import cached_property, partial

from bot.server.background import Background
from bot.server.logs import log
from bot.slack.api import Slack, SlackError
from bot.slack.text import Json
from forms.engine.fields import printable
from storage.engine.people import Person, known_active
from workflows.engine import messages
from workflows.engine.act import Office
from workflows.engine.people import Account, remember

_MOST_SECONDS_OF_AN_ACK = 1.0
# Past this, strangers go on as guests until a look-up, so that threads stay free for acks.
_MOST_ACKS_WAITING = 16
# users.list allows 20 calls a minute.
_SECONDS_BETWEEN_PAGES = 3.0
_SECONDS_BETWEEN_READINGS = 3600


class Directory:
    def __init__(
        self, office: Office, slack: Slack, background: Background, admins: Collection[str]
    ) -> None:
        self._office, self._slack, self._background = office, slack, background
        self._admins = admins
        self._known: set[str] = set()
        self._meeting = threading.Semaphore(_MOST_ACKS_WAITING)
        self._put_off: set[str] = set()
        self._closed = threading.Event()
        self._next_reading = self._next_look_up = time.monotonic()

    @cached_property
    def _team_id(self) -> str:
        return str(self._slack.call("auth.test")["team_id"])

    def name_admins(self) -> None:
        """The configured admins count at once, even while Slack cannot be reached."""
        with self._office.acting() as act:
            for admin_id in self._admins:
                person = act.session.get(Person, admin_id) or Person(id=admin_id, name=admin_id)
                person.admin = True
                act.session.add(person)

    def read_all(self) -> bool:
        """Say whether it got to the end."""
        cursor, pause = "", 0.0
        while not self._closed.wait(pause):
            try:
                page = self._slack.call("users.list", limit=200, cursor=cursor or None)
                self.note(page["members"])
            except SlackError as error:
                log.warning("Could not read the directory: %s", error.code)
                if not (pause := error.retry_after):
                    return False
                continue
            if not (cursor := page.get("response_metadata", {}).get("next_cursor")):
                return True
            pause = _SECONDS_BETWEEN_PAGES
        return False

    def keep_fresh(self) -> None:
        """Read it all once an hour, and at every call until that has worked."""
        while self._put_off and time.monotonic() >= self._next_look_up:
            if self._closed.is_set():
                return
            self.look_up(self._put_off.pop())
        if time.monotonic() >= self._next_reading and self.read_all():
            self._next_reading = time.monotonic() + _SECONDS_BETWEEN_READINGS

    def close(self) -> None:
        self._closed.set()

    def meet(self, person_ids: Iterable[str]) -> None:
        """Look up strangers, and invitees who may have signed in. Wait briefly: an ack is due."""
        if not (strangers := set(person_ids) - self._known):
            return
        with self._office.reading() as act:
            self._known |= known_active(act.session, strangers)
        if not (strangers := strangers - self._known):
            return
        if not self._meeting.acquire(blocking=False):
            self._put_off |= strangers
            return
        try:
            wait(list(map(self.look_up_soon, strangers)), _MOST_SECONDS_OF_AN_ACK)
        finally:
            self._meeting.release()

    def look_up_soon(self, person_id: str) -> Future[None]:
        return self._background.run("looking up a person", partial(self.look_up, person_id))

    def look_up(self, person_id: str) -> None:
        if time.monotonic() < self._next_look_up:
            return
        try:
            self.note([self._slack.call("users.info", user=person_id)["user"]])
        except SlackError as error:
            log.warning("Could not look up %s: %s", person_id, error.code)
            if error.retry_after:
                self._next_look_up = time.monotonic() + error.retry_after

    def note(self, users: Iterable[Json]) -> None:
        accounts = [self._account(user) for user in users]
        with self._office.acting() as act:
            act.read_people(account.id for account in accounts)
            for account in accounts:
                remember(act, account)
            messages.hand_over_unaddressed(act)

    def _account(self, user: Json) -> Account:
        profile = user.get("profile") or {}
        name = user.get("real_name") or profile.get("real_name") or user.get("name") or user["id"]
        # On Enterprise Grid a member's own team may be another workspace of the organization.
        teams = {user.get("team_id"), *(user.get("enterprise_user") or {}).get("teams", [])}
        flagged = any(user.get(f) for f in ("is_restricted", "is_ultra_restricted", "is_stranger"))
        outsider = flagged or self._team_id not in teams
        # An invitee has never signed in, and a stranger shares no channel with us.
        absent = any(user.get(f) for f in ("deleted", "is_bot", "is_invited_user", "is_stranger"))
        return Account(
            id=user["id"],
            name=printable(name),
            zone=user.get("tz"),
            active=not absent and user["id"] != "USLACKBOT",
            outsider=outsider,
            admin=user["id"] in self._admins or (bool(user.get("is_admin")) and not outsider),
            email=printable(profile.get("email") or "") or None,
        )
