"""What a request says on its card, in its PDF and in the spreadsheet of all requests."""

from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from forms.documents.document import Document, Section
from forms.documents.sheets import write_csv
from forms.engine.wording import show_moment
from storage.requests import Request, RequestState, all_requests
from workflows.desk.board import Board
from workflows.engine.approval import story
from workflows.requests.rules import Finding, Task
from workflows.requests.status import RequestStatus

STATE_NAMES = {
    RequestState.WAITING: "Waiting for approval",
    RequestState.OPEN: "Open",
    RequestState.DONE: "Done",
    RequestState.DENIED: "Not approved",
    RequestState.WITHDRAWN: "Withdrawn",
}


def facts(status: RequestStatus) -> list[tuple[str, str]]:
    shown = status.questions.shown(status.answers, status.filed)
    return [(field.label, shown[field.key]) for field in status.kind.fields if field.key in shown]


def said(findings: Iterable[Finding], warning_mark: str = "⚠️ ") -> str:
    marks = {"note": "", "warn": warning_mark, "block": warning_mark}
    return "\n".join(marks[each.check.level] + each.text for each in findings)


def asked_by(status: RequestStatus) -> str:
    request = status.request
    when = show_moment(request.filed_at, request.zone, year=True)
    version = f" Version {request.version}," if request.version > 1 else " Sent"
    return f"From {status.act.name_of(request.requester_id)}.{version} {when}."


def done_by(status: RequestStatus, task: Task) -> str:
    if not (done := status.request.done.get(task.name)):
        return "Not marked done"
    when = show_moment(datetime.fromisoformat(done["at"]), status.request.zone)
    return f"Done by {status.act.name_of(done['by'])}, {when}"


def document_of(status: RequestStatus, *, decisions: bool = True) -> Document:
    kind, request = status.kind, status.request
    rows = [(t.title, show_moment(t.at, request.zone), done_by(status, t)) for t in status.tasks]
    sections = [Section("", asked_by(status), facts(status))]
    if notes := said(status.findings, "Warning: "):
        sections.append(Section("Notes", notes))
    if rows:
        sections.append(Section("Follow-up", columns=("What", "Due", "Status"), rows=rows))
    if decisions and status.approval:
        sections.append(story.decisions_section(status.act, status.approval))
    in_force = request.state in (RequestState.OPEN, RequestState.DONE)
    banners = (kind.banner, "" if in_force else STATE_NAMES[request.state].upper())
    subtitle = f"Request #{request.id}" + (f", {status.incident.label}" if status.incident else "")
    return Document(
        kind.title,
        subtitle,
        sections,
        banner=" - ".join(filter(None, banners)),
        footer=". ".join(filter(None, (kind.banner, "Not an official form", kind.source))),
    )


def request_sheet(board: Board) -> bytes:
    """A row for each. Private answers stay out, since spreadsheets get passed around."""
    act, rows = board.act, []
    requests = act.session.exec(all_requests().where(board.on(Request.incident_id))).all()
    for status in (RequestStatus(act, each) for each in requests):
        request, private = status.request, status.kind.seen_by == "private"
        answers = "; ".join(f"{label}: {answer}" for label, answer in facts(status))
        rows.append(
            (
                request.id,
                status.incident and status.incident.name,
                status.kind.title,
                STATE_NAMES[request.state],
                act.name_of(request.requester_id),
                request.filed_at.astimezone(ZoneInfo(request.zone)).isoformat(" ", "seconds"),
                "Private" if private else answers,
            )
        )
    return write_csv(("Number", "Incident", "Request", "Status", "From", "Sent", "Answers"), rows)
