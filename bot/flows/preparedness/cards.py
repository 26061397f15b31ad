"""The current level, what it calls for, and its announcement."""

from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Text, bullets
from bot.ui.router import Router
from forms.engine.times import DAY
from forms.engine.wording import count, show_day, show_moment
from storage.preparedness import LevelChange, latest_change, worksheets_through
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access
from workflows.engine.act import Act
from workflows.preparedness import actions, counting, rules
from workflows.preparedness.level import current_level
from workflows.preparedness.policy import PreparednessPolicy
from workflows.preparedness.routes import PreparednessRoute

router = Router()
router.menu("Preparedness level", PreparednessRoute.STATUS, word="preparedness", order=80)
router.job(PreparednessRoute.NEW_DAY, at_start=True)(actions.plan_day)
_DAYS_SHOWN = 7


@router.screen(PreparednessRoute.STATUS)
def status(act: Act) -> Card:
    access.require_member(act)
    policy, change = act.policy[PreparednessPolicy], latest_change(act.session)
    today, may_act = act.today(act.setup.zone), access.is_coordinator(act)
    sheets = worksheets_through(act.session, today, 1)
    may_file, owed = may_act and policy.worksheet, not sheets or sheets[0].day != today
    parts = [
        Text(f"Level {change.level}" if change else "No level is set", strong=True),
        Text(_set_by(act, change) if change else "A coordinator sets it here."),
        Buttons(
            Button("Today's worksheet", PreparednessRoute.WORKSHEET, today, primary=owed)
            if may_file
            else None,
            Button("Set the level", PreparednessRoute.SET) if may_act else None,
            Button("Details", PreparednessRoute.DETAILS) if change or sheets else None,
        ),
        *latest_worksheet(act),
        *(_called_for(act, change.level) if change else []),
    ]
    return Card("Preparedness level", parts)


@router.screen(PreparednessRoute.DETAILS)
def details(act: Act) -> Card:
    access.require_member(act)
    policy, level = act.policy[PreparednessPolicy], current_level(act)
    today = act.today(act.setup.zone)
    sheets = worksheets_through(act.session, today, _DAYS_SHOWN)
    may_file = access.is_coordinator(act) and policy.worksheet and sheets
    yesterday = Button("File yesterday's worksheet", PreparednessRoute.WORKSHEET, today - DAY)
    new, continuing = calls_for(act, level) if level else ([], [])
    parts = [
        Buttons(yesterday if may_file else None),
        *bullets(heading(act, level or 0), new),
        *bullets("Still applies", continuing),
        *bullets("Drawdown", rules.at_level(counting.rows(act), level) if level else []),
        Text("Worksheets" if sheets else "", strong=True),
        Facts([(show_day(s.day), f"{s.points} points, level {s.level}") for s in sheets]),
        Note(source_of(policy)),
    ]
    return Card("Preparedness level", parts)


@router.screen(PreparednessRoute.ANNOUNCEMENT)
def announcement(act: Act, change_id: int) -> Card:
    access.require_member(act)
    change = act.get(LevelChange, change_id)
    title = f"Preparedness level {change.level}"
    if change.previous:
        title += f", {'up' if change.level > change.previous else 'down'} from {change.previous}"
    latest = latest_change(act.session)
    if latest and latest.id != change.id:
        over = Text(f"{_set_by(act, change)} It has since been changed.")
        now = Buttons(Button("See the level now", PreparednessRoute.STATUS))
        return Card(title, [over, now], stale=True)
    figures = rules.at_level(counting.rows(act), change.level)
    parts = [
        Text(f"{_set_by(act, change)} {change.reason}".strip()),
        Buttons(
            Button("See drawdown", PreparednessRoute.DRAWDOWN) if figures else None,
            Button("Details", PreparednessRoute.DETAILS),
        ),
        *bullets("Set outside the plan's rules for stepping down", change.objections),
        *bullets("What mobdesk now does", _effects(act, change)),
        *_called_for(act, change.level, change.previous),
    ]
    return Card(title, parts)


def calls_for(act: Act, level: int, previous: int | None = None) -> tuple[list[str], list[str]]:
    """What a level adds to the one it rose from, or the one below, and what carries over."""
    policy = act.policy[PreparednessPolicy]
    rows = policy.actions or policy.national_actions
    below = min(previous or level, level - 1)
    now, before = rules.at_level(rows, level), rules.at_level(rows, below) if below else []
    new = [line for line in now if line not in before]
    if not policy.actions:
        new.insert(0, policy.meanings[level - 1])
    return new or now, [line for line in now if line in before] if new else []


def heading(act: Act, level: int) -> str:
    """The center's level and the nation's may differ, so it says whose list this is."""
    own = act.policy[PreparednessPolicy].actions
    return f"Level {level} calls for" if own else f"On the national scale, level {level} means"


def _called_for(act: Act, level: int, previous: int | None = None) -> list[Part]:
    return bullets(heading(act, level), calls_for(act, level, previous)[0])


def source_of(policy: PreparednessPolicy) -> str:
    return policy.source if policy.actions else policy.national_source


def latest_worksheet(act: Act) -> list[Part]:
    policy = act.policy[PreparednessPolicy]
    sheets = worksheets_through(act.session, act.today(act.setup.zone), 1)
    if not (sheets and policy.worksheet):
        return []
    sheet = sheets[0]
    outlook = rules.outlook(current_level(act), actions.history(act), sheet.day, policy)
    heading = f"{show_day(sheet.day)}: {sheet.points} points indicate level {sheet.level}"
    return [
        Text(heading, strong=True),
        Text("\n".join([outlook, *sheet.advice])),
        Facts([("Notes", sheet.notes), ("Filed by", act.name_of(sheet.filer_id))]),
    ]


def _set_by(act: Act, change: LevelChange) -> str:
    return f"Set by {act.name_of(change.setter_id)}, {show_moment(change.at, act.setup.zone)}."


def _effects(act: Act, change: LevelChange) -> list[str]:
    notice = act.policy[AssignmentPolicy].release_notice
    if notice.hours and change.level >= notice.from_level:
        ahead = count(notice.hours, "hour")
        return [f"Asks for {ahead}' notice of each out-of-area release, to {notice.to}."]
    if notice.hours and (change.previous or 0) >= notice.from_level:
        return ["No longer asks for notice of out-of-area releases."]
    return []
