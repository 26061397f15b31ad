"""Getting a report to NICC: by mail if we can, else by hand. The clock runs until it has gone."""

from datetime import datetime

from storage.engine.outbox import Urgency
from storage.entrapment import Entrapment, EntrapmentSending, SendingState
from workflows.engine import messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import settle
from workflows.entrapment.planning import replan
from workflows.entrapment.rights import readers
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, marked, sending_name


def send(act: Act, report: Entrapment, version_seen: int) -> None:
    status = ReportStatus(act, report)
    if status.under_way and status.under_way.state == SendingState.MAILING:
        raise Refused("It is being mailed now.")
    if not status.has_news:
        raise Refused("It has been sent, and nothing has changed since.")
    if report.version != version_seen:
        raise Refused("Someone changed the report after you reviewed it. Review it again.")
    sending = act.add(
        EntrapmentSending(
            report_id=report.id,
            number=len(status.sent),
            facts=status.answers.stored,
            sender_id=act.actor_id,
            confirmed_at=act.now,
            state=SendingState.MAILING,
        )
    )
    act.audit(report, f"Confirmed for sending: {sending_name(sending.number)}")
    if report.drill:
        mark_sent(act, sending, act.now, "ended as a drill, with nothing mailed")
    else:
        messages.send_mail(act, EntrapmentRoute.MAIL, sending.id)


def mail_failed(act: Act, sending: EntrapmentSending, reason: str) -> None:
    report = act.get(Entrapment, sending.report_id)
    sending.state, sending.trouble = SendingState.BY_HAND, reason
    act.audit(report, f"Not mailed: {reason}")
    note = "The report was NOT mailed. Email it yourself, then confirm that it went."
    to = sending.sender_id
    messages.send(
        act,
        to,
        EntrapmentRoute.SHOW,
        report.id,
        about=[report],
        note=note,
        urgency=Urgency.LIFE_SAFETY,
    )
    hand_over(act, sending, to)
    replan(act, report)


def hand_over(act: Act, sending: EntrapmentSending, to: str) -> None:
    """The PDF, and a ready email too if it has still to be sent by hand."""
    report = act.get(Entrapment, sending.report_id)
    messages.send_file(
        act, to, EntrapmentRoute.PDF, sending.id, note=marked(report, sending_name(sending.number))
    )
    if sending.state == SendingState.BY_HAND:
        messages.send_file(
            act, to, EntrapmentRoute.EML, sending.id, note="A ready email: open it and send it."
        )


def require_by_hand(act: Act, sending: EntrapmentSending) -> None:
    status = ReportStatus(act, act.get(Entrapment, sending.report_id))
    if sending.number < len(status.sent):
        raise Refused("It is already recorded as sent.")
    if status.under_way and status.under_way.state == SendingState.MAILING:
        raise Refused("mobdesk is mailing it now.")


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
    told = f"{sending_name(sending.number)} {manner}"
    act.audit(report, told)
    settle(act, report, f"sending-{sending.number}", told)
    messages.send_file(
        act, readers(act, report), EntrapmentRoute.PDF, sending.id, note=marked(report, f"{told}.")
    )
    replan(act, report)
