"""The report as a PDF, as mail, and as a ready email for sending by hand."""

import re
from collections.abc import Iterator

from bot.delivery.mail import as_eml
from bot.ui.router import Attachment, Letter, Mailing, Router
from forms.documents.pdf import render
from forms.engine.form import Answers
from forms.engine.wording import show_moment
from forms.questions.entrapment import FIRE, SENDER_EMAIL, SENDER_PHONE, WHEN
from storage.entrapment import Entrapment, EntrapmentSending, SendingState, all_reports
from workflows.engine.act import Act, Refused
from workflows.entrapment import sending as sendings
from workflows.entrapment.document import document_of, retraction_note
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rights import open_report
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, sending_name

router = Router()
_ADDRESS = re.compile(r"[A-Za-z0-9_+-]+(\.[A-Za-z0-9_+-]+)*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")


@router.file(EntrapmentRoute.PDF)
def pdf(act: Act, sending_id: int) -> Attachment:
    return _pdf(act, _readable(act, sending_id))


@router.file(EntrapmentRoute.EML)
def eml(act: Act, sending_id: int) -> Attachment:
    letter = _letter(act, _readable(act, sending_id))
    assert letter.attachment
    return Attachment(letter.attachment.name.replace(".pdf", ".eml"), as_eml(letter))


@router.mailing(EntrapmentRoute.MAIL)
class MailReport(Mailing):
    def __init__(self, act: Act, sending_id: int) -> None:
        super().__init__(act)
        self.sending = act.get(EntrapmentSending, sending_id)

    def compose(self) -> Letter | None:
        wanted = self.sending.state == SendingState.MAILING
        return _letter(self.act, self.sending) if wanted else None

    def sent(self) -> None:
        address = self.act.policy[EntrapmentPolicy].mail_to
        sendings.mark_sent(self.act, self.sending, self.act.now, f"mailed to {address}")

    def failed(self, reason: str) -> None:
        if self.sending.state == SendingState.MAILING:
            sendings.mail_failed(self.act, self.sending, reason)


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    for report in act.session.exec(all_reports().where(Entrapment.incident_id == incident_id)):
        yield from (_pdf(act, sending) for sending in ReportStatus(act, report).sent)


def _readable(act: Act, sending_id: int) -> EntrapmentSending:
    sending = act.get(EntrapmentSending, sending_id)
    open_report(act, sending.report_id)
    return sending


def _pdf(act: Act, sending: EntrapmentSending) -> Attachment:
    drill = "DRILL-" if act.get(Entrapment, sending.report_id).drill else ""
    amendment = f"-amendment-{sending.number}" if sending.number else ""
    name = f"{drill}entrapment-report-{sending.report_id}{amendment}.pdf"
    return Attachment(name, render(document_of(act, sending)))


def _letter(act: Act, sending: EntrapmentSending) -> Letter:
    report, answers = act.get(Entrapment, sending.report_id), Answers(sending.facts)
    if report.drill:
        raise Refused("A drill is never mailed.")
    which, when = sending_name(sending), show_moment(answers[WHEN], report.zone, year=True)
    before = ReportStatus(act, report).sent[sending.number - 1].facts if sending.number else {}
    gist = retraction_note(Answers(before), answers) or (
        "Facts marked “not yet known” will follow in a numbered amendment."
    )
    call_back = f" Call back on {answers[SENDER_PHONE]}." if SENDER_PHONE in answers else ""
    address = answers.get(SENDER_EMAIL) or ""
    return Letter(
        to=act.policy[EntrapmentPolicy].mail_to,
        subject=f"Wildland Fire Fatality and Entrapment Report: {answers[FIRE]} ({which})",
        text=(
            f"To the NICC Coordinator on Duty:\n\n{which} for the event of {when} on "
            f"{answers[FIRE]} is attached. {gist}\n\n"
            f"Sent by {act.name_of(sending.sender_id)}.{call_back} "
            "The PDF has the report's content but is not the official form.\n"
        ),
        attachment=_pdf(act, sending),
        reply_to=address if _ADDRESS.fullmatch(address) else "",
    )
