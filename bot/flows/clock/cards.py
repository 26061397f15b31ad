"""The list of running clocks, and each one's card."""

from bot.flows.engine.deadline import deadline_row
from bot.ui.cards import Button, Buttons, Card, Facts, Note, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import show_moment
from storage.clock import Clock, running_clocks
from storage.engine.base import page_of
from storage.engine.deadlines import Deadline, owed
from workflows.clock import actions
from workflows.clock.actions import open_clock, rule_of, title_of
from workflows.clock.routes import ClockRoute
from workflows.engine import access
from workflows.engine.act import Act

router = Router()
router.menu("Other clocks", ClockRoute.LIST, word="clock", order=90)


@router.screen(ClockRoute.LIST)
def running(act: Act, number: int = 0) -> Card:
    mine = running_clocks(None if access.is_coordinator(act) else act.actor_id)
    page = page_of(act.session, mine, number)
    rows = (Row(title_of(c), _when(c), Button("Open", ClockRoute.SHOW, c.id)) for c in page.rows)
    may_start = access.takes_part(act)
    start = Buttons(Button("Start a clock", ClockRoute.WHICH, primary=True) if may_start else None)
    parts = [start, *or_else(rows, "No clock is running."), pager(page, ClockRoute.LIST)]
    return Card("Other clocks", parts)


@router.screen(ClockRoute.SHOW, of=Clock)
def show(act: Act, clock_id: int) -> Card:
    clock = open_clock(act, clock_id)
    rule = rule_of(clock)
    if clock.stopped_at:
        return Card(
            title_of(clock), [Text(f"Stopped {show_moment(clock.stopped_at, clock.zone)}.")]
        )
    facts = [
        ("Owed by", act.name_of(clock.owner_id) if clock.owner_id else "the coordinator on duty"),
        ("Duty officer", act.name_of(clock.duty_officer_id) if clock.duty_officer_id else ""),
        ("Repeats", "" if clock.due_at else _when(clock)),
    ]
    deadlines = act.session.exec(owed().where(Deadline.about == clock.subject))
    move = Button("Change the time", ClockRoute.MOVE, clock.id)
    stop = Button("Stop", ClockRoute.STOP, clock.id, confirm="Its reminders will stop.")
    parts = [
        *(deadline_row(act, deadline) for deadline in deadlines),
        Facts(facts),
        Buttons(move if rule.hours is not None else None, stop),
        Note(rule.source),
    ]
    return Card("Clock", parts)


@router.tap(ClockRoute.DONE)
def done(act: Act, clock_id: int, name: str) -> None:
    actions.mark_done(act, open_clock(act, clock_id), name)


@router.tap(ClockRoute.STOP)
def stop(act: Act, clock_id: int) -> None:
    actions.stop(act, open_clock(act, clock_id))


@router.job(ClockRoute.TURN)
def turn(act: Act, clock_id: int) -> None:
    actions.replan(act, act.get(Clock, clock_id))


def _when(clock: Clock) -> str:
    if clock.due_at:
        return f"Due {show_moment(clock.due_at, clock.zone)}"
    season = rule_of(clock).season
    return "Every day" + (f", {season}" if season else "")
