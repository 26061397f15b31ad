"""Rosters, a team's time, the rotation, and hand crews."""

from bot.flows.question.answers.extension import in_a_sentence
from bot.flows.question.answers.ics209 import zone_name
from bot.ui.cards import Answer, Button, Go
from bot.ui.router import Router
from forms.engine.wording import count, listed
from workflows.assignment.policy import AssignmentPolicy
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.engine.act import Act
from workflows.negotiation.policy import NegotiationPolicy
from workflows.question.intents import Question, shipped
from workflows.roster.policy import RosterPolicy, TeamRules, as_posts
from workflows.roster.routes import RosterRoute
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.routes import RotationRoute
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.rules import extension_chain

router = Router()
_ROSTERS = Button("Check a roster", RosterRoute.START)
_TEAMS = Button("See the teams", TeamRoute.HUB)
_UP = Button("See who is up", RotationRoute.UP)
_ALL_HAZARD = ("all hazard", "fema", "hurricane", "non fire")
_KINDS = {"type3": ("type 3", "t3"), "all-hazard": _ALL_HAZARD, "nimo": ("nimo",)}


def _kind(question: Question) -> str:
    return next((kind for kind, words in _KINDS.items() if question.mentions(*words)), "cimt")


def _rules(act: Act, question: Question) -> TeamRules:
    return act.policy[RosterPolicy].team(_kind(question))


def _headcount(question: Question) -> float | None:
    """Not the 3 of `type 3`."""
    return next((number for number in question.numbers if number > 3), None)


@router.question(*shipped("team.size"))
def size(act: Act, question: Question) -> Answer:
    team, people = _rules(act, question), _headcount(question)
    asks = people and not question.mentions("over", "than", "past", "above")
    verdict = question.may(team.minimum <= people <= team.maximum) if people and asks else ""
    away = "" if team.minimum_binds_at_home else " to leave its area"
    text = f"{verdict}{team.title}: {team.minimum} qualified people{away}"
    if team.maximum > team.minimum:
        approver = "the agency administrator's written approval"
        if _kind(question) == "all-hazard":
            approver = "the Regional ESF #4 Coordinator's agreement"
        text += f" at least, and {team.maximum} at most without {approver}"
    return Answer(f"{text}.", team.source, _ROSTERS)


@router.question(*shipped("team.positions"))
def positions(act: Act, question: Question) -> Answer:
    team = _rules(act, question)
    posts = [post.label for post in as_posts(team.required)]
    more = [f"{team.minimum - len(posts)} more"] if team.minimum > len(posts) else []
    return Answer(
        f"{team.title}: it needs {listed(posts + more)}, all qualified.", team.source, _ROSTERS
    )


@router.question(*shipped("team.counting"))
def counting(act: Act, question: Question) -> Answer:
    team = _rules(act, question)
    if question.mentions("driver", "advisor", "read", "reaf", "rist", "support", "local"):
        text = (
            f"{question.yes_no(False, 'count')}Resource advisors, drivers, other support and local "
            "unit staff count toward neither a roster's size nor its minimum."
        )
    else:
        to_minimum = question.mentions("minimum", "min", str(team.minimum))
        verdict = question.yes_no(not to_minimum or question.mentions("virtual"), "count", "fill")
        text = (
            f"{verdict}Trainees, virtual members and Fill on Mob positions count toward the "
            f"{team.maximum}, but trainees and unnamed positions never toward the minimum."
        )
    return Answer(text, team.source, _ROSTERS)


@router.question(*shipped("team.employees"))
def employees(act: Act, question: Question) -> Answer:
    if question.mentions("trainee"):
        text = (
            "Agency trainees come before AD trainees, and nobody should train in a position "
            "they hold."
        )
    else:
        of_the_ic = question.mentions("ic", "commander") and question.mentions("ad", "contractor")
        text = (
            f"{question.may(False) if of_the_ic else ''}A team's IC must be a current agency "
            "employee, not an AD hire or contractor; the same is recommended for the finance "
            "chief, PROC and COMP."
        )
    return Answer(text, _rules(act, question).source, _ROSTERS)


@router.question(*shipped("team.call"))
def call(act: Act, question: Question) -> Answer:
    policy = act.policy[NegotiationPolicy]
    purpose = "all-hazard" if question.mentions(*_ALL_HAZARD) else "wildfire"
    if question.mentions("preposition", "prepo"):
        purpose = f"{'national' if question.mentions('national', 'nicc') else 'area'}-preposition"
    other = policy.purposes[purpose]
    area = ", with a representative of the host area" if other.area else ""
    text = (
        f"The IC and {in_a_sentence(other.counterpart)} agree positions, name requests, trainees "
        f"and later scaling on the Pre-Mobilization IMT Call{area}."
    )
    return Answer(text, policy.source, _TEAMS)


@router.question(*shipped("team.closing"))
def closing(act: Act, question: Question) -> Answer:
    text = (
        f"A roster closes at {_rules(act, question).maximum} (or its approved size) or at the "
        "in-briefing, and later needs are ordinary orders."
    )
    return Answer(text, act.policy[NegotiationPolicy].source, _ROSTERS)


@router.question(*shipped("team.roster"))
def roster(act: Act, question: Question) -> Go:
    return Go(RosterRoute.START)


@router.question(*shipped("team.unavailable"))
def unavailable(act: Act, question: Question) -> Answer:
    policy = act.policy[TeamPolicy]
    encouraged = _kind(question) in policy.encouraged_only
    days = question.number_of("days")
    verdict = ""
    if days and not encouraged:
        verdict = question.yes_no(days >= policy.unavailable_from_days, "unavailable")
    text = (
        f"{verdict}After {policy.unavailable_from_days} days or more, a team "
        f"{'is encouraged to be' if encouraged else 'is'} unavailable for "
        f"{count(policy.unavailable_days, 'day')}, from the day after its IC's return travel."
    )
    source = policy.sources.encouraged if encouraged else policy.sources.time
    return Answer(text, f"An area may lengthen this, and NMAC may shorten it. {source}", _TEAMS)


@router.question(*shipped("team.transfer"))
def transfer(act: Act, question: Question) -> Answer:
    days = act.policy[AssignmentPolicy].standard_days
    text = (
        f"A team's days follow its IC's: command transfers on day {days} or the morning of day "
        f"{days + 1}, after closeouts, and travel home begins on day {days + 1}."
    )
    return Answer(text, act.policy[TeamPolicy].sources.time, _TEAMS)


@router.question(*shipped("team.extension"))
def extension(act: Act, question: Question) -> Answer:
    policy, all_hazard = act.policy[TeamPolicy], question.mentions(*_ALL_HAZARD)
    keys = extension_chain(policy, all_hazard=all_hazard, directed=(), under_nmac=False)
    titles = listed([in_a_sentence(policy.lines[key].title) for key in keys])
    if all_hazard:
        return Answer(
            f"A team's all-hazard extension needs {titles}.",
            policy.sources.all_hazard_chain,
            _TEAMS,
        )
    text = (
        f"A team's extension needs {titles}, plus GMAC or NMAC if directed, and always NMAC while "
        "its CIMT Coordinator is activated."
    )
    return Answer(text, policy.sources.chain, _TEAMS)


@router.question(*shipped("team.up"))
def up(act: Act, question: Question) -> Go:
    areas = act.policy[RotationPolicy].areas
    named = (area for area, also in areas.items() if question.mentions(area, *also))
    return Go(RotationRoute.UP, next(named, ""))


@router.question(*shipped("team.turn"))
def turn(act: Act, question: Question) -> Answer:
    policy = act.policy[RotationPolicy]
    text = (
        f"The rotation turns each {policy.turn_day} at {policy.turn_time:%H%M} "
        f"{zone_name(policy.zone)}, with {policy.areas_up_peak} or more areas up in peak season "
        f"and {policy.areas_up_off_peak} otherwise."
    )
    return Answer(text, f"{policy.source}. The zone is mobdesk's default", _UP)


@router.question(*shipped("team.preposition"))
def preposition(act: Act, question: Question) -> Answer:
    policy = act.policy[RotationPolicy]
    text = (
        "A prepositioned team goes first, counts as assigned from "
        f"{policy.preposition_counts_hours} hours, and needs NMAC's coordination past "
        f"{count(act.policy[TeamPolicy].preposition_nmac_days, 'day')}."
    )
    if question.mentions("reassignment", "reassigned"):
        text = "A team's reassignment before demobilization is the same assignment."
    return Answer(text, policy.source, _UP)


@router.question(*shipped("team.place"))
def place(act: Act, question: Question) -> Answer:
    policy = act.policy[RotationPolicy]
    text = (
        "An area that can't fill is listed unavailable, but keeps its place if the IC declines for "
        "complexity, and gets it back if the order is canceled or released within "
        f"{policy.return_within_hours} hours."
    )
    return Answer(text, policy.source, _UP)


@router.question(*shipped("team.yearly"))
def yearly(act: Act, question: Question) -> Answer:
    policy = act.policy[RotationPolicy]
    text = (
        f"The aim is a median of {policy.yearly_goal} assignments a year for each team, and one "
        "that runs over New Year is not counted in the new year."
    )
    return Answer(text, policy.source, Button("See the year", RotationRoute.YEAR))


@router.question(*shipped("team.crew-size"))
def crew_size(act: Act, question: Question) -> Answer:
    policy, people = act.policy[CrewPolicy], _headcount(question)
    verdict = question.may(policy.minimum <= people <= policy.maximum) if people else ""
    text = (
        f"{verdict}A Type 2 crew has {policy.minimum} to {policy.maximum} people with "
        f"{policy.squad_bosses} squad bosses, and for initial attack {policy.ict5s} ICT5s and "
        f"{policy.sawyers} sawyers."
    )
    return Answer(text, policy.source)


@router.question(*shipped("team.crew-weight"))
def crew_weight(act: Act, question: Question) -> Answer:
    weights, pounds = act.policy[CrewPolicy].weights, question.number_of("pounds")
    limits = {
        "web": weights.web_gear,
        "line gear": weights.web_gear,
        "pack": weights.pack,
        "bag": weights.pack,
    }
    most = next((limit for word, limit in limits.items() if question.mentions(word)), None)
    verdict = question.may(pounds <= most) if pounds and most else ""
    text = (
        f"{verdict}The limits are {weights.pack} lb for your pack, {weights.web_gear} lb for web "
        f"gear and {weights.crew:,} lb for a whole crew."
    )
    return Answer(text, weights.source)


@router.question(*shipped("team.crew-call"))
def crew_call(act: Act, question: Question) -> Go:
    return Go(CrewRoute.ROTATION)
