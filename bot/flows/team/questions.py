"""Plain questions about NMAC's part in an order, and about the other kinds of team."""

from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from storage.team import nmac_support
from workflows.engine import access
from workflows.engine.act import Act
from workflows.question.intents import Question
from workflows.roster.policy import RosterPolicy
from workflows.roster.routes import RosterRoute
from workflows.roster.rules import baer_concurrence
from workflows.team.policy import TeamPolicy

router = Router()
# Each kind of team in the roster policy, and what people call it. The first that fits is taken.
_CALLED = {
    "area-command": ("area command",),
    "buying-geographic": ("geographic buying", "geographic buyt"),
    "buying-national": ("buying", "buyt"),
    "module": ("module", "wfm"),
    "baer": ("baer", "burned area"),
    "prevention": ("prevention", "nfpet"),
    "astat": ("astat", "technical assistance"),
    "fast": ("fast", "aviation safety team"),
    "sait": ("sait", "investigation team"),
    "cmat": ("cmat", "community mitigation"),
    "rist": ("rist", "remote incident support"),
    "payment": ("payment team",),
    "all-hazard-wildfire": ("all hazard",),
}


@router.question(
    "team.nmac-approval",
    *("does nmac have to approve a team order", "do we need nmac approval to order a cimt"),
    *("is the cimt coordinator activated", "who approves a team order", "nmac approval for nimo"),
    *("can we order our own team without nmac", "does an in area cimt need nmac approval"),
)
def nmac_approval(act: Act, question: Question) -> Answer:
    if nmac_support(act.session).active:
        text = "NMAC's CIMT Coordinator is activated, so NMAC approves every CIMT and NIMO order."
        first = "No. " if question.mentions("without") else "Yes. "
    else:
        text = (
            "NMAC approves orders while its CIMT Coordinator is activated, and we have it as not."
        )
        first = "Yes. " if question.mentions("without") else "No. "
    first = "" if question.mentions("who") else first
    return Answer(first + text, act.policy[TeamPolicy].sources.rationale)


@router.question(
    "team.rationale",
    *("do we need a rationale for a team", "cimt rationale form", "is a rationale required"),
    *("team rationale", "when does nmac want a rationale", "rationale for area command or nimo"),
)
def rationale(act: Act, question: Question) -> Answer:
    text = "No. None is on record as required, but NMAC may ask for one, as at national level 4."
    if nmac_support(act.session).wants_rationale:
        text = "Yes. NMAC wants a rationale before a CIMT, NIMO or Area Command Team mobilizes."
    return Answer(text, act.policy[TeamPolicy].sources.rationale)


@router.question(
    "team.imminent-threat",
    *(
        "can a team go before nmac approves",
        "imminent threat exception",
        "mobilize a cimt immediately",
    ),
    *(
        "can we send our team now and tell nmac",
        "do we have to wait for nmac",
        "team cant wait for nmac",
    ),
    *("can a nicc prepositioned team go without nmac", "immediate threat mobilization"),
)
def imminent_threat(act: Act, question: Question) -> Answer:
    text = (
        "Your area's own team can go at once if the incident is new or sharply changed, a delay "
        "threatens life or property, and you tell the NMAC liaison and the CIMT Coordinator."
    )
    if question.mentions("nicc", "national preposition", "relief", "routine", "out of area"):
        text = (
            "While NMAC's CIMT Coordinator is activated, that waits for NMAC: only your area's "
            "own team can go at once, and only for an imminent threat."
        )
    return Answer(text, act.policy[TeamPolicy].sources.rationale)


@router.question(
    "team.other-teams",
    *("what is on an area command team", "how many on a buying team", "buyt configuration"),
    *("how many substitutes can a buying team have", "geographic buying team size"),
    *("how big is a wildland fire module", "can a module go with a leader and 5", "wfm size"),
    *("who approves a baer team", "baer team at level 4", "prevention team positions"),
    *("what is a fast team", "astat configuration", "who is on a sait", "how do i get a cmat"),
    *("rist phone number", "how do i get the rist", "order a payment team"),
    "can an all hazard team take a wildfire",
)
def other_teams(act: Act, question: Question) -> Answer | None:
    policy = act.policy[RosterPolicy]
    kind = next((kind for kind, names in _CALLED.items() if question.mentions(*names)), None)
    if kind in policy.flexible:
        return Answer(policy.flexible[kind].procedure, policy.flexible[kind].source)
    if kind is None or (
        kind == "all-hazard-wildfire" and not question.mentions("wildfire", "fire")
    ):
        return None
    team, number = policy.team(kind), next(iter(question.numbers), None)
    text = team.procedure
    if kind == "baer" and number in range(1, 6):
        text = f"At national level {number:g}, {baer_concurrence(int(number or 0), policy)}."
    elif kind == "baer":
        level = policy.baer.nmac_from_level
        text += f" From national level {level}, {baer_concurrence(level, policy)}."
    elif team.most_substitutes is not None and question.mentions(
        "substitute", "substitutes", "subs"
    ):
        text = f"It is unavailable nationally with more than {team.most_substitutes} substitutes."
        if number is not None and question.mentions("can", "available"):
            text = f"{'No' if number > team.most_substitutes else 'Yes'}. {text}"
    elif kind == "module":
        text += f" {team.if_short}"
    check = Button("Check a roster", RosterRoute.CHECK) if access.is_member(act) else None
    return Answer(text, team.source, check)
