"""Walking one person through one form: steps, Back, review and submit, saved at every move."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from bot.server.logs import log_failure
from bot.ui.cards import Go, Reply
from bot.ui.form_pages import FormPage, digest, keep_question, offering, review_page, step_page
from bot.ui.router import Router
from forms.engine.errors import BadInput
from forms.engine.fields import Day, Field, File, Here, Moment, Option, Typed, Uploaded, printable
from forms.engine.form import Answers, Problem, Unanswered
from forms.engine.wording import listed_briefly
from storage.engine.drafts import Draft, DraftState, Outcome, saved_drafts
from workflows.engine.act import Act, Refused

FAILED = "Something went wrong in mobdesk, and nothing was changed. Try again, or use the phone."
# Slack now and then leaves a prefilled value out of a submission. The answer then stands.
UNCHANGED = object()
# It may also send it empty, exactly as if the person had cleared it. So they are asked.
BLANKED = object()
# An older draft may be about something else, such as last week's drill or yesterday's 209.
_SAME_ERRAND_FOR = timedelta(hours=6)

# Field key to what was entered, for each field that the page showed.
Entered = Mapping[str, Any]


@dataclass(frozen=True)
class SharedFile:
    name: str
    url: str
    size: int


@dataclass(frozen=True)
class FieldErrors:
    by_key: dict[str, str]


@dataclass(frozen=True)
class FileToRead:
    """The step can go on only after the ack, once the file has been fetched."""

    field: File
    file: SharedFile


@dataclass(frozen=True)
class Submitted:
    reply: Reply


Result = FormPage | FieldErrors | FileToRead | Submitted


def start(act: Act, routes: Router, route: str, ref: str, note: str = "") -> FormPage:
    """Open the form where the person lately left it. An old draft is offered, not assumed."""
    mine = saved_drafts(act.actor_id).where(Draft.route == route, Draft.ref == ref)
    draft = max(act.session.exec(mine), key=lambda each: each.saved_at, default=None)
    if draft and act.now - draft.saved_at < _SAME_ERRAND_FOR:
        earlier = Filling(act, routes, draft)
        if not earlier.flow.help_first():
            return earlier.resume()
    filling = afresh(act, routes, route, ref)
    page = filling.page(0, note)
    return offering(page, filling.flow, draft, filling.here()) if draft else page


def afresh(act: Act, routes: Router, route: str, ref: str) -> "Filling":
    flow = routes.forms[route](act, ref)
    prefilled = Answers.of(flow.prefill()).stored
    draft = Draft(
        person_id=act.actor_id,
        route=route,
        ref=ref,
        title=flow.form.title,
        prefilled=prefilled,
        answers=prefilled,
        saved_at=act.now,
    )
    return Filling(act, routes, act.add(draft))


def own_draft(act: Act, draft_id: int | str) -> Draft:
    draft = act.get(Draft, draft_id)
    if draft.person_id != act.actor_id:
        raise Refused("That draft is someone else's.")
    return draft


def earlier_outcome(draft: Draft) -> Submitted | None:
    """A second submit makes no second record. It leads where the first one led."""
    if draft.state != DraftState.SUBMITTED:
        return None
    led = draft.outcome
    return Submitted(Go(led.route, ref=led.ref, note=led.note) if led.route else led.note or None)


class Filling:
    def __init__(self, act: Act, routes: Router, draft: Draft) -> None:
        self.act, self.draft = act, draft
        self.flow = routes.forms[draft.route](act, draft.ref)
        self.flow.prefilled = Answers(draft.prefilled)
        self.form = self.flow.form
        self.review = len(self.form.steps)

    @property
    def answers(self) -> Answers:
        return Answers(self.draft.answers)

    def here(self) -> Here:
        zone = self.flow.zone(self.form.kept(self.answers))
        return Here(self.act.now, zone, self.act.name_of)

    def resume(self) -> FormPage:
        return self.page(self.draft.step, resumed=True)

    def page(self, step: int, banner: str = "", *, resumed: bool = False) -> FormPage:
        """The first step from `step` on that applies. Past the last comes the review."""
        step = next((n for n in self.form.asked(self.answers) if n >= step), self.review)
        if step == self.review:
            problems = self._problems()
            error = next((p for p in problems if not p.warning), None)
            if error is None:
                self.draft.step = step
                warnings = [problem.message for problem in problems]
                return review_page(self.flow, self.draft, self.here(), banner, resumed, warnings)
            if not self.form.asked(self.answers):
                raise Refused(error.message)
            step, banner = self._step_of(error.field), _told(error)
        self.draft.step = step
        return step_page(self.flow, self.draft, self.here(), banner, resumed)

    def jump(self, step: int, entered: Entered, to: int) -> FormPage:
        self.keep(step, entered)
        return self._ask_about_blanks(step, entered) or self.page(to)

    def back(self, step: int, entered: Entered) -> FormPage:
        self.keep(step, entered)
        if question := self._ask_about_blanks(step, entered):
            return question
        return self.page(max((n for n in self.form.asked(self.answers) if n < step), default=0))

    def keep(self, step: int, entered: Entered) -> dict[str, str]:
        """Save what a page holds, readable or not, and return what could not be read."""
        fields = self.form.steps[step].fields if 0 <= step < self.review else ()
        before = (self.draft.answers, self.draft.unread)
        errors: dict[str, str] = {}
        # Times come last, because another answer on the page may decide their zone.
        for field in sorted(fields, key=lambda each: isinstance(each, Day | Moment)):
            value = self._meant(field, entered)
            if value is not UNCHANGED and not isinstance(field, File):
                try:
                    self._store(field, self._read(field, value))
                except BadInput as error:
                    self._store(field, None, unread=value if isinstance(value, str) else "")
                    errors[field.key] = str(error)
        if before != (self.draft.answers, self.draft.unread):
            self._mark_saved()
        asked = {field.key for field in self.form.asked(self.answers).get(step, ())}
        return {key: message for key, message in errors.items() if key in asked}

    def submit(self, step: int, entered: Entered, seen: str) -> Result:
        if step >= self.review:
            problems = self._problems()
            warnings = [problem.message for problem in problems if problem.warning]
            if len(warnings) == len(problems) and digest(self.draft, warnings) == seen:
                return self._finish(self.review)
            changed = "This has changed since you last saw it. Check it again."
            return self.page(self.review, f"⚠️ {changed}")
        if errors := self.keep(step, entered):
            return FieldErrors(errors)
        if question := self._ask_about_blanks(step, entered):
            return question
        asked = self.form.asked(self.answers).get(step, [])
        for field in asked:
            if isinstance(field, File) and isinstance(file := entered.get(field.key), SharedFile):
                return FileToRead(field, file)
        if new := [f"“{field.label}”" for field in asked if field.key not in entered]:
            # An answer has brought up another question on the same page, perhaps below the fold.
            return self.page(step, f"Not done yet. Also answer {listed_briefly(new, 3)} below.")
        return self._advance(step)

    def attach(self, step: int, field: File, upload: Uploaded) -> FormPage | Submitted:
        self._store(field, upload)
        self._mark_saved()
        result = self._advance(step)
        if isinstance(result, FieldErrors):
            return self.page(step, _told(Problem(" ".join(result.by_key.values()))))
        return result

    def _meant(self, field: Field[Any], entered: Entered) -> Any:
        """An answer that the page showed is erased only once the person has said so."""
        value = entered.get(field.key, UNCHANGED)
        if value is BLANKED:
            return UNCHANGED if field in self.answers else None
        question = keep_question(field)
        if value or question.key not in entered:
            return value
        reply = entered[question.key]
        return None if isinstance(reply, Option) and reply.value == "clear" else UNCHANGED

    def _ask_about_blanks(self, step: int, entered: Entered) -> FormPage | None:
        """Slack lets nobody submit a required field empty, so those need no question."""
        blanked = [
            field
            for field in self.form.asked(self.answers).get(step, [])
            if field.optional and field in self.answers and entered.get(field.key) is BLANKED
        ]
        if not blanked:
            return None
        self.draft.step = step
        return step_page(self.flow, self.draft, self.here(), "", False, blanked)

    def _advance(self, step: int) -> FormPage | FieldErrors | Submitted:
        last = not any(number > step for number in self.form.asked(self.answers))
        problems = self._problems(None if last else step)
        errors = [problem for problem in problems if not problem.warning]
        if beside := {e.field.key: e.message for e in errors if e.field and self._on(e, step)}:
            return FieldErrors(beside)
        if earlier := next((e for e in errors if e.field and self._step_of(e.field) < step), None):
            return self.page(self._step_of(earlier.field), _told(earlier))
        if last and not problems and not self.form.review:
            return self._finish(step)
        return self.page(step + 1)

    def _finish(self, step: int) -> FormPage | FieldErrors | Submitted:
        try:
            # Whatever happens to the act, the draft around it is kept.
            with self.act.session.begin_nested():
                reply = self.flow.submit(self.form.kept(self.answers))
        except (Refused, BadInput) as refusal:
            problem = Problem(str(refusal), getattr(refusal, "field", None))
            if problem.field and self._on(problem, step):
                return FieldErrors({problem.field.key: problem.message})
            return self.page(
                self._step_of(problem.field) if problem.field else step, _told(problem)
            )
        except Exception as error:
            log_failure(f"form {self.draft.route}", error)
            return self.page(step, _told(Problem(FAILED)))
        go = reply if isinstance(reply, Go) else Go("", note=reply or "")
        self.draft.state = DraftState.SUBMITTED
        self.draft.outcome = Outcome(go.route, go.ref, go.note)
        self.draft.prefilled, self.draft.answers, self.draft.unread = {}, {}, {}
        return Submitted(reply)

    def _problems(self, through: int | None = None) -> list[Problem]:
        asked = self.form.asked(self.answers)
        problems = [
            Problem(f"“{self.draft.unread[field.key]}” could not be read.", field)
            for number, fields in asked.items()
            for field in fields
            if field.key in self.draft.unread and (through is None or number <= through)
        ] or self.form.problems(self.answers, through)
        if any(not problem.warning for problem in problems):
            return problems
        try:
            for problem in self.flow.check(self.form.kept(self.answers, through)):
                problems.append(problem)
        except Unanswered:
            if through is None:
                raise
        except (Refused, BadInput) as refusal:
            problems.append(Problem(str(refusal), getattr(refusal, "field", None)))
        return problems

    def _read(self, field: Field[Any], value: Any) -> Any:
        if isinstance(value, str):
            value = printable(value).strip()
        if not value:
            return None
        if not isinstance(field, Typed):
            return field.read(value, Here(self.act.now, "UTC"))
        here = self.here() if isinstance(field, Day | Moment) else Here(self.act.now, "UTC")
        # Text left as we wrote it keeps its value, to the second.
        if field in self.answers and value == field.show(self.answers[field], here):
            return self.answers[field]
        return field.read(value, here)

    def _store(self, field: Field[Any], value: Any, unread: str = "") -> None:
        answers = {k: v for k, v in self.draft.answers.items() if k != field.key}
        others = {k: v for k, v in self.draft.unread.items() if k != field.key}
        self.draft.answers = answers | Answers.of({field: value}).stored
        self.draft.unread = others | ({field.key: printable(unread)} if unread.strip() else {})

    def _mark_saved(self) -> None:
        self.draft.state, self.draft.saved_at = DraftState.SAVED, self.act.now

    def _step_of(self, field: Field[Any] | None) -> int:
        """The step that asks `field`. A problem with no field of its own shows on the last."""
        asked = self.form.asked(self.answers)
        holding = (n for n in asked if field and any(f.key == field.key for f in asked[n]))
        return next(holding, max(asked, default=0))

    def _on(self, problem: Problem, step: int) -> bool:
        fields = self.form.asked(self.answers).get(step, [])
        return any(problem.field and field.key == problem.field.key for field in fields)


def _told(problem: Problem) -> str:
    label = f"{problem.field.label}: " if problem.field else ""
    return f"⚠️ {label}{problem.message}"
