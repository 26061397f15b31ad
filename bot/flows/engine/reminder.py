"""Reminders and their buttons, and the list of what is due."""

from collections.abc import Iterator

from bot.flows.engine.deadline import (
    deadline_card,
    deadline_row,
    late_title,
    usable_buttons,
    wording,
)
from bot.ui.cards import Button, Buttons, Card, Facts, Heading, Note, Part, Text, or_else, pager
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from forms.engine.wording import count, listed_briefly, show_moment
from storage.engine.base import Page, count_up_to, page_of
from storage.engine.deadlines import Deadline, done_by
from storage.engine.incident import commanded_by
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines import acknowledging, answering, lists
from workflows.engine.deadlines.cards import MOST_IN_A_MESSAGE
from workflows.engine.refs import ids_of
from workflows.engine.routes import DeadlineRoute

router = Router()
router.menu("My deadlines", DeadlineRoute.MINE, word="status", order=900, shown=lambda _: True)
# Few enough that what follows them on Home starts near a phone's first screen.
_ROWS_ON_HOME = 4
_ROWS_ABOVE_THE_BOARD = 2
# Forty rows must fit one message, so a longer bundle than this gives titles and times only.
_MOST_IN_FULL = 12
# Counting further would make Home slower as the season grows.
COUNT_UP_TO = 99


@router.screen(DeadlineRoute.REMINDER)
def reminder(act: Act, ids: str, more: int = 0) -> Card:
    if not lists.still_kept(act, ids.split(",")[:MOST_IN_A_MESSAGE]):
        mine = Buttons(Button("See what is due", DeadlineRoute.MINE))
        return Card("An old reminder", [Text(lists.CLOSED_LONG_AGO), mine], stale=True)
    deadlines = _visible(act, ids)
    if len(deadlines) == 1 and not more:
        return deadline_card(act, deadlines[0])
    owed = [each for each in deadlines if each.is_owed]
    snooze_all = Button("Snooze all", DeadlineRoute.SNOOZE, ids)
    if all(answering.snooze_of(act, each) for each in owed):
        snooze_all = Button("Undo snooze", DeadlineRoute.UNDO_SNOOZE, ids)
    parts: list[Part | None] = [
        Buttons(*_for_all(act, owed)),
        *(deadline_row(act, each, brief=len(deadlines) > _MOST_IN_FULL) for each in deadlines),
        Text(f"And {more:,} more." if more else ""),
        Buttons(
            snooze_all if owed else None, Button("See all", DeadlineRoute.MINE) if more else None
        ),
    ]
    stale = not more and not any(each.stands for each in deadlines)
    return Card(count(len(deadlines) + more, "reminder"), parts, stale)


@router.screen(DeadlineRoute.RETIRED)
def retired(act: Act, ids: str, more: int = 0, was_overdue: int = 0) -> Card:
    """What is left of a reminder once a newer one has gone. Its button outlasts a failed send."""
    deadlines = _visible(act, ids)
    title = count(len(deadlines) + more, "reminder")
    if len(deadlines) == 1:
        said = wording(act, deadlines[0])
        title = late_title(deadlines[0], said) if was_overdue else said.title
    latest = Button("See the latest", DeadlineRoute.REMINDER, ids)
    return Card(title, [Note("Replaced by a newer reminder."), Buttons(latest)], stale=True)


@router.screen(DeadlineRoute.DETAILS)
def details(act: Act, deadline_id: int) -> Card:
    [deadline] = _visible(act, str(deadline_id))
    ahead = [each for each in deadline.escalations if each.at > act.now and deadline.is_owed]
    facts = [
        ("Due", show_moment(deadline.due_at, deadline.zone)),
        *(
            (f"Goes to {listed_briefly(names, 3)}", show_moment(each.at, deadline.zone))
            for each in ahead
            if (names := [act.name_of(person) for person in audience.members(act, [each.to])])
        ),
        ("Source", deadline.source),
    ]
    settings = Button("Quiet hours and away", DeadlineRoute.SETTINGS)
    return Card(wording(act, deadline).title, [Facts(facts), Buttons(settings)])


@router.screen(DeadlineRoute.MINE)
def mine(act: Act, number: int = 0) -> Card:
    due = lists.due_for(act)
    page = page_of(act.session, due, number)
    can_undo = act.session.exec(done_by(act.actor_id).limit(1)).first()
    parts = [
        Text(totals(act, due) if page.rows else "Nothing is due.", strong=True),
        *(deadline_row(act, deadline) for deadline in page.rows),
        pager(page, DeadlineRoute.MINE),
        Buttons(
            Button("Quiet hours and away", DeadlineRoute.SETTINGS),
            Button("Undo a Done", DeadlineRoute.DONE_BY_ME) if can_undo else None,
        ),
    ]
    return Card("My deadlines", parts)


@router.screen(DeadlineRoute.DONE_BY_ME)
def done_by_me(act: Act, number: int = 0) -> Card:
    page = page_of(act.session, done_by(act.actor_id), number)
    rows = or_else((deadline_row(act, each) for each in page.rows), "Nothing is left to undo.")
    return Card("Marked done by you", [*rows, pager(page, DeadlineRoute.DONE_BY_ME)])


def totals(act: Act, due: lists.DueList) -> str:
    late, soon = (
        count_up_to(act.session, part(due, act.now), COUNT_UP_TO + 1)
        for part in (lists.overdue, lists.within_a_day)
    )
    return f"{tally(late) if late else 'Nothing'} overdue · {tally(soon)} due in 24 h"


def tally(number: int) -> str:
    return f"{COUNT_UP_TO}+" if number > COUNT_UP_TO else str(number)


def shown_on_home(act: Act) -> list[Deadline]:
    """What heads the actor's Home, and so need not be on the board below."""
    return [*_overdue_alerts(act).rows, *_first_owed(act).rows]


def _overdue_alerts(act: Act) -> Page[Deadline]:
    alerts = lists.overdue_alerts(lists.due_for(act), act.now)
    return page_of(act.session, alerts, size=_ROWS_ON_HOME)


@router.home(1)
def alerts_on_home(act: Act) -> list[Part]:
    page = _overdue_alerts(act)
    if not page.rows:
        return []
    rows = [deadline_row(act, each, brief=True, bare=True) for each in page.rows]
    more = Buttons(Button("See all", DeadlineRoute.MINE) if page.more else None)
    return [Heading("🚨 Life safety overdue"), *rows, more]


def _first_owed(act: Act) -> Page[Deadline]:
    if access.is_coordinator(act):
        # What is owed by coordinators as a group is on the board, which comes next.
        return page_of(act.session, lists.assigned_to([act.actor_id]), size=_ROWS_ABOVE_THE_BOARD)
    size = _ROWS_ABOVE_THE_BOARD if commanded_by(act.session, act.actor_id) else _ROWS_ON_HOME
    return page_of(act.session, lists.assigned_to(audience.answered_for(act)), size=size)


@router.home(10)
def mine_on_home(act: Act) -> list[Part]:
    page, above = _first_owed(act), {each.id for each in _overdue_alerts(act).rows}
    rows = [deadline_row(act, each) for each in page.rows if each.id not in above]
    if not (rows or page.more) and (above or access.is_coordinator(act)):
        return []
    more = Buttons(Button("All my deadlines", DeadlineRoute.MINE) if page.more else None)
    nothing = Text("" if page.rows else "Nothing is due from you.")
    return [Heading("Due from you"), *rows, nothing, more]


@router.tap(DeadlineRoute.DONE)
def done(act: Act, deadline_id: int) -> None:
    answering.mark_done(act, lists.named(act, deadline_id))


@router.tap(DeadlineRoute.UNDO_DONE)
def undo_done(act: Act, deadline_id: int) -> None:
    answering.undo_done(act, lists.named(act, deadline_id))


@router.tap(DeadlineRoute.SNOOZE)
def snooze(act: Act, ids: str) -> None:
    for deadline in _owed(act, ids):
        answering.snooze(act, deadline)


@router.tap(DeadlineRoute.UNDO_SNOOZE)
def undo_snooze(act: Act, ids: str) -> None:
    for deadline in _owed(act, ids):
        answering.undo_snooze(act, deadline)


@router.tap(DeadlineRoute.TAKE)
def take(act: Act, deadline_id: int, taken_from: str = "") -> None:
    acknowledging.take(act, lists.named(act, deadline_id), taken_from)


@router.tap(DeadlineRoute.GIVE_BACK)
def give_back(act: Act, deadline_id: int) -> None:
    acknowledging.give_back(act, lists.named(act, deadline_id))


def _for_all(act: Act, owed: list[Deadline]) -> Iterator[Button]:
    for each in routes_of(act).bulk_buttons:
        alike = [
            deadline
            for deadline in owed
            if (first := next(usable_buttons(act, deadline), None)) and first.route == each.single
        ]
        if len(alike) > 1:
            yield Button(each.label, each.route, ids_of(alike), primary=True)


def _visible(act: Act, ids: str) -> list[Deadline]:
    deadlines = lists.still_kept(act, ids.split(",")[:MOST_IN_A_MESSAGE])
    if not deadlines:
        raise Refused(lists.CLOSED_LONG_AGO)
    visible = [deadline for deadline in deadlines if lists.may_see(act, deadline)]
    access.require(visible, "its owner or a coordinator")
    return visible


def _owed(act: Act, ids: str) -> list[Deadline]:
    """With none left open, the closed ones, so that the refusal says what became of them."""
    deadlines = _visible(act, ids)
    return [each for each in deadlines if each.is_owed] or deadlines
