"""Things to do to one's own assignment: the one button that does it."""

from bot.flows.question.answers.records import NO_ASSIGNMENT, RECORD_MINE, own_assignment, see_mine
from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from workflows.assignment import status
from workflows.assignment.routes import AssignmentRoute
from workflows.engine.act import Act
from workflows.question.intents import Question, shipped

router = Router()


def _change(act: Act, text: str, label: str, route: AssignmentRoute) -> Answer:
    own = own_assignment(act)
    return Answer(text, button=Button(label, route, own.id)) if own else NO_ASSIGNMENT


@router.question(*shipped("assignment.record"))
def record(act: Act, question: Question) -> Answer:
    text = "Record your assignment, and I'll keep your last day and days off."
    if question.mentions("crew", "engine", "equipment"):
        return Answer(text, button=Button("Record a crew", AssignmentRoute.RECORD, "crew"))
    if (own := own_assignment(act)) and own.is_open:
        text = (
            f"You are already on record on {status.incident_of(act, own).name}, {status.span(own)}."
        )
        return Answer(text, button=see_mine(act))
    return Answer(text, button=RECORD_MINE)


@router.question(*shipped("assignment.home"))
def home(act: Act, question: Question) -> Answer:
    own = own_assignment(act)
    if own and own.is_open and (own.remote or status.today_for(act, own) < own.last_work_day):
        text = "Welcome home: record your release, so that your days off are right."
        return _change(act, text, "Record my release", AssignmentRoute.RELEASE)
    text = "Welcome home: set the day you got back, since days off count from it."
    return _change(act, text, "Set day home", AssignmentRoute.RETURN)


@router.question(*shipped("assignment.release"))
def release(act: Act, question: Question) -> Answer:
    if (own := own_assignment(act)) and not own.is_open:
        return Answer(f"Your release is on record: {status.span(own)}.", button=see_mine(act))
    text = "Record your release (demob), and I'll work out your days off."
    return _change(act, text, "Record my release", AssignmentRoute.RELEASE)


@router.question(*shipped("assignment.correct"))
def correct(act: Act, question: Question) -> Answer:
    if not (own := own_assignment(act)):
        return NO_ASSIGNMENT
    text = f"I have you down for {status.span(own)}, which you can correct."
    return _change(act, text, "Correct dates", AssignmentRoute.CORRECT)


@router.question(*shipped("assignment.edit"))
def edit(act: Act, question: Question) -> Answer:
    text = "You can edit your position, agency, home unit and supervisor."
    return _change(act, text, "Edit details", AssignmentRoute.EDIT)


@router.question(*shipped("assignment.reassign"))
def reassign(act: Act, question: Question) -> Answer:
    text = "Record the reassignment; it does not restart the count."
    return _change(act, text, "Reassign", AssignmentRoute.REASSIGN)


@router.question(*shipped("assignment.cancel"))
def cancel(act: Act, question: Question) -> Answer:
    text = "Cancel it from your assignment; once it has begun, your supervisor or the IC does that."
    return _change(act, text, "See my assignment", AssignmentRoute.SHOW)
