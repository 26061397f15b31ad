"""Getting a report to NICC: by mail if we can, else by hand. The clock runs until it has gone."""

from datetime import datetime
from typing import Any

from storage.engine.outbox import Urgency
from storage.entrapment import Entrapment, EntrapmentSending, SendingState
from workflows.engine import messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import settle
from workflows.entrapment.alerts import alert, may_disturb
from workflows.entrapment.planning import deadline_name, replan
from workflows.entrapment.rights import readers
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, marked, sending_name


def send(act: Act, report: Entrapment, version_seen: int) -> None:
    status = ReportStatus(act, report)
    require_not_mailing(status)
    if not status.has_news:
        raise Refused("There is nothing new to send.")
    if report.version != version_seen:
        raise Refused("Someone changed the report after you reviewed it. Review it again.")
    mail(act, status, status.answers.stored)


def mail(act: Act, status: ReportStatus, facts: dict[str, Any]) -> None:
    report = status.report
    sending = act.add(
        EntrapmentSending(
            report_id=report.id,
            number=len(status.sent),
            facts=facts,
            sender_id=act.actor_id,
            confirmed_at=act.now,
            state=SendingState.MAILING,
        )
    )
    act.audit(report, f"Confirmed for sending: {sending_name(sending)}")
    if report.drill:
        mark_sent(act, sending, act.now, "ended as a drill, with nothing mailed")
    else:
        messages.send_mail(act, EntrapmentRoute.MAIL, sending.id, urgency=Urgency.LIFE_SAFETY)


def require_not_mailing(status: ReportStatus) -> None:
    if status.is_mailing:
        raise Refused("It's being mailed now. Try again in a minute.")


def mail_failed(act: Act, sending: EntrapmentSending, reason: str) -> None:
    report = act.get(Entrapment, sending.report_id)
    sending.state, sending.trouble = SendingState.BY_HAND, reason
    act.audit(report, f"Not mailed: {reason}")
    note = "The report was NOT mailed. Email it yourself, then confirm that it went."
    alert(act, report, [sending.sender_id], note)
    hand_over(act, sending, sending.sender_id)
    replan(act, report)


def hand_over(act: Act, sending: EntrapmentSending, to: str) -> None:
    """The PDF, and a ready email too if it has still to be sent by hand."""
    report = act.get(Entrapment, sending.report_id)
    messages.send_file(
        act, to, EntrapmentRoute.PDF, sending.id, note=marked(report, sending_name(sending))
    )
    if sending.state == SendingState.BY_HAND:
        messages.send_file(
            act, to, EntrapmentRoute.EML, sending.id, note="A ready email: open it and send it."
        )


def require_by_hand(act: Act, sending: EntrapmentSending) -> None:
    status = ReportStatus(act, act.get(Entrapment, sending.report_id))
    if sending.number < len(status.sent):
        raise Refused("It is already recorded as sent.")
    require_not_mailing(status)


def confirm_went(act: Act, sending: EntrapmentSending, at: datetime) -> None:
    require_by_hand(act, sending)
    mark_sent(act, sending, at, f"emailed by hand, as {act.actor.name} confirmed")


def mark_sent(act: Act, sending: EntrapmentSending, at: datetime, manner: str) -> None:
    report = act.get(Entrapment, sending.report_id)
    # Mail in flight at a crash can go twice, and is recorded once.
    if sending.number < len(ReportStatus(act, report).sent):
        return
    sending.state, sending.sent_at, sending.manner = SendingState.SENT, at, manner
    report.amend_by = None
    told = f"{sending_name(sending)} {manner}"
    act.audit(report, told)
    settle(act, report, deadline_name(report, sending.number), told)
    to = may_disturb(act, report, readers(act, report))
    messages.send_file(act, to, EntrapmentRoute.PDF, sending.id, note=marked(report, f"{told}."))
    replan(act, report)
