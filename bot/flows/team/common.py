"""What the forms about teams share."""

from collections.abc import Iterable, Iterator

from bot.ui.cards import Facts, Go, Note, Part, Text
from bot.ui.router import FormFlow
from forms.engine.fields import VERSION
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import show_day
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.team import rights
from workflows.team.routes import TeamRoute
from workflows.team.status import dates, tour_of


class OnOrder(FormFlow):
    """A form about one order. If the order changes meanwhile, the person sees how, and confirms."""

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act)
        self.tour = tour_of(act, rights.open_order(act, order_id))

    def prefill(self) -> Values:
        return {VERSION: self.tour.order.version}

    def zone(self, answers: Answers) -> str:
        return self.tour.zone

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(f"{self.tour.title}: {self.tour.status()}.")]

    def problems(self, answers: Answers) -> Iterable[Problem]:
        raise NotImplementedError

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from self.problems(answers)
        if answers.get(VERSION) != self.tour.order.version:
            calendar = self.tour.calendar
            yield Problem(
                f"This order changed since you began. It is now {self.tour.order.state.word}: "
                f"day 1 {show_day(calendar.members.first_day)}, last work day "
                f"{show_day(calendar.members.last_work_day)}, free {show_day(calendar.available)}.",
                warning=True,
            )

    def calendar_parts(self, terms: Terms, *, command: bool) -> list[Part]:
        calendar = self.tour.calendar_for(terms)
        command = command and not self.tour.order.is_preposition
        return [Facts(dates(calendar, self.tour.zone, command=command)), Note(calendar.reason)]

    def back(self, note: str) -> Go:
        return Go(TeamRoute.ORDER, self.tour.order.id, note=note)
