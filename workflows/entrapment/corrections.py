"""Taking back what was done by mistake, from the whole report down to one logged call."""

from forms.engine.wording import show_moment
from forms.questions.entrapment import IN_ERROR
from storage.entrapment import (
    Entrapment,
    EntrapmentCall,
    EntrapmentMember,
    EntrapmentSending,
    SendingState,
)
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.acknowledging import acknowledged_by
from workflows.engine.deadlines.actions import plan, reopen
from workflows.entrapment import rights
from workflows.entrapment.actions import set_facts
from workflows.entrapment.alerts import raise_alarm, tell_others, tell_shut_out
from workflows.entrapment.planning import deadline_name, replan
from workflows.entrapment.sending import mail, require_not_mailing
from workflows.entrapment.status import ReportStatus, is_retraction, sending_name


def require_can_withdraw(act: Act, report: Entrapment) -> None:
    access.require(rights.may_withdraw(act, report), "the reporter or a coordinator")
    rights.require_not_withdrawn(report)
    require_not_mailing(ReportStatus(act, report))


def withdraw(act: Act, report: Entrapment, reason: str) -> None:
    """If NICC has it, the retraction goes at once, with no facts that they haven't already seen."""
    require_can_withdraw(act, report)
    report.withdrawn_by = act.actor_id
    set_facts(report, {IN_ERROR.key: reason})
    act.audit(report, "Marked it recorded in error")
    status = ReportStatus(act, report)
    if status.has_news:
        mail(act, status, status.sent[-1].facts | {IN_ERROR.key: reason})
    tell_others(act, report, f"{act.actor.name} withdrew this report.")
    replan(act, report)


def reinstate(act: Act, report: Entrapment) -> None:
    access.require(rights.may_reinstate(act, report), "a coordinator or whoever withdrew it")
    if not report.withdrawn_by:
        raise Refused("This report stands. There is nothing to reinstate.")
    status = ReportStatus(act, report)
    require_not_mailing(status)
    report.withdrawn_by = None
    set_facts(report, {IN_ERROR.key: None})
    act.audit(report, "Reinstated it")
    if status.sent and is_retraction(last := status.sent[-1]):
        mail(act, status, {key: fact for key, fact in last.facts.items() if key != IN_ERROR.key})
    raise_alarm(act, report, f"{act.actor.name} reinstated this report.")
    replan(act, report)


def make_real(act: Act, report: Entrapment) -> None:
    """What the drill pretended to send never went, so the initial report is owed."""
    rights.require_not_withdrawn(report)
    if not report.drill:
        raise Refused("This is already a real report.")
    for pretended in ReportStatus(act, report).sendings:
        act.session.delete(pretended)
    report.drill, report.drill_ends_at, report.version = False, None, report.version + 1
    act.audit(report, "Made the drill a real report")
    # A drill ended under release 0.1.0 settled the deadline of this name.
    reopen(act, report, deadline_name(report, 0))
    raise_alarm(act, report, f"This is real, not a drill. {act.actor.name} corrected it.")
    replan(act, report)


def remove_call(act: Act, report: Entrapment, call: EntrapmentCall) -> None:
    act.session.delete(call)
    act.audit(report, f"Removed the call logged for {show_moment(call.at, report.zone)}")


def remove_person(act: Act, report: Entrapment, person_id: str) -> None:
    if person_id == report.reporter_id:
        raise Refused("The reporter stays on the report. If it was a mistake, withdraw it.")
    if (member := act.session.get(EntrapmentMember, (report.id, person_id))) is None:
        return
    if acknowledged_by(act, report) == person_id:
        plan(act, report, [], f"{act.name_of(person_id)} is no longer on the report")
    act.session.delete(member)
    act.audit(report, f"Removed {act.name_of(person_id)}")
    if person_id != act.actor_id:
        note = f"{act.actor.name} took you off the report for {ReportStatus(act, report).fire}."
        tell_shut_out(act, report, person_id, note)
    replan(act, report)


def undoable_went(status: ReportStatus) -> EntrapmentSending | None:
    """The last sending, if it rests on someone's word and nothing has followed it."""
    last = status.sendings[-1] if status.sendings else None
    return last if last and last.went_by_hand and not status.report.withdrawn_by else None


def undo_went(act: Act, report: Entrapment, sending: EntrapmentSending) -> None:
    if sending is not undoable_went(ReportStatus(act, report)):
        raise Refused("That can't be undone now. Send the report again as an amendment.")
    sending.state, sending.sent_at, sending.manner = SendingState.BY_HAND, None, ""
    act.audit(report, f"{sending_name(sending)} did not go after all")
    reopen(act, report, deadline_name(report, sending.number))
    tell_others(act, report, f"NICC doesn't have this yet. {act.actor.name} corrected it.")
    replan(act, report)


def separate(act: Act, second: Entrapment) -> None:
    """Undo a join, or the asking for one. What the first report gained stays, to be checked."""
    first = act.get(Entrapment, second.joined_to) if second.joined_to else None
    if not (first or second.asks_to_join):
        raise Refused("This report is not joined to another.")
    second.joined_to = second.asks_to_join = None
    act.audit(second, "Made it a report of its own again")
    if first:
        act.audit(first, f"Separated report {second.id}")
        tell_others(act, second, f"{act.actor.name} says this is a separate event.")
        replan(act, second)
