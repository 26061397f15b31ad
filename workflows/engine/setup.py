"""First use: the area, the coordinators and the channel."""

from collections.abc import Sequence

from forms.engine.wording import listed
from storage.engine.outbox import Urgency
from storage.engine.people import active_coordinators
from workflows.engine import access, audience, messages
from workflows.engine.act import Act
from workflows.engine.events import Event
from workflows.engine.routes import SetupRoute

# The policy in force or the center's zone has changed, so deadlines need planning again.
POLICY_CHANGED: Event[[]] = Event()


def is_set_up(act: Act) -> bool:
    return act.setup.area is not None


def set_up(
    act: Act, area: str, zone: str, coordinators: Sequence[str], channel: str | None
) -> None:
    access.require(access.is_admin(act), "an admin")
    setup, old_channel = act.setup, act.setup.channel
    old_rules = (act.policy.area, setup.zone)
    before = active_coordinators(act.session)
    setup.area, setup.zone, setup.channel = area, zone, channel
    if setup.on_duty_id not in coordinators:
        setup.on_duty_id = None
    for person in map(act.person, {*before, *coordinators}):
        person.coordinator = person.id in coordinators
        act.session.add(person)
    act.add(setup)
    names = listed([act.name_of(each) for each in coordinators])
    act.audit(setup, f"Set the area to {area}, the zone to {zone} and the coordinators to {names}")
    new = [each for each in coordinators if each not in (*before, act.actor_id)]
    messages.send(act, new, SetupRoute.WELCOME, note=f"{act.actor.name} made you a coordinator.")
    if channel and channel != old_channel:
        # Also the test of the channel: if the bot is not in it, the coordinators hear at once.
        messages.send(act, audience.CHANNEL, SetupRoute.WELCOME, urgency=Urgency.PROMPT)
    messages.hand_over_unaddressed(act)
    if (area, zone) != old_rules:
        POLICY_CHANGED.fire(act)
