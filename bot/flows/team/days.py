"""The forms that change a team's dates, release it, and lengthen or shorten its rest."""

from collections.abc import Iterator
from datetime import datetime

from bot.flows.team.common import OnOrder
from bot.ui.cards import Go, Part, Text
from bot.ui.router import Router
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.times import DAY
from forms.engine.wording import show_day, show_days
from forms.questions import team as ask
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.act import Act
from workflows.team import days, orders, rights
from workflows.team.routes import TeamRoute
from workflows.team.rules import team_terms

router = Router()


@router.form(TeamRoute.DATES)
class ChangeDates(OnOrder):
    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        rights.require_keeper(act, self.tour.order.team_id)
        orders.require_open(self.tour)
        self.form = ask.ALL_DATES if access.is_coordinator(act) else ask.DATES

    def prefill(self) -> Values:
        order = self.tour.order
        return {
            **super().prefill(),
            ask.NEEDED: order.needed_at,
            ask.ARRIVED: order.first_day - DAY,
            ask.DAYS: order.days,
            ask.TRAVEL_DAYS: order.return_travel_days,
        }

    def problems(self, answers: Answers) -> Iterator[Problem]:
        return days.date_problems(
            self.tour,
            self._terms(answers),
            answers.get(ask.WHY_LONGER) or "",
            self._needed(answers),
        )

    def preview(self, answers: Answers) -> list[Part]:
        return self.calendar_parts(self._terms(answers), command=True)

    def submit(self, answers: Answers) -> Go:
        days.change_dates(
            self.tour,
            self._terms(answers),
            answers.get(ask.WHY_LONGER) or "",
            self._needed(answers),
        )
        return self.back("Saved.")

    def _needed(self, answers: Answers) -> datetime | None:
        """Only if it was changed, since the box shows no seconds."""
        changed = self.form is ask.ALL_DATES and ask.NEEDED.key in answers.changes_from(
            self.prefilled
        )
        return answers[ask.NEEDED] if changed else None

    def _terms(self, answers: Answers) -> Terms:
        needed_at = self._needed(answers) or self.tour.order.needed_at
        return team_terms(
            days.arrival_after(self.tour, needed_at, answers[ask.ARRIVED]) + DAY,
            answers[ask.DAYS],
            answers[ask.TRAVEL_DAYS],
            self.tour.order.days_off,
        )


@router.form(TeamRoute.RELEASE)
class Release(OnOrder):
    form = ask.RELEASE

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        rights.require_keeper(act, self.tour.order.team_id)
        days.require_latest(self.tour)

    def prefill(self) -> Values:
        tour = self.tour
        planned = tour.calendar.members.last_work_day
        overstayed = tour.is_open and tour.today > planned + DAY
        last_day = tour.today if overstayed else min(tour.today, planned)
        return {
            **super().prefill(),
            ask.RELEASED: tour.order.ended_at or self.act.now,
            ask.LAST_DAY: last_day,
            ask.HOME: last_day + tour.order.return_travel_days * DAY,
        }

    def problems(self, answers: Answers) -> Iterator[Problem]:
        at, last_day, home = answers[ask.RELEASED], answers[ask.LAST_DAY], answers[ask.HOME]
        return days.release_problems(self.tour, at, last_day, home)

    def preview(self, answers: Answers) -> list[Part]:
        terms = days.as_released(self.tour, answers[ask.LAST_DAY], answers[ask.HOME])
        return self.calendar_parts(terms, command=False)

    def submit(self, answers: Answers) -> Go:
        days.release(self.tour, answers[ask.RELEASED], answers[ask.LAST_DAY], answers[ask.HOME])
        return self.back("Released.")


@router.form(TeamRoute.LENGTHEN)
class Lengthen(OnOrder):
    form = ask.LENGTHEN
    recall = False

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        access.require_coordinator(act)
        days.require_latest(self.tour)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        calendar = self.tour.calendar
        rest, free = show_days(calendar.unavailable), show_day(calendar.available)
        return [Text(f"{self.tour.team.name}. Unavailable: {rest}. Free: {free}.")]

    def problems(self, answers: Answers) -> Iterator[Problem]:
        return days.rest_problems(self.tour, answers[ask.FREE_ON], recall=self.recall)

    def submit(self, answers: Answers) -> Go:
        days.set_free_day(self.tour, answers[ask.FREE_ON], answers[ask.REASON], recall=self.recall)
        return self.back("Recorded.")


@router.form(TeamRoute.RECALL)
class Recall(Lengthen):
    form = ask.RECALL
    recall = True
