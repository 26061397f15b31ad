"""Fix a mistake: one screen from which anything done on a report can be taken back."""

from collections.abc import Iterator

from bot.flows.entrapment.cards import edit_button
from bot.ui.cards import Button, Card, Go, Part, Reply, Row, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Step
from forms.engine.wording import show_moment
from forms.questions import entrapment as ask
from storage.entrapment import (
    Entrapment,
    EntrapmentCall,
    EntrapmentSending,
    calls_of,
    members_of,
    reports_joined_to,
)
from workflows.engine.act import Act
from workflows.entrapment import corrections
from workflows.entrapment.rights import may_withdraw, open_report, require_not_withdrawn
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, marked, sending_name

router = Router()


@router.screen(EntrapmentRoute.FIX)
def fix(act: Act, report_id: int) -> Card:
    report = open_report(act, report_id)
    require_not_withdrawn(report)
    status = ReportStatus(act, report)
    return Card(marked(report, "Fix a mistake"), [*_of_the_whole(status), *_of_its_parts(status)])


def _of_the_whole(status: ReportStatus) -> Iterator[Row]:
    act, report = status.act, status.report
    if report.drill:
        question = "The IC and coordinators are alerted, and the report is due at NICC."
        real = Button(
            "Make it real", EntrapmentRoute.MAKE_REAL, report.id, danger=True, confirm=question
        )
        yield Row("This is not a drill", "", real)
    now_says = f"{status.fire}, {show_moment(report.occurred_at, report.zone)}"
    yield Row("Wrong fire or time", now_says, edit_button("Correct it", report, ask.EVENT))
    if not may_withdraw(act, report):
        yield Row("Recorded in error", "Ask a coordinator to withdraw it.")
    elif not status.is_mailing:
        yield Row("Recorded in error", "", Button("Withdraw", EntrapmentRoute.WITHDRAW, report.id))


def _of_its_parts(status: ReportStatus) -> Iterator[Row]:
    act, report = status.act, status.report
    if went := corrections.undoable_went(status):
        undo = Button("It didn't go", EntrapmentRoute.UNDO_WENT, went.id)
        yield Row(sending_name(went), "Marked as emailed by hand", undo)
    for second in reports_joined_to(act.session, report.id):
        separate = Button("Separate", EntrapmentRoute.SEPARATE, second.id)
        yield Row(f"{act.name_of(second.reporter_id)}'s report", "Joined to this one", separate)
    for call in calls_of(act.session, report.id):
        remove = Button("Remove call", EntrapmentRoute.REMOVE_CALL, call.id)
        yield Row(f"Call to {call.called}", show_moment(call.at, report.zone), remove)
    for person_id in members_of(act.session, report.id):
        if person_id != report.reporter_id:
            remove = Button("Remove person", EntrapmentRoute.REMOVE_PERSON, report.id, person_id)
            yield Row(act.name_of(person_id), "Added to the report", remove)


@router.form(EntrapmentRoute.WITHDRAW)
class Withdraw(FormFlow):
    form = ask.WITHDRAW

    def __init__(self, act: Act, report_id: int) -> None:
        super().__init__(act)
        self.report = open_report(act, report_id)
        corrections.require_can_withdraw(act, self.report)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        status = ReportStatus(self.act, self.report)
        lines = ["Reminders stop, and everyone who was alerted is told. You can reinstate it."]
        if status.sent and not self.report.drill:
            lines.append("NICC already has it, so this emails them a retraction.")
        elif status.by_hand:
            lines.append("If you already emailed it, tap It went first so NICC gets a retraction.")
        if calls_of(self.act.session, self.report.id):
            lines.append("Call back anyone who was phoned.")
        return [Text(" ".join(lines))]

    def submit(self, answers: Answers) -> Go:
        corrections.withdraw(self.act, self.report, answers[ask.IN_ERROR])
        return Go(EntrapmentRoute.SHOW, self.report.id)


@router.tap(EntrapmentRoute.REINSTATE)
def reinstate(act: Act, report_id: int) -> None:
    corrections.reinstate(act, open_report(act, report_id))


@router.tap(EntrapmentRoute.MAKE_REAL)
def make_real(act: Act, report_id: int) -> Go:
    report = open_report(act, report_id)
    corrections.make_real(act, report)
    return Go(EntrapmentRoute.SHOW, report.id)


@router.tap(EntrapmentRoute.REMOVE_CALL)
def remove_call(act: Act, call_id: int) -> str:
    call = act.get(EntrapmentCall, call_id)
    corrections.remove_call(act, open_report(act, call.report_id), call)
    return "Call removed."


@router.tap(EntrapmentRoute.REMOVE_PERSON)
def remove_person(act: Act, report_id: int, person_id: str) -> str:
    corrections.remove_person(act, open_report(act, report_id), person_id)
    return "Removed."


@router.tap(EntrapmentRoute.UNDO_WENT)
def undo_went(act: Act, sending_id: int) -> Go:
    sending = act.get(EntrapmentSending, sending_id)
    report = open_report(act, sending.report_id)
    corrections.undo_went(act, report, sending)
    return Go(EntrapmentRoute.SHOW, report.id)


@router.tap(EntrapmentRoute.SEPARATE)
def separate(act: Act, second_id: int) -> Reply:
    shown = open_report(act, second_id)
    corrections.separate(act, act.get(Entrapment, second_id))
    if shown.id == second_id:
        return None
    return Go(EntrapmentRoute.REVIEW, shown.id, note="Separated. Check the time and facts here.")
