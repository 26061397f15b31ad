"""When acts queue up, a form's last page is stored and acked at once, and applied right after."""

import threading
import time

from bot.server.logs import log_failure
from bot.slack import inputs
from bot.slack.text import Json
from bot.slack.visit import Place
from bot.ui import filling
from bot.ui.cards import Go
from bot.ui.filling import FAILED, Filling, Submitted
from bot.ui.form_pages import RESUME
from bot.ui.router import Router
from forms.engine.errors import BadInput
from storage.engine.drafts import QueuedSubmission, next_submission, queue_submissions
from storage.engine.outbox import Urgency
from workflows.engine import messages
from workflows.engine.act import Act, Office, Refused
from workflows.engine.routes import MessageRoute

# Storing empties the queue of acts, so a rush would otherwise seem over as soon as it began.
_SECONDS_OF_A_RUSH = 3.0
_SECONDS_TO_GIVE_WAY = 1.0


class Rush:
    def __init__(self, office: Office, routes: Router, stopping: threading.Event) -> None:
        self._office, self._routes, self._stopping = office, routes, stopping
        self._ends = 0.0
        self._unsaved: dict[object, Json] = {}
        self._saving = threading.Lock()

    def is_on(self) -> bool:
        if self._office.database.is_crowded:
            self._ends = time.monotonic() + _SECONDS_OF_A_RUSH
        return time.monotonic() < self._ends

    def store(self, person_id: str, view: Json) -> None:
        """Durable on return. Whichever thread comes first commits for all that are waiting."""
        mine = object()
        self._unsaved[mine] = {"person_id": person_id, "view": view, "at": self._office.clock()}
        with self._saving:
            try:
                if mine in self._unsaved:
                    self._save_all()
            finally:
                self._unsaved.pop(mine, None)

    def _save_all(self) -> None:
        with self._office.database.writing() as session:
            batch = self._unsaved.copy()
            queue_submissions(session, list(batch.values()))
        for key in batch:
            del self._unsaved[key]

    def apply_stored(self) -> bool:
        """Say whether there were any. Each commits with its removal, so it is applied once."""
        with self._office.reading() as act:
            if next_submission(act.session) is None:
                return False
        # Acks come first, but a rush that goes on must not stop the work altogether.
        while not self._stopping.wait(_SECONDS_TO_GIVE_WAY if self._unsaved else 0):
            with self._office.acting() as act:
                if (queued := next_submission(act.session)) is None:
                    break
                act.session.delete(queued)
                if told := self._apply(act, queued):
                    way = (MessageRoute.MISSED, told.route, told.ref, told.note)
                    messages.send(act, queued.person_id, *way, urgency=Urgency.PROMPT)
        return True

    def _apply(self, act: Act, queued: QueuedSubmission) -> Go | None:
        """What to tell the person. Nothing, for the second of a double submit."""
        theirs, place = act.on_behalf_of(queued.person_id), Place.of(queued.view)
        # "Today" is the day they pressed the button, even if a restart has come between.
        theirs.now = theirs.meant_for = queued.at
        trouble = "It needs another look."
        try:
            with act.session.begin_nested():
                draft = filling.own_draft(theirs, place.draft_id)
                if filling.earlier_outcome(draft):
                    return None
                form = Filling(theirs, self._routes, draft)
                result = form.submit(place.step, inputs.entered_in(queued.view), place.seen)
            if isinstance(result, Submitted):
                reply = result.reply
                go = reply if isinstance(reply, Go) else Go("", note=reply or "")
                return Go(go.route, ref=go.ref, note=f"{draft.title}: {go.note or 'Done.'}")
            if isinstance(result, filling.FieldErrors):
                trouble = " ".join(result.by_key.values())
        except (Refused, BadInput) as refusal:
            trouble = str(refusal)
        except Exception as error:
            log_failure("a stored submission", error)
            trouble = FAILED
        return Go(RESUME, place.draft_id, note=f"⚠️ Your form was not submitted. {trouble}")
