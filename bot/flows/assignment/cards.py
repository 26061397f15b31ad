"""One assignment at a glance, its details, and its one-tap changes."""

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Go,
    Note,
    Text,
)
from bot.ui.router import Router
from forms.engine.wording import capitalized, show_days
from forms.questions.assignment import EMPLOYMENTS, KINDS
from storage import assignment as stored
from storage.assignment import Assignment, AssignmentState
from storage.engine.incident import Incident
from workflows.assignment import actions, grid, lengthening, rights, status
from workflows.assignment.pay import pay
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rights import open_assignment
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import ready_reserve
from workflows.engine.act import Act
from workflows.extension.routes import ExtensionRoute

router = Router()


@router.screen(AssignmentRoute.SHOW, of=Assignment)
def show(act: Act, assignment_id: int) -> Card:
    assignment = open_assignment(act, assignment_id)
    title, manages = title_of(act, assignment), rights.may_manage(act, assignment)
    if assignment.state == AssignmentState.CANCELLED:
        restore = Button("Restore", AssignmentRoute.RESTORE, assignment.id, assignment.version)
        said = Text("Canceled. Its days don't count, and it sends no reminders.")
        return Card(title, [said, Buttons(restore if manages else None)])
    first, last, *rest = date_facts(act, assignment).pairs
    details = Button("Details", AssignmentRoute.DETAILS, assignment.id)
    parts = [
        Text(headline(act, assignment), strong=True),
        Facts([last]),
        Buttons(*(next_moves(act, assignment) if manages else []), details),
        *(Text(f"⚠️ {how}") for _, how in status.clashes(act, assignment)),
        Facts([first, *rest]),
        Buttons(*(_changes(act, assignment) if manages else []), _undo_move(act, assignment)),
    ]
    return Card(title, parts)


@router.screen(AssignmentRoute.DETAILS)
def details(act: Act, assignment_id: int) -> Card:
    assignment = open_assignment(act, assignment_id)
    policy, calendar = act.policy[AssignmentPolicy], status.calendar_of(act, assignment)
    today = status.today_for(act, assignment)
    facts, sources = [], [calendar.source]
    if calendar.days_off_after:
        paid = pay(calendar, assignment.employment, assignment.workdays, policy)
        facts.append(("Pay", paid.reason))
        sources.append(policy.sources.pay)
    if assignment.is_open and today <= calendar.last_work_day:
        eligible, why = ready_reserve(calendar.terms, today, policy)
        facts.append(("Ready Reserve", f"{'Eligible' if eligible else 'Not eligible'}: {why}"))
        sources.append(f"{policy.sources.ready_reserve}. Counting after today is mobdesk's default")
    parts = [
        Text(grid.grid(calendar, today)),
        Text(calendar.reason),
        Facts(facts),
        Note(_particulars(act, assignment)),
        Note(f"{'; '.join(dict.fromkeys(sources))}."),
    ]
    return Card(title_of(act, assignment), parts)


@router.screen(AssignmentRoute.TAKEN_OFF)
def taken_off(act: Act) -> Card:
    """Its reader may no longer see the assignment, so the note above it says all."""
    return Card("", [Note("You won't get its reminders or its requests to extend.")])


@router.tap(AssignmentRoute.CONFIRM_RELEASE)
def confirm_release(act: Act, assignment_id: int) -> None:
    actions.confirm_release(act, open_assignment(act, assignment_id))


@router.tap(AssignmentRoute.UNRELEASE)
def take_back_release(act: Act, assignment_id: int, version: int) -> str:
    actions.take_back_release(act, _as_seen(act, assignment_id, version))
    return "Release undone."


@router.tap(AssignmentRoute.UNREASSIGN)
def take_back_reassignment(act: Act, assignment_id: int, version: int) -> str:
    actions.take_back_reassignment(act, _as_seen(act, assignment_id, version))
    return "Reassignment undone."


@router.tap(AssignmentRoute.CANCEL)
def cancel(act: Act, assignment_id: int, version: int) -> Go | None:
    assignment = _as_seen(act, assignment_id, version)
    if lengthening.by_canceling(act, assignment):
        rights.require_voucher(act, assignment)
        return Go(AssignmentRoute.CANCEL_BEGUN, assignment.id)
    actions.cancel(act, assignment)
    return None


@router.tap(AssignmentRoute.RESTORE)
def restore(act: Act, assignment_id: int, version: int) -> str:
    actions.restore(act, _as_seen(act, assignment_id, version))
    return "Restored."


def title_of(act: Act, assignment: Assignment) -> str:
    own = assignment.kind == "person" and assignment.person_id == act.actor_id
    whose = "Your assignment" if own else assignment.name
    return f"{whose} on {status.incident_of(act, assignment).name}"


def date_facts(act: Act, assignment: Assignment) -> Facts:
    """The assignment need not be saved."""
    return Facts(grid.dates(status.calendar_of(act, assignment)))


def headline(act: Act, assignment: Assignment) -> str:
    now = status.of(act, assignment)
    working = status.today_for(act, assignment) <= assignment.last_work_day
    marks = (
        ("staging", assignment.staging and working),
        ("remote", assignment.remote and working),
        ("extension requested", assignment.extension_asked),
        ("released", not assignment.is_open),
        ("waiting on the IC to confirm", assignment.release_unconfirmed),
    )
    words = ", ".join([capitalized(now), *(word for word, holds in marks if holds)])
    return f"🚨 {words}" if status.is_overdue(act, assignment) else words


def _particulars(act: Act, assignment: Assignment) -> str:
    def named(person_id: str | None, name: str) -> str:
        return act.name_of(person_id) if person_id else name

    leader = assignment.kind in KINDS and named(assignment.person_id, assignment.leader_name)
    supervisor = str(status.outside_supervisor(assignment) or act.name_of(assignment.supervisor_id))
    earlier = [
        f"on {act.get(Incident, each.incident_id).name} until {show_days([each.left_on])}"
        for each in stored.reassignments(act.session, assignment)[-3:]
    ]
    facts = (
        KINDS.get(assignment.kind),
        assignment.position,
        assignment.request_number,
        assignment.agency,
        EMPLOYMENTS.get(assignment.employment),
        assignment.home_unit,
        assignment.out_of_area and "out of area",
        leader and f"leader: {leader}",
        f"home supervisor: {supervisor or 'not given'}",
        *earlier,
    )
    return " · ".join(fact for fact in facts if fact)


def next_moves(act: Act, assignment: Assignment) -> list[Button | None]:
    ref, asked = assignment.id, assignment.extension_asked
    if assignment.is_open:
        may_extend = status.offers_extension(act, assignment) and not asked
        return [
            Button("Extend", ExtensionRoute.MENU, ref) if may_extend else None,
            Button("See the request", ExtensionRoute.OPEN, ref) if asked else None,
            Button("Release", AssignmentRoute.RELEASE, ref),
        ]
    confirms = assignment.release_unconfirmed and rights.may_vouch(act, assignment)
    confirm = Button("Confirm release", AssignmentRoute.CONFIRM_RELEASE, ref, primary=True)
    undo = Button("Undo release", AssignmentRoute.UNRELEASE, ref, assignment.version)
    return [confirm if confirms else None, undo]


def _changes(act: Act, assignment: Assignment) -> list[Button | None]:
    ref, vouches = assignment.id, rights.may_vouch(act, assignment)
    ending = not assignment.is_open or status.today_for(act, assignment) >= assignment.last_work_day
    may_move = assignment.is_open and (vouches or not lengthening.by_reassignment(act, assignment))
    may_cancel = vouches or not lengthening.by_canceling(act, assignment)
    travels = ending and not assignment.remote
    return [
        Button("Set day home", AssignmentRoute.RETURN, ref) if travels else None,
        Button("Reassign", AssignmentRoute.REASSIGN, ref) if may_move else None,
        Button("Correct dates", AssignmentRoute.CORRECT, ref),
        Button("Edit details", AssignmentRoute.EDIT, ref),
        Button("Cancel assignment", AssignmentRoute.CANCEL, ref, assignment.version)
        if may_cancel
        else Button("Ask for a change", AssignmentRoute.ASK, ref),
    ]


def _undo_move(act: Act, assignment: Assignment) -> Button | None:
    undo = Button(
        "Undo reassignment", AssignmentRoute.UNREASSIGN, assignment.id, assignment.version
    )
    return undo if actions.reassignment_to_undo(act, assignment) else None


def _as_seen(act: Act, assignment_id: int, version: int) -> Assignment:
    assignment = open_assignment(act, assignment_id)
    actions.require_version(assignment, version)
    return assignment
