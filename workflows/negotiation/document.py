"""The negotiated roster on paper, and in brief for its approvers."""

from dataclasses import replace

from forms.documents.document import Document, Section
from forms.engine.errors import BadInput
from forms.engine.fields import Here
from forms.engine.form import Answers
from forms.engine.wording import shorten, show_moment
from forms.questions import negotiation as ask
from storage.negotiation import MoveKind
from workflows.engine.approval.story import decisions_section
from workflows.negotiation.rules import Side
from workflows.negotiation.talks import Talks
from workflows.roster import busy, status
from workflows.roster import document as paper
from workflows.roster.entries import name_key
from workflows.roster.sheet import read_typed


def document_of(talks: Talks, version: int) -> Document:
    act, zone = talks.act, talks.incident.zone
    check = status.check_at(act, talks.roster, version)
    moves = [move for move in talks.moves if move.version <= version]
    accepted = [m for m in moves if m.kind == MoveKind.ACCEPTED and m.version == version]
    if moves and moves[-1].kind == MoveKind.TOOK_BACK:
        accepted = []
    facts = [
        ("Team", f"{talks.team.name}, {check.team.title}"),
        ("Incident", " ".join(filter(None, (talks.incident.name, talks.incident.number)))),
        ("Ordered for", talks.order.purpose.replace("-", " ").capitalize()),
        ("Needed", show_moment(talks.order.needed_at, zone, year=True)),
    ]
    if accepted:
        when = show_moment(accepted[-1].made_at, zone, year=True)
        facts.append(("Agreed", f"Version {version}, accepted by {accepted[-1].name}, {when}"))
    if talks.record.in_briefing:
        facts.append(("Closes", show_moment(talks.record.in_briefing, zone, year=True)))
    final = version == talks.record.final
    # Who is free is known only as of today, which says nothing about an order that has ended.
    flags = [] if talks.status.order_ended else busy.flags(act, check.counted, talks.roster)
    sections = [Section("The order", facts=facts), paper.summary(check, approved=final, busy=flags)]
    if approval := talks.approval(version):
        sections.append(replace(decisions_section(act, approval), heading="Approvals"))
    call = Answers(accepted[-1].call) if accepted else talks.call
    sections += call_sections(talks, _with_requests_kept(talks, call, version))
    if moves:
        rows = [
            (
                str(move.version),
                str(status.check_at(act, talks.roster, move.version).size),
                f"{move.name} {move.kind}",
                show_moment(move.made_at, zone, year=True),
                move.note,
            )
            for move in moves
        ]
        columns = ("Version", "Positions", "Step", "When", "Note")
        sections.append(Section("Negotiation", columns=columns, rows=rows))
    superseded = version < (talks.record.final or 0)
    return Document(
        "Mobilization roster",
        f"{talks.title}, version {version}",
        [*sections, *paper.position_tables(check)],
        banner="" if final else "SUPERSEDED" if superseded else "NOT FINAL",
        footer="Carries the content of the Pre-Mobilization IMT Call and is not the official form. "
        f"{check.team.source}.",
    )


def _with_requests_kept(talks: Talks, call: Answers, version: int) -> Answers:
    """Name requests are honored, so one that was countered out must not be printed."""
    if ask.NAME_REQUESTS not in call:
        return call
    entries = status.entries_at(talks.act, talks.roster, version)
    present = {(entry.code, name_key(entry.name)) for entry in entries}
    try:
        requested = read_typed(call[ask.NAME_REQUESTS])
    except BadInput:
        requested = ()
    kept = "\n".join(str(each) for each in requested if (each.code, name_key(each.name)) in present)
    others = {key: value for key, value in call.stored.items() if key != ask.NAME_REQUESTS.key}
    return Answers(others | ({ask.NAME_REQUESTS.key: kept} if kept else {}))


def call_sections(talks: Talks, call: Answers) -> list[Section]:
    if not call.stored:
        return []
    here = Here(talks.act.now, talks.incident.zone, talks.act.name_of)
    _, *topics = talks.call_form.sections(call, here).values()
    people = [
        ("Held", ask.HELD_AT.show(call[ask.HELD_AT], here)),
        ("Incident commander", talks.name_of(Side.TEAM)),
        (talks.parties.counterpart, talks.counterpart(call).name),
        (ask.AREA.label, talks.area(call).name),
        ("Also took part", call.get(ask.OTHERS) or ""),
    ]
    first = Section("Pre-mobilization call", facts=[fact for fact in people if fact[1]])
    return [first, *(topic for topic in topics if topic.facts)]


def for_approvers(talks: Talks, version: int) -> list[Section]:
    check = status.check_at(talks.act, talks.roster, version)
    ratings = [
        f"{name} {rating}"
        for name in talks.policy.functions
        if (rating := talks.call.stored.get(ask.rating_key(name), "none")) != "none"
    ]
    facts = [
        ("Count", check.tally),
        ("By section", paper.section_counts(check)),
        ("Agreed by", f"{talks.name_of(Side.TEAM)} and {talks.name_of(Side.HOST)}"),
        ("May not be free", "\n".join(busy.flags(talks.act, check.counted, talks.roster)[:5])),
        ("Complexity", " · ".join(ratings)),
        *(
            (field.label, shorten(talks.call.get(field) or "", 300))
            for field in (ask.SITUATION, ask.INTENT, ask.SHORTAGES)
        ),
    ]
    return [Section(facts=[fact for fact in facts if fact[1]])]
