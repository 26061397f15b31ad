"""Merging two records of one incident, and undoing it."""

from collections.abc import Iterable, Iterator

from bot.flows.incident.cards import any_incident_choices
from bot.ui.cards import Go, Note, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import listed
from forms.questions.incident import KEEP, MERGE, OTHER
from storage.engine.incident import Incident, Role, holders
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.refusing import beside
from workflows.incident import merging
from workflows.incident.routes import IncidentRoute

router = Router()


@router.form(IncidentRoute.MERGE_WITH)
class MergeWith(FormFlow):
    form = MERGE

    def __init__(self, act: Act, incident_id: int) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.incident = act.get(Incident, incident_id)

    def prefill(self) -> Values:
        return {KEEP: "other"}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.incident.label, strong=True)]

    def choices(self, field: Field[object], search: str, answers: Answers) -> Iterable[Option]:
        offered = any_incident_choices(self.act, search)
        return [each for each in offered if each.value != str(self.incident.id)]

    def check(self, answers: Answers) -> Iterator[Problem]:
        gone, kept = self._pair(answers)
        with beside(OTHER):
            merging.require_mergeable(gone, kept)
        ics = {ic for each in (gone, kept) for ic in holders(self.act.session, each.id, Role.IC)}
        if len(ics) > 1:
            names = listed(sorted(map(self.act.name_of, ics)))
            yield Problem(f"It will have more than one IC: {names}.", warning=True)
        if gone.zone != kept.zone:
            moved = f"Their time zones differ, so {gone.name}'s deadlines will move."
            yield Problem(moved, warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        gone, kept = self._pair(answers)
        return [
            Text(f"{gone.label} becomes part of {kept.label}.", strong=True),
            Text("Its roles, assignments, reports, deadlines and history move with it."),
            Note(f"You can undo this later from {kept.name}'s card."),
        ]

    def submit(self, answers: Answers) -> Go:
        gone, kept = self._pair(answers)
        return merge(self.act, gone.id, kept.id)

    def _pair(self, answers: Answers) -> tuple[Incident, Incident]:
        """The one that goes, and the one that is kept."""
        other = self.act.get(Incident, answers[OTHER].value)
        return (other, self.incident) if answers[KEEP] == "this" else (self.incident, other)


@router.tap(IncidentRoute.MERGE)
def merge(act: Act, gone_id: int, kept_id: int) -> Go:
    gone, kept = act.get(Incident, gone_id), act.get(Incident, kept_id)
    merging.merge(act, gone, kept)
    return Go(IncidentRoute.SHOW, kept.id, note="Merged.")


@router.tap(IncidentRoute.UNMERGE)
def undo(act: Act, gone_id: int) -> Go:
    gone = act.get(Incident, gone_id)
    merging.undo(act, gone)
    return Go(IncidentRoute.SHOW, gone.id, note=f"{gone.name} is its own incident again.")
