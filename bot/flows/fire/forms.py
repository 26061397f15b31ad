"""The forms for a smoke report, a size-up and a border fire, and for correcting each."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Any

from bot.ui.cards import Go, Part, Text
from bot.ui.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.coordinates import show_point
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.questions import fire as ask
from storage.engine.incident import Incident
from storage.fire import EntryKind, entries_on, newest_reports
from storage.ics209 import named
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.fire import actions, rules
from workflows.fire.policy import FirePolicy
from workflows.fire.routes import FireRoute
from workflows.fire.status import Fire, fires_since, may_size_up
from workflows.incident.naming import name_warnings

router = Router()


class _Entering(FormFlow):
    kind: EntryKind

    def __init__(self, act: Act, incident_id: int = 0) -> None:
        super().__init__(act)
        self.policy = act.policy[FirePolicy]
        self.incident = act.get(Incident, incident_id) if incident_id else None
        actions.require_can_enter(act, self.kind, self.incident)
        self.form = self.questions()

    def questions(self) -> Form:
        raise NotImplementedError

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def submit(self, answers: Answers) -> Go:
        return Go(FireRoute.SHOW, actions.enter(self.act, self.kind, answers).id)


class _Correcting(_Entering):
    """Listed before the form that it corrects, whose questions and checks it keeps."""

    def __init__(self, act: Act, entry_id: int) -> None:
        self.act, self.policy = act, act.policy[FirePolicy]
        self.fire = Fire.opened(act, entry_id)
        actions.require_can_edit(self.fire)
        if self.fire.entry.kind != self.kind:
            raise Refused("That is not on record.")
        self.incident = self.fire.incident
        self.form = replace(self.questions(), submit="Save")

    def prefill(self) -> Values:
        stored = Answers(self.fire.entry.answers)
        joined = None if self.fire.entry.made_incident else self.incident
        values = {field: stored.get(field) for field in self.form.fields()}
        return {**values, ask.FIRE: joined and incident_option(joined)}

    def submit(self, answers: Answers) -> Go:
        merged = answers.over(Answers.of(self.prefill()), self.prefilled)
        changed = actions.correct(self.fire, self.form.kept(merged))
        return Go(FireRoute.SHOW, self.fire.entry.id, note="Saved." if changed else "No change.")


@router.form(FireRoute.REPORT)
class Report(_Entering):
    kind = EntryKind.REPORT

    def __init__(self, act: Act) -> None:
        super().__init__(act)

    def questions(self) -> Form:
        return ask.report_form(self.policy.boundary_nm, names_ic=access.is_coordinator(self.act))

    def help_first(self) -> list[Part]:
        """This also keeps an earlier caller's draft from opening in place of a new report."""
        if access.is_coordinator(self.act):
            return [Text("Send the closest forces first, whoever owns the land.")]
        return [Text("Radio dispatch or call 911 first. This form sends no resources.")]

    def prefill(self) -> Values:
        last = self.act.session.exec(newest_reports().limit(1)).first()
        # The duty passes from day to day.
        lately = last if last and self.act.now - last.entered_at < timedelta(hours=12) else None
        officer = lately and Answers(lately.answers).get(ask.DUTY_OFFICER)
        return {ask.REPORTED: self.act.now, ask.DUTY_OFFICER: officer}

    def check(self, answers: Answers) -> Iterator[Problem]:
        for field in (ask.DUTY_OFFICER, ask.IC):
            yield from inactive_among(self.act, [answers.get(field)], field)
        if answers[ask.REPORTED] > self.act.now:
            yield Problem("That time hasn't come yet.", ask.REPORTED)
        position = answers.get(ask.POSITION)
        if not position or ask.FIRE in answers or position == self.prefilled.get(ask.POSITION):
            return
        for other in fires_since(self.act, timedelta(days=self.policy.same_fire_days)):
            if other.incident and other.incident is not self.incident and other.position:
                apart = rules.nautical_miles(position, other.position)
                if apart <= self.policy.same_fire_nm:
                    same = f"If it's the same fire, go back and pick it under {ask.SAME_FIRE.label}"
                    yield Problem(f"{other.name} is {apart:.1f} nm away. {same}.", warning=True)


@router.form(FireRoute.SIZE_UP)
class SizeUp(_Entering):
    kind = EntryKind.SIZE_UP

    def questions(self) -> Form:
        return ask.size_up_form()

    def prefill(self) -> Values:
        """An update starts from the last size-up. The caller's coordinates are never offered."""
        if not (incident := self.incident or own_incident(self.act)):
            return {}
        fire = _fire_on(self.act, incident)
        last = (fire and fire.size_up) or Answers()
        name = None if actions.has_working_name(self.act, incident) else incident.name
        kept: Values = {field: last.get(field) for field in (ask.ORIGIN, ask.CAUSE, ask.LAND)}
        return {**kept, ask.FIRE: incident_option(incident), ask.NAME: name}

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        offered = super().choices(field, search, answers)
        return [o for o in offered if may_size_up(self.act, self.act.get(Incident, o.value))]

    def check(self, answers: Answers) -> Iterator[Problem]:
        with beside(ask.FIRE):
            incident = self.act.get(Incident, answers[ask.FIRE].value)
            if incident is not self.incident:
                actions.require_can_enter(self.act, self.kind, incident)
        name, origin = answers[ask.NAME], answers[ask.ORIGIN]
        if name.casefold() != incident.name.casefold():
            yield from (Problem(advice, warning=True) for advice in name_warnings(name))
            if not actions.has_working_name(self.act, incident):
                yield Problem(f"This renames {incident.name} to {name}.", warning=True)
            for other in named(self.act.session, name):
                if not (other.closed_at or self.takes_its_name_from(other)):
                    twin = f"{other.label} is already on record."
                    yield Problem(f"{twin} Go on only if this is another fire.", warning=True)
        fire = _fire_on(self.act, incident)
        if fire and fire.position:
            apart = rules.nautical_miles(origin, fire.position)
            if apart > self.policy.far_off_nm:
                far = f"{show_point(origin)} is {apart:,.0f} nm from where {fire.name} is on record"
                yield Problem(f"{far}. Check the coordinates and the fire.", warning=True)

    def takes_its_name_from(self, incident: Incident) -> bool:
        return False


@router.form(FireRoute.BORDER)
class Border(_Entering):
    kind = EntryKind.BORDER

    def questions(self) -> Form:
        return ask.BORDER

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        within = f"within {self.policy.border_burning_periods} burning periods"
        about = f"For a fire that has crossed a line, or is expected to {within}."
        return [Text(about)] if step is self.form.steps[0] else []

    def prefill(self) -> Values:
        fire = self.incident and incident_option(self.incident)
        return {ask.FIRE: fire, ask.STARTS: self.act.now, ask.GACC: self.policy.gacc}


@router.form(FireRoute.EDIT_REPORT)
class EditReport(_Correcting, Report):
    def questions(self) -> Form:
        return ask.report_form(self.policy.boundary_nm)

    def help_first(self) -> list[Part]:
        return []


@router.form(FireRoute.EDIT_SIZE_UP)
class EditSizeUp(_Correcting, SizeUp):
    def prefill(self) -> Values:
        """The fire's name as it now is, so that correcting the acres undoes no rename."""
        return {**super().prefill(), ask.NAME: self.fire.name}

    def takes_its_name_from(self, incident: Incident) -> bool:
        return incident is self.incident and bool(self.fire.entry.replaced_name)


@router.form(FireRoute.EDIT_BORDER)
class EditBorder(_Correcting, Border):
    pass


def _fire_on(act: Act, incident: Incident) -> Fire | None:
    entry = act.session.exec(entries_on(incident.id)).first()
    return Fire(act, entry) if entry else None
