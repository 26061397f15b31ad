"""Releasing from the demob list, and correcting a resource's class."""

from typing import Any

from bot.flows.assignment.releasing import Release
from bot.ui.cards import Go, Part, Text
from bot.ui.pickers import MOST_CHOICES
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Step, Values
from forms.engine.wording import shorten
from forms.questions import demob as ask
from storage.assignment import Assignment, unreleased
from storage.engine.incident import Incident
from workflows.assignment import rights, status
from workflows.assignment.routes import AssignmentRoute
from workflows.demob import listing
from workflows.demob.listing import DemobList
from workflows.demob.routes import DemobRoute
from workflows.engine.act import Act, Refused

router = Router()


@router.form(DemobRoute.RELEASE)
class ReleaseFromList(Release):
    """The assignment's own release, leading back to the list."""

    def shown(self, note: str) -> Go:
        note = " ".join([f"Released {self.assignment.name}.", *self.demob.notices(self.assignment)])
        if rights.may_list(self.act, self.assignment.incident_id):
            return Go(DemobRoute.INCIDENT, self.assignment.incident_id, note=note)
        return Go(AssignmentRoute.SHOW, self.assignment.id, note=note)


@router.form(DemobRoute.CHOOSE)
class Choose(FormFlow):
    form = ask.CHOOSE

    def __init__(self, act: Act, incident_id: int) -> None:
        super().__init__(act)
        self.incident = act.get(Incident, incident_id)
        listing.require_leader(act, incident_id)

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        query = unreleased(search).where(Assignment.incident_id == self.incident.id)
        found = self.act.session.exec(query.limit(MOST_CHOICES))
        return [Option(str(each.id), shorten(each.name, 75)) for each in found]

    def submit(self, answers: Answers) -> Go:
        chosen = self.act.get(Assignment, answers[ask.RESOURCE].value)
        if chosen.incident_id != self.incident.id:
            raise Refused("That resource has left this incident. Pick another.", ask.RESOURCE)
        return Go(DemobRoute.CLASSIFY, chosen.id)


@router.form(DemobRoute.CLASSIFY)
class Classify(FormFlow):
    form = ask.CLASSIFY

    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act)
        self.assignment = act.get(Assignment, assignment_id)
        listing.require_leader(act, self.assignment.incident_id)

    def prefill(self) -> Values:
        incident = status.incident_of(self.act, self.assignment)
        known = DemobList(self.act, incident).resource(self.assignment)
        origin = known.origin if known.origin in ask.ORIGIN.options else None
        return {ask.ORIGIN: origin, ask.HIRE: known.hire, ask.MARKS: list(known.marks)}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.assignment.name, strong=True)]

    def submit(self, answers: Answers) -> Go:
        marks = answers.get(ask.MARKS) or []
        listing.classify(self.act, self.assignment, answers[ask.ORIGIN], answers[ask.HIRE], marks)
        return Go(DemobRoute.INCIDENT, self.assignment.incident_id, note="Saved.")
