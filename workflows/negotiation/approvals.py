"""From an agreed version to a final one: the agency administrator's approval, then the area's."""

from dataclasses import replace

from forms.documents.document import Section
from forms.engine.form import Answers
from storage.engine.approval import Approval, State, lines_of
from storage.engine.incident import Role
from storage.negotiation import MoveKind, Negotiation, NegotiationMove
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.engine.approval import decisions, requests
from workflows.engine.approval.kinds import ApprovalKind, Approver
from workflows.engine.refs import Link, link
from workflows.negotiation import document, planning
from workflows.negotiation.routes import NegotiationRoute
from workflows.negotiation.rules import Side, Stage
from workflows.negotiation.talks import APPROVAL_KIND, Talks
from workflows.roster import rights, status
from workflows.roster.routes import RosterRoute


def chain(talks: Talks, call: Answers, *, oversize: bool) -> list[Approver]:
    lines = []
    if oversize:
        line = talks.counterpart(call)
        if talks.parties.administrator:
            line = replace(line, role=Role.AGENCY_ADMINISTRATOR)
        elif talks.administrators:
            first, role = talks.administrators[0], Role.AGENCY_ADMINISTRATOR
            line = Approver("Agency administrator", first, talks.act.name_of(first), role=role)
        # Whoever stands in for an agency administrator speaks for a coordinating body.
        lines.append(replace(line, in_writing=True, appointed=not line.role))
    if talks.parties.area and (oversize or talks.policy.area_approves_every_roster):
        lines.append(replace(talks.area(call), appointed=True))
    return lines


def seek(talks: Talks, acceptance: NegotiationMove) -> Approval | None:
    """Ask for what the agreed version needs. If it needs nothing, it is final at once."""
    check = status.check_at(talks.act, talks.roster, acceptance.version)
    lines = chain(talks, talks.call, oversize=check.needs_approval)
    if not lines:
        _make_final(talks, acceptance.version)
        return None
    # It is the team's request whichever side accepted, so the approver is never the requester.
    asker = talks.act.on_behalf_of(next(iter(talks.team.leaders), talks.act.actor_id))
    approval = requests.submit(
        asker,
        ROSTER,
        acceptance.id,
        title=f"{talks.title}, version {acceptance.version}",
        lines=lines,
        due=talks.due,
        zone=talks.incident.zone,
        incident_id=talks.incident.id,
        summary=check.tally,
        parties=talks.team.leaders,
    )
    _approve_own_offer(talks, approval, acceptance.version)
    return approval


def _approve_own_offer(talks: Talks, approval: Approval, version: int) -> None:
    """An approver who put this very version forward, with a reason, has approved it in writing."""
    offer = [m for m in talks.moves if m.version == version and m.kind != MoveKind.ACCEPTED][-1]
    theirs = talks.record.proposed_by == Side.HOST and offer.actor_id == approval.holder_id
    if theirs and offer.note:
        approver = talks.act.on_behalf_of(offer.actor_id)
        decisions.decide(approver, approval, State.APPROVED, offer.note)


def void(talks: Talks, why: str) -> None:
    if approval := talks.approval():
        requests.void(talks.act, approval, why)


def _about(act: Act, approval: Approval) -> tuple[Talks, int]:
    acceptance = act.get(NegotiationMove, approval.about_id)
    order_id = act.get(Negotiation, acceptance.negotiation_id).order_id
    return Talks(act, order_id), acceptance.version


def _facts(act: Act, approval: Approval) -> list[Section]:
    return document.for_approvers(*_about(act, approval))


def _links(act: Act, approval: Approval) -> list[Link]:
    talks, version = _about(act, approval)
    if not rights.may_read(act, talks.roster):
        return []
    return [
        link("Positions", RosterRoute.ENTRIES, talks.roster.id, version),
        link("Negotiation", NegotiationRoute.SHOW, talks.order.id),
    ]


def _ended(act: Act, approval: Approval) -> None:
    talks, version = _about(act, approval)
    if approval.state == State.APPROVED:
        approvers = [line.person_id for line in lines_of(act.session, approval) if line.person_id]
        talks.roster.reader_ids = sorted({*talks.roster.reader_ids, *approvers})
        _make_final(talks, version)
        return
    if talks.record.agreed == version:
        talks.record.proposed = talks.record.agreed = None
        planning.moved(talks, f"version {version} was not approved")
        if talks.stage is not Stage.CLOSED:
            planning.tell(
                talks, f"Version {version} was not approved. Change it and propose again."
            )


def _make_final(talks: Talks, version: int) -> None:
    act, roster = talks.act, talks.roster
    talks.record.final = version
    talks.record.final_size = status.check_at(act, roster, version).size
    planning.moved(talks, f"version {version} is final, at {talks.record.final_size} positions")
    to = [*talks.team.leaders, talks.counterpart().person_id, audience.COORDINATORS]
    note = f"{talks.title} is final. Attach this in IROC and to the delegation of authority."
    messages.send_file(act, to, RosterRoute.PDF, roster.id, version, note=note)
    messages.send_file(
        act, to, RosterRoute.CSV, roster.id, version, note="The same, as a spreadsheet."
    )


def _undo_obstacle(act: Act, approval: Approval) -> str:
    talks, version = _about(act, approval)
    moved_on = talks.roster.version != version or talks.moves[-1].id != approval.about_id
    if moved_on or talks.stage is Stage.CLOSED:
        return "The roster has moved on since. Change it and propose it again."
    return ""


def _undo(act: Act, approval: Approval) -> None:
    talks, version = _about(act, approval)
    record = talks.record
    record.proposed = record.agreed = version
    if record.final == version:
        accepted = {m.version for m in talks.moves if m.kind == MoveKind.ACCEPTED} - {version}
        asked = {each: talks.approval(each) for each in accepted}
        final = [each for each, its in asked.items() if not its or its.state == State.APPROVED]
        record.final = max(final, default=None)
        record.final_size = status.check_at(act, talks.roster, max(final)).size if final else 0
    planning.moved(talks, f"version {version} is back with its approvers")


ROSTER = ApprovalKind(
    APPROVAL_KIND,
    facts=_facts,
    ended=_ended,
    links=_links,
    undo=_undo,
    undo_obstacle=_undo_obstacle,
)
