"""Putting views on a person's screen, and telling them when Slack will not take one."""

import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.flows.engine.home import welcomed
from bot.server.logs import log, log_failure
from bot.slack import blocks
from bot.slack.api import Slack, SlackError
from bot.slack.text import Json
from bot.ui.cards import Go, Note, Part
from bot.ui.router import Router
from storage.engine.outbox import Urgency
from workflows.engine import messages
from workflows.engine.access import DEACTIVATED
from workflows.engine.act import Office
from workflows.engine.routes import MessageRoute

_WAITS_FOR_AN_ACK_TO_LAND = (0.05, 0.2, 0.5, 1.0, 2.0)


@dataclass(frozen=True)
class Surfaces:
    office: Office
    routes: Router
    slack: Slack
    # Whose Home met a rate limit, and when it may be published.
    _homes_owed: dict[str, datetime] = field(default_factory=dict)

    def show(self, body: Json, view: Json) -> None:
        """In the modal that the person is in, or else in a new one."""
        current = body.get("view") or {}
        if current.get("type") != "modal":
            self.slack.call("views.open", trigger_id=body["trigger_id"], view=view)
            return
        try:
            self.slack.call("views.update", view_id=current["id"], hash=current["hash"], view=view)
        except SlackError as error:
            # They tapped twice, or have closed it.
            if error.code not in ("hash_conflict", "not_found"):
                raise

    def replace_waiting(self, external_id: str, view: Json) -> None:
        """Replace a view that went out inside an ack, which Slack may not have put up yet."""
        for wait in _WAITS_FOR_AN_ACK_TO_LAND:
            try:
                self.slack.call("views.update", external_id=external_id, view=view)
            except SlackError as error:
                if error.code != "not_found":
                    raise
                time.sleep(wait)
            else:
                return
        raise SlackError("not_found")

    def tell(self, person_id: str, text: str, again: Go | None = None) -> None:
        """By direct message, through the outbox, with a button that leads on."""
        way = (again.route, again.ref) if again else ("", "")
        with self.office.acting() as act:
            messages.send(act, person_id, MessageRoute.MISSED, *way, text, urgency=Urgency.PROMPT)

    def home_view(self, person_id: str) -> Json:
        parts: list[Part | None] = []
        with self.office.reading(person_id) as act:
            if not act.actor.active:
                return blocks.home([Note(DEACTIVATED)])
            for _, section in self.routes.home_sections:
                try:
                    parts += section(act)
                except Exception as error:
                    log_failure("a section of Home", error)
                    parts.append(Note("⚠️ Part of this page could not be shown."))
            return blocks.home(welcomed(act, parts))

    def publish_home(self, person_id: str) -> None:
        try:
            self.slack.call("views.publish", user_id=person_id, view=self.home_view(person_id))
        except SlackError as error:
            log.warning("Could not publish Home: %s", error.code)
            if error.retry_after:
                wait = timedelta(seconds=error.retry_after)
                self._homes_owed[person_id] = self.office.clock() + wait

    def publish_owed_homes(self) -> None:
        for person_id, due in self._homes_owed.copy().items():
            if due <= self.office.clock():
                self._homes_owed.pop(person_id, None)
                self.publish_home(person_id)
