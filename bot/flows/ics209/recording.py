"""Recording a 209 that one tap does not fit: another day, another time or another stage."""

from collections.abc import Iterator
from datetime import date
from typing import cast

from bot.flows.ics209.parts import headline
from bot.ui.cards import Go, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Values
from forms.engine.times import local_day
from forms.engine.wording import show_day
from forms.questions.ics209 import COVERS, FILED_AT, FILING, STAGE
from workflows.engine.act import Act
from workflows.ics209 import actions
from workflows.ics209.changes import rejudge, take_filing
from workflows.ics209.due import day_covered
from workflows.ics209.facts import Filing, Stage
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import FilingStatus

router = Router()


@router.form(Ics209Route.RECORD)
class RecordFiling(FormFlow):
    form = FILING

    def __init__(self, act: Act, incident_id: int) -> None:
        super().__init__(act)
        self.status = FilingStatus.of(act, incident_id)
        actions.require_keeper(self.status)

    def prefill(self) -> Values:
        stage = self.status.verdict().stage or ("update" if self.status.last else "initial")
        return {STAGE: stage, FILED_AT: self.act.now}

    def zone(self, answers: Answers) -> str:
        return self.status.incident.zone

    def check(self, answers: Answers) -> Iterator[Problem]:
        filed, covers, status = answers[FILED_AT], self._covers(answers), self.status
        if filed > self.act.now:
            yield Problem("That time has not come yet. Record a 209 once it is filed.", FILED_AT)
        if COVERS in answers and covers > local_day(filed, self.zone(answers)):
            yield Problem("A report cannot cover a day after it was filed.", COVERS)
        if (covered := status.track.last_covers) and covers <= covered:
            yield Problem(f"A 209 for {show_day(covered)} is already recorded.", warning=True)
        if answers[STAGE] == "final" and status.verdict().report in ("daily", "weekly"):
            yield Problem("It is not shown as contained. A final ends its reminders.", warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        trial, covers = self.status.copy(), self._covers(answers)
        take_filing(trial, Filing(cast(Stage, answers[STAGE]), answers[FILED_AT], covers))
        then = headline(trial, rejudge(trial, by_filing=True))
        return [Text(f"This records {trial.incident.name} for {show_day(covers)}. Then: {then}.")]

    def submit(self, answers: Answers) -> Go:
        stage, covers = cast(Stage, answers[STAGE]), self._covers(answers)
        actions.record_filing(self.status, stage, answers[FILED_AT], covers)
        note = f"✅ Recorded the 209 for {show_day(covers)}."
        return Go(Ics209Route.INCIDENT, self.status.incident.id, note=note)

    def _covers(self, answers: Answers) -> date:
        deadline = self.status.policy.deadline
        return answers.get(COVERS) or day_covered(answers[FILED_AT], self.zone(answers), deadline)
