"""A district's people, and the form that sends their names for a call."""

from collections.abc import Iterator

from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text, or_else, pager
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION
from forms.engine.form import Answers, Problem, Step, Values
from forms.questions import crew as asked
from forms.questions.crew_names import read_members
from storage.crew import AskState, CrewAsk, CrewPerson, District, people_of
from storage.engine.base import page_of
from workflows.crew import actions, names, people, rights, status
from workflows.crew.manifest import show_member
from workflows.crew.routes import CrewRoute
from workflows.engine import access
from workflows.engine.act import Act

router = Router()


@router.screen(CrewRoute.PEOPLE)
def people_list(act: Act, district_id: int = 0, number: int = 0) -> Card:
    if not district_id:
        mine = rights.spoken_for(act)
        access.require(bool(mine), "a unit's duty officer or a coordinator")
        if len(mine) > 1:
            rows = [Row(d.name, "", Button("Open", CrewRoute.PEOPLE, d.id)) for d in mine]
            return Card("Whose people?", rows)
        district_id = mine[0].id
    district = act.get(District, district_id)
    rights.require_speaks_for(act, district)
    page = page_of(act.session, people_of(district.id, removed_too=True), number)
    empty = "Nobody yet. Add them now, and on a call you only pick names."
    return Card(
        f"{district.name} people",
        [
            Buttons(Button("Add people", CrewRoute.ADD_PEOPLE, district.id, primary=True)),
            *or_else(map(_person_row, page.rows), empty),
            pager(page, CrewRoute.PEOPLE, district.id),
            Note("Only this unit's duty officers and the coordinators see this list."),
        ],
    )


@router.tap(CrewRoute.REMOVE_PERSON)
def remove_person(act: Act, person_id: int) -> Go:
    person = act.get(CrewPerson, person_id)
    people.set_removed(act, person, removed=True)
    return Go(CrewRoute.PEOPLE, person.district_id, note=f"{person.name} is off the list.")


@router.tap(CrewRoute.RESTORE_PERSON)
def restore_person(act: Act, person_id: int) -> None:
    people.set_removed(act, act.get(CrewPerson, person_id), removed=False)


@router.form(CrewRoute.ADD_PEOPLE)
class AddPeople(FormFlow):
    form = asked.ADD_PEOPLE

    def __init__(self, act: Act, district_id: int) -> None:
        super().__init__(act)
        self.district = act.get(District, district_id)
        rights.require_speaks_for(act, self.district)

    def submit(self, answers: Answers) -> Go:
        people.remember(self.act, self.district, read_members(answers[asked.MEMBERS]))
        return Go(CrewRoute.PEOPLE, self.district.id, note="Saved.")


@router.form(CrewRoute.PERSON)
class EditPerson(FormFlow):
    form = asked.PERSON

    def __init__(self, act: Act, person_id: int, from_ask_id: int = 0) -> None:
        super().__init__(act)
        self.person, self.from_ask_id = act.get(CrewPerson, person_id), from_ask_id
        self.district = people.district_of(act, self.person)

    def prefill(self) -> Values:
        return asked.values_of(people.member_of(self.person))

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        remove = Button("Remove from list", CrewRoute.REMOVE_PERSON, self.person.id)
        return [] if self.from_ask_id else [Buttons(remove)]

    def submit(self, answers: Answers) -> Go:
        member = asked.member_from(answers.over(Answers.of(self.prefill()), self.prefilled))
        names.change_person(self.act, self.person, member)
        if self.from_ask_id:
            return Go(CrewRoute.ASK, self.from_ask_id, note="Saved.")
        return Go(CrewRoute.PEOPLE, self.district.id, note="Saved.")


@router.form(CrewRoute.NAMES)
class GiveNames(FormFlow):
    def __init__(self, act: Act, ask_id: int) -> None:
        super().__init__(act)
        self.ask = act.get(CrewAsk, ask_id)
        self.call, self.district = actions.open_ask(act, self.ask)
        self.named = {member.key for member in status.members_of(self.ask.names)}
        everyone = people.by_key(act, self.district, removed_too=True)
        self.people = {k: p for k, p in everyone.items() if k in self.named or not p.removed}
        self.form = asked.names_form(dict(map(people.option, self.people.values())))

    def prefill(self) -> Values:
        # Someone who is typing names has been reached, and must not be dropped as silent.
        if self.ask.state == AskState.WAITING:
            actions.accept(self.act, self.ask, self.ask.version)
        sent, held = Answers(self.ask.names), status.held(self.ask)
        picked = [str(person.id) for key, person in self.people.items() if key in self.named]
        return {
            **{field: sent.get(field) for field in asked.GEAR},
            # Release 0.1.0 kept the typed lines, and no list of people.
            asked.MEMBERS: sent.get(asked.MEMBERS),
            asked.PICKED: picked,
            asked.TRUCKS: held.vehicles or None,
            asked.SAWS: held.saws or None,
            VERSION: self.ask.version,
        }

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(f"{self.district.name}: {status.show_ask(status.held(self.ask))}.")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from names.problems(self.act, self.ask, answers)
        if self.ask.names and answers.get(VERSION) not in (None, self.ask.version):
            changed = "This unit's part changed while you typed. Your names replace those sent."
            yield Problem(changed, warning=True)

    def submit(self, answers: Answers) -> Go:
        names.give(self.act, self.ask, answers)
        return Go(CrewRoute.ASK, self.ask.id, note="Names sent.")


def _person_row(person: CrewPerson) -> Row:
    if person.removed:
        return Row(person.name, "Removed.", Button("Restore", CrewRoute.RESTORE_PERSON, person.id))
    edit = Button("Edit", CrewRoute.PERSON, person.id)
    return Row(person.name, show_member(people.member_of(person)), edit)
