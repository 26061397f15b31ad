"""What a workflow tells the approval mechanism."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from forms.documents.document import Document, Section
from storage.engine.approval import Approval
from storage.engine.incident import Role
from workflows.engine.act import Act
from workflows.engine.refs import Link


@dataclass(frozen=True)
class Approver:
    """One line of a request: who holds it, and who else may."""

    title: str
    # A Slack account, or just a name whose decision someone else records. An email address
    # typed with the name becomes its `person_id`.
    person_id: str | None = None
    name: str = ""
    # The person's own consent: never delegated or rerouted, and they need give no reason.
    private: bool = False
    # Approval needs a written reason, and a spoken one does not count.
    in_writing: bool = False
    # Only a coordinator can reroute the line to someone without this role on the incident.
    role: Role | None = None
    # Only a coordinator or admin names its holder or records its answer, so it may start empty.
    # A line titled with one of the policy's `appointed` bodies is so without being marked.
    appointed: bool = False


@dataclass(frozen=True)
class ApprovalKind:
    # Kept with each request, so it never changes.
    name: str
    # What an approver needs in order to decide: each section's heading, text and facts.
    facts: Callable[[Act, Approval], Sequence[Section]]
    # Called in the act that approves, denies, asks for a change or withdraws. Read `state`.
    ended: Callable[[Act, Approval], None]
    # More buttons for this reader, such as the form that makes a change.
    links: Callable[[Act, Approval], Sequence[Link]] = lambda act, approval: ()
    # Why it can no longer be approved as it stands, or nothing. Asked at every approval.
    obstacle: Callable[[Act, Approval], str] = lambda act, approval: ""
    # What its PDF says, less the decisions. Once approved it is sent to all concerned, offered
    # on the card and packed at close-out.
    document: Callable[[Act, Approval], Document] | None = None
    # People or audiences who decide nothing, but may see it and are told how it ends.
    copy_to: Callable[[Act, Approval], Sequence[str]] = lambda act, approval: ()
    # Whether the actor may see it, though they have no part in it and do not run its incident.
    may_see: Callable[[Act, Approval], bool] = lambda act, approval: False
    # Takes back what `ended` did, while `state` is still that ending. The request then waits
    # again. Without it an ending is final, and an approved request cannot be canceled.
    undo: Callable[[Act, Approval], None] | None = None
    # Why it is too late for that, and what to do instead, or nothing.
    undo_obstacle: Callable[[Act, Approval], str] = lambda act, approval: ""
    # As in "Your request is waiting" and "Cancel request".
    noun: str = "request"


def kind_of(act: Act, approval: Approval) -> ApprovalKind:
    return act.wiring.approval_kinds[approval.kind]
