"""One version of a roster as a PDF and as a spreadsheet."""

from collections.abc import Iterator
from dataclasses import replace

from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from forms.engine.wording import show_moment, slug
from storage.negotiation import negotiations_on
from storage.roster import Roster
from workflows.engine import messages
from workflows.engine.act import Act
from workflows.negotiation.document import document_of
from workflows.negotiation.talks import Talks
from workflows.roster import busy, rights, status
from workflows.roster.document import master_document
from workflows.roster.routes import RosterRoute
from workflows.roster.sheet import write_roster

router = Router()


@router.tap(RosterRoute.FILES)
def send_files(act: Act, roster_id: int, version: int) -> str:
    roster = rights.open_roster(act, roster_id)
    status.entries_at(act, roster, version)
    note = f"{status.title_of(act, roster)}, version {version}"
    for file in (RosterRoute.PDF, RosterRoute.CSV):
        messages.send_file(act, act.actor_id, file, roster.id, version, note=note)
    return "The PDF and the spreadsheet are on their way to your messages."


@router.file(RosterRoute.PDF)
def pdf(act: Act, roster_id: int, version: int) -> Attachment:
    roster = rights.open_roster(act, roster_id)
    if roster.order_id:
        document = document_of(Talks(act, roster.order_id), version)
    else:
        printed = show_moment(act.now, status.zone_of(act, roster), year=True)
        title, check = status.title_of(act, roster), status.check_at(act, roster, version)
        flags = busy.flags(act, check.counted, roster)
        document = master_document(title, f"Version {version}, printed {printed}", check, flags)
    return Attachment(_name(act, roster, version, "pdf"), render(document))


@router.file(RosterRoute.CSV)
def spreadsheet(act: Act, roster_id: int, version: int) -> Attachment:
    roster = rights.open_roster(act, roster_id)
    data = write_roster(status.entries_at(act, roster, version))
    return Attachment(_name(act, roster, version, "csv"), data)


@router.papers
def final_rosters(act: Act, incident_id: int) -> Iterator[Attachment]:
    for negotiation in negotiations_on(act.session, incident_id):
        if negotiation.final:
            paper = pdf(act, negotiation.roster_id, negotiation.final)
            # A team can be ordered to one incident twice.
            yield replace(paper, name=f"order-{negotiation.order_id}-{paper.name}")


def _name(act: Act, roster: Roster, version: int, ending: str) -> str:
    return f"{slug(status.title_of(act, roster), 100)}-v{version}.{ending}"
