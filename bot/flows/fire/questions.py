"""Plain questions about a new fire: whom to call, the size-up, unprotected land, border fires."""

from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from forms.engine.wording import listed
from forms.questions import fire as ask
from workflows.engine import access
from workflows.engine.act import Act
from workflows.fire import rules
from workflows.fire.policy import FirePolicy
from workflows.fire.routes import FireRoute
from workflows.question.intents import Question

router = Router()


@router.question(
    "fire.calls",
    "who do i notify about a smoke report",
    "who do i call for a new fire",
    "who do i call for a fire on private land",
    "new start on state land who gets notified",
    "smoke 3 nm from the dispatch boundary who do i tell",
    "do i tell the county about a fire on private land",
    "do we notify the neighboring center of a fire near the boundary",
    "fire on federal land 6 nm from the line who do i call",
    "does state forestry need to know about a smoke",
)
def whom_to_call(act: Act, question: Question) -> Answer:
    policy = act.policy[FirePolicy]
    land = [each for each in (ask.FEDERAL, ask.STATE, ask.PRIVATE) if question.mentions(each)]
    miles = question.number_of("nm", "nautical")
    near = [] if miles is None else [rules.Neighbor("the neighboring center", miles)]
    calls = listed([each.who for each in rules.calls_for(policy, land, near)])
    text = f"Send the closest forces, then tell {calls}."
    offices = {} if land else {ask.STATE: policy.state_office, ask.PRIVATE: policy.county_office}
    unsaid = [f"{office} for {whose} land" for whose, office in offices.items() if office]
    unsaid += [] if near else [f"a neighboring center within {policy.boundary_nm:g} nm"]
    return Answer(f"{text} Also tell {listed(unsaid)}." if unsaid else text, policy.source)


@router.question(
    "fire.report",
    "i have a smoke report",
    "report a new fire",
    "caller sees smoke",
    "we have a new start",
    "log a smoke check",
    "what do i ask the reporting party",
)
def report(act: Act, question: Question) -> Answer:
    take = Button("Take a smoke report", FireRoute.REPORT) if access.is_member(act) else None
    if access.is_coordinator(act):
        return Answer("Get where it is and who is calling, and send the closest forces.", "", take)
    return Answer("Radio dispatch or call 911 first. mobdesk sends no resources.", "", take)


@router.question(
    "fire.correct",
    "wrong coordinates on the smoke report",
    "fix the location of a smoke report",
    "the smoke was a false alarm",
    "cancel a smoke report",
    "correct my size up",
    "wrong acres on the sizeup",
)
def correct(act: Act, question: Question) -> Answer:
    text = "Open the fire, then Details, then the report or size-up. Edit or withdraw it there."
    return Answer(text, "", Button("Open the fires", FireRoute.LIST))


@router.question(
    "fire.size-up",
    "what goes in a size up",
    "what does dispatch need when i arrive on scene",
    "send my sizeup",
    "minimum size up information",
    "i am on scene and need to size up the fire",
)
def size_up(act: Act, question: Question) -> Answer:
    return Answer(
        "On arrival, give dispatch the name, the latitude and longitude of the origin, "
        "approximate acres and the cause.",
        act.policy[FirePolicy].source,
        Button("Size up a fire", FireRoute.SIZE_UP) if access.takes_part(act) else None,
    )


@router.question(
    "fire.unprotected",
    "do we create an incident for a fire on unprotected land",
    "fire on unprotected lands does it get a record",
    "whose unit id for unprotected land",
    "no protecting unit at the point of origin",
)
def unprotected(act: Act, question: Question) -> Answer:
    return Answer(
        "Only if fire management or the duty officer finds that it threatens or has reached "
        "protected land. It then takes the responding unit's ID.",
        act.policy[FirePolicy].source,
    )


@router.question(
    "fire.border",
    "what is a border fire",
    "who orders from nicc on a border fire",
    "fire crossed into another geographic area who orders",
    "who is the single ordering point",
    "can a border fire order from both gaccs",
    "who has to agree on a border fire",
    "our fire burned across the gacc line",
)
def border(act: Act, question: Question) -> Answer:
    policy = act.policy[FirePolicy]
    line = "dispatch" if rules.is_border_fire(policy, ask.DISPATCH_LINE) else "geographic area"
    return Answer(
        f"A border fire has crossed a {line} line, or is expected to within "
        f"{policy.border_burning_periods} burning periods. Between areas, both GACCs and NICC "
        "agree first. One ordering point may then use either GACC, but only the originating GACC "
        "orders from NICC.",
        policy.border_source,
        Button("Border fire", FireRoute.BORDER) if access.is_coordinator(act) else None,
    )
