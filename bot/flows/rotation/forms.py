"""The forms that ask who is up, and record what bears on the answer."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from bot.flows.team.pickers import team_choices, team_option
from bot.ui.cards import Go
from bot.ui.pickers import incident_choices, incident_option
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Problem, Values
from forms.questions import rotation as ask
from forms.questions.team import area_field
from storage.engine.incident import Incident
from storage.rotation import MarkKind, RotationMark
from storage.team import Team, all_teams
from workflows.engine import access
from workflows.engine.act import Act
from workflows.rotation import actions, status
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.routes import RotationRoute
from workflows.rotation.weeks import NATIONAL, week_holding

router = Router()


class Keeping(FormFlow):
    """A coordinator's form."""

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.policy, self.week = act.policy[RotationPolicy], status.this_week(act)
        self.today = act.today(self.policy.zone)

    def zone(self, answers: Answers) -> str:
        return self.policy.zone

    def week_holding(self, day: date | None) -> date:
        return week_holding(day, self.policy) if day else self.week


@router.form(RotationRoute.ASK)
class Ask(FormFlow):
    def __init__(self, act: Act, incident_id: int = 0) -> None:
        super().__init__(act)
        access.require_member(act)
        self.policy = act.policy[RotationPolicy]
        self.incident = act.get(Incident, incident_id) if incident_id else None
        self.area = area_field("Area that needs a team", [NATIONAL, *self.policy.areas])
        self.form = ask.ask_form(self.area)

    def prefill(self) -> Values:
        return {
            self.area: self.policy.home_area or NATIONAL,
            ask.NEEDED: self.act.today(self.policy.zone),
            ask.ANY_INCIDENT: self.incident and incident_option(self.incident),
        }

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def submit(self, answers: Answers) -> Go:
        incident = answers.get(ask.ANY_INCIDENT)
        return Go(
            RotationRoute.UP,
            answers[self.area],
            incident.value if incident else 0,
            answers[ask.NEEDED],
        )


@router.form(RotationRoute.UNABLE)
class Unable(Keeping):
    def __init__(
        self,
        act: Act,
        area: str = "",
        asked_for: str = "",
        incident_id: int = 0,
        needed: date | None = None,
    ) -> None:
        super().__init__(act)
        self.area = area_field("Area", self.policy.areas)
        self.form = ask.unable_form(self.area)
        self._given, self._then = area, (asked_for or NATIONAL, incident_id, needed or self.today)

    def prefill(self) -> Values:
        return {self.area: self._given if self._given in self.policy.areas else None}

    def submit(self, answers: Answers) -> Go:
        mark = RotationMark(
            kind=MarkKind.UNABLE,
            area=answers[self.area],
            reason=answers[ask.REASON],
            last_week=self.week,
        )
        actions.record(self.act, mark)
        return Go(RotationRoute.UP, *self._then, note="Recorded.")


@router.form(RotationRoute.DECLINE)
class Decline(Keeping):
    form = ask.DECLINE

    def __init__(
        self,
        act: Act,
        team_id: int = 0,
        asked_for: str = "",
        incident_id: int = 0,
        needed: date | None = None,
    ) -> None:
        super().__init__(act)
        self._given = team_id, incident_id
        self._asked_for, self._needed = asked_for, needed or self.today

    def prefill(self) -> Values:
        (team_id, incident_id), act = self._given, self.act
        return {
            ask.TEAM: team_option(act.get(Team, team_id)) if team_id else None,
            ask.INCIDENT: incident_option(act.get(Incident, incident_id)) if incident_id else None,
        }

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        if field is ask.INCIDENT:
            return incident_choices(self.act, search)
        return team_choices(self.act, all_teams(search=search).where(Team.kind == "cimt"))

    def submit(self, answers: Answers) -> Go:
        incident = self.act.get(Incident, answers[ask.INCIDENT].value)
        mark = RotationMark(
            kind=MarkKind.DECLINED,
            team_id=self.act.get(Team, answers[ask.TEAM].value).id,
            incident_id=incident.id,
            reason=answers[ask.REASON],
            last_week=self.week,
        )
        actions.record(self.act, mark)
        return Go(RotationRoute.UP, self._asked_for, incident.id, self._needed, note="Recorded.")


@router.form(RotationRoute.OVERRIDE)
class Override(Keeping):
    form = ask.OVERRIDE

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        areas = [Option(a, a) for a in self.policy.areas if search.strip().lower() in a.lower()]
        return areas + team_choices(self.act, all_teams(search=search).where(Team.kind == "cimt"))

    def check(self, answers: Answers) -> Iterator[Problem]:
        if self.week_holding(answers.get(ask.UNTIL)) < self.week:
            yield Problem("That week is over. Pick this week or a later one.", ask.UNTIL)

    def submit(self, answers: Answers) -> Go:
        mark = RotationMark(
            kind=MarkKind(answers[ask.DIRECTION]),
            number=answers.get(ask.NUMBER),
            reason=answers[ask.REASON],
            last_week=self.week_holding(answers.get(ask.UNTIL)),
        )
        if (whom := answers.get(ask.WHOM)) and whom.value in self.policy.areas:
            mark.area = whom.value
        elif whom:
            mark.team_id = self.act.get(Team, whom.value).id
        actions.record(self.act, mark)
        return Go(RotationRoute.UP, NATIONAL, note="Recorded.")
