"""Keeping the deadline and the cards on whoever owes the next step."""

from forms.engine.times import DAY, midnight
from storage.negotiation import Negotiation
from workflows.engine import audience, jobs, messages
from workflows.engine.act import Act
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.deadlines.actions import Due
from workflows.engine.deadlines.lists import records_owing
from workflows.engine.refs import link
from workflows.negotiation.routes import NegotiationRoute
from workflows.negotiation.rules import Side, Stage
from workflows.negotiation.talks import Talks


def moved(talks: Talks, what: str) -> None:
    """Log a step, and start the clock on the next."""
    talks.record.turn_since = talks.act.now
    talks.act.audit(talks.roster, f"{talks.title}: {what}")
    replan(talks, what)


def follow_policy(act: Act) -> None:
    for negotiation in records_owing(act, Negotiation):
        replan(Talks(act, negotiation.order_id))


def replan(talks: Talks, why: str = "") -> None:
    turn, order_id = talks.turn, talks.order.id
    # After day 1 the team is at work, whatever was recorded, and reminders would only be noise.
    until = midnight(talks.order.first_day + DAY, talks.incident.zone)
    if turn is None or talks.act.now >= until:
        deadlines.plan(talks.act, talks.record, [], why)
        return
    jobs.schedule(talks.act, NegotiationRoute.LAPSE, order_id, at=until)
    if talks.stage is Stage.CALL:
        name, step, button = (
            "call",
            "Hold the pre-mobilization call",
            link("Record the call", NegotiationRoute.CALL, order_id),
        )
    elif talks.stage is Stage.DRAFT:
        name, step, button = (
            "propose",
            "Propose",
            link("Propose", NegotiationRoute.PROPOSE, order_id),
        )
    else:
        name, step = f"answer {talks.roster.version}", "Accept or counter"
        button = link("See the proposal", NegotiationRoute.SHOW, order_id)
    owners = talks.people_of(turn)
    due = Due(
        name=name,
        title=f"{step}: {talks.title}",
        at=talks.due,
        zone=talks.incident.zone,
        owners=owners,
        detail=f"Waiting on {talks.name_of(turn)}." if audience.COORDINATORS in owners else "",
        incident_id=talks.incident.id,
        buttons=[button]
        if button.route == NegotiationRoute.SHOW
        else [button, link("Open", NegotiationRoute.SHOW, order_id)],
        schedule=talks.policy.schedule,
    )
    deadlines.plan(talks.act, talks.record, [due], why)


def tell(talks: Talks, note: str, *sides: Side) -> None:
    """Send the card to these sides, or to both, leaving out whoever is acting."""
    people = [each for side in sides or Side for each in talks.people_of(side)]
    others = [each for each in people if each != talks.act.actor_id]
    messages.send(
        talks.act, others, NegotiationRoute.SHOW, talks.order.id, about=[talks.roster], note=note
    )
