"""The request to extend one assignment, or several on one incident."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from bot.flows.extension.approvers import Approvers
from bot.ui.cards import Facts, Go, Note, Part, Reply, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import count, listed, show_day, show_moment
from forms.questions.extension import LAST_WORK_DAY, NOTE, VERSIONS, Questions
from storage.assignment import Assignment, same_resource
from storage.engine.approval import State
from workflows.assignment import grid, status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import clash
from workflows.engine.act import Act
from workflows.engine.refs import ids_of
from workflows.engine.routes import ApprovalRoute
from workflows.extension import actions, record, rules
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute

router = Router()


@router.form(ExtensionRoute.MENU)
class Extend(FormFlow):
    def __init__(self, act: Act, ids: str) -> None:
        super().__init__(act)
        wanted = list(dict.fromkeys(ids.split(",")))[: actions.MOST_AT_ONCE + 1]
        self.resources = [act.get(Assignment, each) for each in wanted]
        actions.require_extendable(act, self.resources)
        self.terms = [status.terms_of(each) for each in self.resources]
        self.today = status.today_for(act, self.resources[0])
        self.limits, policy = act.policy[AssignmentPolicy], act.policy[ExtensionPolicy]
        self.asks = Questions(
            grounds={key: ground.label for key, ground in policy.grounds.items()},
            need_mitigations=[k for k, each in policy.grounds.items() if each.needs_mitigations],
            directable={
                key: line.title
                for key, line in policy.lines.items()
                if line.if_directed and key not in policy.directed
            },
            days_off=len(self.limits.rest_days),
            places_days_off=self._places_days_off,
            needs_confirming=self._needs_confirming,
        )
        self.approvers = Approvers(act, self.resources, self.asks)
        self.form = self.asks.form(list(self.approvers.gaps.values()))

    def zone(self, answers: Answers) -> str:
        return status.incident_of(self.act, self.resources[0]).zone

    def prefill(self) -> Values:
        suggested = {rules.suggest_days_off(t, self.today, self.act.policy) for t in self.terms}
        days_off = suggested.pop() if len(suggested) == 1 else ()
        values: dict[Field[Any], Any] = {VERSIONS: self._versions(), LAST_WORK_DAY: self._usual()}
        earlier = actions.latest_request(self.act, self.resources[0])
        if earlier and earlier.state != State.APPROVED and len(self.resources) == 1:
            asked = record.asked_in(self.act, earlier)
            days_off = tuple(map(date.fromisoformat, asked.days_off)) or days_off
            values |= self.approvers.prefill(asked.approvers) | {
                LAST_WORK_DAY: asked.last_work_day,
                self.asks.grounds: asked.grounds,
                self.asks.mitigations: asked.mitigations,
                NOTE: asked.note,
                self.asks.directed: asked.directed,
            }
        else:
            values |= self.approvers.prefill({})
        return values | dict(zip(self.asks.days_off, days_off, strict=False))

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        free = self.limits.max_days_without_rest
        last_free = show_day(min(terms.day(free) for terms in self.terms))
        if LAST_WORK_DAY in step.fields:
            latest = self._latest()
            reach = f" The latest possible is {show_day(latest)}." if latest else ""
            return [
                Facts([(each.name, self._now(each)) for each in self.resources]),
                Note(f"Up to {last_free} needs no days off inside the assignment.{reach}"),
                Note(self.act.policy[ExtensionPolicy].sources.limits),
            ]
        if self.asks.taken in step.fields:
            needed = count(len(self.limits.rest_days), "day")
            own = " Leave these empty to give each their own usual days." * (len(self.terms) > 1)
            return [Text(f"Past day {free}, {needed} off must fall by {last_free}.{own}")]
        return [Text("The records do not say who these are. Nobody can be on two lines.")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        request = self._request(answers)
        if refusal := rules.check_grounds(request.grounds, request.mitigations, self.act.policy):
            field = self.asks.grounds if refusal.about == "grounds" else self.asks.mitigations
            yield Problem(refusal.reason, field)
        for assignment in self.resources:
            if refusal := actions.date_refusal(self.act, assignment, request.proposal):
                who = f"{assignment.name}: " if len(self.resources) > 1 else ""
                placing = self._places_days_off(request.proposal.last_work_day)
                about_rest = refusal.about == "days_off" and placing
                beside = self.asks.days_off[0] if about_rest else LAST_WORK_DAY
                yield Problem(f"{who}{refusal.reason}", beside)
                return
        yield from self.approvers.problems(answers, request)
        yield from (Problem(text, warning=True) for text in self._warnings(request))

    def preview(self, answers: Answers) -> Sequence[Part | None]:
        request, act = self._request(answers), self.act
        calendars = [actions.calendar_if(act, each, request.proposal) for each in self.resources]
        source = Note(act.policy[ExtensionPolicy].sources.limits)
        chains = [
            " → ".join(
                line.name or act.name_of(line.person_id)
                for _, line in actions.lines_for(act, each, request)
            )
            for each in self.resources
        ]
        if len(self.resources) == 1:
            dates = [*grid.dates(calendars[0]), ("Who must agree", chains[0])]
            name = Text(self.resources[0].name, strong=True)
            return [name, Text(grid.grid(calendars[0], self.today)), Facts(dates), source]
        rows = [
            (
                each.name,
                f"to {record.in_brief(days)}; available {show_day(days.available)}\n{chain}",
            )
            for each, days, chain in zip(self.resources, calendars, chains, strict=True)
        ]
        drawn = {grid.grid(calendar, self.today) for calendar in calendars}
        return [Text(drawn.pop()) if len(drawn) == 1 else None, *(Facts([r]) for r in rows), source]

    def submit(self, answers: Answers) -> Reply:
        made = actions.ask(self.act, self.resources, self._request(answers))
        return Go(ApprovalRoute.CARD, ids_of(made), note="Sent for approval.")

    def _request(self, answers: Answers) -> actions.Request:
        days_off, taken = self.asks.days_off_in(answers), bool(answers.get(self.asks.taken))
        return actions.Request(
            rules.Proposal(answers[LAST_WORK_DAY], days_off, taken),
            answers[self.asks.grounds],
            answers.get(self.asks.mitigations) or "",
            answers.get(NOTE) or "",
            answers.get(self.asks.directed) or (),
            self.approvers.chosen(answers),
        )

    def _warnings(self, request: actions.Request) -> Iterator[str]:
        act = self.act
        if self.prefilled.get(VERSIONS) != self._versions():
            now = "; ".join(f"{each.name}, {self._now(each)}" for each in self.resources)
            yield f"The records have changed since you began. They now say: {now}."
        if late := [each.name for each in self.resources if status.is_overdue(act, each)]:
            yield f"The last approved day has already passed for {listed(late)}."
        for assignment in self.resources:
            earlier = actions.latest_request(act, assignment)
            if earlier and earlier.is_open:
                made = show_moment(earlier.opened_at, earlier.zone)
                yield f"This replaces “{earlier.title}”, of {made}, and voids its approvals."
            longer = actions.calendar_if(act, assignment, request.proposal)
            for other in same_resource(act.session, assignment):
                later = other.first_day > assignment.first_day
                if later and clash(longer, status.calendar_of(act, other)):
                    place, starts = status.incident_of(act, other).name, show_day(other.first_day)
                    yield f"{assignment.name} would not be free for {place}, from {starts}."

    def _now(self, assignment: Assignment) -> str:
        last = "" if status.is_overdue(self.act, assignment) else show_day(assignment.last_work_day)
        return status.of(self.act, assignment) + (last and f", last work day {last}")

    def _versions(self) -> str:
        return ",".join(str(each.version) for each in self.resources)

    def _latest(self) -> date | None:
        reach = [rules.latest_last_work_day(t, self.today, self.act.policy) for t in self.terms]
        return None if None in reach else min(filter(None, reach))

    def _usual(self) -> date | None:
        """As far as needs no days off, or else as far as the rules allow."""
        latest = self._latest()
        free = min(terms.day(self.limits.max_days_without_rest) for terms in self.terms)
        ahead = free > max(each.last_work_day for each in self.resources) and free >= self.today
        return min(free, latest) if latest and ahead else latest

    def _places_days_off(self, last_work_day: date) -> bool:
        return any(
            rules.has_days_off_to_place(terms, last_work_day, self.today, self.act.policy)
            for terms in self.terms
        )

    def _needs_confirming(self, day: date) -> bool:
        return day < self.today and any(day not in (terms.days_off or ()) for terms in self.terms)
