"""The ICS-209: whether one is owed, when, and how often."""

from bot.flows.ics209.parts import headline
from bot.flows.question.answers.records import meant_incidents, named_incidents
from bot.ui.cards import Answer, Button, Go
from bot.ui.router import Answerer, Router
from forms.engine.wording import count
from storage.engine.incident import Incident
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ics209.cadence import cadence, show_acres
from workflows.ics209.facts import Facts
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import FilingStatus
from workflows.incident import naming
from workflows.incident.routes import IncidentRoute
from workflows.question.intents import Question, shipped
from workflows.question.routes import QuestionRoute

router = Router()
_ALL = Button("See all 209s", Ics209Route.START)
_FUELS = {
    "Timber": ("timber", "slash", "trees", "pine", "woods", "litter"),
    "Grass": ("grass", "brush", "sage", "sagebrush", "chaparral", "cheatgrass", "shrub"),
}
_TEAMS = ("cimt", "nimo", "area command", "type 1 team", "type 2 team", "complex team")


def zone_name(zone: str) -> str:
    return {"incident": "local time", "America/Denver": "Mountain"}.get(zone, zone)


def _deadline(policy: Ics209Policy) -> str:
    due = policy.deadline
    day = "the next morning" if due.days_after else "the same day"
    return f"{due.time:%H%M} {zone_name(due.zone)} {day}"


@router.question(*shipped("ics209.needed"))
def needed(act: Act, question: Question) -> Answer | Go:
    policy, acres = act.policy[Ics209Policy], question.number_of("acres", "in", "of")
    fuel = next((name for name, words in _FUELS.items() if question.mentions(*words)), None)
    facts = Facts(
        kind="prescribed" if question.mentions("rx", "prescribed") else "wildfire",
        acres=acres,
        fuel_group=fuel,
        team=next((team.upper() for team in _TEAMS if question.mentions(team)), None),
        in_complex=question.mentions("in a complex", "part of a complex", "in the complex"),
    )
    if question.mentions("non fire", "flood", "hurricane", "all hazard"):
        text = (
            "A non-fire incident needs a 209 if it has a qualifying team or a significant "
            "commitment of fire resources."
        )
        return Answer(text, policy.sources.standard, _ALL)
    if facts == Facts(kind="wildfire", fuel_group=fuel, in_complex=False):
        if not fuel and named_incidents(act, question):
            return due(act, question)
        text = (
            f"A fire needs a 209 from {show_acres(policy.timber_acres)} in timber or slash, "
            f"{show_acres(policy.grass_acres)} in grass or brush, or with a Complex, Type 1 or "
            "Type 2 team (not a Type 3)."
        )
        return Answer(text, policy.sources.standard, _ALL)
    found = cadence(facts, None, act.today(act.setup.zone), policy)
    owed, why = found.report in ("daily", "weekly"), found.reason.partition(". ")[0].rstrip(".")
    if found.report == "undetermined":
        return Answer(f"{why}.", "; ".join(found.sources), _ALL)
    ending = (
        ", so a 209 is owed" if owed else "" if "209" in why else ", so it needs no 209 of its own"
    )
    return Answer(f"{question.yes_no(owed)}{why}{ending}.", "; ".join(found.sources), _ALL)


@router.question(*shipped("ics209.due"))
def due(act: Act, question: Question) -> Answer | Go:
    policy, meant = act.policy[Ics209Policy], meant_incidents(act, question)
    if question.number_of("acres"):
        return needed(act, question)
    if len(meant) > 1:
        return Go(QuestionRoute.WHICH, ",".join(map(str, meant)))
    rule = f"A 209 covers one day and is due by {_deadline(policy)}"
    if not meant:
        return Answer(f"{rule}.", policy.sources.area, _ALL)
    access.require_member(act, meant[0])
    status = FilingStatus.of(act, meant[0])
    verdict = status.verdict()
    text = f"{status.incident.name}: {headline(status, verdict)}".rstrip(".")
    if verdict.due is None and question.mentions("when", "time", "deadline"):
        text = f"{rule}, but none is on record as owed for {status.incident.name}"
    button = Button(f"Open {status.incident.name}", Ics209Route.INCIDENT, meant[0])
    ending = "" if text.endswith("?") else "."
    return Answer(text + ending, f"{verdict.reason} {verdict.source}", button)


@router.question(*shipped("ics209.how-often"))
def how_often(act: Act, question: Question) -> Answer:
    policy = act.policy[Ics209Policy]
    step, source = (
        policy.step_down,
        f"{policy.sources.area}. The figures are partly mobdesk's default",
    )
    grant = ", if a coordinator grants it" if policy.weekly_needs_grant else ""
    if question.mentions("due", "what day", "which day"):
        text = (
            f"A weekly 209 covers {policy.deadline.weekly_day} and is due by {_deadline(policy)}."
        )
    elif question.mentions("monitor", "confine", "point zone", "managed"):
        text = (
            "A monitor, confine or point zone fire with no team and under "
            f"{policy.daily_from_people} people may report weekly{grant}."
        )
    else:
        text = (
            f"A 209 is daily, and may go weekly at {step.contained_percent:g}% contained with no "
            f"growth for {count(step.days_without_growth, 'day')}, under {step.under_people} "
            f"people and repair begun{grant}."
        )
    return Answer(text, source, _ALL)


@router.question(*shipped("ics209.final"))
def final(act: Act, question: Question) -> Answer:
    text = (
        "File a final 209 once the fire is contained, controlled or out; reports resume only if it "
        "grows significantly, loses containment or gets a team."
    )
    meant = meant_incidents(act, question)
    button = Button("Open its 209", Ics209Route.INCIDENT, meant[0]) if len(meant) == 1 else _ALL
    return Answer(text, act.policy[Ics209Policy].sources.standard, button)


@router.question(*shipped("ics209.missed"))
def missed(act: Act, question: Question) -> Answer:
    policy = act.policy[Ics209Policy]
    text = (
        f"File it now: after {count(policy.dropped_after_days, 'day')} with no 209, a fire "
        "typically drops off the national situation report."
    )
    return Answer(text, policy.sources.dropped, _ALL)


@router.question(*shipped("ics209.filed"))
def filed(act: Act, question: Question) -> Answer:
    meant = meant_incidents(act, question)
    keeps = len(meant) == 1 and FilingStatus.of(act, meant[0]).may_keep()
    button = Button("Record a 209", Ics209Route.RECORD, meant[0]) if keeps else _ALL
    text = (
        "A 209 is filed in SIT-209, and its filer or the IC records it here to stop the reminders."
    )
    return Answer(text, button=button)


@router.question(*shipped("ics209.naming"))
def names(act: Act, question: Question) -> Answer:
    source = "National Interagency Standards for Resource Mobilization (March 2025), chapter 70"
    if question.mentions("number"):
        return Answer("An incident number looks like MT-FNF-000567 or 2026-MTFNF-000567.", source)
    text = (
        f"An incident's name has {naming.SHORTEST_NAME} to {naming.LONGEST_NAME} characters and "
        "should not include “Fire” or “Deadman”; a complex's has “Complex”, and a prescribed "
        "fire's “RX”."
    )
    return Answer(text, source)


@router.question(*shipped("ics209.close-out"))
def close_out(act: Act, question: Question) -> Go:
    meant = meant_incidents(act, question)
    if len(meant) > 1:
        return Go(QuestionRoute.WHICH, ",".join(map(str, meant)))
    return Go(IncidentRoute.CLOSE_OUT, meant[0]) if meant else Go(IncidentRoute.ALL_OPEN)


def _on_an_incident(route: IncidentRoute, label: str, can: str) -> Answerer:
    def answer(act: Act, question: Question) -> Answer:
        if len(meant := meant_incidents(act, question)) != 1:
            button = Button("See the incidents", IncidentRoute.ALL_OPEN)
            return Answer(f"Open the incident, where {can}.", button=button)
        access.require_member(act, meant[0])
        name = act.get(Incident, meant[0]).name
        return Answer(f"On {name}'s card, {can}.", button=Button(label, route, meant[0]))

    return answer


_ON_AN_INCIDENT = {
    "ics209.rename": (
        IncidentRoute.EDIT,
        "Edit incident",
        "a coordinator or its IC can fix its name, number or time zone",
    ),
    "ics209.merge": (
        IncidentRoute.SHOW,
        "Open incident",
        "a coordinator can merge it with another, or undo a merge",
    ),
    "ics209.roles": (
        IncidentRoute.ROLES,
        "Set roles",
        "a coordinator or its IC can name its IC and staff",
    ),
}
for _name, _way in _ON_AN_INCIDENT.items():
    router.question(*shipped(_name))(_on_an_incident(*_way))


@router.question(*shipped("ics209.undo-import"))
def undo_import(act: Act, question: Question) -> Answer:
    text = "A coordinator can undo the last WFIGS import; a check-in sheet's message has Undo load."
    return Answer(text, button=Button("See the last import", Ics209Route.FEED))


@router.question(*shipped("ics209.feed"))
def feed(act: Act, question: Question) -> Go:
    return Go(Ics209Route.FEED)
