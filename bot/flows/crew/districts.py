"""The rotation with today's availability, and the forms that keep both."""

from collections.abc import Iterator

from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text
from bot.ui.pickers import inactive_among
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import listed, show_day
from forms.questions import crew as asked
from storage.crew import District, calls, districts, removed_districts
from workflows.crew import checks, rights, status
from workflows.crew import districts as actions
from workflows.crew.routes import CrewRoute
from workflows.crew.share import Share
from workflows.engine import access
from workflows.engine.act import Act, Refused

router = Router()
router.menu("Type 2 crew", CrewRoute.ROTATION, word="crew", order=70, shown=rights.may_look)
router.job(CrewRoute.NEW_DAY, at_start=True)(actions.plan_day)
_CALLS_SHOWN = 5


@router.screen(CrewRoute.ROTATION)
def rotation(act: Act) -> Card:
    rights.require_may_look(act)
    everyone, coordinator = districts(act.session), access.is_coordinator(act)
    if not everyone:
        empty = "No districts yet. A coordinator adds them, in their order of rotation."
        add = Button("Add a district", CrewRoute.DISTRICT, primary=True) if coordinator else None
        return Card("Type 2 crew", [Text(empty), Buttons(add)])
    own_first = sorted(_titled(everyone), key=lambda row: not rights.speaks_for(act, row[1]))
    live = act.session.exec(calls(*status.LIVE).limit(_CALLS_SHOWN))
    return Card(
        "Type 2 crew",
        [
            *(
                Row(c.title, status.WORDS[c.state], Button("Open", CrewRoute.CALL, c.id))
                for c in live
            ),
            Text(checks.readiness(act)),
            Buttons(
                Button("New order", CrewRoute.ORDER, primary=True) if coordinator else None,
                Button("Edit districts", CrewRoute.DISTRICTS) if coordinator else None,
                Button("Edit people", CrewRoute.PEOPLE) if rights.spoken_for(act) else None,
                Button("See all calls", CrewRoute.CALLS),
            ),
            *(
                Row(
                    title,
                    _availability(act, district),
                    Button("Post", CrewRoute.POST, district.id)
                    if rights.speaks_for(act, district)
                    else None,
                )
                for title, district in own_first
            ),
        ],
    )


@router.screen(CrewRoute.DISTRICTS)
def district_list(act: Act) -> Card:
    access.require_coordinator(act)
    parts: list[Part] = []
    for title, each in _titled(districts(act.session)):
        facts = (
            f"Gives {each.allotment}." if each.allotment else "",
            "Forest Service." if each.forest_service else "",
            listed([act.name_of(p) for p in each.officers]) or "No duty officer in Slack.",
        )
        remove = f"{each.name} comes off the rotation."
        free = actions.call_holding(act, each) is None
        parts += [
            Row(title, " ".join(filter(None, facts))),
            Buttons(
                Button("Change", CrewRoute.DISTRICT, each.id),
                Button("Remove", CrewRoute.REMOVE, each.id, confirm=remove) if free else None,
            ),
        ]
    parts += [
        Row(each.name, "Removed.", Button("Restore", CrewRoute.RESTORE, each.id))
        for each in removed_districts(act.session)[: actions.MOST_DISTRICTS]
    ]
    add = Button("Add a district", CrewRoute.DISTRICT, primary=True)
    return Card("Districts", [Buttons(add), *parts])


@router.tap(CrewRoute.RESTORE)
def restore(act: Act, district_id: int) -> None:
    actions.restore(act, act.get(District, district_id))


@router.tap(CrewRoute.REMOVE)
def remove(act: Act, district_id: int) -> None:
    actions.remove(act, act.get(District, district_id))


@router.tap(CrewRoute.POST_SAME)
def post_same(act: Act, district_id: int, seen: int) -> None:
    actions.post_same(act, act.get(District, district_id), seen)


@router.tap(CrewRoute.POST_NOBODY)
def post_nobody(act: Act, district_id: int) -> None:
    actions.post(act, act.get(District, district_id), Share())


@router.form(CrewRoute.DISTRICT)
class EditDistrict(FormFlow):
    form = asked.DISTRICT

    def __init__(self, act: Act, district_id: int | None = None) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.district = None if district_id is None else act.get(District, district_id)
        if self.district and self.district.removed:
            raise Refused(f"{self.district.name} was removed. Restore it first.")

    def prefill(self) -> Values:
        if self.district is None:
            return {asked.KIND: "district"}
        return {
            asked.NAME: self.district.name,
            asked.KIND: "district" if self.district.allotment else "fallback",
            asked.ALLOTMENT: self.district.allotment or None,
            asked.FOREST_SERVICE: self.district.forest_service,
            asked.OFFICERS: self.district.officers,
            asked.PLACE: self.district.place,
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from inactive_among(self.act, answers.get(asked.OFFICERS) or [], asked.OFFICERS)

    def submit(self, answers: Answers) -> Go:
        # Only what this person changed: the rotation may have turned while the form was open.
        answers = answers.over(Answers.of(self.prefill()), self.prefilled)
        district = self.district or District(name="", allotment=0, forest_service=False)
        district.name, district.allotment = answers[asked.NAME], answers.get(asked.ALLOTMENT) or 0
        district.forest_service = answers[asked.FOREST_SERVICE]
        district.officers = answers.get(asked.OFFICERS) or []
        actions.save(self.act, district, answers.get(asked.PLACE))
        return Go(CrewRoute.DISTRICTS, note=f"{district.name} is saved.")


@router.form(CrewRoute.POST)
class PostAvailability(FormFlow):
    form = asked.AVAILABILITY

    def __init__(self, act: Act, district_id: int) -> None:
        super().__init__(act)
        self.district = act.get(District, district_id)
        rights.require_speaks_for(act, self.district)

    def prefill(self) -> Values:
        return {field: self.district.posted.get(field.key) for field in self.form.fields()}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        today = show_day(self.act.today(self.act.setup.zone))
        return [Text(f"{self.district.name}, {today}", strong=True), Note("Blank means none.")]

    def submit(self, answers: Answers) -> Go:
        actions.post(self.act, self.district, Share(**answers.stored))
        return Go(CrewRoute.ROTATION, note="Posted.")


def _titled(everyone: list[District]) -> list[tuple[str, District]]:
    return [
        (f"{place}. {each.name}" if each.allotment else f"Fallback: {each.name}", each)
        for place, each in enumerate(everyone, start=1)
    ]


def _availability(act: Act, district: District) -> str:
    offer = status.posting(act, district)
    if offer is None or district.posted_for is None:
        return "No posting yet." if district.allotment else ""
    return f"{show_day(district.posted_for)}: {offer}."
