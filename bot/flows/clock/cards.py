"""The lists of timers, and each one's card."""

from bot.flows.engine.deadline import deadline_row, i_have_it, who_has_it
from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import show_moment
from storage.clock import Clock, clocks_of
from storage.engine.base import page_of
from storage.engine.deadlines import Deadline, owed
from storage.engine.incident import Incident
from workflows.clock import actions
from workflows.clock.actions import open_clock, rule_of, title_of
from workflows.clock.routes import ClockRoute
from workflows.engine import access
from workflows.engine.act import Act

router = Router()
router.menu("Timers", ClockRoute.LIST, word="clock", order=90)


@router.screen(ClockRoute.LIST)
def running(act: Act, number: int = 0) -> Card:
    start = Button("Start a timer", ClockRoute.WHICH, primary=True)
    top = Buttons(
        start if access.takes_part(act) else None, Button("Stopped timers", ClockRoute.STOPPED)
    )
    return Card("Timers", [top, *_page(act, number, stopped=False)])


@router.screen(ClockRoute.STOPPED)
def stopped(act: Act, number: int = 0) -> Card:
    return Card("Stopped timers", _page(act, number, stopped=True))


@router.screen(ClockRoute.SHOW, of=Clock)
def show(act: Act, clock_id: int, details: int = 0) -> Card:
    clock = open_clock(act, clock_id)
    if clock.stopped_at:
        restart = Button("Restart", ClockRoute.UNDO, clock.id)
        offer = Buttons(restart if actions.can_restart(act, clock) else None)
        return Card(title_of(clock), [Text(f"{_when(clock)}."), offer])
    facts = [
        (
            "Assigned to",
            act.name_of(clock.owner_id) if clock.owner_id else "the coordinator on duty",
        ),
        ("Duty officer", act.name_of(clock.duty_officer_id) if clock.duty_officer_id else ""),
        ("Incident", act.get(Incident, clock.incident_id).name if clock.incident_id else ""),
        ("Repeats", "" if clock.due_at else _when(clock)),
    ]
    deadlines = act.session.exec(owed().where(Deadline.about == clock.subject))
    parts = [
        *(deadline_row(act, deadline) for deadline in deadlines),
        who_has_it(act, clock),
        Buttons(
            i_have_it(act, clock),
            Button("Edit", ClockRoute.MOVE, clock.id),
            Button("Stop", ClockRoute.STOP, clock.id, confirm="Its reminders will stop."),
            None if details else Button("Details", ClockRoute.SHOW, clock.id, 1),
        ),
        _undo_row(act, clock),
        Facts(facts),
        Note(rule_of(clock).source) if details else None,
    ]
    return Card("Timer", parts)


@router.tap(ClockRoute.DONE)
def done(act: Act, clock_id: int, name: str) -> None:
    actions.mark_done(act, open_clock(act, clock_id), name)


@router.tap(ClockRoute.STOP)
def stop(act: Act, clock_id: int) -> None:
    actions.stop(act, open_clock(act, clock_id))


@router.tap(ClockRoute.UNDO)
def undo(act: Act, clock_id: int, name: str = "") -> None:
    """One Done of a running timer, or with no `name` whatever stopped it."""
    clock = open_clock(act, clock_id)
    if name:
        actions.undo_done(act, clock, name)
    else:
        actions.restart(act, clock)


@router.job(ClockRoute.TURN)
def turn(act: Act, clock_id: int) -> None:
    actions.replan(act, act.get(Clock, clock_id))


def _page(act: Act, number: int, *, stopped: bool) -> list[Part]:
    mine = clocks_of(None if access.is_coordinator(act) else act.actor_id, stopped=stopped)
    page = page_of(act.session, mine, number)
    rows = (Row(title_of(c), _when(c), Button("Open", ClockRoute.SHOW, c.id)) for c in page.rows)
    if stopped:
        return [*or_else(rows, "No timer has stopped."), pager(page, ClockRoute.STOPPED)]
    return [*or_else(rows, "No timer is running."), pager(page, ClockRoute.LIST)]


def _undo_row(act: Act, clock: Clock) -> Row | None:
    if (done := actions.last_done(act, clock)) is None:
        return None
    return Row(
        f"✅ {done.title}", done.outcome, Button("Undo", ClockRoute.UNDO, clock.id, done.name)
    )


def _when(clock: Clock) -> str:
    if clock.stopped_at:
        return f"Stopped {show_moment(clock.stopped_at, clock.zone)}"
    if clock.due_at:
        return f"Due {show_moment(clock.due_at, clock.zone)}"
    season = rule_of(clock).season
    return "Every day" + (f", {season}" if season else "")
