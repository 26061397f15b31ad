"""Forms filled in to the end with a picked value that the list never offered."""

import pytest

from bot.ui import filling
from bot.ui.cards import Go, Input
from bot.ui.form_pages import FormPage
from forms.engine import fields
from forms.engine.errors import BadInput
from forms.engine.fields import Option, Pick, Picks
from storage.engine.drafts import Draft
from tests.access.table import ROWS
from tests.access.trying import ROUTES, outcome_of, ref_for, undone
from tests.access.world import PINE_DETAIL
from workflows.engine.act import Refused

NEVER_OFFERED = ["99999", "9" * 30, "-1", "abc"]
# What is typed where neither the prefill nor the first choice makes a form that can be submitted.
TYPED = {
    "fire.size-up": {"position": "44.5, -109.1", "name": "Cedar"},
    "flight.file": {"ete1": "1+00", "fuel": "3 h"},
    "request.start": {"position": "44.5, -109.1"},
    "request.correct": {"position": "44.5, -109.1"},
    "assignment.record": {"name": "Faller 1"},
    "negotiation.counter": {"add": "DIVS, A Newcomer"},
}
# It cannot be submitted without a file, so there is no good run to compare with.
NEEDS_A_FILE = {"assignment.load"}


def picks_of(world, row):
    with undone(world, row.allowed[0]) as act:
        form = ROUTES.forms[row.route](act, ref_for(row.arguments, world.ids)).form
        return [field.key for field in form.fields() if isinstance(field, Pick | Picks)]


def answer(form, part, altered):
    field, typed = part.field, TYPED.get(form.draft.route, {})
    if isinstance(field, Pick | Picks):
        offered = list(form.flow.choices(field, "", form.answers))
        first = part.value or offered[-1]
        option = Option(altered[field.key], "Altered") if field.key in altered else first
        return [option] if isinstance(field, Picks) else option
    if field.key in typed:
        return typed[field.key]
    if part.value is not None or field.optional:
        return filling.UNCHANGED
    if isinstance(field, fields.Choice | fields.Choices):
        option = Option(*next(iter(field.options.items())))
        return [option] if isinstance(field, fields.Choices) else option
    stock = {fields.Day: "today", fields.Moment: "now", fields.YesNo: Option("no", "No")}
    return stock.get(type(field), "1")


def fill_in(world, role, route, ref, altered):
    """Whether it went through, and all that the person was shown on the way."""
    with undone(world, role) as act:
        shown = []
        try:
            page = filling.start(act, ROUTES, route, ref)
            for _ in range(8):
                form = filling.Filling(act, ROUTES, act.get(Draft, page.draft_id))
                inputs = (part for part in page.card.parts if isinstance(part, Input))
                entered = {part.field.key: answer(form, part, altered) for part in inputs}
                page = form.submit(page.step, entered, page.seen)
                if not isinstance(page, FormPage):
                    break
                shown.append(outcome_of(page).text)
            if isinstance(page, filling.Submitted) and isinstance(go := page.reply, Go):
                shown.append(str((ROUTES.screens | ROUTES.forms)[go.route](act, go.ref)))
        except (Refused, BadInput) as refusal:
            page = refusal
        return isinstance(page, filling.Submitted), " ".join([*shown, str(page)])


@pytest.mark.parametrize(
    "row", [row for row in ROWS if row.route in ROUTES.forms and row.allowed], ids=str
)
def test_a_pick_that_names_nothing_is_refused(world, row):
    role = "coordinator" if "coordinator" in row.allowed else row.allowed[0]
    ref, picks = ref_for(row.arguments, world.ids), picks_of(world, row)
    if picks and row.route not in NEEDS_A_FILE:
        went, shown = fill_in(world, role, row.route, ref, {})
        assert went, shown[-500:]
    for key in picks:
        for value in NEVER_OFFERED:
            assert not fill_in(world, role, row.route, ref, {key: value})[0], (key, value)


@pytest.mark.parametrize(
    ("role", "route", "ref", "key", "record"),
    [
        ("named_guest", "assignment.record", "other", "incident", "fire"),
        ("named_guest", "clock.start", "unable-to-fill", "incident", "fire"),
        ("named_guest", "ics209.ask", "", "incident", "fire"),
        ("named_guest", "timeline.choose", "", "incident", "fire"),
        ("ic", "timeline.choose", "", "incident", "fire"),
        ("ic", "desk.filter", "", "incident", "fire"),
        ("chief", "assignment.release-several", "{fire}", "several", "assignment"),
        ("chief", "extension.choose", "", "who", "assignment"),
    ],
)
def test_a_pick_from_another_incident_is_refused(world, role, route, ref, key, record):
    ref = ref.format(**world.ids)
    assert fill_in(world, role, route, ref, {key: str(world.ids[record])})[0]
    went, shown = fill_in(world, role, route, ref, {key: str(world.pine[record])})
    assert not went
    assert PINE_DETAIL not in shown


@pytest.mark.parametrize("value", ["@coordinators", "@ic:x", "C00000001", "U1,U2"])
def test_a_picked_person_cannot_be_a_group_or_a_channel(value):
    here = fields.Here(None, "UTC")
    with pytest.raises(BadInput, match="Choose a person"):
        fields.User("who", "Who").read(value, here)
    with pytest.raises(BadInput, match="Choose a person"):
        fields.Users("who", "Who").read(["U00000001", value], here)
