"""The board: on Home, for one incident, and one list at a time."""

from collections.abc import Sequence
from typing import Any

from bot.flows.desk.duty import added_sections, duty_row, level_and_note
from bot.flows.desk.panels import Key, Panel, panels
from bot.flows.engine.reminder import shown_on_home
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Divider,
    Go,
    Heading,
    Note,
    Part,
    Row,
    Text,
    or_else,
    pager,
)
from bot.ui.pickers import incident_choices
from bot.ui.router import FormFlow, Router
from bot.ui.workflow import is_offered
from forms.engine.fields import Field, Option
from forms.engine.form import Answers
from forms.engine.wording import shorten, show_moment
from forms.questions.desk import FILTER, INCIDENT
from storage.assignment import current
from storage.engine.base import page_of
from storage.engine.deadlines import Deadline
from storage.engine.incident import Incident, open_incidents
from workflows.assignment.routes import AssignmentRoute
from workflows.desk.board import Board
from workflows.desk.routes import DeskRoute
from workflows.engine import access
from workflows.engine.act import Act
from workflows.incident.routes import IncidentRoute
from workflows.rotation.routes import RotationRoute
from workflows.timeline.routes import TimelineRoute

router = Router()
_ROWS_IN_A_PANEL: dict[str, int] = {Key.OVERDUE: 4, Key.SOON: 4}
_ROWS_OTHERWISE = 2


@router.home(16)
def on_home(act: Act) -> list[Part | None]:
    board = Board.of(act)
    lists = panels(board)
    if board.incident_ids == [] and not (_supervises(board) or lists[Key.AVAILABLE].size):
        return []
    title = (
        "The board" if board.is_whole else "Your incident" if board.incident_ids else "Your people"
    )
    return [Heading(title), *_parts(board, lists, 0, shown_on_home(act)), Divider()]


@router.screen(DeskRoute.BOARD)
def board_screen(act: Act, incident_id: int = 0) -> Card:
    board = Board.of(act, incident_id)
    title = act.get(Incident, incident_id).name if incident_id else "The board"
    return Card(title, _parts(board, panels(board), incident_id))


@router.screen(DeskRoute.LIST)
def one_list(act: Act, key: str, incident_id: int = 0, number: int = 0) -> Card:
    if (panel := panels(Board.of(act, incident_id)).get(key)) is None:
        board = Buttons(Button("Open the board", DeskRoute.BOARD, incident_id))
        return Card("The board", [Text("That list is no longer on the board."), board])
    page = page_of(act.session, panel.query, number, size=20)
    rows = or_else((panel.row(act, each) for each in page.rows), "Nothing is left here.")
    return Card(
        "The board", [Heading(panel.heading), *rows, pager(page, DeskRoute.LIST, key, incident_id)]
    )


@router.form(DeskRoute.FILTER)
class Filter(FormFlow):
    form = FILTER

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        board = Board.of(act)
        access.require(board.is_whole or board.incident_ids, "a coordinator or an IC")
        self.allowed = board.incident_ids

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        offered = incident_choices(self.act, search)
        return [each for each in offered if self.allowed is None or int(each.value) in self.allowed]

    def submit(self, answers: Answers) -> Go:
        return Go(DeskRoute.BOARD, answers[INCIDENT].value)


def _parts(
    board: Board, lists: dict[str, Panel], incident_id: int, shown_above: Sequence[Deadline] = ()
) -> list[Part | None]:
    act = board.act
    one = board.incident_ids[0] if board.incident_ids and len(board.incident_ids) == 1 else 0
    any_open = board.is_whole and page_of(act.session, open_incidents(), size=1).rows
    several = not one and (board.incident_ids or any_open)
    anything_listed = any(each.size for each in lists.values())
    parts: list[Part | None] = [
        _at_a_glance(board, lists),
        *([duty_row(act), *level_and_note(act)] if board.is_whole else []),
        *added_sections(board, above=True),
    ]
    for panel in (each for each in lists.values() if each.size):
        if rows := panel.first(_ROWS_IN_A_PANEL.get(panel.key, _ROWS_OTHERWISE), shown_above):
            see_all = Button("See all", DeskRoute.LIST, panel.key, incident_id)
            heading = Row(panel.heading, button=see_all if panel.size > len(rows) else None)
            parts += [Divider(), heading, *rows]
            if panel.key == Key.LIFE_SAFETY:
                shown_above = [*shown_above, *act.session.exec(panel.query.limit(len(rows)))]
    return [
        *parts,
        *added_sections(board, above=False),
        Divider(),
        Buttons(
            Button("Pick an incident", DeskRoute.FILTER) if several else None,
            Button("Open incident", IncidentRoute.SHOW, one) if one else None,
            Button("All my people", AssignmentRoute.PEOPLE) if board.incident_ids == [] else None,
            Button("Timeline", TimelineRoute.INCIDENT, one) if one else None,
            Button("Timeline", TimelineRoute.PICK) if any_open else None,
            Button("Export", DeskRoute.EXPORT, incident_id)
            if incident_id or anything_listed
            else None,
        ),
        Note(f"As of {show_moment(act.now, act.setup.zone)}."),
    ]


def _at_a_glance(board: Board, lists: dict[str, Panel]) -> Part:
    """What is late, what is next and who is free, before any scrolling."""
    if board.incident_ids == []:
        quiet = not any(each.size for each in lists.values())
        return Text("None of your people are timing out or on days off." if quiet else "")
    late = f"{lists[Key.OVERDUE].tally} overdue" if lists[Key.OVERDUE].size else "Nothing overdue"
    counted = {
        Key.UNDELIVERED: "not delivered",
        Key.APPROVALS: "waiting on approval",
        Key.timing_out(board.today): "timing out today",
        Key.DAYS_OFF: "on days off",
        Key.AVAILABLE: "available again",
    }
    rest = (f"{lists[key].tally} {words}" for key, words in counted.items() if lists[key].size)
    soonest = board.act.session.exec(lists[Key.SOON].query.limit(1)).first()
    lines = (" · ".join(rest), _up_next(soonest) if soonest else "")
    has_teams = board.is_whole and is_offered(board.act, RotationRoute.UP)
    up = Button("Who is up?", RotationRoute.UP) if has_teams else None
    return Row(f"{late} · {lists[Key.SOON].tally} due in 24 h", "\n".join(filter(None, lines)), up)


def _up_next(deadline: Deadline) -> str:
    return f"Next: {shorten(deadline.title, 80)}, due {show_moment(deadline.due_at, deadline.zone)}"


def _supervises(board: Board) -> bool:
    theirs = board.people(current(board.today)).limit(1)
    return board.act.session.exec(theirs).first() is not None
