"""How a form's steps and its review look."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any
from zoneinfo import ZoneInfo

from bot.ui.cards import Button, Buttons, Card, Divider, Facts, Input, Note, Part, Row, Text
from bot.ui.router import FormFlow
from forms.engine.fields import Answers, Choice, Field, File, Here, Moment, Typed
from forms.engine.wording import shorten, show_moment
from storage.engine.drafts import Draft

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
    # Whether, in a rush, its result may come as a message: the last page, and not life safety.
    may_queue: bool = False


def step_page(
    flow: FormFlow,
    draft: Draft,
    here: Here,
    banner: str,
    resumed: bool,
    blanked: Sequence[Field[Any]] = (),
) -> FormPage:
    form, answers, number = flow.form, Answers(draft.answers), draft.step
    asked = form.asked(answers)
    order, step = list(asked), form.steps[number]
    later = [field for n in order if n > number for field in asked[n]]
    may_skip = form.review and later and all(f.optional or f in answers for f in later)
    place = f"Step {order.index(number) + 1} of {len(order)}: {step.title}"
    parts = [
        *flow.help_first(),
        *_top(draft, here, banner, resumed),
        *(Input(keep_question(f, f.show(answers[f], here)), draft.id) for f in blanked),
        Note(place) if len(order) > 1 else None,
        *flow.intro(step, form.kept(answers)),
        Text(step.intro),
        *(Input(f, draft.id) if f in blanked else _input(draft, f, here) for f in asked[number]),
        Buttons(
            Button("Back", BACK, draft.id) if number > order[0] else None,
            Button("Skip to review", JUMP, draft.id, len(form.steps)) if may_skip else None,
        ),
    ]
    last = "Review" if form.review else form.submit
    label = "Next" if number < order[-1] else last
    ends = number == order[-1] and not form.review
    has_file = any(isinstance(field, File) for field in asked[number])
    may_queue = ends and not has_file and not flow.help_first()
    return FormPage(Card(form.title, parts), label, draft.id, number, may_queue=may_queue)


def keep_question(field: Field[Any], shown: str = "") -> Choice:
    """For a prefilled field that came back empty."""
    options = {"clear": "Yes, leave it blank", "keep": f"No, keep “{shorten(shown, 60)}”"}
    return Choice(f"{field.key}.keep", f"Did you mean to clear “{field.label}”?", options=options)


def review_page(
    flow: FormFlow, draft: Draft, here: Here, banner: str, resumed: bool, warnings: list[str]
) -> FormPage:
    form = flow.form
    answers = form.kept(Answers(draft.answers))
    parts: list[Part | None] = [*_top(draft, here, banner, resumed)]
    parts += [Text(f"⚠️ {warning}") for warning in warnings]
    if warnings:
        parts.append(Note(f"Tap {form.submit} to go ahead anyway."))
    if preview := flow.preview(answers):
        uploads = (answers.get(field) for field in form.fields() if isinstance(field, File))
        parts += [*preview, *(Note(" ".join(u.columns)) for u in uploads if u), Divider()]
    for number, section in form.sections(answers, here).items():
        facts = [(label, shorten(value, _MOST_SHOWN_AT_REVIEW)) for label, value in section.facts]
        change = Button("Change", JUMP, draft.id, number)
        parts += [Row(section.heading, "" if facts else "Nothing entered", change), Facts(facts)]
    parts.append(Buttons(Button("Back", BACK, draft.id)) if form.steps else None)
    seen, may_queue = digest(draft, warnings), not flow.help_first()
    return FormPage(Card(form.title, parts), form.submit, draft.id, draft.step, seen, may_queue)


def digest(draft: Draft, warnings: list[str]) -> str:
    shown = repr((sorted(draft.answers.items()), warnings))
    return hashlib.sha256(shown.encode()).hexdigest()[:16]


def offering(page: FormPage, flow: FormFlow, draft: Draft, here: Here) -> FormPage:
    """A fresh page under the way back to an old draft."""
    saved = f"Saved {show_moment(draft.saved_at, here.zone)}"
    offer = Row("You have an unfinished draft", saved, Button("Continue", RESUME, draft.id))
    parts = list(page.card.parts)
    parts.insert(len(flow.help_first()), offer)
    return replace(page, card=Card(page.card.title, parts))


def _top(draft: Draft, here: Here, banner: str, resumed: bool) -> list[Part | None]:
    saved = f"Saved {show_moment(draft.saved_at, here.zone)}"
    return [
        Text(banner, strong=True),
        Row("Your draft", saved, Button("Start over", RESTART, draft.id)) if resumed else None,
    ]


def _input(draft: Draft, field: Field[Any], here: Here) -> Input:
    value = _value(draft, field, here)
    if isinstance(field, Moment):
        local = here.now.astimezone(ZoneInfo(here.zone))
        field = replace(field, hint=f"{field.hint} It's {local:%H%M %Z} now.".strip())
    return Input(field, draft.id, value)


def _value(draft: Draft, field: Field[Any], here: Here) -> Any:
    value = Answers(draft.answers).get(field)
    if isinstance(field, Typed):
        return draft.unread.get(field.key) if value is None else field.show(value, here)
    return value
