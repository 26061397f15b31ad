"""Reminders, and the list of what a person owes."""

from sqlmodel import col
from sqlmodel.sql.expression import SelectOfScalar

from bot.ui.cards import Button, Buttons, Card, Heading, Note, Part, Row, Text, or_else, pager
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from forms.engine.wording import count, listed, shorten, show_between, show_moment
from storage.engine.base import Page, Record, page_of
from storage.engine.deadlines import Deadline, DeadlineState, owed_by
from storage.engine.incident import commanded_by
from storage.engine.outbox import Urgency
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines import acknowledging, actions
from workflows.engine.deadlines.reminding import MOST_IN_A_MESSAGE
from workflows.engine.routes import DeadlineRoute

router = Router()
router.menu("What I owe", DeadlineRoute.MINE, word="status", order=900, shown=lambda _: True)
# Few enough that what follows them on Home starts near a phone's first screen.
_ROWS_ON_HOME = 4
_ROWS_ABOVE_THE_BOARD = 2


@router.screen(DeadlineRoute.REMINDER)
def reminder(act: Act, ids: str, more: int = 0) -> Card:
    deadlines = _visible(act, ids)
    stale = not any(_stands(deadline) for deadline in deadlines)
    if len(deadlines) == 1:
        return Card(_headline(act, deadlines[0]), _in_full(act, deadlines[0]), stale)
    owed = [d for d in deadlines if d.state == DeadlineState.OPEN and not d.notice]
    parts: list[Part | None] = [
        # Forty rows must fit one message, so a long bundle gives titles and times only.
        *(deadline_row(act, each, brief=len(deadlines) > 12) for each in deadlines),
        Text(f"And {more:,} more." if more else ""),
        Buttons(
            Button("Snooze all", DeadlineRoute.SNOOZE, ids) if owed else None,
            Button("See all", DeadlineRoute.MINE) if more else None,
        ),
    ]
    return Card(count(len(deadlines) + more, "reminder"), parts, stale and not more)


@router.screen(DeadlineRoute.MINE)
def mine(act: Act, number: int = 0) -> Card:
    page = page_of(act.session, _most_pressing(audience.answered_for(act)), number)
    rows = [deadline_row(act, deadline) for deadline in page.rows]
    return Card("What I owe", [*or_else(rows, "Nothing is due."), pager(page, DeadlineRoute.MINE)])


def first_owed(act: Act) -> Page[Deadline]:
    """What heads the actor's Home."""
    if access.is_coordinator(act):
        # What is owed by coordinators as a group is on the board, which comes next.
        return page_of(act.session, _most_pressing([act.actor_id]), size=_ROWS_ABOVE_THE_BOARD)
    size = _ROWS_ABOVE_THE_BOARD if commanded_by(act.session, act.actor_id) else _ROWS_ON_HOME
    return page_of(act.session, _most_pressing(audience.answered_for(act)), size=size)


@router.home(10)
def mine_on_home(act: Act) -> list[Part]:
    page = first_owed(act)
    if not page.rows and access.is_coordinator(act):
        return []
    rows = [deadline_row(act, each) for each in page.rows]
    more = Buttons(Button("See all I owe", DeadlineRoute.MINE) if page.more else None)
    return [Heading("Due from you"), *or_else(rows, "Nothing is due from you."), more]


@router.tap(DeadlineRoute.DONE)
def done(act: Act, deadline_id: int) -> None:
    actions.mark_done(act, act.get(Deadline, deadline_id))


@router.tap(DeadlineRoute.SNOOZE)
def snooze(act: Act, ids: str) -> None:
    deadlines = _visible(act, ids)
    owed = [each for each in deadlines if each.state == DeadlineState.OPEN and not each.notice]
    for deadline in owed or deadlines:
        actions.snooze(act, deadline)


@router.tap(DeadlineRoute.TAKE)
def take(act: Act, deadline_id: int, taken_from: str = "") -> None:
    acknowledging.take(act, act.get(Deadline, deadline_id), taken_from)


@router.tap(DeadlineRoute.GIVE_BACK)
def give_back(act: Act, deadline_id: int) -> None:
    acknowledging.give_back(act, act.get(Deadline, deadline_id))


def i_have_it(act: Act, record: Record) -> Button | None:
    """For a record's own card: I have it, or Give it back, if this reader may use either."""
    alert = acknowledging.alert_on(act, record)
    return _acknowledge_button(act, alert) if alert else None


def who_has_it(act: Act, record: Record) -> Text:
    """For a record's own card. It is empty until someone has the alert."""
    alert = acknowledging.alert_on(act, record)
    return Text(_who_has(act, alert) if alert else "")


def _acknowledge_button(act: Act, deadline: Deadline) -> Button | None:
    if not (act.actor_id and acknowledging.is_alert(deadline) and actions.may_see(act, deadline)):
        return None
    holder = acknowledging.holder_of(act, deadline)
    if holder == act.actor_id:
        return Button("Give it back", DeadlineRoute.GIVE_BACK, deadline.id)
    if holder:
        return Button("Take it over", DeadlineRoute.TAKE, deadline.id, holder)
    return Button("I have it", DeadlineRoute.TAKE, deadline.id)


def _who_has(act: Act, deadline: Deadline) -> str:
    holder = acknowledging.holder_of(act, deadline)
    if not (holder and deadline.taken_at):
        return ""
    who = "You have" if holder == act.actor_id else f"{act.name_of(holder)} has"
    return f"{who} it, since {show_moment(deadline.taken_at, deadline.zone)}."


def deadline_row(act: Act, deadline: Deadline, *, brief: bool = False) -> Row:
    """A deadline in a list, with the button that settles it."""
    detail = "" if brief or not _stands(deadline) else shorten(deadline.detail, 300)
    lines = "\n".join(filter(None, (_status(act, deadline), detail)))
    buttons = _buttons(act, deadline)
    title = shorten(_headline(act, deadline), 110 if brief else 300)
    return Row(title, lines, buttons[0] if buttons else None)


def _most_pressing(audiences: list[str]) -> SelectOfScalar[Deadline]:
    """Life safety first, then the soonest."""
    routine = col(Deadline.urgency) != Urgency.LIFE_SAFETY
    query = owed_by(audiences).order_by(None)
    return query.order_by(routine, col(Deadline.due_at), col(Deadline.id))


def _visible(act: Act, ids: str) -> list[Deadline]:
    deadlines = [act.get(Deadline, each) for each in ids.split(",")[:MOST_IN_A_MESSAGE]]
    visible = [deadline for deadline in deadlines if actions.may_see(act, deadline)]
    access.require(visible, "its owner or a coordinator")
    return visible


def _stands(deadline: Deadline) -> bool:
    """A notice is done as soon as it is queued, and is still to be told."""
    told = deadline.notice and deadline.state == DeadlineState.DONE and not deadline.outcome
    return told or deadline.state == DeadlineState.OPEN


def _headline(act: Act, deadline: Deadline) -> str:
    if deadline.notice and _stands(deadline):
        return deadline.title
    if deadline.state == DeadlineState.OPEN:
        return f"🔴 Overdue: {deadline.title}" if act.now >= deadline.due_at else deadline.title
    return f"{'✅' if deadline.state == DeadlineState.DONE else '➖'} {deadline.title}"


def _status(act: Act, deadline: Deadline) -> str:
    if not _stands(deadline):
        return deadline.outcome
    if deadline.notice:
        return ""
    if deadline.is_damaged:
        return f"⚠️ The record of deadline {deadline.id} is damaged. Tell whoever runs mobdesk."
    due = show_moment(deadline.due_at, deadline.zone)
    span = show_between(deadline.due_at, act.now)
    if due == show_moment(act.now, deadline.zone):
        status = f"{'Due' if act.now < deadline.due_at else 'Was due'} {due}."
    elif act.now < deadline.due_at:
        status = f"Due {due}, in {span}."
    else:
        status = f"Was due {due}, {span} ago."
    if deadline.snoozed and deadline.next_at:
        status += f" Snoozed until {show_moment(deadline.next_at, deadline.zone)}."
    return f"{status} {_who_has(act, deadline)}".strip()


def _buttons(act: Act, deadline: Deadline) -> list[Button]:
    if not _stands(deadline):
        return []
    if not deadline.buttons:
        return [] if deadline.notice else [Button("Done", DeadlineRoute.DONE, deadline.id)]
    own = [Button(each.label, each.route, ref=each.ref) for each in deadline.buttons]
    if not act.actor_id or act.actor_id in deadline.owners or access.is_coordinator(act):
        return own
    return [button for button in own if _opens(act, button)]


def _opens(act: Act, button: Button) -> bool:
    """An IC sees all that is owed on the incident, though some of its forms are for others."""
    try:
        if form := routes_of(act).forms.get(button.route):
            form(act, button.ref)
    except Refused:
        return False
    return True


def _in_full(act: Act, deadline: Deadline) -> list[Part | None]:
    if not _stands(deadline):
        return [Text(deadline.outcome)]
    buttons = _buttons(act, deadline)
    if not deadline.notice:
        for first in buttons[:1]:
            first.style = "primary"
        if acknowledge := _acknowledge_button(act, deadline):
            buttons.insert(1, acknowledge)
        buttons.append(Button("Snooze", DeadlineRoute.SNOOZE, deadline.id))
    return [
        Text("\n".join(filter(None, (_status(act, deadline), deadline.detail)))),
        Text(_why_you(act, deadline)),
        Buttons(*buttons),
        Note(deadline.source),
    ]


def _why_you(act: Act, deadline: Deadline) -> str:
    if not act.actor_id or act.actor_id in deadline.owners:
        return ""
    if not set(deadline.owners).isdisjoint(audience.of_actor(act)):
        return ""
    owners = audience.members(act, deadline.owners)
    if not owners:
        return "Nobody is named for this, so it comes to you."
    people = [act.person(each) for each in owners[:5] if not audience.is_channel(each)]
    names = listed([p.name if p.active else f"{p.name} (deactivated)" for p in people])
    if not names:
        return ""
    return (
        f"This was meant for {names}." if deadline.notice else f"Escalated. It is owed by {names}."
    )
