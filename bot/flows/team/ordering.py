"""The forms that add a team and that place, reassign and cancel its order."""

from collections.abc import Iterator
from typing import Any

from bot.flows.team.common import OnOrder
from bot.flows.team.pickers import team_choices, team_option
from bot.ui.cards import Button, Facts, Go, Note, Part, Row, Text
from bot.ui.pickers import (
    inactive_among,
    incident_choices,
    incident_option,
)
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Choice, Field, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.times import DAY
from forms.engine.wording import count
from forms.questions import team as ask
from storage.engine.approval import Approval
from storage.engine.incident import Incident
from storage.team import Purpose, Team, TeamRequest, all_teams, nmac_support
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.routes import ApprovalRoute
from workflows.incident.routes import IncidentRoute
from workflows.rotation import checks
from workflows.rotation.policy import RotationPolicy
from workflows.team import clearance, concurrence, orders, teams
from workflows.team.routes import TeamRoute
from workflows.team.rules import lay_out_team
from workflows.team.status import Tour, dates

router = Router()


@router.form(TeamRoute.EDIT)
class Edit(FormFlow):
    def __init__(self, act: Act, team_id: int = 0) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.team = act.get(Team, team_id) if team_id else None
        self.area = ask.area_field("Home area", act.policy[RotationPolicy].areas)
        self.form = ask.team_form(self.area, new=not self.team)

    def prefill(self) -> Values:
        if not (team := self.team):
            return {ask.KIND: "cimt", self.area: self.act.policy[RotationPolicy].home_area}
        return {
            ask.NAME: team.name,
            ask.KIND: team.kind,
            self.area: team.area,
            ask.IC: team.ic_id,
            ask.DEPUTY: team.deputy_id,
            ask.STOOD_DOWN: team.stood_down,
            VERSION: team.version,
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        for field in (ask.IC, ask.DEPUTY):
            yield from inactive_among(self.act, [answers.get(field)], field)
        if self.team and answers.get(VERSION) != self.team.version:
            told = f"Someone has edited {self.team.name} since you began. Yours replaces it."
            yield Problem(told, warning=True)

    def submit(self, answers: Answers) -> Go:
        team = teams.save(
            self.act,
            self.team,
            name=answers[ask.NAME],
            kind=answers[ask.KIND],
            area=answers[self.area],
            ic_id=answers.get(ask.IC),
            deputy_id=answers.get(ask.DEPUTY),
            stood_down=answers.get(ask.STOOD_DOWN) or "",
        )
        return Go(TeamRoute.SHOW, team.id, note="Saved.")


class _Requesting(FormFlow):
    """What ordering and reassigning share: the incident, the purpose, the area and the time."""

    # The order that the team leaves, in a reassignment.
    leaving: Tour | None = None

    @property
    def area(self) -> Choice:
        return ask.area_field("Area it goes to", self.act.policy[RotationPolicy].areas)

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        if field is ask.TEAM:
            return team_choices(self.act, all_teams(search=search))
        return incident_choices(self.act, search)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        add = Row("", "Incident not listed?", Button("Add it", IncidentRoute.START))
        return [add] if ask.INCIDENT in step.fields else []

    def zone(self, answers: Answers) -> str:
        chosen = answers.get(ask.INCIDENT)
        return self.act.get(Incident, chosen.value).zone if chosen else self.act.setup.zone

    def team(self, answers: Answers) -> Team:
        return self.leaving.team if self.leaving else self.act.get(Team, answers[ask.TEAM].value)

    def request(self, answers: Answers) -> orders.Request:
        purpose, area = Purpose(answers[ask.PURPOSE]), answers[self.area]
        picked = answers.get(ask.INCIDENT)
        chosen = self.act.get(Incident, picked.value) if picked else None
        incident = orders.incident_for(self.act, chosen, purpose, area)
        return orders.Request(incident, purpose, area, answers[ask.NEEDED])

    def nmac_step(self) -> Step:
        def needs(answers: Answers) -> clearance.Needs:
            if not (self.leaving or ask.TEAM in answers) or self.area not in answers:
                return clearance.Needs()
            return clearance.needs_of(
                self.act, self.team(answers), answers[self.area], self.leaving
            )

        return ask.nmac_step(
            lambda answers: needs(answers).nmac or needs(answers).rationale,
            lambda answers: needs(answers).may_claim_threat,
            rationale_wanted=nmac_support(self.act.session).wants_rationale,
        )

    def proposal(self, answers: Answers) -> clearance.Proposal:
        request = self.request(answers)
        return clearance.Proposal(
            self.team(answers),
            request,
            arrives=answers.get(ask.ARRIVES) or request.needed_on,
            travel_days=0 if self.leaving else answers[ask.TRAVEL_DAYS],
            leaving=self.leaving,
            rationale=answers.get(ask.RATIONALE) or "",
            threat=answers.get(ask.THREAT) or (),
        )

    def asked_before(self, team_id: int, incident_id: int) -> Values:
        """The answers of a request that is still waiting, which this one will replace."""
        for record, _ in clearance.waiting(self.act, self.act.get(Team, team_id)):
            if record.incident_id == incident_id:
                return {
                    ask.PURPOSE: str(record.purpose),
                    ask.NEEDED: record.needed_at,
                    ask.RATIONALE: record.rationale,
                }
        return {}

    def preview(self, answers: Answers) -> list[Part]:
        return [Text(clearance.outlook(self.act, self.proposal(answers)), strong=True)]

    def submit(self, answers: Answers) -> Go:
        proposal = self.proposal(answers)
        outlook = clearance.outlook(self.act, proposal)
        result = clearance.order(self.act, proposal)
        if isinstance(result, Approval):
            return Go(ApprovalRoute.CARD, result.id, note=outlook)
        done = "Reassigned. The day count carries on." if self.leaving else "Order recorded."
        return Go(TeamRoute.ORDER, result.order.id, note=f"{done} {outlook}".strip())


@router.form(TeamRoute.PLACE)
class Place(_Requesting):
    def __init__(self, act: Act, team_id: int = 0, area: str = "", incident_id: int = 0) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.form = ask.order_form(self.area, self.nmac_step())
        self._given = team_id, area, incident_id

    def prefill(self) -> Values:
        (team_id, area, incident_id), act = self._given, self.act
        policy = act.policy[RotationPolicy]
        return {
            ask.TEAM: team_option(act.get(Team, team_id)) if team_id else None,
            ask.PURPOSE: str(Purpose.WILDFIRE),
            ask.INCIDENT: incident_option(act.get(Incident, incident_id)) if incident_id else None,
            self.area: area if area in policy.areas else policy.home_area,
            ask.TRAVEL_DAYS: 1,
            **(self.asked_before(team_id, incident_id) if team_id else {}),
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        team, request = self.team(answers), self.request(answers)
        arrives = answers.get(ask.ARRIVES) or request.needed_on
        yield from orders.order_problems(self.act, team, request, arrives)
        yield from checks.of_order(self.act, team, request)
        yield from clearance.problems(self.act, self.proposal(answers))

    def preview(self, answers: Answers) -> list[Part]:
        request, policy = self.request(answers), self.act.policy
        first_day = (answers.get(ask.ARRIVES) or request.needed_on) + DAY
        terms = Terms(first_day, policy[AssignmentPolicy].standard_days, answers[ask.TRAVEL_DAYS])
        calendar = lay_out_team(terms, policy, self.team(answers).kind)
        shown = dates(calendar, request.incident.zone, command=False)
        note = Note("This records the order here. Place it in IROC as usual.")
        return [*super().preview(answers), Facts(shown), note]


@router.form(TeamRoute.REASSIGN)
class Reassign(OnOrder, _Requesting):
    def __init__(self, act: Act, order_id: int, area: str = "", incident_id: int = 0) -> None:
        super().__init__(act, order_id)
        access.require_coordinator(act)
        orders.require_open(self.tour)
        self.leaving = self.tour
        self.form = ask.reassign_form(self.area, self.nmac_step())
        self._given = area, incident_id

    def prefill(self) -> Values:
        (area, incident_id), act = self._given, self.act
        return {
            **super().prefill(),
            ask.PURPOSE: str(Purpose.WILDFIRE),
            ask.INCIDENT: incident_option(act.get(Incident, incident_id)) if incident_id else None,
            self.area: area if area in self.area.options else self.tour.order.host_area,
            **self.asked_before(self.tour.team.id, incident_id),
        }

    def zone(self, answers: Answers) -> str:
        return _Requesting.zone(self, answers)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [*super().intro(step, answers), *_Requesting.intro(self, step, answers)]

    def problems(self, answers: Answers) -> Iterator[Problem]:
        yield from orders.reassign_problems(self.tour, self.request(answers))
        yield from clearance.problems(self.act, self.proposal(answers))


@router.form(TeamRoute.CONCUR)
class Concur(FormFlow):
    def __init__(self, act: Act, request_id: int) -> None:
        super().__init__(act)
        self.record = act.get(TeamRequest, request_id)
        self.approval = concurrence.open_request(act, self.record)
        self.members = concurrence.members(act, self.record)
        self.form = ask.concurrence_form(self.members)

    def prefill(self) -> Values:
        if not self.record.concurrence:
            return {}
        return {
            ask.STAYING: list(concurrence.answered(self.act, self.record, False)),
            ask.UNHEARD: list(concurrence.answered(self.act, self.record, None)),
        }

    def preview(self, answers: Answers) -> list[Part]:
        staying, unheard = self._picked(answers)
        going = [name for key, name in self.members.items() if key not in staying + unheard]
        agreed = (
            f"You're recording agreement from {count(len(going), 'member')} and their home units."
        )
        return [Text(agreed, strong=True), Note(", ".join(going))]

    def submit(self, answers: Answers) -> Go:
        concurrence.save(self.act, self.record, *self._picked(answers))
        return Go(ApprovalRoute.CARD, self.approval.id, note="Saved.")

    def _picked(self, answers: Answers) -> tuple[list[str], list[str]]:
        return answers.get(ask.STAYING) or [], answers.get(ask.UNHEARD) or []


@router.form(TeamRoute.CANCEL)
class Cancel(OnOrder):
    form = ask.CANCEL

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        access.require_coordinator(act)
        orders.require_open(self.tour)

    def problems(self, answers: Answers) -> Iterator[Problem]:
        return orders.cancel_problems(self.tour)

    def submit(self, answers: Answers) -> Go:
        orders.cancel(self.tour, answers[ask.REASON])
        return self.back("Canceled.")
