"""The forms that start a clock and move it."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from bot.ui.cards import Go, Note, Part, Text
from bot.ui.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import show_moment
from forms.questions import clock as ask
from storage.clock import Clock
from storage.engine.incident import Incident
from workflows.clock import actions, rules
from workflows.clock.actions import open_clock, rule_of
from workflows.clock.policy import ClockPolicy, Rule
from workflows.clock.routes import ClockRoute
from workflows.engine import access
from workflows.engine.act import Act, Refused

router = Router()


_FAR_FOR_AN_ARRIVAL = timedelta(hours=16)


@router.form(ClockRoute.WHICH)
class Which(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_part(act)
        kinds = act.policy[ClockPolicy].kinds
        self.kind = ask.kind_field({name: rule.title for name, rule in kinds.items()})
        self.form = ask.which_form(self.kind)

    def submit(self, answers: Answers) -> Go:
        return Go(ClockRoute.START, answers[self.kind])


@router.form(ClockRoute.START)
class Start(FormFlow):
    def __init__(self, act: Act, kind: str) -> None:
        super().__init__(act)
        access.require_part(act)
        if (rule := act.policy[ClockPolicy].kinds.get(kind)) is None:
            raise Refused("That clock is not in this center's policy.")
        self.rule = rule
        moment = None if rule.hours is None else ask.time_field(rule.when, rule.hours)
        asks_duty_officer = rule.duty_officer_minutes is not None
        self.form = ask.start_form(rule.what, moment, duty_officer=asks_duty_officer)

    def prefill(self) -> Values:
        act, incident = self.act, own_incident(self.act)
        by_day = self.rule.at is not None
        return {
            ask.OWNER: None if access.is_coordinator(act) else act.actor_id,
            ask.INCIDENT: incident and incident_option(incident),
            ask.MOMENT: act.now if (self.rule.hours or 0) > 0 else None,
            ask.HOW_OFTEN: ("daily" if self.rule.daily else "once") if by_day else None,
            ask.DAY: act.today(self.rule.zone or act.setup.zone) if by_day else None,
        }

    def zone(self, answers: Answers) -> str:
        incident = answers.get(ask.INCIDENT)
        return self.act.get(Incident, incident.value).zone if incident else self.act.setup.zone

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.rule.title, strong=True), Text(self.rule.caveat), Note(self.rule.source)]

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def check(self, answers: Answers) -> Iterator[Problem]:
        incident = answers.get(ask.INCIDENT)
        if incident and (chosen := self.act.get(Incident, incident.value)).closed_at:
            yield Problem(f"{chosen.name} is closed.", ask.INCIDENT)
        for field in (ask.OWNER, ask.DUTY_OFFICER):
            yield from inactive_among(self.act, [answers.get(field)], field)
        if due := self._due(answers):
            yield from _doubts(self.act, self.rule, due, self.zone(answers))

    def submit(self, answers: Answers) -> Go:
        incident = answers.get(ask.INCIDENT)
        clock = Clock(
            rule=self.rule.model_dump(mode="json"),
            what=answers.get(ask.WHAT) or "",
            incident_id=int(incident.value) if incident else None,
            zone=self.zone(answers),
            due_at=self._due(answers),
            started_at=self.act.now,
            starter_id=self.act.actor_id,
            owner_id=answers.get(ask.OWNER),
            duty_officer_id=answers.get(ask.DUTY_OFFICER),
        )
        actions.start(self.act, clock)
        return Go(ClockRoute.SHOW, clock.id, note="The clock is running.")

    def _due(self, answers: Answers) -> datetime | None:
        if moment := answers.get(ask.MOMENT):
            return rules.due_from(self.rule, moment)
        day = answers.get(ask.DAY)
        return rules.due_on(self.rule, day, self.zone(answers)) if day else None


@router.form(ClockRoute.MOVE)
class Move(FormFlow):
    def __init__(self, act: Act, clock_id: int) -> None:
        super().__init__(act)
        self.clock = open_clock(act, clock_id)
        self.rule = rule_of(self.clock)
        if self.rule.hours is None:
            raise Refused("This one is due at a set time of day. Stop it and start another.")
        self.form = ask.move_form(ask.time_field(self.rule.when, self.rule.hours))

    def prefill(self) -> Values:
        due = self.clock.due_at
        return {ask.MOMENT: due and due - timedelta(hours=self.rule.hours or 0)}

    def zone(self, answers: Answers) -> str:
        return self.clock.zone

    def check(self, answers: Answers) -> Iterator[Problem]:
        due = rules.due_from(self.rule, answers[ask.MOMENT])
        return _doubts(self.act, self.rule, due, self.clock.zone)

    def submit(self, answers: Answers) -> Go:
        actions.move(self.act, self.clock, rules.due_from(self.rule, answers[ask.MOMENT]))
        return Go(ClockRoute.SHOW, self.clock.id, note="Saved.")


def _doubts(act: Act, rule: Rule, due: datetime, zone: str) -> Iterator[Problem]:
    made = f"That makes it due {show_moment(due, zone)}"
    if due < act.now:
        yield Problem(f"{made}, which has passed.", warning=True)
    elif rule.hours == 0 and due - act.now > _FAR_FOR_AN_ARRIVAL:
        # A bare 0850 typed at 0900 reads as tomorrow, though the resource may be overdue now.
        yield Problem(f"{made}. If you meant earlier today, go back and add “today”.", warning=True)
