"""What a new center has left to do, on its admins' Home."""

from typing import NamedTuple

from bot.flows.settings.cards import clash_in
from bot.flows.settings.forms import groups_of
from bot.ui.cards import Button, Buttons, Card, Part, Row
from bot.ui.router import Router
from storage.engine.outbox import was_sent
from storage.wfigs import current_feed
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval.policy import ApprovalPolicy
from workflows.engine.paging import PagingRoute
from workflows.engine.routes import SetupRoute
from workflows.engine.setup import is_set_up
from workflows.engine.switches import is_on
from workflows.ics209.routes import Ics209Route
from workflows.settings import actions, table
from workflows.settings.routes import SettingsRoute

router = Router()


class Task(NamedTuple):
    title: str
    done: bool
    button: Button

    def __str__(self) -> str:
        return f"{'✓' if self.done else '○'} {self.title}"


def _tasks(act: Act) -> list[Task]:
    tasks = [
        Task("Area, coordinators and channel", is_set_up(act), Button("Set up", SetupRoute.START)),
        Task(
            "Local phone numbers",
            "calls" in act.policy.own.get("entrapment", ()),
            Button("Add numbers", SettingsRoute.CHANGE, table.PHONES),
        ),
        Task(
            "GACC, GMAC or NMAC approvers",
            any(act.policy[ApprovalPolicy].holders.values()),
            Button("Name them", SettingsRoute.CHANGE, table.HOLDERS),
        ),
        Task(
            "Fires from WFIGS",
            current_feed(act.session) is not None,
            Button("Choose fires", Ics209Route.FEED_CHOOSE),
        )
        if is_on(act, "209")
        else None,
        Task(
            "A test alert to your phone",
            was_sent(act.session, PagingRoute.TEST, act.actor_id),
            Button("Send a test", PagingRoute.SEND_TEST),
        ),
    ]
    return [task for task in tasks if task]


@router.home(5)
def on_home(act: Act) -> list[Part]:
    if not access.is_admin(act):
        return []
    clashes: list[Part] = [
        Row(f"Check your settings: {group.title}", clash, Button("Open", SettingsRoute.SHOW))
        for group in actions.changed_groups(act, groups_of(act))
        if (clash := clash_in(act, group))
    ]
    if act.setup.checklist_hidden and is_set_up(act):
        return clashes
    tasks = _tasks(act)
    if all(task.done for task in tasks):
        return clashes
    title, label, route = "Finish setting up", "Continue", str(SettingsRoute.CHECKLIST)
    if not is_set_up(act):
        title, label, route = "mobdesk is not set up yet", "Set up", SetupRoute.START
    return [*clashes, Row(title, "\n".join(map(str, tasks)), Button(label, route, primary=True))]


@router.screen(SettingsRoute.CHECKLIST)
def checklist(act: Act) -> Card:
    actions.require_admin(act)
    tasks = _tasks(act)
    on_home = is_set_up(act) and not act.setup.checklist_hidden and not all(t.done for t in tasks)
    hide = Button("Hide from Home", SettingsRoute.HIDE_CHECKLIST) if on_home else None
    rows = (Row(str(task), button=None if task.done else task.button) for task in tasks)
    return Card("Finish setting up", [*rows, Buttons(Button("Settings", SettingsRoute.SHOW), hide)])


@router.tap(SettingsRoute.HIDE_CHECKLIST)
def hide_checklist(act: Act) -> str:
    actions.hide_checklist(act)
    return "It's off Home. You can still find it under Settings."
