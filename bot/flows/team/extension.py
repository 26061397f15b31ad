"""The form that asks for a team's extension."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bot.flows.team.common import OnOrder
from bot.ui.cards import Go, Part, Text
from bot.ui.pickers import inactive_among
from bot.ui.router import Router
from forms.engine.fields import Field
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.questions import team as ask
from storage.engine.approval import Approval, lines_of
from storage.team import extension_for
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import audience
from workflows.engine.act import Act, Refused
from workflows.engine.routes import ApprovalRoute
from workflows.extension import rules
from workflows.extension.policy import ExtensionPolicy
from workflows.team import extending
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute

router = Router()


@router.form(TeamRoute.EXTEND)
class Extend(OnOrder):
    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        extending.require_may_ask(self.tour)
        if self.tour.order.days >= (most := act.policy[AssignmentPolicy].max_days):
            raise Refused(f"An assignment is at most {most} days, and this one has them all.")
        lines, grounds = act.policy[TeamPolicy].lines, act.policy[ExtensionPolicy].grounds
        always, possible = extending.chain_of(self.tour, ()), extending.chain_of(self.tour, lines)
        self.grounds = ask.grounds_field({key: ground.label for key, ground in grounds.items()})
        self.directed = ask.directed_field({k: lines[k].title for k in possible if k not in always})
        self.days_off = ask.day_off_fields(len(act.policy[AssignmentPolicy].rest_days))
        self.approvers = {
            key: ask.approver_fields(key, lines[key].title)
            for key in possible
            if not extending.holder_on_record(self.tour, key)
        }
        self.form = Form("Extend a team", self._steps(), submit="Ask for approval")

    def prefill(self) -> Values:
        tour = self.tour
        suggested = rules.suggest_days_off(tour.terms, tour.today, self.act.policy)
        values: dict[Field[Any], Any] = dict(zip(self.days_off, suggested, strict=False))
        if "gacc" in self.approvers:
            on_duty = audience.members(self.act, [audience.COORDINATORS])
            values[self.approvers["gacc"][0]] = on_duty[0] if len(on_duty) == 1 else None
        approval = tour.extension
        earlier = self._as_asked(approval) if approval and approval.is_open else {}
        return {**super().prefill(), **values, **earlier}

    def problems(self, answers: Answers) -> Iterator[Problem]:
        tour, policy = self.tour, self.act.policy
        fault = rules.check_dates(tour.terms, self._proposal(answers), tour.today, policy)
        if fault and fault.about == "last_work_day":
            yield Problem(fault.reason, ask.NEW_LAST_DAY)
        mitigations = answers.get(ask.MITIGATIONS) or ""
        if weak := rules.check_grounds(answers[self.grounds], mitigations, policy):
            yield Problem(weak.reason, self.grounds if weak.about == "grounds" else ask.MITIGATIONS)
        if fault and fault.about == "days_off":
            yield Problem(fault.reason, self.days_off[0])
        for user, _ in self.approvers.values():
            yield from inactive_among(self.act, [answers.get(user)], user)
        lines = extending.lines_for(tour, answers.get(self.directed) or (), self._named(answers))
        if unfit := extending.line_fault(tour, lines):
            key, reason = unfit
            yield Problem(reason, self.approvers[key][0] if key in self.approvers else None)
        if (approval := tour.extension) and approval.is_open:
            yield Problem("This replaces the open request. Approvals given are void.", warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        tour, proposal = self.tour, self._proposal(answers)
        lines = extending.lines_for(tour, answers.get(self.directed) or (), self._named(answers))
        chain = [
            f"{line.title}: {self.act.name_of(line.person_id) if line.person_id else line.name}"
            for line in lines.values()
        ]
        terms = rules.extended(tour.terms, proposal, tour.today, self.act.policy)
        asked = Text("\n".join(["Asked in this order", *chain]))
        return [*self.calendar_parts(terms, command=True), asked]

    def submit(self, answers: Answers) -> Go:
        asked = extending.Asked(
            self._proposal(answers),
            answers[self.grounds],
            answers[ask.WHY],
            answers.get(ask.MITIGATIONS) or "",
            answers.get(self.directed) or (),
        )
        approval = extending.request(self.tour, asked, self._named(answers))
        return Go(ApprovalRoute.CARD, approval.id, note="Asked.")

    def _steps(self) -> list[Step]:
        tour = self.tour
        longest = tour.terms.day(self.act.policy[AssignmentPolicy].max_days_without_rest)
        request: list[Field[Any]] = [ask.NEW_LAST_DAY, self.grounds, ask.WHY, ask.MITIGATIONS]
        request += [self.directed] if self.directed.options else []

        def needs_days_off(answers: Answers) -> bool:
            return (answers.get(ask.NEW_LAST_DAY) or longest) > longest

        def names_past_days(answers: Answers) -> bool:
            given = {day for field in self.days_off if (day := answers.get(field))}
            return any(day < tour.today for day in given - set(tour.terms.days_off or ()))

        taken = replace(ask.TAKEN, when=names_past_days)
        rest = "An assignment this long has mandatory days off inside it."
        who = "Pick each in Slack, or type a name whose answer someone will record."
        approvers = [
            self._asked_if_in_chain(key, field)
            for key, fields in self.approvers.items()
            for field in fields
        ]
        steps = [
            Step("Request", request),
            Step("Days off", [*self.days_off, taken], rest, when=needs_days_off),
        ]
        return [*steps, Step("Approvers", approvers, who)] if approvers else steps

    def _asked_if_in_chain(self, key: str, field: Field[Any]) -> Field[Any]:
        if key not in self.directed.options:
            return field
        return replace(field, when=lambda answers: key in (answers.get(self.directed) or ()))

    def _proposal(self, answers: Answers) -> rules.Proposal:
        days_off = tuple(day for field in self.days_off if (day := answers.get(field)))
        return rules.Proposal(answers[ask.NEW_LAST_DAY], days_off, bool(answers.get(ask.TAKEN)))

    def _named(self, answers: Answers) -> dict[str, tuple[str | None, str]]:
        return {
            key: (answers.get(user), answers.get(name) or "")
            for key, (user, name) in self.approvers.items()
        }

    def _as_asked(self, approval: Approval) -> Values:
        """The open request, so that changing it needs no typing again."""
        asked = extension_for(self.act.session, approval.id)
        terms = extending.terms_asked(self.tour, asked)
        titles = {line.title: key for key, line in self.act.policy[TeamPolicy].lines.items()}
        lines = {titles.get(line.title, ""): line for line in lines_of(self.act.session, approval)}
        values: dict[Field[Any], Any] = {
            ask.NEW_LAST_DAY: terms.day(terms.days),
            self.grounds: asked.grounds,
            ask.WHY: asked.justification,
            ask.MITIGATIONS: asked.mitigations,
            self.directed: [key for key in lines if key in self.directed.options],
            **dict(zip(self.days_off, terms.days_off or (), strict=False)),
        }
        for key, (user, name) in self.approvers.items():
            if line := lines.get(key):
                values |= {user: line.person_id, name: "" if line.person_id else line.name}
        return values
