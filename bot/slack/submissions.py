"""What Slack sends from inside a form: submissions, searches in a list, and closing it."""

import json
import threading
import uuid
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice

from bot.server.background import Background
from bot.server.logs import log, log_failure
from bot.slack import blocks, inputs
from bot.slack.api import SlackError
from bot.slack.rush import Rush
from bot.slack.surfaces import Surfaces
from bot.slack.text import Json
from bot.slack.visit import Place, Visit
from bot.ui import filling
from bot.ui.cards import Button, Buttons, Card, Go, Reply, Text
from bot.ui.filling import FAILED, FieldErrors, FileToRead, Filling, Submitted
from bot.ui.form_pages import RESUME, FormPage
from bot.ui.pickers import MOST_CHOICES
from bot.ui.router import Attachment
from forms.engine.errors import BadInput
from forms.engine.fields import Choice, Choices, Uploaded, printable
from forms.tables.isolation import isolating
from storage.engine.drafts import DraftState, save_upload
from workflows.engine.act import Act, Refused

# In Socket Mode, Slack drops an ack of 20,480 bytes without a word.
_MOST_ACK_BYTES = 20_000
_QUEUED = "Received. mobdesk is busy, and will message you the result."
# Checking a file's rows keeps a connection for seconds, and on PostgreSQL there are only 20.
_reading_turns = threading.Semaphore(4)


@dataclass(frozen=True)
class Submissions:
    surfaces: Surfaces
    background: Background
    rush: Rush

    def submit(self, body: Json) -> Json:
        """The ack's content. By the time it is sent, what was submitted has committed."""
        visit = self._visit(body)
        try:
            if visit.place.may_queue and self.rush.is_on():
                self.rush.store(visit.person_id, body["view"])
                return _update(visit.told(_QUEUED))
            return self._small_enough(visit, self._submit(visit, body["view"]))
        except (Refused, BadInput) as refusal:
            return _update(visit.told(f"⚠️ {refusal}"))
        except Exception as error:
            log_failure("a form step", error)
            # An error beside a field leaves the page open, with all that was typed on it.
            if shown := [b["block_id"] for b in body["view"]["blocks"] if b["type"] == "input"]:
                return {"response_action": "errors", "errors": {shown[0]: FAILED}}
            return _update(visit.told(f"⚠️ {FAILED}"))

    def closed(self, body: Json) -> None:
        visit = self._visit(body)
        with suppress(Refused), visit.office.acting(visit.person_id) as act:
            draft = filling.own_draft(act, visit.place.draft_id)
            if draft.state in (DraftState.OPENED, DraftState.SAVED):
                form = Filling(act, visit.routes, draft)
                form.keep(visit.place.step, inputs.entered_in(body["view"]))
        self._refresh_home(visit)

    def search(self, body: Json) -> list[Json]:
        visit, search = self._visit(body), printable(body.get("value") or "").strip()
        with suppress(Refused, StopIteration), visit.office.reading(visit.person_id) as act:
            form = self._filling(act, visit)
            key = inputs.key_of(body["block_id"])
            field = next(field for field in form.form.fields() if field.key == key)
            if isinstance(field, Choice | Choices):
                found = [
                    each for each in field.options.items() if search.lower() in each[1].lower()
                ]
            else:
                matches = form.flow.choices(field, search, form.form.kept(form.answers))
                found = list(islice(matches, MOST_CHOICES))
            offered = inputs.options(found[:MOST_CHOICES])
            while len(json.dumps(offered)) > _MOST_ACK_BYTES:
                offered.pop()
            return offered
        return []

    def _submit(self, visit: Visit, view: Json) -> Json:
        place = visit.place
        with visit.office.acting(visit.person_id) as act:
            draft = filling.own_draft(act, place.draft_id)
            result = filling.earlier_outcome(draft) or Filling(act, visit.routes, draft).submit(
                place.step, inputs.entered_in(view), place.seen
            )
            shown = self._next(act, visit, result) if isinstance(result, Submitted) else result
        if isinstance(shown, FieldErrors):
            errors = {f"{key}@{draft.id}": text[:2000] for key, text in shown.by_key.items()}
            return {"response_action": "errors", "errors": errors}
        if isinstance(shown, FileToRead):
            return _update(self._start_reading(visit, shown))
        if isinstance(result, Submitted):
            self._refresh_home(visit)
            try:
                return _update(visit.view(shown))
            except Exception as error:
                log_failure("drawing a view", error)
                return _update(visit.told("That is saved, but the result could not be shown."))
        return _update(visit.view(shown))

    def _small_enough(self, visit: Visit, ack: Json) -> Json:
        """A large view follows the ack, through the API."""
        if "view" not in ack or len(json.dumps(ack)) <= _MOST_ACK_BYTES:
            return ack
        waiting = _waiting(visit, "One moment", "Loading the next page.")
        show = partial(self._replace, visit, waiting, ack["view"], "Your answers are saved.")
        self.background.run("showing a view", show)
        return _update(waiting)

    def _next(self, act: Act, visit: Visit, result: Submitted) -> Reply | FormPage:
        """A form that refuses to open must not undo the one just submitted."""
        try:
            return visit.enter(act, result.reply)
        except Refused as refusal:
            return f"That is saved. {refusal}"

    def _start_reading(self, visit: Visit, wanted: FileToRead) -> Json:
        text = f"Reading {wanted.file.name}. Nothing changes until you have seen the result."
        waiting = _waiting(visit, "Reading the file", text)
        self.background.run("reading a file", partial(self._read, visit, wanted, waiting))
        return waiting

    def _read(self, visit: Visit, wanted: FileToRead, waiting: Json) -> None:
        step, trouble = visit.place.step, ""
        try:
            shown = self._attach(visit, wanted)
        except Exception as error:
            if not isinstance(error, Refused | BadInput):
                log_failure("reading a file", error)
            trouble = f"⚠️ {error if isinstance(error, Refused | BadInput) else FAILED}"
            with visit.office.acting(visit.person_id) as act:
                shown = self._filling(act, visit).page(step, trouble)
        done = trouble or f"{wanted.file.name} has been read."
        self._replace(visit, waiting, visit.view(shown), done)

    def _replace(self, visit: Visit, waiting: Json, view: Json, or_tell: str) -> None:
        try:
            self.surfaces.replace_waiting(waiting["external_id"], view)
        except SlackError as error:
            log.warning("Could not show a view: %s", error.code)
            self.surfaces.tell(visit.person_id, or_tell, Go(RESUME, visit.place.draft_id))

    def _attach(self, visit: Visit, wanted: FileToRead) -> Reply | FormPage:
        file = Attachment(wanted.file.name, self.surfaces.slack.download(wanted.file))
        with _reading_turns, visit.office.reading(visit.person_id) as act:
            form = self._filling(act, visit)
            # Rolling back gives up the connection, and the flow's next query takes a new one.
            with isolating(before_reading=act.session.rollback):
                reading = form.flow.read(file, form.form.kept(form.answers))
        upload_id = save_upload(visit.office.database, reading.rows, visit.office.clock())
        upload = Uploaded(upload_id, file.name, reading.summary, list(reading.columns))
        with visit.office.acting(visit.person_id) as act:
            draft = filling.own_draft(act, visit.place.draft_id)
            result = filling.earlier_outcome(draft) or Filling(act, visit.routes, draft).attach(
                visit.place.step, wanted.field, upload
            )
            return self._next(act, visit, result) if isinstance(result, Submitted) else result

    def _visit(self, body: Json) -> Visit:
        office, routes = self.surfaces.office, self.surfaces.routes
        return Visit(office, routes, body["user"]["id"], Place.of(body.get("view") or {}))

    def _filling(self, act: Act, visit: Visit) -> Filling:
        return Filling(act, visit.routes, filling.own_draft(act, visit.place.draft_id))

    def _refresh_home(self, visit: Visit) -> None:
        if visit.place.from_home:
            self.background.run("Home", partial(self.surfaces.publish_home, visit.person_id))


def _waiting(visit: Visit, title: str, text: str) -> Json:
    card = Card(title, [Text(text), Buttons(Button("Check again", RESUME, visit.place.draft_id))])
    return blocks.modal(card, external_id=uuid.uuid4().hex, private_metadata=visit.place.metadata())


def _update(view: Json) -> Json:
    return {"response_action": "update", "view": view}
