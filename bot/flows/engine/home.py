"""The menu, and the parts of Home that belong to no workflow."""

from bot.ui.cards import Button, Buttons, Card, Heading, Note, Part, Row, Text, or_else, pager
from bot.ui.form_pages import RESUME
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from forms.engine.wording import show_moment
from storage.engine.base import page_of
from storage.engine.drafts import Draft, DraftState, saved_drafts
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.routes import DraftRoute, HomeRoute

router = Router()
router.menu("Help", HomeRoute.HELP, word="help", order=999, shown=lambda _: True)
_DRAFTS_ON_HOME = 3


def menu_buttons(act: Act) -> Buttons:
    items = [item for item in routes_of(act).menu_items if item.shown(act)]
    # The first is the entrapment report, which must stand out.
    return Buttons(*(Button(i.label, i.route, danger=i.order == 0) for i in items))


@router.screen(HomeRoute.MENU)
def menu(act: Act) -> Card:
    return Card("mobdesk", [Text("What do you need to do?"), menu_buttons(act)])


@router.screen(HomeRoute.HELP)
def help_screen(act: Act) -> Card:
    items = [item for item in routes_of(act).menu_items if item.shown(act)]
    return Card(
        "Help",
        [
            Text("mobdesk keeps mobilization deadlines and reminds you of them. Type:"),
            Text("\n".join(f"/mobdesk {item.word}: {item.label}" for item in items)),
            Text("Forms are saved at every step. Find one that you left under Drafts, on Home."),
            Buttons(Button("Open the menu", HomeRoute.MENU)),
            Note(
                "mobdesk has no link to IROC or SIT-209, its PDFs are not the official forms, and "
                "no agency endorses it. In an emergency use the radio or the phone."
            ),
        ],
    )


@router.home(0)
def always_at_hand(act: Act) -> list[Part]:
    """On a phone the whole menu would fill the first screen, which belongs to what is due."""
    first = routes_of(act).menu_items[0]
    return [Buttons(Button(first.label, first.route, danger=True), Button("Menu", HomeRoute.MENU))]


@router.home(90)
def everything_else(act: Act) -> list[Part]:
    return [Heading("Start something"), Buttons(*menu_buttons(act).buttons[1:])]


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
        "Discard", DraftRoute.DISCARD, draft.id, confirm="Your answers will be lost."
    )
    return [Row(draft.title, saved), Buttons(Button("Continue", RESUME, draft.id), throw_away)]
