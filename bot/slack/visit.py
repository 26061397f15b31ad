"""One person's way through our modal: where they are, how they got there, and the next view."""

import json
from dataclasses import dataclass, field, replace

from bot.slack import blocks
from bot.slack.text import Json, plain
from bot.ui import filling
from bot.ui.cards import Button, Buttons, Card, Go, Reply, Text
from bot.ui.form_pages import FormPage
from bot.ui.router import Router
from workflows.engine.act import Act, Office, Refused
from workflows.engine.refs import parts_of
from workflows.engine.routes import HistoryRoute

FORM = "form"
RETURN = "screen.back"
_LONGEST_TRAIL = 5
_LONGEST_REF_IN_A_TRAIL = 400


@dataclass(frozen=True)
class Place:
    """All that a view's metadata holds. Answers are in the draft, and access is checked anew."""

    # The screens passed, as [route, ref], for Back.
    trail: list[list[str]] = field(default_factory=list)
    from_home: bool = False
    draft_id: int = 0
    step: int = 0
    seen: str = ""
    may_queue: bool = False

    @classmethod
    def of(cls, view: Json) -> "Place":
        try:
            place = cls(**json.loads(view.get("private_metadata") or "{}"))
        except (ValueError, TypeError):
            place = cls()
        return replace(place, from_home=True) if view.get("type") == "home" else place

    def at(self, route: str, ref: str) -> "Place":
        """Another page of a screen already passed takes its place in the trail."""
        passed = next((n for n, (name, _) in enumerate(self.trail) if name == route), None)
        here = [[route, ref]] if len(ref) <= _LONGEST_REF_IN_A_TRAIL else []
        return Place([*self.trail[:passed], *here][-_LONGEST_TRAIL:], self.from_home)

    def metadata(self) -> str:
        return json.dumps(vars(self), ensure_ascii=False)


@dataclass(frozen=True)
class Visit:
    office: Office
    routes: Router
    person_id: str
    place: Place

    def enter(self, act: Act, reply: Reply) -> Reply | FormPage:
        """Opening a form makes a draft, so it belongs to the act. Screens are drawn afterwards."""
        if isinstance(reply, Go) and reply.route in self.routes.forms:
            return filling.start(act, self.routes, reply.route, reply.ref, reply.note)
        return reply

    def view(self, shown: Reply | FormPage) -> Json:
        if isinstance(shown, FormPage):
            return self._form(shown)
        if isinstance(shown, Go):
            return self._screen(shown)
        if self.place.trail:
            route, ref = self.place.trail[-1]
            return self._screen(Go(route, ref=ref, note=shown or ""))
        return self.told(shown or "Done.")

    def told(self, text: str, onward: Button | None = None) -> Json:
        place = Place(self.place.trail, self.place.from_home)
        back = Button("Back", RETURN, 0) if place.trail else None
        card = Card("mobdesk", [Text(text), Buttons(onward, back)])
        return blocks.modal(card, private_metadata=place.metadata())

    def _screen(self, go: Go) -> Json:
        try:
            if go.route not in self.routes.screens:
                raise Refused("That button does not lead anywhere. Start from /mobdesk.")
            with self.office.reading(self.person_id) as act:
                card = self.routes.screens[go.route](act, go.ref)
        except Refused as refusal:
            return self.told(f"{go.note}\n{refusal}".strip())
        place = self.place.at(go.route, go.ref)
        has_history = go.ref and go.route in dict(self.routes.records)
        back = Buttons(
            Button("Back", RETURN, 1) if len(place.trail) > 1 else None,
            Button("History", HistoryRoute.SHOW, go.route, parts_of(go.ref)[0])
            if has_history
            else None,
        )
        card = replace(card, parts=[Text(go.note, strong=True), *card.parts, back])
        return blocks.modal(card, private_metadata=place.metadata())

    def _form(self, page: FormPage) -> Json:
        place = replace(
            self.place,
            draft_id=page.draft_id,
            step=page.step,
            seen=page.seen,
            may_queue=page.may_queue,
        )
        return blocks.modal(
            page.card,
            callback_id=FORM,
            submit=plain(page.submit, 24),
            notify_on_close=True,
            private_metadata=place.metadata(),
        )
