"""The PDF of one request or of several: what its kind says, and then who decided what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from forms.documents.document import Document, Section
from forms.engine.wording import count
from storage.engine.approval import Approval, State, approved_on
from workflows.engine.act import Act, Refused
from workflows.engine.approval import story
from workflows.engine.approval.kinds import kind_of


def document_of(act: Act, approvals: Sequence[Approval]) -> Document:
    return _bound([_document(act, each) for each in approvals])


def for_close_out(act: Act, incident_id: int) -> Iterator[Document]:
    """All that was approved on an incident, with those of one title bound together."""
    by_title: dict[str, list[Document]] = defaultdict(list)
    for approval in approved_on(act.session, incident_id):
        if kind_of(act, approval).document:
            document = _document(act, approval)
            by_title[document.title].append(document)
    return map(_bound, by_title.values())


def _document(act: Act, approval: Approval) -> Document:
    write = kind_of(act, approval).document
    if not write:
        raise Refused("This kind of request has no PDF.")
    own = write(act, approval)
    return replace(
        own,
        sections=[*own.sections, story.decisions_section(act, approval)],
        banner=own.banner if approval.state == State.APPROVED else "NOT APPROVED",
    )


def _bound(documents: Sequence[Document]) -> Document:
    if len(documents) == 1:
        return documents[0]
    return Document(
        documents[0].title,
        count(len(documents), "request"),
        [part for each in documents for part in (Section(each.subtitle), *each.sections)],
        banner=max(each.banner for each in documents),
        footer=max((each.footer for each in documents), key=len),
    )
