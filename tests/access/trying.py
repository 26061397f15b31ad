"""Using a route as one role, in an act that is then undone."""

import io
import sys
import zipfile
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cache

import pytest

from bot.slack.taps import FORM_BUTTONS
from bot.slack.visit import RETURN
from bot.ui import filling
from bot.ui.cards import Button, Buttons, Card, Go, Row
from bot.ui.form_pages import FormPage
from bot.ui.router import Attachment
from bot.wiring import PRODUCT
from forms.documents.pdf import render
from forms.documents.timeline import Picture
from forms.engine.errors import BadInput
from workflows.engine.act import Refused
from workflows.engine.refs import ref_of

ROUTES = PRODUCT.routes
# The engine's own buttons exist only in the listeners, so they are tried over the wire.
ENGINE = {*FORM_BUTTONS, RETURN}


@dataclass(frozen=True)
class Outcome:
    refusal: str = ""
    text: str = ""
    # Where it offers to go next, as (route, ref).
    ways: list = field(default_factory=list)


def ref_for(arguments, ids):
    return ref_of(*(ids[each[1:]] if each.startswith("$") else each for each in arguments))


@contextmanager
def undone(world, role):
    with world.office.acting(role and world.people[role].id) as act:
        try:
            yield act
        finally:
            act.session.rollback()


@cache
def attempt(world, role, route, ref):
    """With no role, as mobdesk writes for a channel. A fault is raised."""
    with undone(world, role) as act:
        try:
            return outcome_of(_use(act, route, ref))
        except (Refused, BadInput) as refusal:
            return Outcome(refusal=str(refusal))


def _use(act, route, ref):
    if route in ROUTES.forms:
        return filling.start(act, ROUTES, route, ref)
    if route in ROUTES.taps:
        return ROUTES.taps[route](act, ref)
    driver = act.session.connection().connection.driver_connection
    changes = driver.total_changes
    with _pdfs_as_text() if route in ROUTES.files else nullcontext():
        shown = (ROUTES.screens | ROUTES.files)[route](act, ref)
    act.session.flush()
    assert driver.total_changes == changes, f"Looking at {route} changed a record"
    return shown


@contextmanager
def _pdfs_as_text():
    """All that a PDF would say can then be searched. Nothing is typeset or painted."""
    flows = [module for name, module in list(sys.modules.items()) if name.startswith("bot.flows")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Picture, "png", b"")
        for module in flows:
            if getattr(module, "render", None) is render:
                patch.setattr(module, "render", lambda document: repr(document).encode())
        yield


def outcome_of(shown):
    match shown:
        case FormPage():
            return outcome_of(shown.card)
        case Card():
            parts = [part for part in shown.parts if part]
            words = (str(vars(part)) for part in parts if not isinstance(part, Buttons))
            ways = [(button.route, button.ref) for button in _buttons(parts)]
            return Outcome(text=" ".join([shown.title, *words]), ways=ways)
        case Go():
            return Outcome(text=shown.note, ways=[(shown.route, shown.ref)])
        case Attachment():
            return Outcome(text=f"{shown.description} {_text_of(shown.data)}")
    return Outcome(text=shown or "")


def _buttons(parts):
    for part in parts:
        if isinstance(part, Buttons):
            yield from part.buttons
        elif isinstance(part, Row) and isinstance(part.button, Button):
            yield part.button


def _text_of(data):
    if not data.startswith(b"PK"):
        return data.decode(errors="ignore")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return " ".join(_text_of(archive.read(name)) for name in archive.namelist())
