"""Adding an incident, and correcting its name, number or time zone."""

from collections.abc import Iterator
from typing import Any

from bot.ui.cards import Go
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Values
from forms.questions.incident import NAME, NUMBER, ZONE, identity_form
from storage.engine.incident import Incident, numbered
from storage.ics209 import named, track_of
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.ics209.actions import add_incident
from workflows.incident import adding
from workflows.incident.naming import name_warnings, read_name, read_number, state_of
from workflows.incident.routes import IncidentRoute
from workflows.incident.zones import ZONE_NAMES, locate

router = Router()


class Identifying(FormFlow):
    """Any form that asks for an incident's name, number and zone. With no id it adds one."""

    def __init__(self, act: Act, incident_id: int = 0) -> None:
        super().__init__(act)
        self.incident = act.get(Incident, incident_id) if incident_id else None
        self.zones = dict(ZONE_NAMES)
        if self.incident:
            adding.require_can_correct(act, self.incident)
            self.zones.setdefault(self.incident.zone, self.incident.zone.replace("_", " "))
        else:
            access.require_member(act)

    def prefill(self) -> Values:
        if self.incident is None:
            return {}
        track = track_of(self.act.session, self.incident.id)
        # A guess is left blank, so that it is asked about.
        zone = None if track and not track.zone_certain else self.incident.zone
        return {NAME: self.incident.name, NUMBER: self.incident.number, ZONE: zone}

    def zone(self, answers: Answers) -> str:
        return answers.get(ZONE) or (self.incident.zone if self.incident else self.act.setup.zone)

    def name_problems(self, name: str, kind: str = "wildfire") -> Iterator[Problem]:
        yield from (Problem(advice, NAME, warning=True) for advice in name_warnings(name, kind))
        for other in named(self.act.session, name):
            if other is not self.incident:
                twin = f"{other.name} ({other.number or 'no number'}) is already on record."
                yield Problem(f"{twin} Go on only if this is another incident.", warning=True)

    def changes(self, answers: Answers) -> dict[str, Any]:
        """Only what differs from what the person was shown, so an old draft undoes nothing."""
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
            elif self.needs_zone():
                why = "Its state has two time zones." if number else "With no number, it is needed."
                raise Refused(f"Choose the time zone. {why}", ZONE)
        return changes

    def needs_zone(self) -> bool:
        return self.incident is None

    def _number(self, answers: Answers) -> str | None:
        if NUMBER not in answers:
            return None
        today = self.act.today(self.zone(answers))
        with beside(NUMBER):
            number = read_number(answers[NUMBER], today.year)
            # In January, a number typed without its year may be December's fire.
            if today.month == 1:
                older = read_number(answers[NUMBER], today.year - 1)
                held = numbered(self.act.session, older)
                number = older if held and held.name.lower() == answers[NAME].lower() else number
            own_id = self.incident.id if self.incident else None
            adding.require_number_free(self.act, number, own_id)
        return number


@router.form(IncidentRoute.EDIT)
class Edit(Identifying):
    def __init__(self, act: Act, incident_id: int = 0) -> None:
        super().__init__(act, incident_id)
        self.form = identity_form(self.incident is None, self.zones)

    def check(self, answers: Answers) -> Iterator[Problem]:
        if "name" in self.changes(answers):
            yield from self.name_problems(answers[NAME])

    def submit(self, answers: Answers) -> Go:
        changes = self.changes(answers)
        if self.incident is None:
            added = add_incident(self.act, changes).incident
            return Go(IncidentRoute.SHOW, added.id, note=f"Added {added.name}.")
        if changes:
            adding.correct(self.act, self.incident, changes)
        return Go(IncidentRoute.SHOW, self.incident.id, note="Saved." if changes else "No change.")
