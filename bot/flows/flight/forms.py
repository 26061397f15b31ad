"""The forms that file and edit a flight schedule, and that log and fix its times."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from bot.ui.cards import Go, Note, Part, Reply, Text
from bot.ui.pickers import inactive_among, incident_choices, incident_option
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import show_between, show_moment, show_span
from forms.questions import flight as ask
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.flight import actions, document, rules
from workflows.flight.policy import FlightPolicy
from workflows.flight.routes import FlightRoute
from workflows.flight.status import BACKS_UP, FlightStatus, legs_of, why_no_schedule

router = Router()
# A mistyped ETA that is late keeps the alert from going, so one this far out is queried.
_QUERIED_BEYOND = timedelta(hours=2)


@router.form(FlightRoute.FILE)
class File(FormFlow):
    form = ask.SCHEDULE

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)
        self.times = Answers()

    def prefill(self) -> Values:
        return {ask.SIDE: ask.SENDING, ask.LEG_COUNT: 1}

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        if step is not ask.AIRCRAFT_STEP:
            return []
        anyway = "You can close this, or go on to have its ETA watched anyway."
        said = Text(document.verdict(answers), strong=True)
        return [said, Text(anyway if why_no_schedule(answers) else "")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        act, aircraft = self.act, answers[ask.AIRCRAFT]
        for field in (ask.DISPATCHER, ask.DUTY_OFFICER):
            yield from inactive_among(act, [answers.get(field)], field)
        if ask.FISCAL_CODE not in answers and not why_no_schedule(answers):
            yield Problem("A flight schedule needs a fiscal code.", ask.FISCAL_CODE)
        if answers[ask.FOLLOWING] == ask.FAA and answers[ask.PURPOSE] != ask.POINT_TO_POINT:
            yield Problem("Mission flights use agency flight following.", warning=True)
        if answers[ask.PURPOSE] == ask.NONSTOP and answers[ask.LEG_COUNT] > 1:
            yield Problem("A nonstop mission has one leg. Go back if it stops.", ask.LEG_COUNT)
        legs = legs_of(answers, self.times)
        for fields, before, leg in zip(ask.LEGS[1:], legs, legs[1:], strict=False):
            if leg.etd < (lands := before.etd + before.en_route):
                yield Problem(
                    f"It doesn't reach {leg.origin} until {self._show(lands)}.", fields.etd
                )
        number = rules.current_leg(legs)
        if number < len(legs) and (eta := rules.times_of(legs)[number][1]) <= act.now:
            late = f"The ETA, {self._show(eta)}, has passed, so {aircraft} is overdue at once."
            yield Problem(late, warning=True)
        yield from self._load_problems(answers, legs[0])

    def preview(self, answers: Answers) -> list[Part]:
        legs = legs_of(answers, self.times)
        etas = (
            f"ETA {g.to}: {self._show(t[1])}"
            for g, t in zip(legs, rules.times_of(legs), strict=True)
        )
        return [
            Text(document.verdict(answers), strong=True),
            Text("\n".join([*etas, f"{document.load(answers)}."])),
            Note(f"Dispatch is paged at any ETA with no landing logged. {BACKS_UP}"),
        ]

    def submit(self, answers: Answers) -> Reply:
        return Go(FlightRoute.SHOW, actions.file(self.act, answers).id, note="Filed.")

    def _load_problems(self, answers: Answers, first: rules.Leg) -> Iterator[Problem]:
        passengers, policy = len(answers.get(ask.PASSENGERS) or ()), self.act.policy[FlightPolicy]
        if answers[ask.SOULS] <= passengers:
            yield Problem(f"Count the crew too. Passengers alone are {passengers}.", ask.SOULS)
        needed = rules.needs_manager(
            policy, answers[ask.PURPOSE], passengers, ask.INCIDENT in answers
        )
        if needed and ask.MANAGER not in answers:
            yield Problem("With these passengers it needs a flight manager.", ask.MANAGER)
        if answers[ask.FUEL] <= first.en_route:
            short = f"Its fuel won't outlast the first leg, {show_span(first.en_route)}."
            yield Problem(short, warning=True)

    def _show(self, moment: datetime) -> str:
        return show_moment(moment, self.zone(Answers()))


@router.form(FlightRoute.EDIT)
class Edit(File):
    form = replace(ask.SCHEDULE, submit="Save")

    def __init__(self, act: Act, flight_id: int) -> None:
        self.act, self.status = act, FlightStatus.opened(act, flight_id)
        actions.require_not_canceled(self.status)
        self.times = Answers(self.status.flight.times)

    def zone(self, answers: Answers) -> str:
        return self.status.flight.zone

    def prefill(self) -> Values:
        status, flight = self.status, self.status.flight
        return {
            **{field: status.plan.get(field) for field in self.form.fields()},
            ask.INCIDENT: status.incident and incident_option(status.incident),
            ask.DISPATCHER: flight.dispatcher_id,
            ask.DUTY_OFFICER: flight.duty_officer_id,
        }

    def submit(self, answers: Answers) -> Reply:
        merged = self.form.kept(answers.over(Answers.of(self.prefill()), self.prefilled))
        if self.form.problems(merged):
            raise Refused("Someone has changed this flight since you opened it. Start over.")
        changed = actions.correct(self.status, merged)
        if not self.status.may_open:
            return "Saved. The flight is no longer yours."
        return Go(
            FlightRoute.SHOW, self.status.flight.id, note="Saved." if changed else "No change."
        )


class _Times(FormFlow):
    did: str
    tells = False

    def __init__(self, act: Act, flight_id: int) -> None:
        super().__init__(act)
        self.status = FlightStatus.opened(act, flight_id)
        actions.require_not_canceled(self.status)
        self.stored = Answers(self.status.flight.times)

    def zone(self, answers: Answers) -> str:
        return self.status.flight.zone

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.status.title, strong=True), Text(self.status.headline)]

    def merged(self, answers: Answers) -> Answers:
        return Answers(self.stored.stored | answers.stored)

    def check(self, answers: Answers) -> Iterator[Problem]:
        status, times = self.status, self.merged(answers)
        if problems := list(actions.time_problems(status, times)):
            yield from problems
            return
        legs = legs_of(status.plan, times)
        number = rules.current_leg(legs)
        if number == len(legs):
            return
        eta = rules.times_of(legs)[number][1]
        was, made = status.times[number][1], f"That makes the ETA {status.show(eta)}"
        if eta <= self.act.now and not (status.is_overdue and eta == was):
            yield Problem(f"{made}, which has passed. It's overdue at once.", warning=True)
        elif eta - max(was, self.act.now) > _QUERIED_BEYOND:
            yield Problem(f"{made}, {show_between(eta, was)} later than it was.", warning=True)

    def submit(self, answers: Answers) -> Go:
        times = self.merged(answers)
        if times.stored != self.stored.stored:
            actions.set_times(self.status, times, self.did, tell=self.tells)
        return Go(FlightRoute.SHOW, self.status.flight.id)


class _OneTime(_Times):
    """For the leg that the button named, which must still be the one in hand."""

    title: str

    def __init__(self, act: Act, flight_id: int, number: int) -> None:
        super().__init__(act, flight_id)
        if not self.status.is_open or number != self.status.number:
            raise Refused("That leg is already logged. To change it, use Fix times on the flight.")
        self.leg = ask.LEGS[number]
        self.form = Form(self.title, [Step(self.title, self.fields())], "Save", review=False)

    def fields(self) -> list[Field[Any]]:
        raise NotImplementedError


@router.form(FlightRoute.DEPARTED)
class Departed(_OneTime):
    title, did = "Log departure", "logged the departure"

    def fields(self) -> list[Field[Any]]:
        leg = self.status.leg
        hint = f"Leave it empty for {show_span(leg.en_route)} after departure."
        return [
            replace(self.leg.atd, label=f"Departed {leg.origin}", optional=False),
            replace(self.leg.eta, label=f"ETA at {leg.to}", hint=hint),
        ]

    def prefill(self) -> Values:
        return {self.leg.atd: self.status.leg.atd or self.act.now}

    def merged(self, answers: Answers) -> Answers:
        """An ETA given before takeoff gives way to the actual departure."""
        kept = {key: at for key, at in self.stored.stored.items() if key != self.leg.eta.key}
        return Answers((self.stored.stored if self.status.leg.atd else kept) | answers.stored)


@router.form(FlightRoute.LANDED)
class Landed(_OneTime):
    title, did = "Log landing", "logged the landing"

    def fields(self) -> list[Field[Any]]:
        return [replace(self.leg.ata, label=f"Landed at {self.status.leg.to}", optional=False)]

    def prefill(self) -> Values:
        return {self.leg.ata: self.act.now}


@router.form(FlightRoute.NEW_ETA)
class NewEta(_OneTime):
    title, did = "New ETA", "gave a new ETA"

    def fields(self) -> list[Field[Any]]:
        label, hint = f"ETA at {self.status.leg.to}", "From the pilot, such as 1430 or in 20 min."
        return [replace(self.leg.eta, label=label, optional=False, hint=hint)]


@router.form(FlightRoute.TIMES)
class FixTimes(_Times):
    did, tells = "fixed its times", True

    def __init__(self, act: Act, flight_id: int) -> None:
        super().__init__(act, flight_id)
        flown = ask.LEGS[: self.status.number + 1]
        fields: list[Field[Any]] = [each for leg in flown for each in (leg.atd, leg.eta, leg.ata)]
        step = Step("Times", fields, intro="Clear any that was logged by mistake.")
        self.form = Form("Fix times", [step], "Save", review=False)

    def prefill(self) -> Values:
        return {field: self.stored.get(field) for field in self.form.fields()}

    def merged(self, answers: Answers) -> Answers:
        return answers.over(self.stored, self.prefilled)
