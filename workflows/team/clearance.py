"""What must come before a team goes: a rationale, its members' concurrence, NMAC's approval."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from forms.engine.form import Problem
from forms.engine.wording import listed, show_moment
from forms.questions import team as ask
from storage.engine.approval import Approval, last_appointed, latest_for
from storage.team import (
    OrderState,
    Purpose,
    Team,
    TeamOrder,
    TeamRequest,
    nmac_support,
    requests_for,
)
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.approval import requests
from workflows.engine.approval.kinds import Approver
from workflows.engine.refusing import enforce
from workflows.team import concurrence, order_approval, orders, rules
from workflows.team.policy import TeamPolicy
from workflows.team.rules import Whereabouts
from workflows.team.status import ORDER_APPROVAL, Tour, under_nmac

CONCURRENCE = "Team IC, for the members and their home units"


@dataclass(frozen=True)
class Needs:
    nmac: bool = False
    rationale: bool = False
    concurrence: bool = False
    # The imminent-threat exception is open to it.
    may_claim_threat: bool = False

    def waits_on(self, threat: Collection[str]) -> list[str]:
        """Who must agree before the team can go, in words."""
        excepted = rules.may_go_at_once(self.may_claim_threat, threat)
        members = ["its members and their home units"] if self.concurrence else []
        return [*members, *(["NMAC"] if self.nmac and not excepted else [])]


@dataclass(frozen=True)
class Proposal:
    team: Team
    request: orders.Request
    arrives: date
    travel_days: int = 1
    # The order it leaves, for a reassignment.
    leaving: Tour | None = None
    rationale: str = ""
    threat: Collection[str] = ()


def needs_of(act: Act, team: Team, host_area: str, leaving: Tour | None = None) -> Needs:
    whereabouts, team_in = Whereabouts.HOME, team.area
    if leaving:
        order, team_in = leaving.order, leaving.order.host_area
        whereabouts = Whereabouts(order.purpose) if order.is_preposition else Whereabouts.ASSIGNED
    extended = bool(leaving and concurrence.is_needed(act, leaving.order))
    covered = team.kind in act.policy[TeamPolicy].nmac_support.kinds
    nmac = under_nmac(act, team)
    internal = rules.is_internal(whereabouts, team_in, host_area)
    return Needs(
        nmac=nmac,
        rationale=covered and nmac_support(act.session).wants_rationale,
        concurrence=extended,
        may_claim_threat=nmac and internal and not extended,
    )


def problems(act: Act, proposal: Proposal) -> Iterator[Problem]:
    request = proposal.request
    needs = needs_of(act, proposal.team, request.host_area, proposal.leaving)
    if not (needs.may_claim_threat and proposal.threat):
        return
    if request.purpose in (Purpose.AREA_PREPOSITION, Purpose.NATIONAL_PREPOSITION):
        yield Problem("A preposition is not an imminent threat. Clear these.", ask.THREAT)
    elif not rules.may_go_at_once(True, proposal.threat):
        yield Problem("Not all three hold, so the team waits for NMAC.", warning=True)
    elif not proposal.rationale:
        yield Problem("Say what a delay would put at risk.", ask.RATIONALE)


def outlook(act: Act, proposal: Proposal) -> str:
    """What submitting will do, or nothing if the team simply goes."""
    needs = needs_of(act, proposal.team, proposal.request.host_area, proposal.leaving)
    if waits_on := needs.waits_on(proposal.threat):
        return f"Don't send the team yet. It waits on {listed(waits_on)}."
    return "The team can go now. NMAC decides afterward." if needs.nmac else ""


def order(act: Act, proposal: Proposal) -> Tour | Approval:
    """The order, if the team can go now. Otherwise the request that it waits on."""
    access.require_coordinator(act)
    team, request, leaving = proposal.team, proposal.request, proposal.leaving
    enforce(problems(act, proposal))
    needs = needs_of(act, team, request.host_area, leaving)
    if needs.rationale and not proposal.rationale:
        raise Refused("NMAC wants a rationale before this team goes. Add one.", ask.RATIONALE)
    record = TeamRequest(
        team_id=team.id,
        incident_id=act.add(request.incident).id,
        purpose=request.purpose,
        host_area=request.host_area,
        needed_at=request.needed_at,
        arrives=proposal.arrives,
        travel_days=proposal.travel_days,
        from_order_id=leaving.order.id if leaving else None,
        rationale=proposal.rationale,
    )
    enforce(order_approval.problems(act, record))
    for earlier, approval in waiting(act, team):
        if earlier.incident_id == record.incident_id:
            requests.void(act, approval, f"{act.actor.name} changed the request")
    if needs.waits_on(proposal.threat):
        return _submit(act, act.add(record), proposal, needs)
    tour = order_approval.fill(act, record)
    if needs.nmac or proposal.rationale:
        record.went_at_once = needs.nmac
        act.add(record)
    if needs.nmac:
        _submit(act, record, proposal, needs)
    return tour


def waiting(act: Act, team: Team) -> Iterator[tuple[TeamRequest, Approval]]:
    """The team's requests that are still to be decided."""
    for record in requests_for(act.session, team.id):
        approval = latest_for(act.session, ORDER_APPROVAL, record.id)
        if approval and approval.is_open:
            yield record, approval


def follow_order(act: Act, order: TeamOrder) -> None:
    """Nobody is left deciding on an order that has ended, or on moving a team that has left."""
    if order.state == OrderState.OPEN:
        return
    for record, approval in waiting(act, act.get(Team, order.team_id)):
        if order.id == (record.order_id or record.from_order_id):
            requests.void(act, approval, f"the order was {order.state.word}")


def _submit(act: Act, record: TeamRequest, proposal: Proposal, needs: Needs) -> Approval:
    team, incident, policy = proposal.team, proposal.request.incident, act.policy[TeamPolicy]
    lines = []
    if needs.concurrence:
        lines.append(Approver(CONCURRENCE, team.ic_id, f"IC of {team.name}"))
    if needs.nmac:
        title = policy.lines[policy.nmac_support.line].title
        last = last_appointed(act.session, title)
        person_id, name = (last.person_id, last.name) if last else (None, "")
        lines.append(Approver(title, person_id, name, appointed=True))
    soon = act.now + timedelta(hours=policy.nmac_support.answer_hours)
    return requests.submit(
        act,
        order_approval.TEAM_ORDER,
        record.id,
        title=f"{'Reassign' if proposal.leaving else 'Order'} {team.name} to {incident.name}",
        lines=lines,
        due=soon if record.went_at_once or record.needed_at <= act.now else record.needed_at,
        zone=incident.zone,
        incident_id=incident.id,
        summary=f"Needed {show_moment(record.needed_at, incident.zone)}",
    )
