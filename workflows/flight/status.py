"""A flight as it now stands, and who may open it."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from forms.engine.fields import Answers
from forms.engine.wording import show_moment
from forms.questions import flight as ask
from storage.engine.incident import Incident
from storage.flight import Flight, FlightState
from workflows.engine import access
from workflows.engine.act import Act
from workflows.flight import rules
from workflows.flight.policy import FlightPolicy
from workflows.flight.rules import Leg, Relay, Word

BACKS_UP = "This backs up flight following and doesn't replace it."


def legs_of(plan: Answers, times: Answers) -> list[Leg]:
    legs, origin = [], plan[ask.ORIGIN]
    for each in (fields for fields in ask.LEGS if fields.to in plan):
        # Times are shown to the minute, so they are compared to the minute.
        etd, atd, eta, ata = (
            moment and moment.replace(second=0, microsecond=0)
            for moment in (plan[each.etd], *map(times.get, (each.atd, each.eta, each.ata)))
        )
        assert etd
        legs.append(Leg(origin, plan[each.to], etd, plan[each.en_route], atd, eta, ata))
        origin = plan[each.to]
    return legs


def why_no_schedule(plan: Answers) -> str | None:
    return rules.why_no_schedule(plan[ask.CONTROL], plan[ask.REACH], plan[ask.PURPOSE])


@dataclass
class FlightStatus:
    """Made anew after every change."""

    act: Act
    flight: Flight

    @classmethod
    def opened(cls, act: Act, flight_id: int) -> "FlightStatus":
        status = cls(act, act.get(Flight, flight_id))
        who = "whoever filed it, its dispatcher or duty officer, the IC or a coordinator"
        access.require(status.may_open, who)
        return status

    @property
    def may_open(self) -> bool:
        """It holds people's weights and phone numbers."""
        flight = self.flight
        named = self.act.actor_id in (flight.filer_id, flight.dispatcher_id, flight.duty_officer_id)
        return named or access.runs(self.act, flight.incident_id)

    @property
    def policy(self) -> FlightPolicy:
        return self.act.policy[FlightPolicy]

    @cached_property
    def plan(self) -> Answers:
        return Answers(self.flight.answers)

    @cached_property
    def incident(self) -> Incident | None:
        return self.act.get(Incident, self.flight.incident_id) if self.flight.incident_id else None

    @cached_property
    def legs(self) -> list[Leg]:
        return legs_of(self.plan, Answers(self.flight.times))

    @cached_property
    def times(self) -> list[tuple[datetime, datetime]]:
        return rules.times_of(self.legs)

    @cached_property
    def number(self) -> int:
        """The index of the leg being flown or waited for, or of the last once it has arrived."""
        return min(rules.current_leg(self.legs), len(self.legs) - 1)

    @property
    def leg(self) -> Leg:
        return self.legs[self.number]

    @property
    def eta(self) -> datetime:
        return self.times[self.number][1]

    @property
    def aircraft(self) -> str:
        return self.plan[ask.AIRCRAFT]

    @property
    def title(self) -> str:
        return f"{self.aircraft}, {self.legs[0].origin} to {self.legs[-1].to}"

    @property
    def is_open(self) -> bool:
        return self.flight.state == FlightState.OPEN

    @property
    def is_airborne(self) -> bool:
        return self.is_open and self.leg.atd is not None

    @property
    def is_overdue(self) -> bool:
        """With or without a departure on record, since nobody may have logged it."""
        return self.is_open and self.act.now >= self.eta

    @property
    def word(self) -> Word:
        return Word(
            stops=[each.casefold() for each in (self.legs[0].origin, *(g.to for g in self.legs))],
            arrivals=[arrives for _, arrives in self.times],
            departed=any(leg.atd or leg.ata for leg in self.legs),
            arrived=self.flight.state == FlightState.ARRIVED,
            canceled=self.flight.state == FlightState.CANCELED,
            overdue=self.is_open and self.act.now >= rules.report_overdue_at(self.policy, self.eta),
        )

    @property
    def told(self) -> Word:
        relays = self.flight.relays
        return Word.model_validate(relays[-1]["word"] if relays else self.flight.as_filed)

    @property
    def relay(self) -> Relay | None:
        return rules.relay_owed(
            self.policy,
            self.told,
            self.word,
            self.plan.get(ask.SIDE),
            relayed=bool(self.flight.relays),
            needed=not why_no_schedule(self.plan),
        )

    @property
    def headline(self) -> str:
        leg, eta = self.leg, self.show(self.eta)
        if self.flight.state == FlightState.CANCELED:
            return "Canceled."
        if not self.is_open:
            return f"Landed at {leg.to} {eta}."
        if self.is_overdue:
            return f"🔴 Overdue at {leg.to}. The ETA was {eta}."
        if leg.atd:
            return f"In the air. ETA at {leg.to} is {eta}."
        return f"Leaves {leg.origin} {self.show(self.times[self.number][0])}. ETA {leg.to} {eta}."

    def show(self, moment: datetime) -> str:
        return show_moment(moment, self.flight.zone)
