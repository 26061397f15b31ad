"""What has happened to a request, in the words of its cards and its PDF."""

from forms.documents.document import Section
from forms.engine.addresses import Contact, is_address
from forms.engine.wording import show_moment
from storage.engine.approval import Approval, ApprovalLine, Manner, State, lines_of
from workflows.engine import by_mail
from workflows.engine.act import Act
from workflows.engine.approval import rights

MANNERS = {
    Manner.SLACK: "in Slack",
    Manner.LINK: "by emailed link",
    Manner.PHONE: "by phone or radio",
    Manner.IN_PERSON: "in person",
    Manner.EMAIL: "by email",
    Manner.PAPER: "on signed paper",
}
_VERBS = {State.APPROVED: "approved", State.DENIED: "denied"}
_PRIVATE_VERBS = {State.APPROVED: "agreed", State.DENIED: "declined"}


def holder(line: ApprovalLine) -> str:
    """With their address, so that everyone can see where the request went."""
    return (
        str(Contact(line.name, line.person_id or "")) if is_address(line.person_id) else line.name
    )


def who(line: ApprovalLine) -> str:
    if line.name.lower() in ("", line.title.lower()):
        return holder(line) or line.title
    return f"{holder(line)} ({line.title})"


def decided(approval: Approval, line: ApprovalLine) -> str:
    """A decision in one sentence."""
    when = show_moment(line.given_at or approval.opened_at, approval.zone)
    return f"{who(line)} {verb(line)} {MANNERS[line.manner or Manner.SLACK]}, {when}."


def verb(line: ApprovalLine) -> str:
    verbs = _PRIVATE_VERBS if line.private else _VERBS
    return verbs.get(line.decision, "asked for a change") if line.decision else "no decision"


def was_canceled(act: Act, approval: Approval) -> bool:
    """Withdrawn after everyone had approved it."""
    approved = all(line.decision == State.APPROVED for line in lines_of(act.session, approval))
    return approved and approval.state == State.WITHDRAWN


def action(act: Act, approval: Approval, line: ApprovalLine | None) -> str:
    """What was last done on a line, or else to the request, as the object of "Undo"."""
    if not line:
        return "cancellation" if was_canceled(act, approval) else "withdrawal"
    if not line.decision:
        return "delegation" if line.former_holders[-1].person_id == act.actor_id else "reroute"
    if line.private or line.decision == State.CHANGE_ASKED:
        return "answer"
    return "approval" if line.decision == State.APPROVED else "denial"


def manner(act: Act, approval: Approval, line: ApprovalLine, *, year: bool = False) -> str:
    how = MANNERS[line.manner] if line.manner else ""
    if line.recorded_by and line.recorded_at:
        when = show_moment(line.recorded_at, approval.zone, year=year)
        return f"{how}, recorded by {act.name_of(line.recorded_by)} {when}"
    return how


def route(line: ApprovalLine) -> str:
    """How the line came to its holder, if they are not its first."""
    return "; ".join(each.how for each in line.former_holders)


def note_for_reader(act: Act, approval: Approval, line: ApprovalLine) -> str:
    """What is said on a private line is for the requester alone."""
    confidants = (line.person_id, approval.requester_id, line.recorded_by)
    return line.note if not line.private or act.actor_id in confidants else ""


def status(approval: Approval) -> str:
    """One sentence on where the request stands now."""
    if approval.state == State.WAITING:
        due = show_moment(approval.due_at, approval.zone)
        return f"Waiting on {approval.waiting_on}. Decision due {due}."
    return approval.outcome


def out_of_reach(act: Act, line: ApprovalLine) -> str:
    if rights.reachable(act, line):
        return ""
    if not line.name:
        return f"A coordinator must name who answers for {line.title}, or record their answer."
    who = "A coordinator" if rights.is_appointed(act, line) else "A chief, the IC or a coordinator"
    if rights.is_mailed(act, line):
        return (
            f"{line.name} is asked by email, with no link to answer by. {who} records the answer."
        )
    if line.person_id and by_mail.has_stopped(act, line.person_id):
        return f"{line.name} has stopped our email. {who} can call, and record the answer."
    if not line.person_id or is_address(line.person_id):
        return f"{line.name} is not on Slack. {who} can call or email, and record the answer."
    ways = "record their answer" + ("" if line.private else " or reroute it")
    return f"The Slack account of {line.name} is deactivated. {who} can {ways}."


def decisions_section(act: Act, approval: Approval) -> Section:
    """Each decision with its time and manner, for a PDF that any party may be sent."""
    rows = [
        (
            line.title,
            "\n".join(filter(None, (holder(line), route(line)))),
            "\n".join(filter(None, (verb(line).capitalize(), "" if line.private else line.note))),
            show_moment(line.given_at, approval.zone, year=True) if line.given_at else "",
            manner(act, approval, line, year=True),
        )
        for line in lines_of(act.session, approval)
    ]
    asked = show_moment(approval.opened_at, approval.zone, year=True)
    text = f"Requested by {act.name_of(approval.requester_id)}, {asked}."
    if approval.state != State.APPROVED:
        text += f" {status(approval)}"
    return Section(
        "Decisions", text, columns=("Approver", "Name", "Decision", "When", "How"), rows=rows
    )
