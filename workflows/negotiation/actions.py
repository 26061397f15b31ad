"""Following an order: proposing, countering, accepting and closing."""

from collections.abc import Sequence
from datetime import datetime

from forms.engine.wording import show_moment
from forms.questions import negotiation as ask
from storage.engine.approval import Approval
from storage.engine.incident import Incident
from storage.negotiation import (
    MoveKind,
    Negotiation,
    NegotiationMove,
    negotiation_for,
    negotiations_on,
)
from storage.roster import Roster, master_of, roster_for
from storage.team import OrderState, Team, TeamOrder, latest_order
from workflows.engine import access, jobs
from workflows.engine.act import Act, Refused
from workflows.negotiation import approvals, planning, rules
from workflows.negotiation.routes import NegotiationRoute
from workflows.negotiation.rules import Side, Stage
from workflows.negotiation.talks import Talks
from workflows.roster import actions as rosters
from workflows.roster import status
from workflows.roster.changes import Merged
from workflows.roster.entries import RosterEntry
from workflows.roster.rules import Check
from workflows.team import concurrence


def follow_order(act: Act, order: TeamOrder) -> None:
    if negotiation_for(act.session, order.id) is None:
        _begin(act, order)
    elif order.state != OrderState.OPEN:
        talks = Talks(act, order.id)
        approvals.void(talks, f"the order was {order.state.word}")
        jobs.cancel(act, NegotiationRoute.CLOSE, order.id)
        planning.moved(talks, f"closed, as the order was {order.state.word}")
    else:
        _reopen(Talks(act, order.id))


def _reopen(talks: Talks) -> None:
    """The order's end voided any approval under way, so an agreed version is proposed again."""
    record = talks.record
    if record.agreed and record.agreed != record.final:
        record.proposed = record.agreed = None
    if record.in_briefing and record.in_briefing > talks.act.now:
        jobs.schedule(talks.act, NegotiationRoute.CLOSE, talks.order.id, at=record.in_briefing)
    planning.moved(talks, "the order is open again")


def _begin(act: Act, order: TeamOrder) -> None:
    """A reassigned team starts from the roster it traveled with, and any other from its master."""
    roster = act.add(
        Roster(team_id=order.team_id, order_id=order.id, incident_id=order.incident_id)
    )
    source, version = master_of(act.session, order.team_id), None
    if order.continues_id and (earlier := negotiation_for(act.session, order.continues_id)):
        source, version = roster_for(act.session, order.continues_id), earlier.final
    if source and source.version:
        note = f"From the {status.title_of(act, source)}, version {version or source.version}"
        staying = concurrence.staying_behind(act, order)
        entries = tuple(
            RosterEntry(each.position, trainee=each.trainee, kind=each.kind, deputy=each.deputy)
            if concurrence.key_of(each.name) in staying
            else each
            for each in status.entries_at(act, source, version)
        )
        rosters.add_version(act, roster, entries, note)
    act.add(
        Negotiation(
            order_id=order.id,
            roster_id=roster.id,
            incident_id=order.incident_id,
            turn_since=act.now,
        )
    )
    talks = Talks(act, order.id)
    planning.replan(talks)
    planning.tell(talks, "Your team is ordered. This is its roster.", Side.TEAM)


def follow_team(act: Act, team: Team) -> None:
    """What a former IC owed falls to the new one."""
    order = latest_order(act.session, team.id)
    if order and negotiation_for(act.session, order.id):
        talks = Talks(act, order.id)
        planning.replan(talks)
        act.refresh(talks.roster)


def follow_dates(act: Act, order: TeamOrder) -> None:
    """Reminders last until day 1 ends, whichever day that now is."""
    planning.replan(Talks(act, order.id), "The team's first day is over")


def follow_incident(act: Act, incident: Incident) -> None:
    for negotiation in negotiations_on(act.session, incident.id):
        planning.replan(Talks(act, negotiation.order_id))


def hold_to_closing(act: Act, roster: Roster, changed: Check) -> None:
    if roster.order_id:
        _refuse(rules.why_not_change(Talks(act, roster.order_id).status, changed, act.now))


def follow_roster(act: Act, roster: Roster) -> None:
    if roster.order_id:
        supersede(Talks(act, roster.order_id))


def supersede(talks: Talks) -> None:
    """The version before this one may have been on the table, with the approvers, or final."""
    record, before = talks.record, talks.roster.version - 1
    approvals.void(talks, f"{talks.act.actor.name} changed the roster")
    if before in (record.proposed, record.agreed, record.final):
        planning.moved(talks, f"version {before + 1} has yet to be proposed")
        planning.tell(talks, f"{talks.act.actor.name} changed the roster after version {before}.")


def require_party(talks: Talks) -> None:
    access.require(talks.may_record_call, "the team's IC, their counterpart or a coordinator")
    if talks.status.order_ended:
        raise Refused(rules.why_closed(talks.status))


def proposing_side(talks: Talks) -> Side:
    """A coordinator proposes for a team, whose IC may be out of reach of Slack."""
    allowed = talks.side or access.is_coordinator(talks.act)
    access.require(allowed, "the team's IC, their counterpart or a coordinator")
    return talks.side or Side.TEAM


def propose(talks: Talks, seen: int, note: str, kind: MoveKind = MoveKind.PROPOSED) -> None:
    act, record, side = talks.act, talks.record, proposing_side(talks)
    _refuse(rules.why_not_propose(talks.status, seen, side, act.now))
    approvals.void(talks, f"version {seen} was proposed")
    record.proposed, record.proposed_by = seen, side
    name = act.actor.name if talks.side else f"{act.actor.name} for the team"
    _add_move(talks, kind, name, act.now, note)
    planning.moved(talks, f"{name} {kind}: version {seen}")
    planning.tell(talks, f"{name} {kind}.", side.other)


def counter(talks: Talks, seen: int, entries: Sequence[RosterEntry], why: str) -> Merged:
    """Change the roster and propose the result, in one step."""
    proposing_side(talks)
    merged = rosters.revise(talks.act, talks.roster, seen, entries, f"Counter: {why}")
    propose(talks, talks.roster.version, why, MoveKind.COUNTERED)
    return merged


def accept(talks: Talks, seen: int) -> Approval | None:
    if talks.side is None:
        raise Refused("Only the team's IC or their counterpart can accept.")
    return _agree(talks, seen, talks.side, talks.act.actor.name, talks.act.now, "")


def require_may_record_acceptance(talks: Talks) -> None:
    who = "a coordinator or a section chief who is on neither side"
    access.require(talks.may_record_acceptance, who)


def record_acceptance(talks: Talks, seen: int, name: str, at: datetime, how: str) -> None:
    act = talks.act
    require_may_record_acceptance(talks)
    if talks.stage is Stage.PROPOSED and at < talks.moves[-1].made_at.replace(
        second=0, microsecond=0
    ):
        proposed = show_moment(talks.moves[-1].made_at, talks.incident.zone)
        raise Refused(f"That version was proposed {proposed}. Give a later time.", ask.ACCEPTED_AT)
    _agree(talks, seen, talks.turn or Side.HOST, name, at, f"{how}, recorded by {act.actor.name}")


def _agree(
    talks: Talks, seen: int, side: Side, name: str, at: datetime, note: str
) -> Approval | None:
    check = status.check_at(talks.act, talks.roster)
    _refuse(rules.why_not_accept(talks.status, seen, side, check, talks.act.now))
    talks.record.agreed = seen
    acceptance = _add_move(talks, MoveKind.ACCEPTED, name, at, note)
    acceptance.call = talks.record.call
    planning.moved(talks, f"{name} accepted version {seen}")
    planning.tell(talks, f"{name} accepted version {seen}.")
    return approvals.seek(talks, acceptance)


def take_back(talks: Talks, seen: int) -> None:
    """Undo one's own proposal or acceptance. The version is then a draft again."""
    name = talks.act.actor.name
    if not (talks.may_take_back and seen == talks.roster.version):
        raise Refused("You have no proposal or acceptance to take back here.")
    what = "acceptance" if talks.stage is Stage.AGREED else "proposal"
    approvals.void(talks, f"{name} took back the {what}")
    talks.record.proposed = talks.record.agreed = None
    _add_move(talks, MoveKind.TOOK_BACK, name, talks.act.now, f"The {what} no longer stands")
    planning.moved(talks, f"{name} took back the {what} of version {seen}")
    planning.tell(talks, f"{name} took back the {what} of version {seen}.")


def set_in_briefing(talks: Talks, at: datetime | None) -> None:
    """Once the roster has closed, only a coordinator can put a wrong time right."""
    act = talks.act
    require_party(talks)
    if talks.stage is Stage.CLOSED:
        access.require_coordinator(act)
        talks.record.turn_since = act.now
    if at != talks.record.in_briefing:
        talks.record.in_briefing = at
        when = show_moment(at, talks.incident.zone) if at else "no longer set"
        act.audit(talks.roster, f"{talks.title}: the in-briefing is {when}")
        if at:
            jobs.schedule(act, NegotiationRoute.CLOSE, talks.order.id, at=max(at, act.now))
        planning.replan(talks, "The roster has closed")


def close(talks: Talks) -> None:
    """The in-briefing has come. Approvals already asked for may still be given."""
    if talks.stage is Stage.CLOSED:
        planning.moved(talks, "closed at the in-briefing")
        planning.tell(talks, "The in-briefing has closed this roster.")


def _add_move(talks: Talks, kind: MoveKind, name: str, at: datetime, note: str) -> NegotiationMove:
    return talks.act.add(
        NegotiationMove(
            negotiation_id=talks.record.id,
            kind=kind,
            version=talks.roster.version,
            name=name,
            actor_id=talks.act.actor_id,
            made_at=at,
            note=note,
        )
    )


def _refuse(reason: str) -> None:
    if reason:
        raise Refused(reason)
