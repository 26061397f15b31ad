"""Leading an admin through first use."""

from collections.abc import Iterator

from bot.ui.cards import Button, Buttons, Card, Go, Part, Row, Text
from bot.ui.pickers import inactive_among
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Values
from forms.questions.setup import CHANNEL, COORDINATORS, ZONE, area_field, setup_form
from storage.engine.people import active_coordinators
from workflows.engine import access, paging, policy
from workflows.engine.act import Act
from workflows.engine.routes import HomeRoute, SetupRoute
from workflows.engine.setup import is_set_up, set_up

router = Router()
router.menu("Set up", SetupRoute.START, word="setup", order=950, shown=access.is_admin)


@router.form(SetupRoute.START)
class SetUp(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require(access.is_admin(act), "an admin")
        self.area = area_field(policy.areas())
        self.form = setup_form(self.area)

    def prefill(self) -> Values:
        act, own_zone = self.act, self.act.actor.zone
        return {
            self.area: act.policy.area,
            ZONE: own_zone if own_zone in ZONE.options and not is_set_up(act) else act.setup.zone,
            COORDINATORS: active_coordinators(act.session),
            CHANNEL: act.setup.channel,
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from inactive_among(self.act, answers[COORDINATORS], COORDINATORS)
        if self.act.setup.settings and self.act.setup.area not in (None, answers[self.area]):
            kept = "Your settings stay on top of the new area's rules. Check /mobdesk settings."
            yield Problem(kept, warning=True)
        for person in map(self.act.person, answers[COORDINATORS]):
            if person.outsider:
                yield Problem(f"{person.name} is a guest, but will see everything.", warning=True)

    def submit(self, answers: Answers) -> Go:
        area, coordinators = answers[self.area], answers[COORDINATORS]
        tested = paging.on_call(self.act) if is_set_up(self.act) else []
        set_up(self.act, area, answers[ZONE], coordinators, answers.get(CHANNEL))
        paging.send_test(
            self.act, [each for each in paging.on_call(self.act) if each not in tested]
        )
        note = "mobdesk is set up. Phone numbers, times and workflows are in /mobdesk settings."
        return Go(HomeRoute.MENU, note=note)


@router.screen(SetupRoute.WELCOME)
def welcome(act: Act) -> Card:
    about = "It tracks this center's deadlines and reminds you. Type /mobdesk to start."
    return Card("mobdesk is here", [Text(about), Buttons(Button("Open the menu", HomeRoute.MENU))])


@router.home(5)
def first_use(act: Act) -> list[Part]:
    """Admins get the checklist instead."""
    if is_set_up(act) or access.is_admin(act):
        return []
    meanwhile = "Until then, entrapment reports and missed deadlines go to the admins."
    return [Row("An admin still needs to set up mobdesk", meanwhile)]
