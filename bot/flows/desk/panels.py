"""The board's lists in order of urgency, and how one row of each reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import cached_property
from typing import Any

from sqlmodel.sql.expression import SelectOfScalar

from bot.flows.engine.deadline import deadline_row
from bot.flows.engine.message import failure_in_words
from bot.flows.engine.reminder import COUNT_UP_TO, tally
from bot.ui.cards import Button, Row
from forms.engine.wording import shorten, show_day, show_moment
from storage.assignment import Assignment
from storage.engine.approval import Approval
from storage.engine.base import count_up_to
from storage.engine.deadlines import Deadline
from storage.engine.outbox import Message
from storage.team import Team, TeamOrder
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.status import incident_of
from workflows.desk.board import Board
from workflows.desk.policy import DeskPolicy
from workflows.engine.act import Act
from workflows.engine.routes import ApprovalRoute, MessageRoute
from workflows.team.routes import TeamRoute


class Key(StrEnum):
    """Posted See all buttons carry these. Each day's timing out has its own, from `timing_out`."""

    LIFE_SAFETY = "life-safety"
    OVERDUE = "overdue"
    UNDELIVERED = "undelivered"
    SOON = "soon"
    APPROVALS = "approvals"
    DAYS_OFF = "off"
    AVAILABLE = "free"
    TEAMS = "teams"

    @staticmethod
    def timing_out(day: date) -> str:
        return f"out-{day}"


@dataclass(frozen=True)
class Panel:
    act: Act
    key: str
    title: str
    query: SelectOfScalar[Any]
    row: Callable[[Act, Any], Row]

    @cached_property
    def size(self) -> int:
        return count_up_to(self.act.session, self.query, COUNT_UP_TO + 1)

    @property
    def tally(self) -> str:
        return tally(self.size)

    @property
    def heading(self) -> str:
        return f"{self.title}: {self.tally}"

    def first(self, most: int, but_for: Sequence[Deadline] = ()) -> list[Row]:
        found = self.act.session.exec(self.query.limit(most + len(but_for)))
        fresh = [each for each in found if not any(each is other for other in but_for)]
        return [self.row(self.act, each) for each in fresh[:most]]


def panels(board: Board) -> dict[str, Panel]:
    act = board.act
    days = [board.today + timedelta(days=n) for n in range(act.policy[DeskPolicy].timing_out_days)]
    lists: list[tuple[str, str, SelectOfScalar[Any], Callable[[Act, Any], Row]]] = [
        (Key.LIFE_SAFETY, "🚨 Life safety", board.life_safety(), _deadline),
        (Key.OVERDUE, "🔴 Overdue", board.overdue(), _deadline),
        (Key.UNDELIVERED, "⚠️ Not delivered", board.undelivered(), _message),
        (Key.SOON, "🕐 Next 24 hours", board.due_soon(), _deadline),
        (Key.APPROVALS, "✍️ Approvals waiting", board.approvals(), _approval),
        *(
            (Key.timing_out(d), f"⏳ Timing out {show_day(d)}", board.timing_out(d), _leaving)
            for d in days
        ),
        (Key.DAYS_OFF, "🏠 On days off (R&R)", board.on_days_off(), _returning),
        (Key.AVAILABLE, "🟢 Available again", board.free_again(), _returning),
        (Key.TEAMS, "⛔ Teams unavailable", board.unavailable_teams(), _team),
    ]
    return {each[0]: Panel(act, *each) for each in lists}


def _deadline(act: Act, deadline: Deadline) -> Row:
    return deadline_row(act, deadline, brief=True, bare=True)


def _message(act: Act, message: Message) -> Row:
    since = f"Since {show_moment(message.queued_at, act.setup.zone)}."
    return Row(
        failure_in_words(act, message), since, Button("Open", MessageRoute.UNDELIVERED, message.id)
    )


def _approval(act: Act, approval: Approval) -> Row:
    due = show_moment(approval.due_at, approval.zone)
    detail = f"Waiting on {approval.waiting_on}. Needed by {due}."
    return Row(
        shorten(approval.title, 150), detail, Button("Open", ApprovalRoute.CARD, approval.id)
    )


def _leaving(act: Act, assignment: Assignment) -> Row:
    asked = " Extension requested." if assignment.extension_asked else ""
    return _resource(assignment, f"On {incident_of(act, assignment).name}.{asked}")


def _returning(act: Act, assignment: Assignment) -> Row:
    return _resource(assignment, f"Available {show_day(assignment.available_on)}.")


def _resource(assignment: Assignment, detail: str) -> Row:
    name = f"{assignment.name} ({assignment.position})" if assignment.position else assignment.name
    return Row(name, detail, Button("Open", AssignmentRoute.SHOW, assignment.id))


def _team(act: Act, order: TeamOrder) -> Row:
    name = act.get(Team, order.team_id).name
    return Row(
        name, f"Available {show_day(order.free_on)}.", Button("Open", TeamRoute.ORDER, order.id)
    )
