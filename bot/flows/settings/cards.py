"""The settings screen, its history and its file."""

from bot.flows.settings.forms import groups_of, problems_in
from bot.ui.cards import Button, Buttons, Card, Part, Row, on_its_way, or_else, pager
from bot.ui.router import Attachment, Router
from forms.engine.fields import Here
from forms.engine.wording import shorten, show_moment
from storage.engine.audit import history_of
from storage.engine.base import page_of
from workflows.engine import access, messages
from workflows.engine.act import Act
from workflows.engine.routes import SetupRoute
from workflows.settings import actions
from workflows.settings.routes import SettingsRoute
from workflows.settings.shapes import Group

router = Router()
router.menu("Settings", SettingsRoute.SHOW, word="settings", order=955, shown=access.is_admin)


@router.screen(SettingsRoute.SHOW)
def show(act: Act) -> Card:
    actions.require_admin(act)
    groups = groups_of(act)
    changed = actions.changed_groups(act, groups)
    parts: list[Part] = [
        *(_row(act, group, group in changed) for group in groups),
        Buttons(
            Button("Area and coordinators", SetupRoute.START),
            Button("History", SettingsRoute.HISTORY),
            Button("Reset", SettingsRoute.RESET) if changed else None,
            Button("Download", SettingsRoute.DOWNLOAD),
            Button("Checklist", SettingsRoute.CHECKLIST),
        ),
    ]
    return Card("Settings", parts)


def clash_in(act: Act, group: Group) -> str:
    """A setting can be overtaken by a new area or a new policy file."""
    errors = (each for each in problems_in(act, group, act.policy) if not each.warning)
    return next((f"⚠️ {each.message}" for each in errors), "")


def _row(act: Act, group: Group, changed: bool) -> Row:
    here = Here(act.now, act.setup.zone, act.name_of)
    summary = group.summary.format(*(each.shown(act.policy, here) for each in group.settings))
    detail = (changed and clash_in(act, group)) or shorten(summary, 50)
    title = f"{group.title} (changed)" if changed else group.title
    return Row(title, detail, Button("Change", SettingsRoute.CHANGE, group.name))


@router.screen(SettingsRoute.HISTORY)
def history(act: Act, number: int = 0) -> Card:
    actions.require_admin(act)
    page = page_of(act.session, history_of(actions.SUBJECT), number, size=20)
    rows = (
        Row(f"{show_moment(each.at, act.setup.zone)}, {act.name_of(each.actor_id)}", each.what)
        for each in page.rows
    )
    parts = [*or_else(rows, "No setting has been changed."), pager(page, SettingsRoute.HISTORY)]
    return Card("History of settings", parts)


@router.tap(SettingsRoute.DOWNLOAD)
def download(act: Act) -> str:
    actions.require_admin(act)
    messages.send_file(act, act.actor_id, SettingsRoute.FILE)
    return on_its_way("The policy file")


@router.file(SettingsRoute.FILE)
def policy_file(act: Act) -> Attachment:
    actions.require_admin(act)
    return Attachment("mobdesk-policy.toml", actions.as_file(act.policy).encode())
