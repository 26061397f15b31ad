"""Being on duty, handing over, and the morning digest."""

from collections.abc import Sequence
from dataclasses import replace

from sqlmodel import col, or_

from bot.flows.desk.panels import Key, Panel, panels
from bot.flows.engine.deadline import deadline_row
from bot.server.logs import log_failure
from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text
from bot.ui.router import FormFlow, Router
from bot.ui.workflow import routes_of
from forms.engine.form import Answers, Values
from forms.engine.wording import shorten, show_day, show_moment
from forms.questions.desk import NOTE, NOTE_FORM, handover_form, relief_field
from storage.clock import Clock
from storage.engine.deadlines import Deadline
from storage.engine.outbox import Urgency
from storage.engine.people import active_coordinators
from storage.ics209 import Ics209Track
from workflows.desk import duty
from workflows.desk.board import Board
from workflows.desk.routes import DeskRoute
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.preparedness.level import current_level

router = Router()
router.job(DeskRoute.START, at_start=True)(duty.keep_digest_coming)
router.job(DeskRoute.POST_DIGEST)(duty.post_digest)

_LINES_IN_A_LIST = 5
_MOST_ALERTS = 10
_MORE = "• The rest are on the board."
_FIRST_BELOW_THE_LISTS = 50
# Anyone may be in the channel. Of all other deadlines it is told only the number.
_PUBLIC_DEADLINES = (Ics209Track, Clock)
# With only these on the board, nothing is owed, and the digest keeps quiet.
_NOT_NEWS = (Key.DAYS_OFF, Key.TEAMS)


def duty_row(act: Act) -> Row:
    person_id = duty.on_duty(act)
    button = Button("Handover", DeskRoute.HANDOVER)
    if person_id:
        who = "You are" if person_id == act.actor_id else f"{act.name_of(person_id)} is"
        return Row(f"{who} on duty", button=button)
    return Row(
        "Nobody has taken the duty", "Until someone does, all coordinators get escalations.", button
    )


def level_and_note(act: Act) -> list[Part | None]:
    note = duty.handover_note(act)
    if note is None:
        return [_level(act)]
    written = show_moment(note.written_at, act.setup.zone)
    title = f"Handover note from {act.name_of(note.author_id)}, {written}"
    return [_level(act), Row(title, note.text, Button("Edit", DeskRoute.NOTE))]


def added_sections(board: Board, *, above: bool) -> list[Part | None]:
    """What other workflows put on the board. One that fails takes nothing else with it."""
    parts: list[Part | None] = []
    for order, section in routes_of(board.act).board_sections if board.incident_ids != [] else ():
        if (order < _FIRST_BELOW_THE_LISTS) == above:
            try:
                parts += section(board.act, board.incident_ids)
            except Exception as error:
                log_failure("a section of the board", error)
                parts.append(Text("⚠️ Part of the board can't be shown. Tell whoever runs mobdesk."))
    return parts


def _level(act: Act) -> Text:
    level = current_level(act)
    return Text(f"Preparedness level {level}" if level else "")


@router.screen(DeskRoute.HANDOVER)
def handover(act: Act) -> Card:
    access.require_coordinator(act)
    mine = duty.on_duty(act) == act.actor_id
    has_relief = len(active_coordinators(act.session)) > 1
    board = Board.whole(act)
    lists = [each for each in panels(board).values() if each.size]
    parts = [
        replace(duty_row(act), button=None),
        Buttons(
            None if mine else Button("Go on duty", DeskRoute.TAKE_DUTY, primary=True),
            Button("Hand over", DeskRoute.HAND_OVER, primary=mine) if has_relief else None,
            Button("Go off duty", DeskRoute.LEAVE_DUTY) if mine else None,
            None if duty.handover_note(act) else Button("Leave a note", DeskRoute.NOTE),
            Button("Open the board", DeskRoute.BOARD),
        ),
        *level_and_note(act),
        *added_sections(board, above=True),
        *(_summary(panel, panel) for panel in lists),
        *added_sections(board, above=False),
        Text("" if lists else "Nothing is due, and nobody is timing out."),
        Note(f"As of {show_moment(act.now, act.setup.zone)}."),
    ]
    return Card("Handover", parts)


@router.screen(DeskRoute.DIGEST)
def digest(act: Act) -> Card:
    # With no channel chosen it goes to the coordinators.
    access.require(not act.actor_id or access.is_coordinator(act), "a coordinator")
    board = Board.whole(act)
    lists = [each for each in panels(board).values() if each.key != Key.LIFE_SAFETY and each.size]
    alerts = act.session.exec(board.overdue().where(Deadline.urgency == Urgency.LIFE_SAFETY)).all()
    person_id = duty.on_duty(act)
    parts = [
        _overdue_alerts(act, alerts),
        *(_summary(panel, _public_part(panel)) for panel in lists),
        _level(act),
        Text(f"On duty: {act.name_of(person_id)}" if person_id else ""),
        Buttons(Button("Open the board", DeskRoute.BOARD)),
    ]
    quiet = all(panel.key in _NOT_NEWS for panel in lists)
    return Card(f"Morning digest, {show_day(board.today)}", parts, stale=quiet)


@router.tap(DeskRoute.TAKE_DUTY)
def take_duty(act: Act) -> Go:
    duty.put_on_duty(act, act.actor_id)
    return Go(DeskRoute.HANDOVER)


@router.tap(DeskRoute.LEAVE_DUTY)
def leave_duty(act: Act) -> Go:
    access.require_coordinator(act)
    if duty.on_duty(act) != act.actor_id:
        return Go(DeskRoute.HANDOVER, note="You were already off duty.")
    duty.put_on_duty(act, None)
    return Go(DeskRoute.HANDOVER)


@router.form(DeskRoute.HAND_OVER)
class HandOver(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.others = [each for each in active_coordinators(act.session) if each != act.actor_id]
        if not self.others:
            raise Refused("You're the only coordinator. An admin can add one in /mobdesk setup.")
        self.relief = relief_field({each: act.name_of(each) for each in self.others})
        self.form = handover_form(self.relief)

    def prefill(self) -> Values:
        return {self.relief: self.others[0] if len(self.others) == 1 else None}

    def submit(self, answers: Answers) -> Go:
        relief = answers[self.relief]
        if relief == duty.on_duty(self.act):
            raise Refused("They are already on duty. Pick someone else.", self.relief)
        duty.put_on_duty(self.act, relief, answers.get(NOTE) or "")
        return Go(DeskRoute.HANDOVER, note=f"Sent to {self.act.name_of(relief)}.")


@router.form(DeskRoute.NOTE)
class EditNote(FormFlow):
    form = NOTE_FORM

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)

    def prefill(self) -> Values:
        note = duty.handover_note(self.act)
        return {NOTE: note.text if note else None}

    def submit(self, answers: Answers) -> Go:
        duty.leave_note(self.act, answers.get(NOTE) or "")
        return Go(DeskRoute.HANDOVER)


def _overdue_alerts(act: Act, alerts: Sequence[Deadline]) -> Row | None:
    lines = [_alert(act, each) for each in alerts[:_MOST_ALERTS]]
    more = [_MORE] if len(alerts) > len(lines) else []
    return Row("🚨 Life safety overdue", "\n".join(lines + more)) if alerts else None


def _alert(act: Act, deadline: Deadline) -> str:
    """A timer is named. Of a report the channel is told only that there is one."""
    row = deadline_row(act, deadline, brief=True)
    public = deadline.about.startswith(f"{Clock.__tablename__}:")
    return f"• {deadline.title if public else 'A report (see the board)'}. {row.detail}"


def _public_part(panel: Panel) -> Panel | None:
    if panel.key in (Key.OVERDUE, Key.SOON):
        public = or_(
            *(col(Deadline.about).startswith(f"{t.__tablename__}:") for t in _PUBLIC_DEADLINES)
        )
        return replace(
            panel, query=panel.query.where(public, Deadline.urgency > Urgency.LIFE_SAFETY)
        )
    return panel if panel.key == Key.TEAMS else None


def _summary(panel: Panel, shown: Panel | None) -> Part:
    rows = shown.first(_LINES_IN_A_LIST) if shown else []
    lines = [shorten(f"• {row.title}. {row.detail}", 200) for row in rows]
    more = [_MORE] if rows and panel.size > len(rows) else []
    return Row(panel.heading, "\n".join(lines + more))
