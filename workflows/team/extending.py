"""A team's extension: the individual's limits and grounds, with a chain of its own."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from forms.documents.document import Document, Section
from forms.engine.times import at_local
from forms.engine.wording import count, show_day
from forms.questions import team as ask
from storage.engine.approval import Approval, State, latest_for, lines_of
from storage.engine.incident import Role
from storage.team import OrderState, Purpose, TeamExtension, TeamOrder, extension_for
from workflows.assignment.rules import Terms
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.approval import decisions, requests
from workflows.engine.approval.kinds import ApprovalKind, Approver
from workflows.engine.approval.rights import same_person
from workflows.engine.refs import Link, link
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.rules import Proposal, check_dates, check_grounds, extended
from workflows.team import orders, planning, rights
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.rules import extension_chain, team_terms
from workflows.team.status import EXTENSION, Tour, dates, tour_of, under_nmac


@dataclass(frozen=True)
class Asked:
    proposal: Proposal
    grounds: Sequence[str]
    justification: str
    mitigations: str = ""
    directed: Collection[str] = ()


def require_may_ask(tour: Tour) -> None:
    who = "the team's leaders, the incident's command or agency administrator, or a coordinator"
    access.require(rights.may_ask_extension(tour.act, tour.order), who)
    orders.require_open(tour)


def chain_of(tour: Tour, directed: Collection[str]) -> list[str]:
    return extension_chain(
        tour.act.policy[TeamPolicy],
        all_hazard=tour.order.purpose == Purpose.ALL_HAZARD,
        directed=[*directed, *tour.act.policy[ExtensionPolicy].directed],
        under_nmac=under_nmac(tour.act, tour.team),
    )


def holder_on_record(tour: Tour, key: str) -> str | None:
    """Whoever holds a line by the team's or the incident's own record. No form overrides it."""
    if key == "ic":
        return tour.team.ic_id
    if key == "agency_administrator":
        group = audience.role(tour.incident.id, Role.AGENCY_ADMINISTRATOR)
        named = audience.members(tour.act, [group])
        return next((each for each in named if each not in tour.team.leaders), None)
    return None


def lines_for(
    tour: Tour, directed: Collection[str], named: Mapping[str, tuple[str | None, str]]
) -> dict[str, Approver]:
    """`named` gives the account or the name of each approver who is not on record."""
    titles = tour.act.policy[TeamPolicy].lines
    lines = {}
    for key in chain_of(tour, directed):
        person_id, name = named.get(key, (None, ""))
        on_record = holder_on_record(tour, key)
        role = Role.AGENCY_ADMINISTRATOR if on_record and key == "agency_administrator" else None
        lines[key] = Approver(titles[key].title, on_record or person_id, name, role=role)
    return lines


def line_fault(tour: Tour, lines: Mapping[str, Approver]) -> tuple[str, str] | None:
    """The key of the first line that cannot stand, and why."""
    act = tour.act
    interested = [*tour.team.leaders, *([] if access.is_coordinator(act) else [act.actor_id])]
    for key, line in lines.items():
        theirs = any(same_person(line, each, act.name_of(each)) for each in interested)
        if theirs and not holder_on_record(tour, key):
            who = act.name_of(line.person_id) if line.person_id else line.name
            return key, f"{who} is asking or is being extended, so cannot approve as {line.title}."
    fault = requests.chain_fault(act, list(lines.values()))
    return (list(lines)[fault[0]], fault[1]) if fault else None


def request(tour: Tour, asked: Asked, named: Mapping[str, tuple[str | None, str]]) -> Approval:
    act, policy = tour.act, tour.act.policy
    require_may_ask(tour)
    fault = check_dates(tour.terms, asked.proposal, tour.today, policy)
    if fault := fault or check_grounds(asked.grounds, asked.mitigations, policy):
        raise Refused(fault.reason)
    terms = extended(tour.terms, asked.proposal, tour.today, policy)
    rules, last = policy[ExtensionPolicy], tour.calendar.members.last_work_day
    chain = lines_for(tour, asked.directed, named)
    if unfit := line_fault(tour, chain):
        raise Refused(unfit[1])
    lines = list(chain.values())
    approval = requests.submit(
        act,
        TEAM_EXTENSION,
        tour.order.id,
        title=f"Extend {tour.title} to {show_day(asked.proposal.last_work_day)}",
        summary=f"{tour.team.name}, {tour.order.days} to {terms.days} days",
        lines=lines,
        due=max(act.now, at_local(last, rules.decide_by, tour.zone)),
        zone=tour.zone,
        incident_id=tour.incident.id,
        parties=tour.team.leaders,
    )
    act.add(
        TeamExtension(
            approval_id=approval.id,
            first_day=terms.first_day,
            from_days=tour.order.days,
            days=terms.days,
            days_off=[terms.number(day) for day in terms.days_off or ()],
            grounds=list(asked.grounds),
            mitigations=asked.mitigations,
            justification=asked.justification,
        )
    )
    act.audit(tour.order, f"{tour.team.name}: asked to extend to {terms.days} days")
    planning.replan(tour, "An extension has been asked for")
    if lines[0].person_id == act.actor_id:
        decisions.decide(act, approval, State.APPROVED)
    return approval


def terms_asked(tour: Tour, asked: TeamExtension) -> Terms:
    return team_terms(asked.first_day, asked.days, tour.order.return_travel_days, asked.days_off)


def document_of(act: Act, approval: Approval) -> Document:
    sources = (act.policy[ExtensionPolicy].sources.limits, act.policy[TeamPolicy].sources.chain)
    return Document(
        "Incident management team extension",
        f"{approval.title}. {approval.outcome}",
        _facts(act, approval, year=True),
        footer=f"Not the official form. {'. '.join(sources)}.",
    )


def _tour(act: Act, approval: Approval) -> Tour:
    return tour_of(act, act.get(TeamOrder, approval.about_id))


def _facts(act: Act, approval: Approval, *, year: bool = False) -> list[Section]:
    tour, asked = _tour(act, approval), extension_for(act.session, approval.id)
    terms, labels = terms_asked(tour, asked), act.policy[ExtensionPolicy].grounds
    was = f"{show_day(terms.day(asked.from_days), year=year)} (day {asked.from_days})"
    added = asked.days - asked.from_days - sum(day > asked.from_days for day in asked.days_off)
    about = [
        ("Team", f"{tour.team.name}, {ask.KINDS[tour.team.kind]}, {tour.team.area}"),
        ("Incident", " ".join(filter(None, (tour.incident.name, tour.incident.number)))),
        ("Last work day before", was),
        ("Adds", count(added, "work day")),
        (
            "Grounds",
            "; ".join(labels[key].label if key in labels else key for key in asked.grounds),
        ),
        ("Why", asked.justification),
        ("Mitigations", asked.mitigations),
    ]
    after = dates(tour.calendar_for(terms), tour.zone, command=not tour.order.is_preposition)
    return [
        Section("Request", facts=[fact for fact in about if fact[1]]),
        Section("With the extension", facts=[fact for fact in after if fact[1]]),
    ]


def _obstacle(act: Act, approval: Approval) -> str:
    tour, policy = _tour(act, approval), act.policy[TeamPolicy]
    nmac = policy.lines[policy.nmac_support.line].title
    titles = [line.title for line in lines_of(act.session, approval)]
    if under_nmac(act, tour.team) and nmac not in titles:
        return f"NMAC's CIMT Coordinator has been activated. Ask again, with {nmac} in the chain."
    asked = extension_for(act.session, approval.id)
    terms, opened = terms_asked(tour, asked), approval.opened_at.astimezone(ZoneInfo(tour.zone))
    planned = [terms.day(n) for n in asked.days_off if n not in tour.order.days_off]
    if missed := [day for day in planned if opened.date() <= day < tour.today]:
        return f"Its day off on {show_day(missed[0])} passed while it waited. Ask again."
    return ""


def _ended(act: Act, approval: Approval) -> None:
    tour = _tour(act, approval)
    if approval.state != State.APPROVED:
        act.refresh(tour.order)
        planning.replan(tour)
        return
    asked = extension_for(act.session, approval.id)
    tour.order.days, tour.order.days_off = asked.days, asked.days_off
    last = show_day(tour.calendar.members.last_work_day)
    planning.changed(tour, f"extended to {last}, day {asked.days}")
    orders.announce(tour, f"{tour.team.name} is extended to {last}.")


def _links(act: Act, approval: Approval) -> list[Link]:
    order, links = act.get(TeamOrder, approval.about_id), []
    if approval.is_open and rights.may_ask_extension(act, order):
        links.append(link("Change the request", TeamRoute.EXTEND, order.id))
    if access.is_member(act):
        links.append(link("Open the order", TeamRoute.ORDER, order.id))
    return links


TEAM_EXTENSION = ApprovalKind(EXTENSION, _facts, _ended, _links, _obstacle, document_of)


def void_open_request(act: Act, order: TeamOrder) -> None:
    if approval := latest_for(act.session, TEAM_EXTENSION.name, order.id):
        why = "its dates changed" if order.state == OrderState.OPEN else f"it was {order.state}"
        requests.void(act, approval, why)
        planning.replan(tour_of(act, order))
