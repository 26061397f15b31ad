"""`/mobdesk drawdown`: today's count against the level's figures, and checking an order."""

from collections.abc import Iterator
from datetime import timedelta

from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text
from bot.ui.router import FormFlow, Router
from forms.engine.errors import BadInput
from forms.engine.fields import VERSION
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import listed_briefly, show_day, show_moment
from forms.questions import preparedness as ask
from storage.preparedness import latest_count
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.preparedness import counting, drawdown
from workflows.preparedness.counting import Tally
from workflows.preparedness.drawdown import Line, Verdict
from workflows.preparedness.routes import PreparednessRoute as Route

router = Router()
router.menu("Drawdown", Route.DRAWDOWN, word="drawdown", order=81)
_MARKS = {Verdict.BREACH: "🔴", Verdict.CAUTION: "⚠️", Verdict.FINE: "🟢"}
_HEADLINES = {
    Verdict.FINE: "Yes, drawdown allows it.",
    Verdict.CAUTION: "⚠️ Yes, with caution.",
    Verdict.BREACH: "🔴 No, that would breach drawdown.",
    Verdict.TOO_FEW: "No, there aren't that many.",
    Verdict.ASK: "Ask first.",
    Verdict.NOT_COUNTED: "Count first.",
}
# A center that has stopped counting is no longer prompted on its board.
_PROMPT_FOR = timedelta(days=3)


@router.screen(Route.DRAWDOWN)
def today(act: Act) -> Card:
    access.require_member(act)
    tally, coordinator = counting.today(act), access.is_coordinator(act)
    if not tally.lines:
        return Card("Drawdown", _before_counting(act, tally))
    count = tally.count
    counted = count and f"Counted by {act.name_of(count.counter_id)}"
    parts = [
        Text(summary(tally), strong=True),
        Buttons(
            Button("Check an order", Route.DRAWDOWN_ASK, primary=bool(count)),
            Button("Update the count" if count else "Count", Route.COUNT, primary=not count)
            if coordinator
            else None,
        ),
        Text("\n".join(map(show_line, tally.lines))),
        Buttons(Button("Set our figures", Route.FIGURES) if coordinator else None),
        Note(f"{counted}, {show_moment(count.at, act.setup.zone)}.") if count else None,
        Note(_scope(tally)),
    ]
    return Card(f"Drawdown at level {tally.level}", parts)


def summary(tally: Tally) -> str:
    for verdict, words in ((Verdict.BREACH, "Below"), (Verdict.CAUTION, "Close to")):
        if found := tally.having(verdict):
            return (
                f"{_MARKS[verdict]} {words} drawdown: {listed_briefly([e.what for e in found], 4)}"
            )
    if any(line.free is not None for line in tally.lines):
        return "Nothing counted is below drawdown"
    return "No count is on record today"


@router.board(20)
def on_the_board(act: Act, incident_ids: list[int] | None) -> list[Part]:
    last = latest_count(act.session) if incident_ids is None else None
    if not last or act.now - last.at > _PROMPT_FOR or not (tally := counting.today(act)).lines:
        return []
    button = Button("Open", Route.DRAWDOWN)
    if not tally.count:
        return [Row("Drawdown isn't counted today", f"Last counted {show_day(last.day)}.", button)]
    return [Row(summary(tally), "", button)]


@router.form(Route.COUNT)
class Count(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.tally, self.last = _with_figures(act), latest_count(act.session)
        self.fields = {line.what: ask.free_field(line.what) for line in self.tally.lines}
        step = Step("Count", list(self.fields.values()))
        self.form = Form("Count what is free", [step], "Save", review=False)

    def prefill(self) -> Values:
        known = self.last.free if self.last else {}
        values: Values = {field: known.get(what) for what, field in self.fields.items()}
        return {**values, VERSION: self.last.version if self.last else 0}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        start = f" Filled in from {show_day(self.last.day)}." if self.last else ""
        return [Note(f"{_scope(self.tally)} Leave blank what you don't know.{start}")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        if self.last and self.last.version != answers.get(VERSION):
            who = self.act.name_of(self.last.counter_id)
            yield Problem(f"{who} changed the count meanwhile. Yours replaces it.", warning=True)

    def submit(self, answers: Answers) -> Go:
        free = {what: answers[field] for what, field in self.fields.items() if field in answers}
        counting.save_count(self.act, free)
        return Go(Route.DRAWDOWN, note="Saved.")


@router.form(Route.DRAWDOWN_ASK)
class Ask(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)
        self.what = ask.resource_field([line.what for line in _with_figures(act).lines])
        step = Step("Order", [self.what, ask.SENDING])
        self.form = Form("Check an order", [step], "Check", review=False)

    def prefill(self) -> Values:
        return {ask.SENDING: 1}

    def submit(self, answers: Answers) -> Go:
        return Go(Route.DRAWDOWN_CHECK, answers[self.what], answers[ask.SENDING])


@router.screen(Route.DRAWDOWN_CHECK)
def check(act: Act, what: str, sending: int) -> Card:
    access.require_member(act)
    tally = counting.today(act)
    line, move = tally.line(what), None
    verdict, advice = line.after(sending), counting.advice(act, line, sending)
    if access.is_coordinator(act):
        move = Button("Update the count", Route.COUNT)
        if tally.count and 0 < sending <= (line.free or 0):
            confirm = advice if verdict is Verdict.BREACH else ""
            version = tally.count.version
            move = Button("Record as sent", Route.SENT, what, sending, version, confirm=confirm)
    held = "Drawdown resources stay home, though NMAC may still move national resources."
    parts = [
        Text(_HEADLINES[verdict], strong=True),
        Text(advice),
        Buttons(move),
        Note(held if verdict is Verdict.BREACH else ""),
    ]
    return Card("Drawdown", parts)


@router.tap(Route.SENT)
def sent(act: Act, what: str, sending: int, version: int) -> Go:
    counting.record_sent(act, what, sending, version)
    return Go(Route.DRAWDOWN, note="Taken off the count. To undo that, update the count.")


@router.form(Route.FIGURES)
class SetFigures(FormFlow):
    form = ask.FIGURES_FORM

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)

    def prefill(self) -> Values:
        return {ask.FIGURES: drawdown.write_rows(counting.own_rows(self.act))}

    def check(self, answers: Answers) -> Iterator[Problem]:
        try:
            drawdown.read_rows(answers.get(ask.FIGURES) or "")
        except BadInput as error:
            yield Problem(str(error), ask.FIGURES)

    def submit(self, answers: Answers) -> Go:
        counting.set_figures(self.act, drawdown.read_rows(answers.get(ask.FIGURES) or ""))
        return Go(Route.DRAWDOWN, note="Saved. Tell the GACC of a local drawdown decision.")


def nothing_to_count(act: Act) -> str:
    if not counting.rows(act):
        return "No drawdown figures are on record. The national standards leave them to you."
    if counting.today(act).level is None:
        return "No preparedness level is set, and the drawdown figures depend on it."
    return "This level has no drawdown figures to count against."


def _before_counting(act: Act, tally: Tally) -> list[Part]:
    buttons = Buttons(
        Button("Set our figures", Route.FIGURES),
        None if tally.level else Button("Set the level", Route.SET),
    )
    next_move = buttons if access.is_coordinator(act) else Text("Ask a coordinator.")
    return [Text(nothing_to_count(act), strong=True), next_move]


def _with_figures(act: Act) -> Tally:
    tally = counting.today(act)
    if not tally.lines:
        raise Refused(f"{nothing_to_count(act)} See /mobdesk drawdown.")
    return tally


def show_line(line: Line) -> str:
    free = "not counted" if line.free is None else f"{line.free} free"
    keep = f"keep {line.keep}" if drawdown.read_figure(line.keep) else line.keep
    return f"{_MARKS.get(line.after(0), '•')} {line.what}: {free}, {keep}"


def _scope(tally: Tally) -> str:
    return f"Free means uncommitted, anywhere in {tally.held_in or 'our dispatch area'}."
