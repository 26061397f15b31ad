"""Entering the buying team rotation, and recording an order or a pass."""

import re
from datetime import datetime, timedelta

from forms.engine.wording import listed, shorten, show_moment
from forms.questions import buying as ask
from forms.tables import fold
from storage.buying import BuyingChange, BuyingEvent, latest_changes
from workflows.buying import rules
from workflows.buying.policy import BuyingPolicy
from workflows.buying.routes import BuyingRoute
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.deadlines.actions import Due
from workflows.engine.switches import is_on

MOST_TEAMS = 40


def latest(act: Act) -> BuyingChange | None:
    return next(iter(latest_changes(act.session)), None)


def on_call(act: Act, at: datetime | None = None) -> rules.OnCall | None:
    """None until a rotation is entered."""
    change = latest(act)
    return _after(act, change, at or act.now) if change else None


def enter(act: Act, typed: str, since: datetime) -> None:
    """Also how NMAC's reordering is recorded."""
    access.require_coordinator(act)
    names = (re.sub(r"^\s*(\d{1,2}[.)]|[-*•])\s+", "", each).strip() for each in typed.splitlines())
    line = [shorten(name, 60) for name in names if fold(name)]
    if not 2 <= len(line) <= MOST_TEAMS:
        raise Refused(f"List 2 to {MOST_TEAMS} teams, one per line.", ask.LINE)
    folded = list(map(fold, line))
    if twice := [name for name in line if folded.count(fold(name)) > 1]:
        raise Refused(f"{twice[0]} is listed twice.", ask.LINE)
    if since > act.now:
        raise Refused(f"{show_moment(since, act.setup.zone)} has not come yet.", ask.SINCE)
    _add(act, BuyingChange(event=BuyingEvent.ENTERED, at=since, line=line))


def team_asked(act: Act, at: datetime) -> rules.OnCall:
    """Who was on call at the time of an order or a pass."""
    if not (change := latest(act)):
        raise Refused("No buying team rotation is on record. Enter it first.")
    if at > act.now:
        raise Refused(f"{show_moment(at, act.setup.zone)} has not come yet.", ask.WHEN)
    if at < change.at.replace(second=0, microsecond=0):
        last = show_moment(change.at, act.setup.zone)
        raise Refused(f"The rotation last changed {last}. Give a later time.", ask.WHEN)
    return _after(act, change, at)


def record(act: Act, event: BuyingEvent, at: datetime, note: str) -> None:
    access.require_coordinator(act)
    line = list(team_asked(act, at).line_after)
    change = _add(act, BuyingChange(event=event, at=at, line=line, note=note))
    policy, now = act.policy[BuyingPolicy], _after(act, change, at)
    tell = Due(
        name="tell",
        title=f"Tell buying teams {listed([now.team, *now.also_told])}",
        detail=f"{now.team} is on call until {show_moment(now.until, act.setup.zone)}.",
        at=act.now + timedelta(hours=policy.tell_within_hours),
        zone=act.setup.zone,
        owners=[audience.COORDINATORS],
        source=policy.source,
        schedule=policy.schedule,
    )
    deadlines.plan(act, change, [tell])


def undo(act: Act, change: BuyingChange) -> None:
    access.require_coordinator(act)
    if change is not latest(act):
        raise Refused("There's been a newer change. Undo that one first.")
    change.undone_at = act.now
    deadlines.plan(act, change, [], "It was undone")
    _announce(act, change, f"{act.actor.name} undid this: {describe(act, change)}")


def announce_turn(act: Act) -> None:
    """A team's time on call has run out with no order."""
    change = latest(act)
    if change and is_on(act, "team"):
        now = _after(act, change, act.now)
        note = f"{now.line[-1]}'s time on call is up. Tell {listed([now.team, *now.also_told])}."
        to = [audience.CHANNEL, audience.COORDINATORS]
        messages.send(act, to, BuyingRoute.SHOW, about=[change], note=note)
    _await_turn(act)


def describe(act: Act, change: BuyingChange) -> str:
    when, why = show_moment(change.at, act.setup.zone), f": {change.note}" if change.note else "."
    if change.event == BuyingEvent.ENTERED:
        return f"The rotation was entered, with {change.line[0]} on call from {when}."
    verb = "was ordered" if change.event == BuyingEvent.ORDERED else "passed"
    return f"{change.line[-1]} {verb} {when}{why}"


def _after(act: Act, change: BuyingChange, at: datetime) -> rules.OnCall:
    return rules.on_call(change.line, change.at, at, act.setup.zone, act.policy[BuyingPolicy])


def _add(act: Act, change: BuyingChange) -> BuyingChange:
    if earlier := latest(act):
        deadlines.plan(act, earlier, [], "The rotation has changed again")
        act.refresh(earlier)
    _announce(act, act.add(change), describe(act, change))
    return change


def _await_turn(act: Act) -> None:
    if now := on_call(act):
        jobs.schedule(act, BuyingRoute.TURN, at=deadlines.by_day(act, now.until))
    else:
        jobs.cancel(act, BuyingRoute.TURN)


def _announce(act: Act, change: BuyingChange, note: str) -> None:
    _await_turn(act)
    act.audit(change, f"Buying teams: {note}")
    messages.send(act, audience.CHANNEL, BuyingRoute.SHOW, about=[change], note=note)
