"""A person's own quiet hours, and who gets their reminders while they are away."""

from datetime import datetime

from storage.engine.reminders import release_quiet
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.reminding import catch_up
from workflows.engine.routes import DeadlineRoute

MOST_QUIET_HOURS = 14


def set_quiet_hours(act: Act, hours: tuple[int, int] | None) -> None:
    """From one hour of the day until another, or with None the center's night again."""
    if hours and not 0 < (hours[1] - hours[0]) % 24 <= MOST_QUIET_HOURS:
        raise Refused(
            f"Pick 1 to {MOST_QUIET_HOURS} hours. For longer, hand your reminders to someone."
        )
    act.actor.quiet_from, act.actor.quiet_until = hours or (None, None)
    act.session.add(act.actor)
    release_quiet(act.session, act.actor_id, act.now)


def why_not_stand_in(act: Act, person_id: str) -> str:
    theirs, name = act.on_behalf_of(person_id), act.name_of(person_id)
    if person_id == act.actor_id:
        return "Pick someone other than yourself."
    if not access.is_member(theirs):
        return f"{name} is not an active member of this workspace. Pick someone who is."
    if access.is_coordinator(act) and not access.is_coordinator(theirs):
        return f"{name} is not a coordinator. Pick another coordinator."
    if audience.stand_in_for(act, person_id):
        return f"{name} is away too. Pick someone else."
    return ""


def hand_over(act: Act, person_id: str, until: datetime) -> None:
    if reason := why_not_stand_in(act, person_id):
        raise Refused(reason)
    me, before = act.actor, audience.stand_in_for(act, act.actor_id)
    me.stand_in_id, me.away_until = person_id, until
    act.session.add(me)
    messages.send(act, {before, person_id}, DeadlineRoute.COVERING, me.id)
    if before != person_id:
        catch_up(act, person_id, *audience.own(act))


def hand_back(act: Act, person_id: str) -> None:
    """By the person who was away, or by their stand-in. The other is told."""
    stand_in = audience.stand_in_for(act, person_id)
    if act.actor_id not in (person_id, stand_in):
        raise Refused("You aren't covering for them, so there is nothing to hand back.")
    if stand_in:
        away = act.person(person_id)
        away.stand_in_id, away.away_until = None, None
        other = stand_in if act.actor_id == person_id else person_id
        messages.send(act, other, DeadlineRoute.COVERING, person_id)
        catch_up(act, person_id, *audience.own(act.on_behalf_of(person_id)))
