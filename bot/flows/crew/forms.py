"""Taking an order, correcting it, and filling it."""

from collections.abc import Iterable

from bot.ui.cards import Facts, Go, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Values
from forms.engine.wording import listed, show_moment
from forms.questions import crew as asked
from storage.crew import CallState, CrewCall, districts
from workflows.crew import actions, checks, rules, status, undoing
from workflows.crew.manifest import show_weight, weigh
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import total
from workflows.engine import access
from workflows.engine.act import Act, Refused

router = Router()


@router.form(CrewRoute.ORDER)
class TakeOrder(FormFlow):
    form = asked.ORDER

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        if not districts(act.session):
            raise Refused("Add the districts first, at /mobdesk crew.")

    def prefill(self) -> Values:
        return {**_values_of(rules.Order()), asked.RECEIVED: self.act.now}

    def check(self, answers: Answers) -> Iterable[Problem]:
        title, received = answers[asked.INCIDENT], answers[asked.RECEIVED]
        return checks.order_problems(self.act, title, _order(answers), received)

    def preview(self, answers: Answers) -> list[Part]:
        shares, _ = status.proposal(self.act, _order(answers))
        crew = total(share for _, share in shares)
        due = show_moment(actions.fill_by(self.act, answers[asked.RECEIVED]), self.zone(answers))
        lines = [(unit.name, status.show_ask(share)) for unit, share in shares if share]
        left_out = listed([unit.name for unit, share in shares if not share])
        return [
            Text(f"Proposed crew of {crew.people}. Fill or decline by {due}.", strong=True),
            Facts([*lines, ("Not asked", left_out)]),
        ]

    def submit(self, answers: Answers) -> Go:
        title, received = answers[asked.INCIDENT], answers[asked.RECEIVED]
        call = actions.place_order(self.act, title, _order(answers), received)
        return Go(CrewRoute.CALL, call.id)


@router.form(CrewRoute.CHANGE_ORDER)
class ChangeOrder(FormFlow):
    form = asked.CHANGE_ORDER

    def __init__(self, act: Act, call_id: int) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.call = act.get(CrewCall, call_id)
        actions.require_state(self.call, *status.LIVE)

    def prefill(self) -> Values:
        call = self.call
        order = _values_of(status.order_of(call))
        return {**order, asked.INCIDENT: call.title, asked.RECEIVED: call.received_at}

    def check(self, answers: Answers) -> Iterable[Problem]:
        title, received = answers[asked.INCIDENT], answers[asked.RECEIVED]
        return checks.order_problems(self.act, title, _order(answers), received, self.call)

    def submit(self, answers: Answers) -> Go:
        answers = answers.over(Answers.of(self.prefill()), self.prefilled)
        title, received = answers[asked.INCIDENT], answers[asked.RECEIVED]
        undoing.change_order(self.act, self.call, title, _order(answers), received)
        return Go(CrewRoute.CALL, self.call.id, note="Saved.")


@router.form(CrewRoute.FILL)
class FillOrder(FormFlow):
    form = asked.FILL

    def __init__(self, act: Act, call_id: int) -> None:
        super().__init__(act)
        self.call = act.get(CrewCall, call_id)
        actions.require_may_fill(act, self.call)

    def prefill(self) -> Values:
        return {asked.MEETING: self.call.meeting}

    def check(self, answers: Answers) -> Iterable[Problem]:
        return checks.fill_problems(self.act, self.call)

    def preview(self, answers: Answers) -> list[Part]:
        parties, limits = status.parties(self.act, self.call), self.act.policy[CrewPolicy].weights
        crew = total(party.share for party in parties)
        return [
            Facts([("Crew", str(crew)), ("Weight", show_weight(weigh(parties, limits), limits))]),
            Text("We'll tell each unit where to meet and send the manifest. Fill it in IROC too."),
        ]

    def submit(self, answers: Answers) -> Go:
        actions.fill(self.act, self.call, answers[asked.MEETING])
        return Go(CrewRoute.CALL, self.call.id, note="The manifest is on its way.")


@router.form(CrewRoute.MEETING)
class ChangeMeeting(FormFlow):
    form = asked.CHANGE_MEETING

    def __init__(self, act: Act, call_id: int) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.call = act.get(CrewCall, call_id)
        actions.require_state(self.call, CallState.FILLED)

    def prefill(self) -> Values:
        return {asked.MEETING: self.call.meeting}

    def submit(self, answers: Answers) -> Go:
        undoing.change_meeting(self.act, self.call, answers[asked.MEETING])
        return Go(CrewRoute.CALL, self.call.id, note="Saved.")


def _order(answers: Answers) -> rules.Order:
    return rules.Order(
        initial_attack=answers[asked.TYPE] == "ia",
        forest_service_only=answers[asked.WHO] == "forest-service",
        needs_vehicles=answers[asked.TRANSPORT] == "own",
    )


def _values_of(order: rules.Order) -> Values:
    return {
        asked.TYPE: "ia" if order.initial_attack else "type-2",
        asked.WHO: "forest-service" if order.forest_service_only else "all",
        asked.TRANSPORT: "own" if order.needs_vehicles else "provided",
    }
