"""The request to extend a person, a crew or a team, or a list of resources on one incident."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any

from bot.flows.extension.approvers import Approvers
from bot.ui.cards import Facts, Go, Note, Part, Reply, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Field
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import count, listed_briefly, show_day
from forms.questions.extension import TEAM_KEYS, VERSIONS, Keys, Questions
from storage.assignment import Assignment
from storage.engine.approval import State
from storage.extension import booked_later
from storage.team import TeamOrder
from workflows.assignment import grid
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms, is_federal, lay_out
from workflows.engine.act import Act
from workflows.engine.approval.holders import with_usual_holders
from workflows.engine.refs import ids_of
from workflows.engine.routes import ApprovalRoute
from workflows.extension import actions, document, rules
from workflows.extension.asked import Asked, Extendable
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute
from workflows.extension.subject import Subject
from workflows.team.routes import TeamRoute

router = Router()

_MOST_NAMED = 8


class _Extend(FormFlow):
    # The ids of those with a later assignment, which a longer one may run into.
    booked: Collection[int] = ()

    def __init__(self, act: Act, records: Sequence[Extendable], keys: Keys) -> None:
        super().__init__(act)
        self.records, self.subjects = records, actions.extendable(act, records)
        self.first, self.today = self.subjects[0], self.subjects[0].today
        # A crew shares its dates, so the rules run once for each set of them.
        self.alike: dict[Terms, list[Subject]] = defaultdict(list)
        for subject in self.subjects:
            self.alike[subject.terms].append(subject)
        self.limits, policy = act.policy[AssignmentPolicy], act.policy[ExtensionPolicy]
        self.asks = Questions(
            keys,
            grounds={key: ground.label for key, ground in policy.grounds.items()},
            need_mitigations=[k for k, each in policy.grounds.items() if each.needs_mitigations],
            directable={
                step.key: step.line.title
                for step in self.first.steps(self.first.lines)
                if step.line.if_directed and step.key not in self.first.directed
            },
            days_off=len(self.limits.rest_days),
            places_days_off=self._places_days_off,
            needs_confirming=self._needs_confirming,
        )
        self.approvers = Approvers(act, self.subjects, self.asks)
        self.form = self.asks.form(list(self.approvers.gaps.values()))

    def zone(self, answers: Answers) -> str:
        return self.first.incident.zone

    def prefill(self) -> Values:
        asks = self.asks
        suggested = {rules.suggest_days_off(t, self.today, self.act.policy) for t in self.alike}
        days_off = suggested.pop() if len(suggested) == 1 else ()
        values: dict[Field[Any], Any] = {
            VERSIONS: self._versions(),
            asks.last_work_day: self._usual(),
        }
        earlier = self.first.latest_request if len(self.subjects) == 1 else None
        if earlier and earlier.state != State.APPROVED:
            asked = Asked(self.act, earlier).extension
            days_off = tuple(map(date.fromisoformat, asked.days_off)) or days_off
            values |= self.approvers.prefill(asked.approvers) | {
                asks.last_work_day: asked.last_work_day,
                asks.grounds: asked.grounds,
                asks.mitigations: asked.mitigations,
                asks.note: asked.note,
                asks.directed: [key for key in asked.directed if key in asks.directed.options],
            }
        return values | dict(zip(asks.days_off, days_off, strict=False))

    def intro(self, step: Step, answers: Answers) -> Sequence[Part | None]:
        free = self.limits.max_days_without_rest
        last_free = show_day(min(terms.day(free) for terms in self.alike))
        bound = any(is_federal(terms, self.limits) for terms in self.alike)
        if self.asks.last_work_day in step.fields:
            latest = self._latest() if bound else None
            reach = f" The latest possible is {show_day(latest)}." if latest else ""
            return [Facts(self._now()), Note(f"No days off are needed through {last_free}.{reach}")]
        if self.asks.taken in step.fields:
            needed = f"{count(len(self.limits.rest_days), 'day')} off by {last_free}"
            differ = bound and len(self.alike) > 1
            own = " Leave these empty to give each their own usual days." if differ else ""
            return [Text(f"Past day {free}, federal staff need {needed}.{own}")]
        return [Text("Name the approvers who aren't on record. Each must be a different person.")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        request, asks, policy = self._request(answers), self.asks, self.act.policy
        if refusal := rules.check_grounds(request.grounds, request.mitigations, policy):
            field = asks.grounds if refusal.about == "grounds" else asks.mitigations
            yield Problem(refusal.reason, field)
        for terms, alike in self.alike.items():
            if refusal := rules.check_dates(terms, request.proposal, self.today, policy):
                who = f"{_names(alike)}: " if len(self.subjects) > 1 else ""
                placing = self._places_days_off(request.proposal.last_work_day)
                about_rest = refusal.about == "days_off" and placing
                yield Problem(
                    f"{who}{refusal.reason}", asks.days_off[0] if about_rest else asks.last_work_day
                )
                return
        yield from self.approvers.problems(answers)
        yield from (Problem(text, warning=True) for text in self._warnings(request))

    def preview(self, answers: Answers) -> Sequence[Part | None]:
        request = self._request(answers)
        lines = [step.filled(request.approvers) for step in self.first.steps(request.directed)]
        lines = with_usual_holders(self.act, lines, self.first.party_ids)
        longer = {terms: self._extended(terms, request) for terms in self.alike}
        if len(self.subjects) == 1:
            terms = longer[self.first.terms]
            names = [
                self.act.name_of(x.person_id) if x.person_id else x.name or x.title for x in lines
            ]
            facts = [(self.first.name, f"to {document.in_brief(terms)}"), *self.first.dates(terms)]
        else:
            names = [line.title for line in lines]
            facts = [(_names(self.alike[t]), f"to {document.in_brief(longer[t])}") for t in longer]
        drawn = {grid.grid(lay_out(terms, self.limits), self.today) for terms in longer.values()}
        return [
            Facts([*facts, ("Who must agree", " → ".join(names))]),
            Text(drawn.pop()) if len(drawn) == 1 else None,
        ]

    def submit(self, answers: Answers) -> Reply:
        made = actions.ask(self.act, self.records, self._request(answers))
        if len(made) < len(self.records):
            return f"Sent for approval. Follow all {len(self.records)} in your messages."
        return Go(ApprovalRoute.CARD, ids_of(made), note="Sent for approval.")

    def _request(self, answers: Answers) -> actions.Request:
        asks = self.asks
        days_off, taken = asks.days_off_in(answers), bool(answers.get(asks.taken))
        return actions.Request(
            rules.Proposal(answers[asks.last_work_day], days_off, taken),
            answers[asks.grounds],
            answers.get(asks.mitigations) or "",
            answers.get(asks.note) or "",
            answers.get(asks.directed) or (),
            self.approvers.chosen(answers),
        )

    def _extended(self, terms: Terms, request: actions.Request) -> Terms:
        return rules.extended(terms, request.proposal, self.today, self.act.policy)

    def _warnings(self, request: actions.Request) -> Iterator[str]:
        if (self.prefilled.get(VERSIONS) or str(self.prefilled.get(VERSION))) != self._versions():
            now = "; ".join(f"{who}, {status}" for who, status in self._now())
            yield f"The records have changed since you began. They now say: {now}."
        if late := [each for each in self.subjects if each.last_work_day < self.today]:
            yield f"The last approved day has already passed for {_names(late)}."
        if waiting := [each for each in self.subjects if each.is_asked]:
            yield f"This replaces the open request for {_names(waiting)}. Its approvals are lost."
        for terms, alike in self.alike.items():
            longer = self._extended(terms, request)
            if caution := rules.caution(terms, longer, self.act.policy):
                yield f"{_names(alike)}: {caution}"
            for subject in alike:
                yield from subject.clashes(longer) if subject.record.id in self.booked else ()

    def _now(self) -> list[tuple[str, str]]:
        return [
            (
                _names(alike),
                f"{alike[0].status()}, last work day {show_day(alike[0].last_work_day)}",
            )
            for alike in self.alike.values()
        ]

    def _versions(self) -> str:
        return ",".join(str(each.version) for each in self.subjects)

    def _latest(self) -> date | None:
        reach = [rules.latest_last_work_day(t, self.today, self.act.policy) for t in self.alike]
        return None if None in reach else min(filter(None, reach))

    def _usual(self) -> date | None:
        """As far as needs no days off, or else as far as the rules allow."""
        latest = self._latest()
        free = min(terms.day(self.limits.max_days_without_rest) for terms in self.alike)
        ahead = free > max(each.last_work_day for each in self.subjects) and free >= self.today
        return min(free, latest) if latest and ahead else latest

    def _places_days_off(self, last_work_day: date) -> bool:
        return any(
            rules.has_days_off_to_place(terms, last_work_day, self.today, self.act.policy)
            for terms in self.alike
        )

    def _needs_confirming(self, day: date) -> bool:
        return day < self.today and any(day not in (terms.days_off or ()) for terms in self.alike)


@router.form(ExtensionRoute.MENU)
class ExtendResources(_Extend):
    def __init__(self, act: Act, ids: str) -> None:
        wanted = list(dict.fromkeys(ids.split(",")))[: actions.MOST_AT_ONCE + 1]
        act.read_ahead(Assignment, (int(x) for x in wanted if x.isdecimal() and len(x) < 10))
        records = [act.get(Assignment, each) for each in wanted]
        act.read_people(p for each in records for p in (each.person_id, each.supervisor_id) if p)
        super().__init__(act, records, Keys())
        self.booked = booked_later(act.session, records)


@router.form(TeamRoute.EXTEND)
class ExtendTeam(_Extend):
    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, [act.get(TeamOrder, order_id)], TEAM_KEYS)


def _names(subjects: Sequence[Subject]) -> str:
    return listed_briefly([each.name for each in subjects], _MOST_NAMED)
