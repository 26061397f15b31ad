"""Naming an incident's IC and staff."""

from collections.abc import Iterator

from bot.ui.cards import Button, Buttons, Card, Facts, Go, Part, Text
from bot.ui.pickers import inactive_among
from bot.ui.router import FormFlow, Router
from forms.engine.fields import User
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import listed
from forms.questions.roles import ROLES
from storage.engine.incident import Incident, Role, holders
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.audience import ROLE_TITLES
from workflows.incident.roles import set_roles
from workflows.incident.routes import IncidentRoute

router = Router()


@router.screen(IncidentRoute.TEAM)
def team(act: Act, incident_id: int) -> Card:
    access.require_member(act, incident_id)
    incident = act.get(Incident, incident_id)
    named = {role: holders(act.session, incident.id, role) for role in Role}
    facts = [(ROLE_TITLES[r], listed([act.name_of(p) for p in who])) for r, who in named.items()]
    edit = Button("Set roles", IncidentRoute.ROLES, incident.id)
    return Card(
        f"{incident.name}: roles",
        [
            Facts(facts) if any(named.values()) else Text("Nobody is named yet."),
            Buttons(edit if access.runs(act, incident.id) else None),
        ],
    )


@router.form(IncidentRoute.ROLES)
class SetRoles(FormFlow):
    form = ROLES

    def __init__(self, act: Act, incident_id: int) -> None:
        super().__init__(act)
        self.incident = act.get(Incident, incident_id)
        access.require_in_charge(act, self.incident.id)

    def prefill(self) -> Values:
        named = {
            f: holders(self.act.session, self.incident.id, Role(f.key)) for f in ROLES.fields()
        }
        return {f: who[0] if who and isinstance(f, User) else who for f, who in named.items()}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(self.incident.name, strong=True)]

    def check(self, answers: Answers) -> Iterator[Problem]:
        for field in ROLES.fields():
            yield from inactive_among(self.act, _people(answers.get(field)), field)

    def submit(self, answers: Answers) -> Go:
        # Only what this person changed, so that two editors do not undo each other.
        changes = answers.changes_from(self.prefilled)
        set_roles(self.act, self.incident, {Role(k): _people(who) for k, who in changes.items()})
        return Go(IncidentRoute.TEAM, self.incident.id, note="Roles saved.")


def _people(answer: str | list[str] | None) -> list[str]:
    return [answer] if isinstance(answer, str) else answer or []
