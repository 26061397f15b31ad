"""How a form's steps and its review look."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bot.ui.cards import Button, Buttons, Card, Divider, Facts, Input, Note, Part, Row, Text
from forms.engine.fields import Field, Here, Typed
from forms.engine.wording import shorten, show_moment
from storage.engine.drafts import Draft

if TYPE_CHECKING:
    from bot.ui.filling import Filling

BACK, JUMP, RESTART, RESUME = "form.back", "form.jump", "form.restart", "form.resume"
_MOST_SHOWN_AT_REVIEW = 600


@dataclass(frozen=True)
class FormPage:
    card: Card
    submit: str
    draft_id: int
    step: int
    # A digest of the answers and warnings under review. Submitting binds to it.
    seen: str = ""


def step_page(filling: "Filling", number: int, banner: str, resumed: bool) -> FormPage:
    form, answers, here = filling.form, filling.answers, filling.here()
    asked = form.asked(answers)
    order, step = list(asked), form.steps[number]
    later = [field for n in order if n > number for field in asked[n]]
    may_skip = form.review and later and all(f.optional or f in answers for f in later)
    place = f"Step {order.index(number) + 1} of {len(order)}: {step.title}"
    parts = [
        *_top(filling, here, banner, resumed),
        Note(place) if len(order) > 1 else None,
        *filling.flow.intro(step, form.kept(answers)),
        Text(step.intro),
        *(Input(field, filling.draft.id, _value(filling, field, here)) for field in asked[number]),
        Buttons(
            Button("Back", BACK, filling.draft.id) if number > order[0] else None,
            Button("Skip to review", JUMP, filling.draft.id, filling.review) if may_skip else None,
        ),
    ]
    last = "Review" if form.review else form.submit
    label = "Next" if number < order[-1] else last
    return FormPage(Card(form.title, parts), label, filling.draft.id, number)


def review_page(
    filling: "Filling", warnings: list[str], seen: str, banner: str, resumed: bool
) -> FormPage:
    form, here, draft_id = filling.form, filling.here(), filling.draft.id
    answers = form.kept(filling.answers)
    parts: list[Part | None] = [*_top(filling, here, banner, resumed)]
    parts += [Text(f"⚠️ {warning}") for warning in warnings]
    if warnings:
        parts.append(Note(f"Pressing {form.submit} acknowledges the warnings above."))
    if preview := filling.flow.preview(answers):
        parts += [*preview, Divider()]
    for number, section in form.sections(answers, here).items():
        facts = [(label, shorten(value, _MOST_SHOWN_AT_REVIEW)) for label, value in section.facts]
        change = Button("Change", JUMP, draft_id, number)
        parts += [Row(section.heading, "" if facts else "Nothing entered", change), Facts(facts)]
    parts.append(Buttons(Button("Back", BACK, draft_id)) if form.steps else None)
    return FormPage(Card(form.title, parts), form.submit, draft_id, filling.review, seen)


def offering(page: FormPage, draft: Draft, here: Here) -> FormPage:
    """A fresh page under the way back to an old draft."""
    saved = f"Saved {show_moment(draft.saved_at, here.zone)}"
    offer = Row("Your earlier draft", saved, Button("Continue", RESUME, draft.id))
    return replace(page, card=Card(page.card.title, [offer, *page.card.parts]))


def _top(filling: "Filling", here: Here, banner: str, resumed: bool) -> list[Part | None]:
    draft = filling.draft
    saved = f"Saved {show_moment(draft.saved_at, here.zone)}"
    return [
        Text(banner, strong=True),
        Row("Your draft", saved, Button("Start over", RESTART, draft.id)) if resumed else None,
    ]


def _value(filling: "Filling", field: Field[Any], here: Here) -> Any:
    value = filling.answers.get(field)
    if isinstance(field, Typed):
        return filling.draft.unread.get(field.key) if value is None else field.show(value, here)
    return value
