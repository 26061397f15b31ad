"""One negotiation with all that it concerns, as the actor stands to it."""

from datetime import datetime
from functools import cached_property

from forms.engine.form import Answers, Form
from forms.questions import negotiation as ask
from storage.engine.approval import Approval, latest_for
from storage.engine.incident import Incident, Role, holders
from storage.negotiation import MoveKind, NegotiationMove, moves_of, negotiation_for
from storage.roster import Roster
from storage.team import OrderState, Purpose, Team, TeamOrder
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.approval.kinds import Approver
from workflows.negotiation import rules
from workflows.negotiation.policy import NegotiationPolicy
from workflows.negotiation.rules import NegotiationFacts, Side, Stage
from workflows.roster import rights, status
from workflows.roster.policy import RosterPolicy
from workflows.team import rights as team_rights

APPROVAL_KIND = "roster"


class Talks:
    def __init__(self, act: Act, order_id: int) -> None:
        record = negotiation_for(act.session, order_id)
        if record is None:
            raise Refused("That order has no roster on record.")
        self.act, self.record = act, record
        self.order = act.get(TeamOrder, order_id)
        self.roster = act.get(Roster, record.roster_id)
        self.team = act.get(Team, self.order.team_id)
        self.incident = act.get(Incident, record.incident_id)
        self.policy = act.policy[NegotiationPolicy]
        self.parties = self.policy.purposes[self.order.purpose]
        unbound = self.team.area == self.order.host_area and (
            not act.policy[RosterPolicy].team(self.team.kind).minimum_binds_at_home
        )
        if unbound or self.team.kind in self.policy.area_only_advises:
            self.parties = self.parties.model_copy(update={"area": False})

    @classmethod
    def open(cls, act: Act, order_id: int) -> "Talks":
        """For someone who may read it."""
        talks = cls(act, order_id)
        rights.open_roster(act, talks.roster.id)
        return talks

    @property
    def title(self) -> str:
        return status.title_of(self.act, self.roster)

    @property
    def source(self) -> str:
        """The section on negotiation is written for complex teams, and no others."""
        if self.team.kind == "cimt" and self.order.purpose != Purpose.ALL_HAZARD:
            return self.policy.source
        return status.check_entries(self.act, self.roster, ()).team.source

    @property
    def call(self) -> Answers:
        return Answers(self.record.call)

    @cached_property
    def call_form(self) -> Form:
        parties, functions = self.parties, self.policy.functions
        return ask.call_form(parties.counterpart, functions, area=parties.area, rated=parties.rated)

    @property
    def status(self) -> NegotiationFacts:
        record = self.record
        return NegotiationFacts(
            latest=self.roster.version,
            called=bool(record.call),
            proposed=record.proposed,
            proposed_by=Side(record.proposed_by) if record.proposed_by else None,
            agreed=record.agreed,
            final=record.final,
            final_size=record.final_size,
            in_briefing=record.in_briefing,
            order_ended=self.order.state != OrderState.OPEN,
        )

    @property
    def stage(self) -> Stage:
        return rules.stage(self.status, self.act.now)

    @property
    def due(self) -> datetime:
        return rules.step_due(self.record.turn_since, self.policy.step_hours, self.order.needed_at)

    @property
    def turn(self) -> Side | None:
        """Who owes the next step. Nobody does while it is with the approvers, or done."""
        if self.stage is Stage.PROPOSED and self.status.proposed_by:
            return self.status.proposed_by.other
        return Side.TEAM if self.stage in (Stage.CALL, Stage.DRAFT) else None

    @property
    def moves(self) -> list[NegotiationMove]:
        return moves_of(self.act.session, self.record.id)

    def approval(self, version: int | None = None) -> Approval | None:
        """The latest request for approval, or the latest for one version."""
        for move in reversed(self.moves):
            if move.kind == MoveKind.ACCEPTED and version in (None, move.version):
                return latest_for(self.act.session, APPROVAL_KIND, move.id)
        return None

    @property
    def administrators(self) -> list[str]:
        named = holders(self.act.session, self.incident.id, Role.AGENCY_ADMINISTRATOR)
        return [p for p in named if self.act.person(p).active and p not in self.team.leaders]

    def counterpart(self, call: Answers | None = None) -> Approver:
        call = call or self.call
        name = call.get(ask.COUNTERPART_NAME)
        return self._line(self.parties.counterpart, call.get(ask.COUNTERPART), name)

    def area(self, call: Answers | None = None) -> Approver:
        call = call or self.call
        return self._line("Host area", call.get(ask.AREA), call.get(ask.AREA_NAME))

    def _line(self, title: str, person_id: str | None, name: str | None) -> Approver:
        return Approver(title, person_id, self.act.name_of(person_id) if person_id else name or "")

    def name_of(self, side: Side) -> str:
        if side is Side.HOST:
            return self.counterpart().name
        return self.act.name_of(self.team.ic_id) if self.team.ic_id else "the team's IC"

    def people_of(self, side: Side) -> list[str]:
        """Whom to tell. The coordinators carry word to a side that is not in Slack."""
        ids = self.team.leaders if side is Side.TEAM else [self.counterpart().person_id or ""]
        return [p for p in ids if p and self.act.person(p).active] or [audience.COORDINATORS]

    @property
    def side(self) -> Side | None:
        """The side that the actor is on."""
        if team_rights.leads(self.act, self.team.id):
            return Side.TEAM
        speaks = self.act.actor.active and self.act.actor_id == self.counterpart().person_id
        return Side.HOST if speaks else None

    @property
    def may_record_call(self) -> bool:
        administers = self.parties.administrator and self.act.actor_id in self.administrators
        return self.side is not None or administers or access.is_coordinator(self.act)

    @property
    def may_record_acceptance(self) -> bool:
        """Neither side may say that the other has accepted."""
        chief = access.holds(self.act, self.incident.id, Role.SECTION_CHIEF)
        return self.side is None and (chief or access.is_coordinator(self.act))

    @property
    def may_take_back(self) -> bool:
        """Whether the actor made the proposal or the acceptance that now stands."""
        standing = self.stage in (Stage.PROPOSED, Stage.AGREED)
        return standing and self.moves[-1].actor_id == self.act.actor_id


def may_change(act: Act, roster: Roster) -> bool:
    closed = roster.order_id and Talks(act, roster.order_id).stage is Stage.CLOSED
    return team_rights.may_keep(act, roster.team_id) and not closed
