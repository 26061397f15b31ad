"""What someone who is reached by email can do: answer by a link, and stop the email."""

from storage.engine.approval import Approval, ApprovalLine, lines_of, waiting_on
from storage.engine.deadlines import Deadline
from storage.engine.links import MailStop
from storage.engine.outbox import Message, subjects_of
from workflows.engine import by_mail
from workflows.engine.act import Act
from workflows.engine.approval import chasing, rights, story


def turns_in(act: Act, message: Message) -> list[tuple[Approval, ApprovalLine]]:
    """The requests that wait on the actor, of those that a card or a reminder is about."""
    subjects = set(subjects_of(act.session, message.id))
    for table, _, number in [each.partition(":") for each in subjects]:
        if table == Deadline.__tablename__:
            subjects.add(act.get(Deadline, number).about)
    return [(approval, line) for approval, line in _turns(act) if approval.subject in subjects]


def stop_mail(act: Act) -> None:
    """What waits on them goes to those who can record an answer."""
    if not by_mail.has_stopped(act, act.actor_id):
        act.session.add(MailStop(address=act.actor_id, stopped_at=act.now))
        _ask_afresh(act, "stopped mobdesk's email")


def resume_mail(act: Act) -> None:
    if stop := act.session.get(MailStop, act.actor_id):
        act.session.delete(stop)
        _ask_afresh(act, "started mobdesk's email again")


def _ask_afresh(act: Act, what: str) -> None:
    act.session.flush()
    for approval, line in _turns(act):
        line.asked_at = None
        act.audit(approval, f"{story.who(line)} {what}")
        chasing.moved(act, approval, f"The approver {what}")


def _turns(act: Act) -> list[tuple[Approval, ApprovalLine]]:
    return [
        (approval, line)
        for approval in act.session.exec(waiting_on(act.actor_id)).all()
        if (line := rights.current(approval, lines_of(act.session, approval)))
    ]
