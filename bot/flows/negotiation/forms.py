"""The call, a proposal, a counter, an acceptance given outside Slack, and the in-briefing."""

from collections.abc import Iterator, Sequence

from bot.flows.negotiation.cards import changes_on_the_table
from bot.flows.roster.forms import OnRoster
from bot.flows.roster.parts import list_parts, verdict_parts
from bot.ui.cards import Go, Note, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Here, Moment
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import listed, shorten, show_moment
from forms.questions import negotiation as ask
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.negotiation import actions, calls, rules
from workflows.negotiation.routes import NegotiationRoute
from workflows.negotiation.rules import Side, Stage
from workflows.negotiation.talks import Talks
from workflows.roster import status
from workflows.roster.changes import difference
from workflows.roster.document import section_counts
from workflows.roster.entries import RosterEntry
from workflows.roster.sheet import read_typed

router = Router()


class _OnTalks(FormFlow):
    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act)
        self.talks = Talks.open(act, order_id)

    def zone(self, answers: Answers) -> str:
        return self.talks.incident.zone

    def not_ahead(self, answers: Answers, field: Moment) -> Iterator[Problem]:
        if answers[field] > self.act.now:
            read_as = show_moment(answers[field], self.zone(answers))
            yield Problem(f"{read_as} has not come yet. Check the day and the time.", field)

    def closes_at_once(self, answers: Answers, field: Moment) -> Iterator[Problem]:
        if field in answers and answers[field] <= self.act.now:
            told = "The in-briefing has come, so the roster closes at once."
            unsettled = (
                "" if self.talks.stage is Stage.FINAL else " Its latest version is not final."
            )
            yield Problem(told + unsettled, warning=True)

    def done(self, note: str) -> Go:
        return Go(NegotiationRoute.SHOW, self.talks.order.id, note=note)


@router.form(NegotiationRoute.CALL)
class Call(_OnTalks):
    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        calls.require_may_record(self.talks)
        self.form = self.talks.call_form

    def prefill(self) -> Values:
        talks, administrators = self.talks, self.talks.administrators
        known = {field: talks.call.get(field) for field in self.form.fields()}
        known[ask.IN_BRIEFING] = talks.record.in_briefing
        if not talks.record.call:
            known[ask.HELD_AT] = self.act.now
            if talks.parties.administrator and administrators:
                mine = self.act.actor_id in administrators
                known[ask.COUNTERPART] = self.act.actor_id if mine else administrators[0]
        return known

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        check = status.check_at(self.act, self.talks.roster)
        return [Note(f"{self.talks.title}: {check.tally}\n{section_counts(check)}")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        call, overwritten = calls.combined(self.talks, self.prefilled, answers)
        yield from calls.problems(self.talks, call)
        yield from self.not_ahead(answers, ask.HELD_AT)
        calls.requested_entries(self.talks, call)
        yield from self.closes_at_once(answers, ask.IN_BRIEFING)
        here = Here(self.act.now, self.zone(answers), self.act.name_of)
        for field in overwritten:
            theirs = shorten(field.show(self.talks.call[field], here), 500)
            told = f"{field.label}: someone has since entered “{theirs}”. Yours replaces it."
            yield Problem(told, warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        call, _ = calls.combined(self.talks, self.prefilled, answers)
        requested = calls.requested_entries(self.talks, call)
        return list_parts("Joining the roster", [f"+ {entry}" for entry in requested], 40)

    def submit(self, answers: Answers) -> Go:
        calls.record(self.talks, calls.combined(self.talks, self.prefilled, answers)[0])
        if ask.IN_BRIEFING.key in answers.changes_from(self.prefilled):
            actions.set_in_briefing(self.talks, answers.get(ask.IN_BRIEFING))
        return self.done("The call is recorded.")


@router.form(NegotiationRoute.PROPOSE)
class Propose(_OnTalks):
    form = ask.PROPOSE

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        talks, side = self.talks, actions.proposing_side(self.talks)
        if why := rules.why_not_propose(talks.status, talks.roster.version, side, act.now):
            raise Refused(why)
        self.other = talks.name_of(side.other)

    def prefill(self) -> Values:
        return {VERSION: self.talks.roster.version}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [
            Text(f"Version {self.talks.roster.version} goes to {self.other}."),
            *verdict_parts(status.check_at(self.act, self.talks.roster)),
            *changes_on_the_table(self.talks),
        ]

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from _changed_since(self.talks, answers[VERSION])
        if not status.check_at(self.act, self.talks.roster).ready:
            yield Problem("Nobody can accept it until it meets the minimum.", warning=True)

    def submit(self, answers: Answers) -> Go:
        actions.propose(self.talks, self.talks.roster.version, answers.get(ask.NOTE) or "")
        return self.done(f"Proposed to {self.other}.")


@router.form(NegotiationRoute.COUNTER)
class Counter(OnRoster):
    form = ask.COUNTER

    def __init__(self, act: Act, order_id: int) -> None:
        self.talks = Talks.open(act, order_id)
        self.other = self.talks.name_of(actions.proposing_side(self.talks).other)
        super().__init__(act, self.talks.roster)

    def edited(self, answers: Answers) -> Sequence[RosterEntry]:
        if ask.ADD not in answers and ask.DROP not in answers:
            raise Refused("Add or remove a position, or close this and accept.", ask.ADD)
        with beside(ask.ADD):
            added = read_typed(answers[ask.ADD]) if ask.ADD in answers else ()
        return [*self.without(answers, answers.get(ask.DROP) or []), *added]

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from super().check(answers)
        yield from _changed_since(self.talks, answers[VERSION])

    def submit(self, answers: Answers) -> Go:
        actions.counter(self.talks, answers[VERSION], self.edited(answers), answers[ask.WHY])
        return Go(
            NegotiationRoute.SHOW,
            self.talks.order.id,
            note=f"Sent to {self.other}.",
        )


def _changed_since(talks: Talks, seen: int) -> Iterator[Problem]:
    """Submitting binds to its warnings, so nobody puts forward a version they have not seen."""
    act, roster = talks.act, talks.roster
    if seen != roster.version:
        changes = difference(status.entries_at(act, roster, seen), status.entries_at(act, roster))
        what = shorten(
            listed([str(change) for change in changes]) or "no change of positions", 1500
        )
        told = f"Since you began, the roster has become version {roster.version}: {what}."
        yield Problem(f"{told} Yours includes that.", warning=True)


@router.form(NegotiationRoute.HEARD)
class Heard(_OnTalks):
    form = ask.HEARD

    def __init__(self, act: Act, order_id: int, version: int) -> None:
        super().__init__(act, order_id)
        actions.require_may_record_acceptance(self.talks)
        self.version = version

    def prefill(self) -> Values:
        name = self.talks.name_of(self.talks.turn or Side.HOST)
        return {ask.ACCEPTED_BY: name, ask.ACCEPTED_AT: self.act.now}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        tally = status.check_at(self.act, self.talks.roster, self.version).tally
        return [Text(f"{self.talks.title}, version {self.version}: {tally}")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        return self.not_ahead(answers, ask.ACCEPTED_AT)

    def submit(self, answers: Answers) -> Go:
        who, when = answers[ask.ACCEPTED_BY], answers[ask.ACCEPTED_AT]
        how = ask.HOW.options[answers[ask.HOW]]
        actions.record_acceptance(self.talks, self.version, who, when, how)
        return self.done("The acceptance is recorded.")


@router.form(NegotiationRoute.BRIEFING)
class Briefing(_OnTalks):
    form = ask.BRIEFING

    def __init__(self, act: Act, order_id: int) -> None:
        super().__init__(act, order_id)
        actions.require_party(self.talks)

    def prefill(self) -> Values:
        return {ask.BRIEFED_AT: self.talks.record.in_briefing}

    def check(self, answers: Answers) -> Iterator[Problem]:
        return self.closes_at_once(answers, ask.BRIEFED_AT)

    def submit(self, answers: Answers) -> Go:
        actions.set_in_briefing(self.talks, answers[ask.BRIEFED_AT])
        return self.done("The in-briefing is set.")
