"""The forms that enter a rotation and record what bears on it."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from bot.cards import Facts, Go, Note, Part, Text
from bot.flows.rotation.cards import ASK, DECLINE, ENTER, OVERRIDE, UNABLE, UP
from bot.flows.team.common import team_choices, team_option
from bot.pickers import incident_choices, incident_option
from bot.router import Attachment, FormFlow, Reading, Router
from forms import rotation as ask
from forms.errors import BadInput
from forms.fields import Field, Option
from forms.form import Answers, Problem, Values
from forms.team import area_field
from forms.wording import count, listed, show_day
from storage.drafts import upload_rows
from storage.incident import Incident
from storage.rotation import MarkKind, RotationMark
from storage.team import Team, all_teams
from workflows import access
from workflows.act import Act, Refused
from workflows.rotation import actions, records
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.reading import read_order, read_rotation
from workflows.rotation.weeks import NATIONAL, WEEK, Posting, areas_due, posting_for, week_holding

_WEEKS_PREVIEWED = 6

router = Router()


class _Keeping(FormFlow):
    """A coordinator's form."""

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.policy, self.week = act.policy[RotationPolicy], records.this_week(act)

    def zone(self, answers: Answers) -> str:
        return self.policy.zone

    def week_holding(self, day: date | None) -> date:
        return week_holding(day, self.policy) if day else self.week


@router.form(ENTER)
class Enter(_Keeping):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        self.rotation = area_field("Rotation", [NATIONAL, *self.policy.areas])
        self.form = ask.enter_form(self.rotation)

    def prefill(self) -> Values:
        return {self.rotation: self.policy.home_area or NATIONAL}

    def read(self, file: Attachment, answers: Answers) -> Reading:
        if not (rotation := answers.get(self.rotation)):
            raise BadInput("Choose the rotation first.")
        names = records.names_for(self.act, rotation)
        postings = read_rotation(file.data, names, self.week, self.policy)
        return Reading([[p.week.isoformat(), p.order, p.repeats] for p in postings], rotation)

    def check(self, answers: Answers) -> Iterator[Problem]:
        rotation, postings = answers[self.rotation], self._postings(answers)
        if ask.ORDER in answers and ask.FILE in answers:
            yield Problem("The typed order is used, and the file is not.", warning=True)
        if postings[-1].week < self.week and not postings[-1].repeats:
            yield Problem("Every week in it is already over. Check the year.", warning=True)
        if rotation == NATIONAL:
            short = [p.week for p in postings if len(p.order) < areas_due(p.week, self.policy)]
            if short:
                due = areas_due(short[0], self.policy)
                told = (
                    f"The week of {show_day(short[0])} has fewer than the {due} areas it calls for."
                )
                yield Problem(told, warning=True)
            return
        named = {name for posting in postings for name in posting.order}
        if left := [
            t.name for t in records.rotating_teams(self.act, rotation) if t.name not in named
        ]:
            yield Problem(f"Not listed, so never up: {listed(left)}.", warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        postings = self._postings(answers)
        first, last = (show_day(postings[n].week, year=True) for n in (0, -1))
        if postings[0].repeats:
            told = f"Repeats from {first}, and replaces every week on record from then on."
            weeks = [max(self.week, postings[0].week) + n * WEEK for n in range(3)]
        else:
            told = f"{count(len(postings), 'week')}, {first} to {last}. Only those are replaced."
            weeks = [posting.week for posting in postings if posting.week >= self.week]
        shown = [p for week in weeks if (p := posting_for(week, postings, self.policy))]
        facts = [(show_day(p.week), ", ".join(p.order)) for p in shown[:_WEEKS_PREVIEWED]]
        more = len(shown) - _WEEKS_PREVIEWED
        return [
            Text(told),
            Facts(facts),
            Note(f"And {count(more, 'week')} more." if more > 0 else ""),
        ]

    def submit(self, answers: Answers) -> Go:
        postings = self._postings(answers)
        actions.post(self.act, answers[self.rotation], postings)
        return Go(actions.SHOW, max(self.week, postings[0].week), note="Saved.")

    def _postings(self, answers: Answers) -> list[Posting]:
        rotation = answers[self.rotation]
        if typed := answers.get(ask.ORDER):
            try:
                order = read_order(typed, records.names_for(self.act, rotation))
            except BadInput as error:
                raise Refused(str(error), ask.ORDER) from None
            return [Posting(self.week_holding(answers.get(ask.STARTS)), order, repeats=True)]
        if not (file := answers.get(ask.FILE)):
            raise Refused("Type the order, or upload a schedule.", ask.ORDER)
        if file.summary != rotation:
            raise Refused(f"The file was read for {file.summary}. Upload it again.", self.rotation)
        rows = upload_rows(self.act.session, file.id)
        return [Posting(date.fromisoformat(week), tuple(o), repeats) for week, o, repeats in rows]


@router.form(ASK)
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
        return Go(UP, answers[self.area], incident.value if incident else 0, answers[ask.NEEDED])


@router.form(UNABLE)
class Unable(_Keeping):
    def __init__(self, act: Act, area: str = "", asked_for: str = "", incident_id: int = 0) -> None:
        super().__init__(act)
        self.area = area_field("Area", self.policy.areas)
        self.form = ask.unable_form(self.area)
        self._given, self._then = area, (asked_for or NATIONAL, incident_id)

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
        return Go(UP, *self._then, note="Recorded.")


@router.form(DECLINE)
class Decline(_Keeping):
    form = ask.DECLINE

    def __init__(
        self, act: Act, team_id: int = 0, asked_for: str = "", incident_id: int = 0
    ) -> None:
        super().__init__(act)
        self._given, self._asked_for = (team_id, incident_id), asked_for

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
        return Go(UP, self._asked_for, incident.id, note="Recorded.")


@router.form(OVERRIDE)
class Override(_Keeping):
    form = ask.OVERRIDE

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        areas = [Option(a, a) for a in self.policy.areas if search.strip().lower() in a.lower()]
        return areas + team_choices(self.act, all_teams(search=search).where(Team.kind == "cimt"))

    def check(self, answers: Answers) -> Iterator[Problem]:
        if self.week_holding(answers.get(ask.UNTIL)) < self.week:
            yield Problem("That week is over.", ask.UNTIL)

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
        return Go(UP, NATIONAL, note="Recorded.")
