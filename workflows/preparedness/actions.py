"""Filing the worksheet, setting the level, and asking for each day's worksheet."""

from collections.abc import Collection, Mapping
from datetime import date

from forms.engine.times import DAY, at_local, midnight
from forms.engine.wording import show_day
from storage.engine.outbox import Urgency
from storage.preparedness import (
    LevelChange,
    Worksheet,
    latest_change,
    latest_count,
    newest_before,
    worksheet_for,
    worksheets_through,
)
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import Due, plan, settle
from workflows.engine.refs import link
from workflows.engine.switches import is_on
from workflows.preparedness import rules
from workflows.preparedness.level import LEVEL_CHANGED, current_level
from workflows.preparedness.policy import PreparednessPolicy
from workflows.preparedness.routes import PreparednessRoute

_DAYS_OF_HISTORY = 60


def history(act: Act) -> dict[date, int]:
    """The level that each recent worksheet indicated."""
    sheets = worksheets_through(act.session, act.today(act.setup.zone), _DAYS_OF_HISTORY)
    return {sheet.day: sheet.level for sheet in sheets}


def require_may_file(act: Act, day: date) -> None:
    access.require_coordinator(act)
    if not act.policy[PreparednessPolicy].worksheet:
        raise Refused("This center's policy has no worksheet. A coordinator sets the level.")
    today = act.today(act.setup.zone)
    if not today - DAY <= day <= today:
        raise Refused(
            "Only today's or yesterday's worksheet can be filed. See /mobdesk preparedness."
        )


def file_worksheet(act: Act, day: date, answers: Mapping[str, int], notes: str) -> Worksheet:
    require_may_file(act, day)
    score = rules.score(answers, act.policy[PreparednessPolicy])
    sheet = _worksheet(act, day)
    sheet.answers, sheet.notes, sheet.filer_id = dict(answers), notes, act.actor_id
    sheet.parts, sheet.advice, sheet.level = dict(score.parts), list(score.advice), score.level
    sheet.version += 1
    result = f"{score.points} points, indicating level {score.level}"
    act.audit(sheet, f"Filed the worksheet for {show_day(day, year=True)}: {result}")
    settle(act, sheet, "file", f"Filed by {act.actor.name}: {result}.")
    if day == act.today(act.setup.zone) and score.level != current_level(act):
        others = set(audience.members(act, [audience.ALL_COORDINATORS])) - {act.actor_id}
        note = f"Today's worksheet indicates level {score.level}."
        messages.send(act, sorted(others), PreparednessRoute.STATUS, note=note, about=[sheet])
    plan_day(act)
    return sheet


def objections(act: Act, level: int, confirmed: Collection[str]) -> list[str]:
    today, policy = act.today(act.setup.zone), act.policy[PreparednessPolicy]
    return rules.objections(current_level(act), level, history(act), today, confirmed, policy)


def set_level(act: Act, level: int, against: list[str], reason: str) -> LevelChange:
    """The plan advises and the coordinator decides. What it had `against` goes on the record."""
    access.require_coordinator(act)
    before = latest_change(act.session)
    change = act.add(
        LevelChange(
            level=level,
            previous=before.level if before else None,
            at=act.now,
            setter_id=act.actor_id,
            reason=reason,
            objections=against,
        )
    )
    act.audit(change, " ".join([f"Set the preparedness level to {level}.", *against]))
    sheets = worksheets_through(act.session, act.today(act.setup.zone), 2)
    act.refresh(*sheets, *filter(None, [before, latest_count(act.session)]))
    told = audience.members(act, [audience.ALL_COORDINATORS])
    to = [audience.CHANNEL, *(each for each in told if each != act.actor_id)]
    messages.send(
        act, to, PreparednessRoute.ANNOUNCEMENT, change.id, about=[change], urgency=Urgency.PROMPT
    )
    LEVEL_CHANGED.fire(act)
    plan_day(act)
    return change


def plan_day(act: Act) -> None:
    """Ask for today's worksheet, from the first time that the center uses a level or files one."""
    policy, zone = act.policy[PreparednessPolicy], act.setup.zone
    today, level = act.today(zone), current_level(act)
    latest = worksheets_through(act.session, today, 1)
    if level is None and not latest:
        return
    if earlier := newest_before(act.session, today):
        plan(act, earlier, [], "Not filed that day.")
    busy = (level or 1) > 1 or any(sheet.answers.get(policy.daily_while) for sheet in latest)
    if is_on(act, "preparedness") and policy.worksheet and (today in policy.season or busy):
        sheet = _worksheet(act, today)
        owed = Due(
            name="file",
            title=f"Preparedness worksheet for {show_day(today)}",
            detail="It opens with the last worksheet's answers.",
            at=at_local(today, policy.due_by, zone),
            zone=zone,
            owners=[audience.COORDINATORS],
            buttons=[link("Fill in the worksheet", PreparednessRoute.WORKSHEET, today)],
            source=f"{policy.source}. The hour is mobdesk's default.",
            schedule=policy.schedule,
        )
        plan(act, sheet, [] if sheet.version else [owed])
    elif unwanted := worksheet_for(act.session, today):
        plan(act, unwanted, [])
    jobs.schedule(act, PreparednessRoute.NEW_DAY, at=midnight(today + DAY, zone))


def _worksheet(act: Act, day: date) -> Worksheet:
    return worksheet_for(act.session, day) or act.add(Worksheet(day=day))
