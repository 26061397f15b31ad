"""What a workflow tells the approval mechanism."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from forms.documents.document import Section
from storage.engine.approval import Approval
from storage.engine.incident import Role
from workflows.engine.act import Act
from workflows.engine.refs import Link


@dataclass(frozen=True)
class Approver:
    """One approver: a Slack account, or just a name whose decision someone else records."""

    title: str
    person_id: str | None = None
    name: str = ""
    # The person's own consent: never delegated or rerouted, and they need give no reason.
    private: bool = False
    # Approval needs a written reason, and a spoken one does not count.
    in_writing: bool = False
    # Only a coordinator can reroute the line to someone without this role on the incident.
    role: Role | None = None


@dataclass(frozen=True)
class ApprovalKind:
    # Kept with each request, so it never changes.
    name: str
    # What an approver needs in order to decide: each section's heading, text and facts.
    facts: Callable[[Act, Approval], Sequence[Section]]
    # Called in the act that approves, denies, asks for a change or withdraws. Read `state`.
    ended: Callable[[Act, Approval], None]
    # More buttons for this reader, such as the form that makes a change, or the PDF.
    links: Callable[[Act, Approval], Sequence[Link]] = lambda act, approval: ()
    # Why it can no longer be approved as it stands, or nothing.
    obstacle: Callable[[Act, Approval], str] = lambda act, approval: ""


def kind_of(act: Act, approval: Approval) -> ApprovalKind:
    return act.wiring.approval_kinds[approval.kind]
