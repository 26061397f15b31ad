"""The forms that start a timer and edit it."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime, timedelta
from typing import Any

from bot.ui.cards import Go, Part, Reply, Text
from bot.ui.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.times import local_day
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


class _TimerForm(FormFlow):
    """Starting a timer and editing one ask the same questions."""

    def __init__(self, act: Act, rule: Rule, title: str, submit: str) -> None:
        super().__init__(act)
        self.rule = rule
        moment = None if rule.hours is None else ask.time_field(rule.when, rule.hours)
        asks_duty_officer = rule.duty_officer_minutes is not None
        step = ask.timer_step(rule.what, moment, duty_officer=asks_duty_officer)
        self.form = Form(title, [step], submit, review=False)

    def zone(self, answers: Answers) -> str:
        incident = answers.get(ask.INCIDENT)
        return self.act.get(Incident, incident.value).zone if incident else self.act.setup.zone

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.rule.title, strong=True), Text(self.rule.caveat)]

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

    def settings(self, answers: Answers) -> actions.Settings:
        incident = answers.get(ask.INCIDENT)
        return actions.Settings(
            what=answers.get(ask.WHAT) or "",
            incident_id=int(incident.value) if incident else None,
            zone=self.zone(answers),
            due_at=self._due(answers),
            owner_id=answers.get(ask.OWNER),
            duty_officer_id=answers.get(ask.DUTY_OFFICER),
        )

    def _due(self, answers: Answers) -> datetime | None:
        if moment := answers.get(ask.MOMENT):
            return rules.due_from(self.rule, moment)
        day = answers.get(ask.DAY)
        return rules.due_on(self.rule, day, self.zone(answers)) if day else None


@router.form(ClockRoute.START)
class Start(_TimerForm):
    def __init__(self, act: Act, kind: str) -> None:
        access.require_part(act)
        if (rule := act.policy[ClockPolicy].kinds.get(kind)) is None:
            raise Refused("This center no longer has that timer. Pick another from Timers.")
        super().__init__(act, rule, "Start a timer", "Start")

    def prefill(self) -> Values:
        act, incident = self.act, own_incident(self.act)
        by_day = self.rule.at is not None
        return {
            ask.OWNER: None if access.is_coordinator(act) else act.actor_id,
            ask.INCIDENT: incident and incident_option(incident),
            ask.MOMENT: act.now if (self.rule.hours or 0) > 0 else None,
            ask.HOW_OFTEN: (ask.DAILY if self.rule.daily else ask.ONCE) if by_day else None,
            ask.DAY: act.today(self.rule.zone or act.setup.zone) if by_day else None,
        }

    def submit(self, answers: Answers) -> Go:
        clock = Clock(
            rule=self.rule.model_dump(mode="json"),
            started_at=self.act.now,
            starter_id=self.act.actor_id,
            **asdict(self.settings(answers)),
        )
        actions.start(self.act, clock)
        return Go(ClockRoute.SHOW, clock.id, note="The timer is running.")


@router.form(ClockRoute.MOVE)
class Edit(_TimerForm):
    def __init__(self, act: Act, clock_id: int) -> None:
        self.clock = open_clock(act, clock_id)
        actions.require_running(self.clock)
        super().__init__(act, rule_of(self.clock), "Edit timer", "Save")

    def prefill(self) -> Values:
        clock, due, hours = self.clock, self.clock.due_at, self.rule.hours
        incident = self.act.get(Incident, clock.incident_id) if clock.incident_id else None
        values: Values = {
            ask.WHAT: clock.what,
            ask.OWNER: clock.owner_id,
            ask.DUTY_OFFICER: clock.duty_officer_id,
            ask.INCIDENT: incident and incident_option(incident),
        }
        if due and hours is not None:
            return {**values, ask.MOMENT: due - timedelta(hours=hours)}
        day = local_day(due or self.act.now, self.rule.zone or clock.zone)
        return {**values, ask.HOW_OFTEN: ask.ONCE if due else ask.DAILY, ask.DAY: day}

    def submit(self, answers: Answers) -> Reply:
        merged = answers.over(Answers.of(self.prefill()), self.prefilled)
        actions.change(self.act, self.clock, self.settings(self.form.kept(merged)))
        if not actions.may_open(self.act, self.clock):
            return "Saved. The timer is no longer yours."
        return Go(ClockRoute.SHOW, self.clock.id, note="Saved.")


def _doubts(act: Act, rule: Rule, due: datetime, zone: str) -> Iterator[Problem]:
    made = f"That makes it due {show_moment(due, zone)}"
    if due < act.now:
        yield Problem(f"{made}, which has passed.", warning=True)
    elif rule.hours == 0 and due - act.now > _FAR_FOR_AN_ARRIVAL:
        # A bare 0850 typed at 0900 reads as tomorrow, though the resource may be overdue now.
        yield Problem(f"{made}. If you meant earlier today, go back and add “today”.", warning=True)
