"""Where the level stands, and its announcement."""

from collections.abc import Sequence

from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Text, titled_list
from bot.ui.router import Router
from forms.engine.times import DAY
from forms.engine.wording import count, show_day, show_moment
from storage.preparedness import LevelChange, latest_change, worksheets_through
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access
from workflows.engine.act import Act
from workflows.preparedness import actions, rules
from workflows.preparedness.level import current_level
from workflows.preparedness.policy import PreparednessPolicy
from workflows.preparedness.routes import PreparednessRoute

router = Router()
router.menu("Preparedness level", PreparednessRoute.STANDING, word="preparedness", order=80)
router.job(PreparednessRoute.NEW_DAY, at_start=True)(actions.plan_day)
_DAYS_SHOWN = 7


@router.screen(PreparednessRoute.STANDING)
def status(act: Act) -> Card:
    access.require_member(act)
    policy, change = act.policy[PreparednessPolicy], latest_change(act.session)
    today, may_act = act.today(act.setup.zone), access.is_coordinator(act)
    sheets = worksheets_through(act.session, today, _DAYS_SHOWN)
    filed, yesterday = {sheet.day for sheet in sheets}, today - DAY
    may_file = may_act and policy.worksheet
    days = [(show_day(s.day), f"{s.points} points, level {s.level}") for s in sheets[1:]]
    return Card(
        "Preparedness level",
        [
            Text(f"Level {change.level}" if change else "No level is set", strong=True),
            Text(_set_by(act, change) if change else "A coordinator sets it here."),
            *latest_worksheet(act),
            Buttons(
                Button(
                    "Today's worksheet",
                    PreparednessRoute.WORKSHEET,
                    today,
                    primary=today not in filed,
                )
                if may_file
                else None,
                Button("Yesterday's worksheet", PreparednessRoute.WORKSHEET, yesterday)
                if may_file and sheets
                else None,
                Button("Set the level", PreparednessRoute.SET) if may_act else None,
                Button("What it calls for", PreparednessRoute.ANNOUNCEMENT, change.id)
                if change
                else None,
            ),
            Text("Earlier worksheets" if days else "", strong=True),
            Facts(days),
            Note(policy.source),
        ],
    )


@router.screen(PreparednessRoute.ANNOUNCEMENT)
def announcement(act: Act, change_id: int) -> Card:
    access.require_member(act)
    change, policy = act.get(LevelChange, change_id), act.policy[PreparednessPolicy]
    title = f"Preparedness level {change.level}"
    if change.previous:
        title += f", {'up' if change.level > change.previous else 'down'} from {change.previous}"
    latest = latest_change(act.session)
    if latest and latest.id != change.id:
        over = Text(f"{_set_by(act, change)} It has since been changed.")
        return Card(
            title, [over, Buttons(Button("See the level now", PreparednessRoute.STANDING))], True
        )
    now = rules.at_level(policy.actions, change.level)
    before = rules.at_level(policy.actions, change.previous) if change.previous else now
    fresh = [line for line in now if line not in before]
    return Card(
        title,
        [
            Text(_set_by(act, change)),
            Text(change.reason),
            *bullets("Set outside the plan's rules for stepping down", change.objections),
            *bullets("What mobdesk now does", _effects(act, change)),
            *bullets("Changes with this level", fresh),
            *bullets("Still applies" if fresh else "Actions", [n for n in now if n not in fresh]),
            *bullets("Drawdown levels", rules.at_level(policy.drawdown, change.level)),
            Note(policy.source),
        ],
    )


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


def bullets(heading: str, lines: Sequence[str]) -> list[Part]:
    return titled_list(heading, [f"• {line}" for line in lines])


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
