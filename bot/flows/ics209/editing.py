"""The one form that adds an incident or updates it."""

from collections.abc import Iterator
from typing import Any

from bot.flows.ics209.parts import answer
from bot.ui.cards import Go, Part
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Values
from forms.questions.ics209 import (
    COMPLEX,
    FUEL,
    KIND,
    LAST_GROWTH,
    NAME,
    NUMBER,
    ZONE,
    incident_form,
)
from storage.engine.incident import Incident
from storage.ics209 import Ics209Track, by_number, named
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.ics209 import actions
from workflows.ics209.cadence import fuel_class
from workflows.ics209.changes import rejudge, take_stated
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import FilingStatus
from workflows.incident.naming import name_warnings, read_name, read_number, state_of
from workflows.incident.routes import IncidentRoute
from workflows.incident.zones import ZONE_NAMES, locate

router = Router()


@router.form(IncidentRoute.START)
class EditIncident(FormFlow):
    """Only what the person changed is saved, so an old draft undoes nobody's newer facts."""

    def __init__(self, act: Act, incident_id: int = 0) -> None:
        super().__init__(act)
        self.held = FilingStatus.of(act, incident_id) if incident_id else None
        zones, team = dict(ZONE_NAMES), ""
        if self.held:
            actions.require_keeper(self.held)
            zone, team = self.held.incident.zone, self.held.facts.team or ""
            zones.setdefault(zone, zone.replace("_", " "))
        else:
            access.require_member(act)
        self.form = incident_form(
            not self.held, zones, team, act.policy[Ics209Policy].request_qualifies
        )

    def prefill(self) -> Values:
        now = self._on_record()
        return {field: now.get(field) for field in self.form.fields()}

    def zone(self, answers: Answers) -> str:
        return answers.get(ZONE) or (self.held.incident.zone if self.held else self.act.setup.zone)

    def check(self, answers: Answers) -> Iterator[Problem]:
        changes = self._changes(answers)
        name = answers[NAME]
        if "name" in changes or "kind" in changes:
            for advice in name_warnings(name, answers.get(KIND) or "wildfire"):
                yield Problem(advice, NAME, warning=True)
        if "name" in changes:
            for other in named(self.act.session, name):
                if not self.held or other.id != self.held.incident.id:
                    twin = f"{other.name} ({other.number or 'no number'}) is already on record."
                    yield Problem(f"{twin} Go on only if this is another incident.", warning=True)
        now, before = self._on_record().stored, self.prefilled.stored
        for field in self.form.fields():
            key = field.key
            if len({repr(each.get(key)) for each in (now, before, answers.stored)}) == 3:
                overtaken = f"“{field.label}” was changed while you had this open."
                yield Problem(f"{overtaken} Saving replaces that with yours.", warning=True)
        grew = answers.get(LAST_GROWTH)
        if grew and grew > self.act.today(changes.get("zone") or self.zone(answers)):
            yield Problem("That day has not come yet.", LAST_GROWTH)

    def preview(self, answers: Answers) -> list[Part | None]:
        blank = Incident(name="", zone=self.act.setup.zone)
        trial = (
            self.held.copy()
            if self.held
            else FilingStatus(self.act, blank, Ics209Track(incident_id=0))
        )
        take_stated(trial, self._changes(answers))
        return answer(trial, rejudge(trial))

    def submit(self, answers: Answers) -> Go:
        changes = self._changes(answers)
        if self.held:
            actions.state_facts(self.held, changes)
            return Go(
                Ics209Route.INCIDENT,
                self.held.incident.id,
                note="Saved." if changes else "No change.",
            )
        incident = actions.add_incident(self.act, changes).incident
        return Go(Ics209Route.INCIDENT, incident.id, note=f"Added {incident.name}.")

    def _on_record(self) -> Answers:
        if self.held is None:
            return Answers()
        incident, track, facts = self.held.incident, self.held.track, self.held.facts
        values = track.facts | {
            NAME.key: incident.name,
            NUMBER.key: incident.number,
            # A guess is left blank, so that it is asked about.
            ZONE.key: incident.zone if track.zone_certain else None,
            FUEL.key: fuel_class(facts, self.held.policy),
            COMPLEX.key: (facts.complex_name or "a complex") if facts.in_complex else None,
        }
        return Answers({key: value for key, value in values.items() if value is not None})

    def _changes(self, answers: Answers) -> dict[str, Any]:
        """The answers that differ from what the person was shown, as facts."""
        changes = answers.changes_from(self.prefilled)
        number = self._number(answers) if "number" in changes else answers.get(NUMBER)
        if "name" in changes:
            with beside(NAME):
                changes["name"] = read_name(answers[NAME])
        if "number" in changes:
            changes["number"] = number
        if ZONE not in answers:
            changes.pop("zone", None)
            found = locate(state_of(number or ""))
            if found.certain:
                changes["zone"] = found.zone
            elif self.held is None or self.held.zone_in_doubt:
                why = "Its state has two time zones." if number else "With no number, it is needed."
                raise Refused(f"Choose the time zone. {why}", ZONE)
        if FUEL.key in changes:
            changes |= actions.fuel_facts(changes.pop(FUEL.key))
        if COMPLEX.key in changes:
            changes["in_complex"] = COMPLEX in answers
        return changes

    def _number(self, answers: Answers) -> str | None:
        if NUMBER not in answers:
            return None
        today = self.act.today(self.zone(answers))
        with beside(NUMBER):
            number = read_number(answers[NUMBER], today.year)
            # In January, a number typed without its year may be December's fire.
            if today.month == 1:
                older = read_number(answers[NUMBER], today.year - 1)
                held = by_number(self.act.session, [older]).get(older)
                number = older if held and held[0].name.lower() == answers[NAME].lower() else number
            own_id = self.held.incident.id if self.held else None
            actions.require_number_free(self.act, number, own_id)
        return number
