"""The approval of a team's order or reassignment: what it shows, and what its ending does."""

from collections.abc import Iterator

from forms.documents.document import Document, Section
from forms.engine.form import Problem
from forms.engine.wording import show_moment
from forms.questions import team as ask
from storage.engine.approval import Approval, State, lines_of
from storage.engine.incident import Incident
from storage.team import Team, TeamOrder, TeamRequest
from workflows.engine import access, audience
from workflows.engine.act import Act
from workflows.engine.approval.kinds import ApprovalKind
from workflows.engine.refs import Link, link
from workflows.team import concurrence, orders, planning, rights
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.status import ORDER_APPROVAL, Tour, tour_of

_CONCURRING = (
    "Approve only once each member who will go, and their home unit supervisor, has agreed."
)
_WENT = "The team has gone, since a delay threatened life or property."


def problems(act: Act, record: TeamRequest) -> Iterator[Problem]:
    if leaving := _tour(act, record.from_order_id):
        if not leaving.is_open:
            yield Problem(f"{leaving.title} was {leaving.order.state.word}.")
        yield from orders.reassign_problems(leaving, _request(act, record))
    else:
        team = act.get(Team, record.team_id)
        yield from orders.order_problems(act, team, _request(act, record), record.arrives)


def fill(act: Act, record: TeamRequest) -> Tour:
    request = _request(act, record)
    if leaving := _tour(act, record.from_order_id):
        tour = orders.reassign(leaving, request)
    else:
        team = act.get(Team, record.team_id)
        tour = orders.place(
            act, team, request, arrives=record.arrives, travel_days=record.travel_days
        )
    record.order_id = tour.order.id
    return tour


def document_of(act: Act, record: TeamRequest) -> Document:
    team, incident = act.get(Team, record.team_id), act.get(Incident, record.incident_id)
    sources = act.policy[TeamPolicy].sources
    cited = [sources.rationale, *([sources.concurrence] if record.from_order_id else [])]
    return Document(
        "Team reassignment" if record.from_order_id else "Team order and rationale",
        f"{team.name} to {incident.name}",
        [Section("The order", facts=_facts(act, record, on_paper=True))],
        footer=f"This is not NMAC's official rationale form. {'. '.join(cited)}.",
    )


def _facts(act: Act, record: TeamRequest, *, on_paper: bool = False) -> list[tuple[str, str]]:
    team, incident = act.get(Team, record.team_id), act.get(Incident, record.incident_id)
    leaving = _tour(act, record.from_order_id)
    facts = [
        ("Imminent threat", _WENT if record.went_at_once else ""),
        ("Team", f"{team.name}, {ask.KINDS[team.kind]}, {team.area}"),
        ("Leaving", leaving.incident.name if leaving else ""),
        ("For", f"{incident.label}: {ask.PURPOSES[record.purpose]} in {record.host_area}"),
        ("Needed", show_moment(record.needed_at, incident.zone, year=on_paper)),
        ("Rationale", record.rationale),
        *concurrence.facts(act, record, in_full=on_paper),
    ]
    return [fact for fact in facts if fact[1]]


def _request(act: Act, record: TeamRequest) -> orders.Request:
    incident = act.get(Incident, record.incident_id)
    return orders.Request(incident, record.purpose, record.host_area, record.needed_at)


def _tour(act: Act, order_id: int | None) -> Tour | None:
    return tour_of(act, act.get(TeamOrder, order_id)) if order_id else None


def _about(act: Act, approval: Approval) -> TeamRequest:
    return act.get(TeamRequest, approval.about_id)


def _sections(act: Act, approval: Approval) -> list[Section]:
    record = _about(act, approval)
    leaving = _tour(act, record.from_order_id)
    extended = leaving and concurrence.is_needed(act, leaving.order)
    return [Section(text=_CONCURRING if extended else "", facts=_facts(act, record))]


def _obstacle(act: Act, approval: Approval) -> str:
    record = _about(act, approval)
    if record.order_id:
        return ""
    errors = (problem.message for problem in problems(act, record) if not problem.warning)
    return next(errors, "") or concurrence.still_owed(act, record)


def _links(act: Act, approval: Approval) -> list[Link]:
    record = _about(act, approval)
    if record.order_id and access.is_member(act):
        return [link("Open the order", TeamRoute.ORDER, record.order_id)]
    if record.order_id or not approval.is_open:
        return []
    links = []
    if rights.may_keep(act, record.team_id) and concurrence.members(act, record):
        links.append(link("Record who concurs", TeamRoute.CONCUR, record.id))
    if not access.is_coordinator(act):
        return links
    route = TeamRoute.REASSIGN if record.from_order_id else TeamRoute.PLACE
    about = record.from_order_id or record.team_id
    return [*links, link("Change request", route, about, record.host_area, record.incident_id)]


def _ended(act: Act, approval: Approval) -> None:
    record = _about(act, approval)
    if gone := _tour(act, record.order_id):
        record.refused_at = None if approval.state == State.APPROVED else act.now
        planning.changed(gone, approval.outcome)
    elif approval.state == State.APPROVED:
        tour = fill(act, record)
        if record.needed_at < act.now and not record.from_order_id and tour.today > record.arrives:
            note = "This was approved after the day the IC was to arrive. Check day 1."
            orders.announce(tour, note, audience.COORDINATORS)


def _undo_obstacle(act: Act, approval: Approval) -> str:
    record = _about(act, approval)
    if not (tour := _tour(act, record.order_id)):
        return ""
    if not tour.is_open:
        return f"{tour.title} was {tour.order.state.word}."
    if record.went_at_once:
        return ""
    approvers = [line.person_id for line in lines_of(act.session, approval)]
    if not (access.is_coordinator(act) or act.actor_id in approvers):
        return "The team has its order. Ask a coordinator to cancel it."
    at_work = tour.has_begun and not record.from_order_id
    return "The team has begun. Release it from its order instead." if at_work else ""


def _undo(act: Act, approval: Approval) -> None:
    record = _about(act, approval)
    if not (tour := _tour(act, record.order_id)):
        return
    if record.went_at_once:
        record.refused_at = None
        planning.changed(tour, "the order is back with NMAC")
    else:
        orders.call_off(tour, "its approval was taken back")
        record.order_id = None


TEAM_ORDER = ApprovalKind(
    ORDER_APPROVAL,
    facts=_sections,
    ended=_ended,
    links=_links,
    obstacle=_obstacle,
    document=lambda act, approval: document_of(act, _about(act, approval)),
    may_see=lambda act, approval: (
        act.actor_id in act.get(Team, _about(act, approval).team_id).leaders
    ),
    undo=_undo,
    undo_obstacle=_undo_obstacle,
)
