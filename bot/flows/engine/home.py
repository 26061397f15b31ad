"""The menu, and the parts of Home that belong to no workflow."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Divider,
    Heading,
    Note,
    Part,
    Row,
    Text,
    or_else,
    pager,
)
from bot.ui.form_pages import RESUME
from bot.ui.router import MenuItem, Router
from bot.ui.workflow import product_of, routes_of
from forms.engine.wording import show_moment
from storage.engine.base import page_of
from storage.engine.drafts import Draft, DraftState, saved_drafts
from storage.engine.incident import Role, incidents_of
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.routes import DraftRoute, HomeRoute
from workflows.engine.switches import is_on
from workflows.settings.routes import SettingsRoute
from workflows.settings.table import WORKFLOWS

router = Router()
router.menu("Help", HomeRoute.HELP, word="help", order=999, shown=lambda _: True)
_DRAFTS_ON_HOME = 3
_MOST_ON_THE_MENU = 5
_MOST_ON_A_NEW_HOME = 6


class Audience(NamedTuple):
    welcome: str
    # What they start most often, by word. Everything else is under More.
    words: Sequence[str]


_COORDINATOR = Audience(
    "Welcome. Here's your center's board.",
    ("fire", "order", "209", "incident", "request", "status", "clock"),
)
_INCIDENT_STAFF = Audience(
    "Welcome. Here's what's due on your fire.",
    ("209", "assignment", "extend", "request", "status", "incident"),
)
_ANYONE = Audience(
    "Welcome. Your deadlines show up here.",
    ("assignment", "fatigue", "status", "extend", "request"),
)


def _audience(act: Act) -> Audience:
    if access.is_coordinator(act):
        return _COORDINATOR
    leads = (Role.IC, Role.SECTION_CHIEF, Role.FILER, Role.AGENCY_ADMINISTRATOR)
    incidents = incidents_of(act.session, act.actor_id)
    leading = any(access.holds(act, each.id, *leads) for each in incidents)
    return _INCIDENT_STAFF if leading else _ANYONE


def _offered(act: Act) -> list[MenuItem]:
    return [item for item in routes_of(act).menu_items if item.shown(act)]


def _button(item: MenuItem) -> Button:
    # The first is the entrapment report, which must stand out.
    return Button(item.label, item.route, danger=item.order == 0)


def _commonest(act: Act, most: int) -> list[Button]:
    by_word = {item.word: item for item in routes_of(act).menu_items}
    words = (*(["settings"] if access.is_admin(act) else []), *_audience(act).words)
    items = (by_word[word] for word in words if word in by_word)
    return [_button(item) for item in islice((each for each in items if each.shown(act)), most)]


def menu_buttons(act: Act) -> Buttons:
    entrapment = _button(routes_of(act).menu_items[0])
    return Buttons(entrapment, *_commonest(act, _MOST_ON_THE_MENU), Button("More", HomeRoute.MORE))


@router.screen(HomeRoute.MENU)
def menu(act: Act) -> Card:
    ask = Note("Or send me a question, such as “when is my last day?”")
    return Card("mobdesk", [Text("What do you need to do?"), menu_buttons(act), ask])


@router.screen(HomeRoute.MORE)
def more(act: Act) -> Card:
    on_the_menu = {button.route for button in menu_buttons(act).buttons}
    return Card(
        "More", [Buttons(*(_button(i) for i in _offered(act) if i.route not in on_the_menu))]
    )


@router.screen(HomeRoute.HELP)
def help_screen(act: Act) -> Card:
    return Card(
        "Help",
        [
            Text(
                "mobdesk keeps your deadlines and reminds you. Send it a question, such as “when "
                "is my last day?”, or type /mobdesk for the menu. In an emergency, use the radio "
                "or call 911."
            ),
            Buttons(Button("Open the menu", HomeRoute.MENU)),
            Text("Shortcuts", strong=True),
            Text("\n".join(f"/mobdesk {item.word}: {item.label}" for item in _offered(act))),
            Note(
                "Forms save at every step. Unfinished ones are under Drafts, on Home. mobdesk has "
                "no link to IROC or SIT-209, its PDFs are not the official forms, and no agency "
                "endorses it."
            ),
        ],
    )


@router.screen(HomeRoute.SWITCHED_OFF)
def switched_off(act: Act, switch: str) -> Card:
    label = product_of(act).switches.get(switch)
    if label is None or is_on(act, switch):
        return menu(act)
    text = f"“{label}” is switched off at this center."
    if access.is_admin(act):
        switch_on = Button("Choose workflows", SettingsRoute.CHANGE, WORKFLOWS, primary=True)
        return Card("Switched off", [Text(text), Buttons(switch_on)])
    ask = Text(f"{text} Ask an admin to switch it on.")
    return Card("Switched off", [ask, Buttons(Button("Open the menu", HomeRoute.MENU))])


@router.home(0)
def always_at_hand(act: Act) -> list[Part]:
    return [Buttons(_button(routes_of(act).menu_items[0]), Button("Menu", HomeRoute.MENU))]


def welcomed(act: Act, parts: Sequence[Part | None]) -> list[Part | None]:
    """A Home with little on it gains a welcome, and the reader's commonest jobs while they fit."""
    shown = [button.route for part in parts for button in _buttons_in(part)]
    room = _MOST_ON_A_NEW_HOME - len(shown)
    if room < 0:
        return list(parts)
    jobs = [each for each in _commonest(act, _MOST_ON_THE_MENU) if each.route not in shown]
    more = [Divider(), Buttons(*jobs[:room])] if jobs[:room] else []
    return [Text(_audience(act).welcome), *parts, *more]


def _buttons_in(part: Part | None) -> list[Button]:
    if isinstance(part, Row) and part.button:
        return [part.button]
    return part.buttons if isinstance(part, Buttons) else []


@router.home(80)
def drafts_on_home(act: Act) -> list[Part]:
    page = page_of(act.session, saved_drafts(act.actor_id), size=_DRAFTS_ON_HOME)
    if not page.rows:
        return []
    more = Buttons(Button("All drafts", DraftRoute.LIST) if page.more else None)
    return [Heading("Drafts"), *(part for row in page.rows for part in _draft(act, row)), more]


@router.screen(DraftRoute.LIST)
def drafts(act: Act, number: int = 0) -> Card:
    page = page_of(act.session, saved_drafts(act.actor_id), number)
    rows = [part for row in page.rows for part in _draft(act, row)]
    return Card("Drafts", [*or_else(rows, "You have no drafts."), pager(page, DraftRoute.LIST)])


@router.tap(DraftRoute.DISCARD)
def discard(act: Act, draft_id: int) -> None:
    draft = act.get(Draft, draft_id)
    access.require(draft.person_id == act.actor_id, "the person who began a draft")
    if draft.state == DraftState.SAVED:
        draft.state = DraftState.DISCARDED


def _draft(act: Act, draft: Draft) -> list[Part]:
    saved = f"Not submitted. Saved {show_moment(draft.saved_at, act.actor.zone or act.setup.zone)}"
    throw_away = Button(
        "Discard", DraftRoute.DISCARD, draft.id, confirm="You'll lose your answers."
    )
    return [Row(draft.title, saved), Buttons(Button("Continue", RESUME, draft.id), throw_away)]
