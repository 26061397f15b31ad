"""Slash commands and buttons. The act commits before the ack, and the view follows it."""

from dataclasses import dataclass, replace
from functools import partial

from bot.server.background import Background
from bot.server.logs import log, log_failure
from bot.slack.api import SlackError
from bot.slack.inputs import entered_in
from bot.slack.surfaces import Surfaces
from bot.slack.text import Json
from bot.slack.visit import RETURN, Place, Visit
from bot.ui import filling, form_pages
from bot.ui.cards import Go, Reply
from bot.ui.filling import FAILED, Filling
from bot.ui.form_pages import FormPage
from bot.ui.workflow import way_in
from forms.engine.errors import BadInput
from forms.engine.fields import printable
from storage.engine.drafts import DraftState
from workflows.engine.act import Act, Refused
from workflows.engine.refs import parts_of
from workflows.engine.routes import HomeRoute
from workflows.question.routes import QuestionRoute
from workflows.question.rules import words_of

FORM_BUTTONS = (form_pages.BACK, form_pages.JUMP, form_pages.RESTART, form_pages.RESUME)


@dataclass(frozen=True)
class Taps:
    surfaces: Surfaces
    background: Background

    def command(self, body: Json) -> None:
        said = " ".join(words_of(body.get("text", "")))
        item = next((each for each in self.surfaces.routes.menu_items if each.word == said), None)
        go = Go(item.route) if item else Go(QuestionRoute.TYPED, printable(body.get("text", "")))
        if item and item.switch:
            with self.surfaces.office.reading() as act:
                go = way_in(act, go)
        self._follow(body, body["user_id"], go if said else Go(HomeRoute.MENU))

    def button(self, body: Json) -> None:
        action = body["actions"][0]
        route = action["action_id"].partition("#")[0]
        self._follow(body, body["user"]["id"], Go(route, ref=action.get("value") or ""))

    def _follow(self, body: Json, person_id: str, go: Go) -> None:
        office, routes, view = self.surfaces.office, self.surfaces.routes, body.get("view") or {}
        visit = Visit(office, routes, person_id, Place.of(view))
        if go.route in routes.forms and office.database.is_crowded:
            # Opening a form stores nothing that was entered, so the ack need not wait its turn.
            self.background.run(
                "opening a form", lambda: self._show(body, visit, self._outcome(visit, go, view))
            )
            return
        shown: Reply | FormPage = None
        if go.route == RETURN:
            trail = visit.place.trail[: -1 if go.ref == "1" else None]
            visit = replace(visit, place=replace(visit.place, trail=trail))
        else:
            shown = self._outcome(visit, go, view)
        if shown is not None or view.get("type") == "modal":
            self.background.run("showing a view", partial(self._show, body, visit, shown))
        if visit.place.from_home and go.route in routes.taps:
            self.background.run("Home", partial(self.surfaces.publish_home, person_id))

    def _outcome(self, visit: Visit, go: Go, view: Json) -> Reply | FormPage:
        routes = visit.routes
        if not (go.route in routes.taps or go.route in routes.forms or go.route in FORM_BUTTONS):
            return go
        try:
            with visit.office.acting(visit.person_id) as act:
                return self._act(act, visit, go, view)
        except (Refused, BadInput) as refusal:
            return f"⚠️ {refusal}"
        except Exception as error:
            log_failure(f"button {go.route}", error)
            return f"⚠️ {FAILED}"

    def _act(self, act: Act, visit: Visit, go: Go, view: Json) -> Reply | FormPage:
        if go.route in FORM_BUTTONS:
            return self._move_in_form(act, visit, go, view)
        tap = visit.routes.taps.get(go.route)
        return visit.enter(act, tap(act, go.ref) if tap else go)

    def _move_in_form(self, act: Act, visit: Visit, go: Go, view: Json) -> Reply | FormPage:
        draft_id, step, *_ = [*parts_of(go.ref), "", ""]
        draft = filling.own_draft(act, draft_id)
        if earlier := filling.earlier_outcome(draft):
            return visit.enter(act, earlier.reply or "That form has been submitted.")
        if go.route == form_pages.RESTART:
            draft.state = DraftState.DISCARDED
            return filling.afresh(act, visit.routes, draft.route, draft.ref).page(0)
        form = Filling(act, visit.routes, draft)
        if go.route == form_pages.RESUME or draft.id != visit.place.draft_id:
            return form.resume()
        if go.route == form_pages.BACK:
            return form.back(visit.place.step, entered_in(view))
        return form.jump(visit.place.step, entered_in(view), int(step) if step.isdecimal() else 0)

    def _show(self, body: Json, visit: Visit, shown: Reply | FormPage) -> None:
        try:
            view = visit.view(shown)
        except Exception as error:
            log_failure("drawing a view", error)
            view = visit.told("⚠️ Something went wrong in mobdesk, and this could not be shown.")
        try:
            self.surfaces.show(body, view)
        except SlackError as error:
            log.warning("Could not show a view: %s", error.code)
            if isinstance(shown, FormPage):
                shown = Go(form_pages.RESUME, shown.draft_id)
            if isinstance(shown, Go):
                text = f"{shown.note} Slack could not open that for you just now.".strip()
                self.surfaces.tell(visit.person_id, text, shown)
            elif shown:
                self.surfaces.tell(visit.person_id, shown)
