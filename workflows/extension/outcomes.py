"""An extension as a kind of approval: what blocks it, what approval does, and taking that back."""

from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

from forms.engine.wording import listed, show_days
from storage.engine.approval import Approval, State, lines_of
from workflows.engine.act import Act
from workflows.engine.approval import rights
from workflows.engine.approval.kinds import ApprovalKind
from workflows.engine.refs import Link
from workflows.extension import document, rules
from workflows.extension.asked import Asked
from workflows.extension.resources import Resource
from workflows.extension.teams import AssignedTeam

_CHANGED = "The assignment has changed since this was asked for."


def _obstacle(act: Act, approval: Approval) -> str:
    """Days pass, and records and policy change, while a request waits."""
    asked = Asked(act, approval)
    subject, extension = asked.subject, asked.extension
    if not asked.still_runs_to(extension.former_last_work_day):
        return f"{_CHANGED} Make a new request."
    settled = {*map(date.fromisoformat, extension.days_off_taken), *(subject.terms.days_off or ())}
    planned = [day for day in asked.terms.days_off or () if day not in settled]
    if passed := [day for day in planned if day < subject.today]:
        return (
            f"The time off planned for {show_days(passed)} has passed. "
            "Change the request to say it was taken, or to pick later days."
        )
    if broken := rules.over_a_limit(subject.terms, asked.terms, act.policy):
        return f"{broken} Change the request."
    on_it = {line.title for line in lines_of(act.session, approval)}
    steps = subject.steps(()) if subject.directed else ()
    needed = [step.line.title for step in steps if step.key in subject.directed]
    if missing := [title for title in needed if title not in on_it]:
        return f"{listed(missing)} must now approve it too. Send the request again to add them."
    return ""


def _ended(act: Act, approval: Approval) -> None:
    asked = Asked(act, approval)
    if approval.state == State.APPROVED:
        asked.subject.extend(asked.terms)
    elif not approval.is_open:
        act.audit(asked.subject.record, f"{approval.title}: {approval.outcome}")
        asked.subject.note_asked(False)


def _undo_obstacle(act: Act, approval: Approval) -> str:
    asked = Asked(act, approval)
    former, today = asked.extension.former_last_work_day, asked.subject.today
    if approval.state != State.APPROVED:
        return "" if asked.still_runs_to(former) else f"{_CHANGED} Make a new request."
    if not asked.still_runs_to(asked.extension.last_work_day):
        return "The assignment has changed since this was approved. Correct its dates instead."
    approved_on = (approval.closed_at or act.now).astimezone(ZoneInfo(approval.zone)).date()
    if today > max(former, approved_on):
        return "The extra days have begun. Record the release (demob) instead."
    return ""


def _undo(act: Act, approval: Approval) -> None:
    asked, was_approved = Asked(act, approval), approval.state == State.APPROVED
    # A team's prompt to extend goes by the request's state.
    approval.state = State.WAITING
    if was_approved:
        asked.subject.take_back(asked.terms_before)
    asked.subject.note_asked(True)


def _links(act: Act, approval: Approval) -> list[Link]:
    subject, links = Asked(act, approval).subject, []
    own = act.actor_id == approval.requester_id and approval.state != State.APPROVED
    theirs_to_mend = (
        approval.is_open and rights.may_manage(act, approval) and _obstacle(act, approval)
    )
    latest = subject.latest_request is approval
    if (own or theirs_to_mend) and latest and subject.is_open and subject.may_ask():
        label = "Change the request" if approval.is_open else "Ask again"
        links = [subject.form_link._replace(label=label)]
    return [*links, *subject.links(approval)]


EXTENSION = ApprovalKind(
    Resource.kind,
    facts=document.facts,
    ended=_ended,
    links=_links,
    obstacle=_obstacle,
    document=document.document,
    undo=_undo,
    undo_obstacle=_undo_obstacle,
    noun="extension",
)
TEAM_EXTENSION = replace(EXTENSION, name=AssignedTeam.kind)
