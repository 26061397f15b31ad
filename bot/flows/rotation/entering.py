"""The form that enters a rotation, typed or uploaded."""

from collections.abc import Iterator
from datetime import date

from bot.flows.rotation.forms import Keeping
from bot.ui.cards import Facts, Go, Note, Part, Text
from bot.ui.router import Attachment, Reading, Router
from forms.engine.errors import BadInput
from forms.engine.form import Answers, Problem, Values
from forms.engine.wording import count, show_day
from forms.questions import rotation as ask
from forms.questions.team import area_field
from storage.engine.drafts import upload_rows
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.rotation import actions, checks, status
from workflows.rotation.reading import postings_in, read_order, rotation_table
from workflows.rotation.routes import RotationRoute
from workflows.rotation.weeks import NATIONAL, WEEK, Posting, posting_for

_WEEKS_PREVIEWED = 6

router = Router()


@router.form(RotationRoute.ENTER)
class Enter(Keeping):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        self.rotation = area_field("Rotation", [NATIONAL, *self.policy.areas])
        self.form = ask.enter_form(self.rotation)

    def prefill(self) -> Values:
        return {self.rotation: self.policy.home_area or NATIONAL}

    def read(self, file: Attachment, answers: Answers) -> Reading:
        if not (rotation := answers.get(self.rotation)):
            raise BadInput("Choose the rotation first.")
        names = status.names_for(self.act, rotation)
        table = rotation_table(file.data)
        postings = postings_in(table, names, self.week, self.policy)
        rows = [[p.week.isoformat(), p.order, p.repeats] for p in postings]
        return Reading(rows, rotation, table.columns.lines())

    def check(self, answers: Answers) -> Iterator[Problem]:
        rotation, postings = answers[self.rotation], self._postings(answers)
        if ask.ORDER in answers and ask.FILE in answers:
            yield Problem("The typed order is used, and the file is not.", warning=True)
        yield from checks.of_postings(self.act, rotation, postings)

    def preview(self, answers: Answers) -> list[Part]:
        postings = self._postings(answers)
        first, last = (show_day(postings[n].week, year=True) for n in (0, -1))
        if postings[0].repeats:
            told = f"Repeats from {first}, and replaces every week on record from then on."
            weeks = [max(self.week, postings[0].week) + n * WEEK for n in range(3)]
        else:
            told = f"{count(len(postings), 'week')}, {first} to {last}. Only those are replaced."
            weeks = [posting.week for posting in postings if posting.week >= self.week]
        shown = [p for week in weeks if (p := posting_for(week, postings, self.policy))]
        facts = [(show_day(p.week), ", ".join(p.order)) for p in shown[:_WEEKS_PREVIEWED]]
        more = len(shown) - _WEEKS_PREVIEWED
        return [
            Text(told),
            Facts(facts),
            Note(f"And {count(more, 'week')} more." if more > 0 else ""),
        ]

    def submit(self, answers: Answers) -> Go:
        postings = self._postings(answers)
        actions.post(self.act, answers[self.rotation], postings)
        return Go(RotationRoute.WEEK, max(self.week, postings[0].week), note="Saved.")

    def _postings(self, answers: Answers) -> list[Posting]:
        rotation = answers[self.rotation]
        if typed := answers.get(ask.ORDER):
            with beside(ask.ORDER):
                order = read_order(typed, status.names_for(self.act, rotation))
            return [Posting(self.week_holding(answers.get(ask.STARTS)), order, repeats=True)]
        if not (file := answers.get(ask.FILE)):
            raise Refused("Type the order, or upload a schedule.", ask.ORDER)
        if file.summary != rotation:
            raise Refused(f"The file was read for {file.summary}. Upload it again.", self.rotation)
        rows = upload_rows(self.act.session, file.id)
        return [Posting(date.fromisoformat(week), tuple(o), repeats) for week, o, repeats in rows]
