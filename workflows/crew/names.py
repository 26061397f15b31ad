"""A unit's names for a call: checking them, sending them, and the details that follow."""

from collections.abc import Iterator
from dataclasses import asdict, replace

from forms.engine.form import Answers, Problem
from forms.engine.wording import listed
from forms.questions import crew as asked
from forms.questions.crew_names import Member, read_members
from storage.crew import AskState, CrewAsk, CrewCall, CrewPerson, District, asks_of, calls
from workflows.crew import actions, people, rules, status
from workflows.crew.manifest import Party, counted, heavy_bags
from workflows.crew.policy import CrewPolicy
from workflows.crew.share import SKILLS, Share, total
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import settle
from workflows.engine.refusing import enforce


def party_from(act: Act, ask: CrewAsk, answers: Answers) -> Party:
    district = act.get(District, ask.district_id)
    placed, rest = people.chosen(act, district, answers)
    # Whoever leads now keeps the position when the names are sent again.
    leading = [each.key for each in status.members_of(ask.names) if counted(each).leaders]
    rest.sort(key=lambda each: each.key not in leading)
    taken = total([_others(act, ask), *map(counted, placed)])
    members = [*placed, *people.with_open_positions(rest, taken)]
    return status.party_with(district.name, members, answers)


def problems(act: Act, ask: CrewAsk, answers: Answers) -> Iterator[Problem]:
    policy, party = act.policy[CrewPolicy], party_from(act, ask, answers)
    if not party.members:
        yield Problem("Name at least one person.", asked.MEMBERS)
    if full := rules.no_room(party.share, _others(act, ask), policy):
        yield Problem(full, asked.MEMBERS)
    warnings = heavy_bags(party.members, policy.weights)
    if short := status.held(ask).beyond(party.share):
        warnings.append(f"This is short {listed(short.items())}, so we'll ask other units.")
        if (short.leaders or short.items(SKILLS)) and not all(
            each.positions for each in party.members
        ):
            warnings.append("If someone here is qualified, go back and add it: First Last, FFT1.")
    mine = {member.key for member in party.members}
    for other in asks_of(act.session, ask.call_id):
        theirs = status.party_of(act, other)
        twice = [each.name for each in theirs.members if each.key in mine and other is not ask]
        warnings += [f"{theirs.unit} has also named {name}." for name in twice]
    yield from (Problem(text, warning=True) for text in warnings)


def give(act: Act, ask: CrewAsk, answers: Answers) -> None:
    call, district = actions.open_ask(act, ask)
    enforce(problems(act, ask, answers))
    wanted, party = status.held(ask), party_from(act, ask, answers)
    people.remember(act, district, read_members(answers.get(asked.MEMBERS) or ""))
    ask.answered_to = asdict(wanted.either(Share(**ask.answered_to)))
    # A unit that has said "no more" can still correct its names without being asked again.
    ask.state = AskState.NAMED if ask.state in status.OWING else ask.state
    gear = Answers.of({field: answers.get(field) for field in asked.GEAR})
    ask.names, ask.withdrawn = status.with_members(gear.stored, party.members), {}
    act.audit(call, f"{district.name} named {party.share}")
    settle(act, ask, f"names-{ask.version}", f"Sent by {act.actor.name}: {party.share}.")
    ask.version += 1
    short = wanted.beyond(party.share)
    news = f"{district.name} is short {listed(short.items())}." if short else ""
    actions.crew_changed(act, call, news)


def change_person(act: Act, person: CrewPerson, member: Member) -> None:
    """Their new details also reach every open call that names them."""
    district, key = people.district_of(act, person), person.name.casefold()
    people.change(act, person, member)
    for call in act.session.exec(calls(*status.LIVE)).all():
        for ask in asks_of(act.session, call.id):
            named = status.members_of(ask.names) if ask.district_id == district.id else []
            if any(each.key == key for each in named):
                _change_on_call(act, call, ask, key, member)


def _change_on_call(act: Act, call: CrewCall, ask: CrewAsk, key: str, member: Member) -> None:
    party, others = status.party_of(act, ask), _others(act, ask)
    rest = total(counted(each) for each in party.members if each.key != key)
    [placed] = people.with_open_positions([member], total([others, rest]))
    members = [placed if each.key == key else each for each in party.members]
    if rules.no_room(replace(party, members=members).share, others, act.policy[CrewPolicy]):
        raise Refused(
            f"{member.name} is the crew boss for {call.title}, and that crew is full. "
            "Take them off it with Change names first.",
            asked.POSITIONS,
        )
    ask.names = status.with_members(ask.names, members)
    act.audit(call, f"{party.unit} changed a crew member's details")
    actions.crew_changed(act, call, "", only_details=True)


def _others(act: Act, ask: CrewAsk) -> Share:
    return total(status.held(each) for each in asks_of(act.session, ask.call_id) if each is not ask)
