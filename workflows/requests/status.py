"""Where a request stands, and who may start, see and change it."""

from collections.abc import Iterable
from functools import cached_property

from forms.engine.fields import Here
from forms.engine.form import Answers
from forms.engine.wording import show_moment
from storage.engine.approval import Approval, lines_of
from storage.engine.incident import Incident, Role, roles_of
from storage.requests import MailState, Request, RequestState
from workflows.engine import access, audience
from workflows.engine.act import Act
from workflows.engine.approval import rights, story
from workflows.requests import rules
from workflows.requests.entries import DeadlineEntry
from workflows.requests.policy import RequestKind, RequestsPolicy
from workflows.requests.questions import Questions
from workflows.requests.rules import Task

MAIL_TASK = "mail"


def may_start(act: Act, kind: RequestKind, incident_id: int | None) -> bool:
    if kind.started_by == "members":
        return access.is_member(act) or access.holds(act, incident_id)
    if kind.started_by == "command":
        return access.runs(act, incident_id, Role.SECTION_CHIEF)
    return access.is_coordinator(act)


def offered_to_actor(act: Act) -> dict[str, RequestKind]:
    """The kinds that are switched on, and that the actor could start on some incident."""
    theirs = [held.incident_id for held in roles_of(act.session, act.actor_id)]
    return {
        name: kind
        for name, kind in act.policy[RequestsPolicy].offered.items()
        if may_start(act, kind, None)
        or (kind.incident != "no" and any(may_start(act, kind, each) for each in theirs))
    }


class RequestStatus:
    def __init__(self, act: Act, request: Request) -> None:
        self.act, self.request = act, request
        self.kind = RequestKind.model_validate(request.declared)
        self.answers = Answers(request.answers)
        self.questions = Questions(self.kind, request.filed_at)
        # Checks are read as of the submission, so a record never changes by growing old.
        self.filed = Here(request.filed_at, request.zone, act.name_of)

    @classmethod
    def opened(cls, act: Act, request_id: int) -> "RequestStatus":
        status = cls(act, act.get(Request, request_id))
        access.require(status.may_see, "the people on this request, the IC or a coordinator")
        return status

    @cached_property
    def incident(self) -> Incident | None:
        incident_id = self.request.incident_id
        return self.act.get(Incident, incident_id) if incident_id else None

    @property
    def is_closed_out(self) -> bool:
        return bool(self.incident and self.incident.closed_at)

    @property
    def title(self) -> str:
        """With no answer in it, since lists and logs show it to people who may not open it."""
        on = f" for {self.incident.name}" if self.incident else ""
        return f"{self.kind.title}{on} (#{self.request.id})"

    @property
    def approval(self) -> Approval | None:
        approval_id = self.request.approval_id
        return self.act.get(Approval, approval_id) if approval_id else None

    @property
    def findings(self) -> list[rules.Finding]:
        return self.questions.findings(self.answers, self.filed)

    @property
    def redone_after_a_change(self) -> list[str]:
        """What was passed on must be passed on again. A past day's duty stays done."""
        entries = enumerate(self.kind.deadlines)
        return [str(number) for number, entry in entries if not (entry.once or entry.daily)]

    @property
    def tasks(self) -> list[Task]:
        request, given = self.request, self.questions.given(self.answers)
        found = list(rules.tasks(self.kind, given, self.filed, request.started_at, request.done))
        if request.mail == MailState.FAILED:
            entry = DeadlineEntry(title="Email it by hand", owner="requester")
            title = f"Mail failed. Email the PDF to {self.kind.mail_to}"
            found.append(Task(MAIL_TASK, title, request.started_at or request.filed_at, entry))
        return found

    @property
    def to_do(self) -> list[Task]:
        """A withdrawal that could not be mailed is still owed."""
        if self.is_closed_out:
            return []
        left = [task for task in self.tasks if task.name not in self.request.done]
        owed = (task for task in left if self.request.is_live or task.name == MAIL_TASK)
        return sorted(owed, key=lambda task: task.at)

    @property
    def headline(self) -> str:
        state, approval = self.request.state, self.approval
        if approval and state in (RequestState.WAITING, RequestState.DENIED):
            line = rights.current(approval, lines_of(self.act.session, approval))
            unnamed = story.out_of_reach(self.act, line) if line and not line.name else ""
            return f"{story.status(approval)} {unnamed}".strip()
        if state == RequestState.WITHDRAWN:
            done = [t.title for t in self.tasks if t.name in self.request.done][-1:]
            passed_on = f" “{done[0]}” was already done, so tell whoever got it." if done else ""
            return f"Withdrawn.{passed_on}"
        if self.incident and self.incident.closed_at and self.request.is_live:
            return f"Still open when {self.incident.name} was closed out."
        approved = "Approved. " if approval else ""
        if first := next(iter(self.to_do), None):
            due = show_moment(first.at, self.request.zone)
            return f"{approved}Next: {first.title}. Due {due}."
        return approved + ("Done." if state == RequestState.DONE else "Open.")

    def audiences(self, names: Iterable[str]) -> list[str]:
        """Whom the names in `tell` and `owner` stand for."""
        request = self.request
        known = {key: self.answers.stored.get(key) for key in self.questions.fields}
        known |= {
            "requester": request.requester_id,
            "coordinators": audience.COORDINATORS,
            "channel": audience.CHANNEL,
        }
        if request.incident_id:
            known |= {role.value: audience.role(request.incident_id, role) for role in Role}
        if self.kind.seen_by == "private":
            known["coordinators"] = audience.ALL_COORDINATORS
        return [each for name in names if (each := known.get(name))]

    @property
    def to_tell(self) -> list[str]:
        wanted = (t.who for t in self.kind.tell if self.questions.holds(t.when, self.answers))
        return self.audiences(wanted)

    @property
    def may_change(self) -> bool:
        own = self.act.actor_id == self.request.requester_id
        return own or access.runs(self.act, self.request.incident_id)

    @property
    def may_correct(self) -> bool:
        return self.may_change and not self.is_closed_out

    @property
    def may_withdraw(self) -> bool:
        ended = self.request.state in (RequestState.DENIED, RequestState.WITHDRAWN)
        return self.may_correct and not ended

    def may_do(self, task: Task) -> bool:
        owners = audience.members(self.act, self.audiences([task.entry.owner]))
        return (self.may_change or self.act.actor_id in owners) and not self.is_closed_out

    @property
    def may_see(self) -> bool:
        act, seen_by = self.act, self.kind.seen_by
        if self.may_change or (seen_by == "members" and access.is_member(act)):
            return True
        if seen_by != "private" and access.holds(act, self.request.incident_id):
            return True
        named = [*self.to_tell, *self.audiences(each.owner for each in self.kind.deadlines)]
        named += rights.named_on(act, self.approval) if self.approval else []
        return act.actor_id in audience.members(act, named)
