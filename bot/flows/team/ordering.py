"""The forms that add a team and that place, reassign and cancel its order."""

from collections.abc import Iterator
from typing import Any

from bot.flows.team.common import OnOrder
from bot.flows.team.pickers import team_choices, team_option
from bot.ui.cards import Button, Facts, Go, Note, Part, Row
from bot.ui.pickers import (
    inactive_among,
    incident_choices,
    incident_option,
)
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Choice, Field, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.times import DAY
from forms.engine.wording import show_days
from forms.questions import team as ask
from storage.engine.incident import Incident
from storage.team import Purpose, Team, all_teams
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.incident.routes import IncidentRoute
from workflows.rotation import checks
from workflows.rotation.policy import RotationPolicy
from workflows.team import orders, teams
from workflows.team.routes import TeamRoute
from workflows.team.rules import lay_out_team
from workflows.team.status import dates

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

    @property
    def area(self) -> Choice:
        return ask.area_field("Area it goes to", self.act.policy[RotationPolicy].areas)

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        if field is ask.TEAM:
            return team_choices(self.act, all_teams(search=search))
        return incident_choices(self.act, search)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [
            Row("", "Is the incident not on record yet?", Button("Add it", IncidentRoute.START))
        ]

    def zone(self, answers: Answers) -> str:
        chosen = answers.get(ask.INCIDENT)
        return self.act.get(Incident, chosen.value).zone if chosen else self.act.setup.zone

    def request(self, answers: Answers) -> orders.Request:
        purpose, area = Purpose(answers[ask.PURPOSE]), answers[self.area]
        if chosen := answers.get(ask.INCIDENT):
            incident = self.act.get(Incident, chosen.value)
        elif purpose in (Purpose.AREA_PREPOSITION, Purpose.NATIONAL_PREPOSITION):
            zone = self.act.setup.zone
            name = f"{area} preposition {show_days([self.act.today(zone)])}"
            incident = Incident(name=name, zone=zone)
        else:
            raise Refused("Choose the incident, or add it with the button above.", ask.INCIDENT)
        return orders.Request(incident, purpose, area, answers[ask.NEEDED])


@router.form(TeamRoute.PLACE)
class Place(_Requesting):
    def __init__(self, act: Act, team_id: int = 0, area: str = "", incident_id: int = 0) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.form = ask.order_form(self.area)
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
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        team, request = self._team(answers), self.request(answers)
        arrives = answers.get(ask.ARRIVES) or request.needed_on
        yield from orders.order_problems(self.act, team, request, arrives)
        yield from checks.of_order(self.act, team, request)

    def preview(self, answers: Answers) -> list[Part]:
        request, policy = self.request(answers), self.act.policy
        first_day = (answers.get(ask.ARRIVES) or request.needed_on) + DAY
        terms = Terms(first_day, policy[AssignmentPolicy].standard_days, answers[ask.TRAVEL_DAYS])
        calendar = lay_out_team(terms, policy, self._team(answers).kind)
        shown = dates(calendar, request.incident.zone, command=False)
        return [Facts(shown), Note("This records the order here. Place it in IROC as usual.")]

    def submit(self, answers: Answers) -> Go:
        request = self.request(answers)
        tour = orders.place(
            self.act,
            self._team(answers),
            request,
            arrives=answers.get(ask.ARRIVES) or request.needed_on,
            travel_days=answers[ask.TRAVEL_DAYS],
        )
        return Go(TeamRoute.ORDER, tour.order.id, note="Order recorded.")

    def _team(self, answers: Answers) -> Team:
        return self.act.get(Team, answers[ask.TEAM].value)


@router.form(TeamRoute.REASSIGN)
class Reassign(OnOrder, _Requesting):
    def __init__(self, act: Act, order_id: int, area: str = "", incident_id: int = 0) -> None:
        super().__init__(act, order_id)
        access.require_coordinator(act)
        orders.require_open(self.tour)
        self.form = ask.reassign_form(self.area)
        self._given = area, incident_id

    def prefill(self) -> Values:
        (area, incident_id), act = self._given, self.act
        return {
            **super().prefill(),
            ask.PURPOSE: str(Purpose.WILDFIRE),
            ask.INCIDENT: incident_option(act.get(Incident, incident_id)) if incident_id else None,
            self.area: area if area in self.area.options else self.tour.order.host_area,
        }

    def zone(self, answers: Answers) -> str:
        return _Requesting.zone(self, answers)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [*super().intro(step, answers), *_Requesting.intro(self, step, answers)]

    def problems(self, answers: Answers) -> Iterator[Problem]:
        return orders.reassign_problems(self.tour, self.request(answers))

    def submit(self, answers: Answers) -> Go:
        tour = orders.reassign(self.tour, self.request(answers))
        return Go(TeamRoute.ORDER, tour.order.id, note="Reassigned. The day count carries on.")


@router.form(TeamRoute.CANCEL)
class Cancel(OnOrder):
    form = ask.CANCEL

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        access.require_coordinator(act)
        orders.require_open(self.tour)

    def problems(self, answers: Answers) -> Iterator[Problem]:
        if self.tour.today > self.tour.order.first_day:
            yield Problem(
                f"The team is on {self.tour.status()}. Cancelling erases those days and the "
                "unavailability they earn. If it worked them, release it instead.",
                warning=True,
            )

    def submit(self, answers: Answers) -> Go:
        orders.cancel(self.tour, answers[ask.REASON])
        return self.back("Cancelled.")
