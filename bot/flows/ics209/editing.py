"""The form for the facts that decide an incident's 209s. It can add the incident too."""

from collections.abc import Iterator
from typing import Any

from bot.flows.ics209.parts import answer
from bot.flows.incident.editing import Identifying
from bot.ui.cards import Go, Part
from bot.ui.router import Router
from forms.engine.form import Answers, Problem, Values
from forms.questions.ics209 import COMPLEX, FUEL, KIND, LAST_GROWTH, incident_form
from forms.questions.incident import NAME, NUMBER, ZONE
from storage.engine.incident import Incident
from storage.ics209 import Ics209Track
from workflows.engine.act import Act
from workflows.ics209 import actions
from workflows.ics209.cadence import fuel_class
from workflows.ics209.changes import rejudge, take_stated
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import FilingStatus
from workflows.incident.routes import IncidentRoute

router = Router()


@router.form(IncidentRoute.START)
class EditIncident(Identifying):
    def __init__(self, act: Act, incident_id: int = 0) -> None:
        self.held = FilingStatus.of(act, incident_id) if incident_id else None
        if self.held:
            actions.require_keeper(self.held)
        super().__init__(act, incident_id)
        team = (self.held and self.held.facts.team) or ""
        self.form = incident_form(
            not self.held, self.zones, team, act.policy[Ics209Policy].request_qualifies
        )

    def prefill(self) -> Values:
        now = self._on_record()
        return {field: now.get(field) for field in self.form.fields()}

    def needs_zone(self) -> bool:
        return self.held is None or self.held.zone_in_doubt

    def check(self, answers: Answers) -> Iterator[Problem]:
        changes = self.changes(answers)
        if "name" in changes or "kind" in changes:
            yield from self.name_problems(answers[NAME], answers.get(KIND) or "wildfire")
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
        take_stated(trial, self.changes(answers))
        return answer(trial, rejudge(trial))

    def submit(self, answers: Answers) -> Go:
        changes = self.changes(answers)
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

    def changes(self, answers: Answers) -> dict[str, Any]:
        """The answers that differ from what the person was shown, as facts."""
        changes = super().changes(answers)
        if FUEL.key in changes:
            changes |= actions.fuel_facts(changes.pop(FUEL.key))
        if COMPLEX.key in changes:
            changes["in_complex"] = COMPLEX in answers
        return changes
