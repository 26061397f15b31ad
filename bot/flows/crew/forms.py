"""Taking an order, giving names, and filling the order."""

from collections.abc import Iterator

from bot.flows.crew.cards import show_ask
from bot.ui.cards import Facts, Go, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import listed, show_moment
from forms.questions import crew as asked
from storage.crew import AskState, CrewAsk, CrewCall, District, asks_of, calls, districts
from workflows.crew import actions, rules, status
from workflows.crew.manifest import heavy_bags, show_weight, weigh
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
        return {asked.WHO: "all", asked.TRANSPORT: "own", asked.RECEIVED: self.act.now}

    def check(self, answers: Answers) -> Iterator[Problem]:
        if answers[asked.RECEIVED] > self.act.now:
            yield Problem("That time is still to come.", asked.RECEIVED)
        if actions.fill_by(self.act, answers[asked.RECEIVED]) <= self.act.now:
            yield Problem("The time to fill or decline this order has run out.", warning=True)
        live = self.act.session.exec(calls(*status.LIVE))
        if answers[asked.INCIDENT].casefold() in (call.title.casefold() for call in live):
            yield Problem("A call with this incident and number is already open.", warning=True)
        if missing := status.proposal(self.act, self._order(answers))[1]:
            yield Problem(f"The crew would lack {listed(missing.items())}.", warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        shares, _ = status.proposal(self.act, self._order(answers))
        crew = total(share for _, share in shares)
        due = show_moment(actions.fill_by(self.act, answers[asked.RECEIVED]), self.zone(answers))
        return [
            Text(f"Proposed crew of {crew.people}. Fill or decline by {due}.", strong=True),
            Facts([(d.name, show_ask(share) if share else "not asked") for d, share in shares]),
        ]

    def submit(self, answers: Answers) -> Go:
        title, received = answers[asked.INCIDENT], answers[asked.RECEIVED]
        return Go(
            CrewRoute.CALL, actions.place_order(self.act, title, self._order(answers), received).id
        )

    def _order(self, answers: Answers) -> rules.Order:
        return rules.Order(
            initial_attack=answers[asked.TYPE] == "ia",
            forest_service_only=answers[asked.WHO] == "forest-service",
            needs_vehicles=answers[asked.TRANSPORT] == "own",
        )


@router.form(CrewRoute.NAMES)
class GiveNames(FormFlow):
    form = asked.NAMES

    def __init__(self, act: Act, ask_id: int) -> None:
        super().__init__(act)
        self.ask = act.get(CrewAsk, ask_id)
        self.call, self.district = actions.open_ask(act, self.ask)

    def prefill(self) -> Values:
        # Someone who is typing names has been reached, and must not be dropped as silent.
        if self.ask.state == AskState.WAITING:
            actions.accept(self.act, self.ask, self.ask.version)
        named = Answers(self.ask.names)
        values = {field: named.get(field) for field in self.form.fields()}
        return values | {asked.SAWS: status.held(self.ask).saws or None}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text(f"{self.district.name}: {show_ask(status.held(self.ask))}.")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        policy, party = self.act.policy[CrewPolicy], status.party_from("", answers)
        others = [a for a in asks_of(self.act.session, self.call.id) if a is not self.ask]
        if full := rules.no_room(party.share, total(map(status.held, others)), policy):
            yield Problem(full, asked.MEMBERS)
        warnings = heavy_bags(party.members, policy.weights)
        if short := status.held(self.ask).beyond(party.share):
            warnings.append(f"This is short {listed(short.items())}. Others will be asked.")
        if self.prefilled.get(asked.MEMBERS) != Answers(self.ask.names).get(asked.MEMBERS):
            warnings.append("Someone sent names for this unit meanwhile. Yours will replace them.")
        mine = {member.name.casefold() for member in party.members}
        for other in (status.party_of(self.act, ask) for ask in others):
            twice = [member.name for member in other.members if member.name.casefold() in mine]
            warnings += [f"{other.unit} has also named {name}." for name in twice]
        yield from (Problem(text, warning=True) for text in warnings)

    def submit(self, answers: Answers) -> Go:
        actions.give_names(self.act, self.ask, answers)
        return Go(CrewRoute.ASK, self.ask.id, note="Names sent.")


@router.form(CrewRoute.FILL)
class FillOrder(FormFlow):
    form = asked.FILL

    def __init__(self, act: Act, call_id: int) -> None:
        super().__init__(act)
        self.call = act.get(CrewCall, call_id)
        actions.require_may_fill(act, self.call)
        self.limits = act.policy[CrewPolicy].weights
        self.parties = status.parties(act, self.call)

    def prefill(self) -> Values:
        return {asked.MEETING: self.call.meeting}

    def check(self, answers: Answers) -> Iterator[Problem]:
        weighing = weigh(self.parties, self.limits)
        warnings = [*weighing.over, " ".join(weighing.unknown)]
        if lacking := status.lacking(self.act, self.call):
            warnings.append(f"The order calls for {listed(lacking.items())} more than is named.")
        owing = [a for a in asks_of(self.act.session, self.call.id) if a.state in status.OWING]
        if names := listed([self.act.get(District, ask.district_id).name for ask in owing]):
            warnings.append(f"Names still owed by {names} will no longer be wanted.")
        yield from (Problem(text, warning=True) for text in warnings if text)

    def preview(self, answers: Answers) -> list[Part]:
        crew = total(party.share for party in self.parties)
        weight = show_weight(weigh(self.parties, self.limits), self.limits)
        return [
            Facts([("Crew", str(crew)), ("Weight", weight)]),
            Text("Each unit is told where to meet, and the manifest is made. Fill it in IROC too."),
        ]

    def submit(self, answers: Answers) -> Go:
        actions.fill(self.act, self.call, answers[asked.MEETING])
        return Go(CrewRoute.CALL, self.call.id, note="The manifest is on its way.")
