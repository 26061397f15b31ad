"""Naming an incident's IC and staff."""

from collections.abc import Iterator

from bot.flows.incident.cards import show
from bot.ui.cards import Go, Part, Text
from bot.ui.pickers import inactive_among
from bot.ui.router import FormFlow, Router
from forms.engine.fields import User
from forms.engine.form import Answers, Problem, Step, Values
from forms.questions.roles import IC, ROLES
from storage.engine.incident import Incident, Role, holders
from workflows.engine import access
from workflows.engine.act import Act
from workflows.incident.roles import set_roles, typed_ic
from workflows.incident.routes import IncidentRoute

router = Router()
# Buttons already posted lead here.
router.screen(IncidentRoute.TEAM)(show)


@router.form(IncidentRoute.ROLES)
class SetRoles(FormFlow):
    form = ROLES

    def __init__(self, act: Act, incident_id: int) -> None:
        super().__init__(act)
        self.incident = act.get(Incident, incident_id)
        access.require_in_charge(act, self.incident.id)
        self.has_ic = bool(holders(act.session, self.incident.id, Role.IC))

    def prefill(self) -> Values:
        named = {
            f: holders(self.act.session, self.incident.id, Role(f.key)) for f in ROLES.fields()
        }
        if not self.has_ic and (typed := typed_ic(self.act, self.incident)):
            named[IC] = [typed.id]
        return {f: who[0] if who and isinstance(f, User) else who for f, who in named.items()}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.incident.name, strong=True)]

    def check(self, answers: Answers) -> Iterator[Problem]:
        for field in ROLES.fields():
            yield from inactive_among(self.act, _people(answers.get(field)), field)

    def submit(self, answers: Answers) -> Go:
        # Only what this person changed, so that two editors do not undo each other.
        changes = answers.changes_from(self.prefilled)
        if IC in answers and not self.has_ic:
            changes[IC.key] = answers[IC]
        set_roles(self.act, self.incident, {Role(k): _people(who) for k, who in changes.items()})
        return Go(IncidentRoute.SHOW, self.incident.id, note="Roles saved.")


def _people(answer: str | list[str] | None) -> list[str]:
    return [answer] if isinstance(answer, str) else answer or []
