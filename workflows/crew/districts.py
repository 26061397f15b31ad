"""The center's districts, their order, and the availability that they post each morning."""

from dataclasses import asdict

from forms.engine.times import DAY, at_local, midnight
from forms.engine.wording import show_day
from forms.questions import crew as asked
from storage.crew import CallState, CrewCall, District, asks_of, calls, districts
from workflows.crew import rights, status
from workflows.crew.planning import replan
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import Share
from workflows.engine import access, jobs
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import Due, plan, settle
from workflows.engine.refs import link
from workflows.engine.switches import is_on

MOST_DISTRICTS = 30


def save(act: Act, district: District, place: int | None) -> None:
    """Add or change a district, and put it at `place` among its kind, or last."""
    access.require_coordinator(act)
    others = [each for each in districts(act.session) if each is not district]
    if district.name.casefold() in (each.name.casefold() for each in others):
        raise Refused(f"Another district is named {district.name}. Rename one of them.", asked.NAME)
    act.add(district)
    everyone = districts(act.session)
    if len(everyone) > MOST_DISTRICTS:
        raise Refused(f"A center can have up to {MOST_DISTRICTS} districts and fallbacks.")
    peers = [
        d for d in everyone if d is not district and bool(d.allotment) == bool(district.allotment)
    ]
    peers.insert(place - 1 if place else len(peers), district)
    status.put_in_order(peers)
    officers = ", ".join(map(act.name_of, district.officers)) or "none"
    act.audit(
        district,
        f"Saved {district.name}: place {district.place}, allotment {district.allotment}, "
        f"duty officers {officers}",
    )
    _changed(act)


def call_holding(act: Act, district: District) -> CrewCall | None:
    """An open call that counts on this district, which then cannot be removed."""
    for call in act.session.exec(calls(*status.LIVE)):
        asks = asks_of(act.session, call.id)
        if any(ask.district_id == district.id and status.held(ask) for ask in asks):
            return call
    return None


def remove(act: Act, district: District) -> None:
    access.require_coordinator(act)
    if call := call_holding(act, district):
        raise Refused(f"{district.name} is on the crew for {call.title}. Withdraw it first.")
    district.removed = True
    plan(act, district, [], "The district was removed.")
    act.audit(district, f"Removed {district.name}")


def restore(act: Act, district: District) -> None:
    """Back to the place it had."""
    access.require_coordinator(act)
    if district.removed:
        district.removed = False
        save(act, district, district.place)


def post(act: Act, district: District, offer: Share) -> None:
    rights.require_speaks_for(act, district)
    offer = offer if offer.people else Share()
    today = act.today(act.setup.zone)
    district.posted, district.posted_for = asdict(offer), today
    district.postings += 1
    act.audit(district, f"Posted for {district.name}: {offer}")
    settle(act, district, str(today), f"Posted by {act.actor.name}: {offer}.")
    _changed(act)


def post_same(act: Act, district: District, seen: int) -> None:
    rights.require_speaks_for(act, district)
    if seen != district.postings:
        raise Refused(f"{district.name} has posted since: {Share(**district.posted)}.")
    post(act, district, Share(**district.posted))


def plan_day(act: Act) -> None:
    """Ask each district for today's availability. A day that has passed is no longer owed."""
    policy, zone = act.policy[CrewPolicy], act.setup.zone
    today, everyone = act.today(zone), districts(act.session)
    asking = is_on(act, "crew") and today in policy.season
    for district in everyone:
        owes = asking and district.allotment and district.posted_for != today
        plan(act, district, [_posting_due(act, district)] if owes else [], "No longer asked for.")
    if everyone:
        jobs.schedule(act, CrewRoute.NEW_DAY, at=midnight(today + DAY, zone))


def _posting_due(act: Act, district: District) -> Due:
    policy, zone = act.policy[CrewPolicy], act.setup.zone
    today, last = act.today(zone), district.posted_for
    same = (
        [link("Post the same", CrewRoute.POST_SAME, district.id, district.postings)] if last else []
    )
    return Due(
        name=str(today),
        title=f"Crew availability from {district.name} for {show_day(today)}",
        detail=f"On {show_day(last)}: {Share(**district.posted)}." if last else "",
        at=at_local(today, policy.post_by, zone),
        zone=zone,
        owners=district.officers,
        buttons=[
            link("Post", CrewRoute.POST, district.id),
            *same,
            link("Post nobody", CrewRoute.POST_NOBODY, district.id),
        ],
        source=policy.source,
        schedule=policy.posting_schedule,
    )


def _changed(act: Act) -> None:
    plan_day(act)
    for call in reversed(act.session.exec(calls(CallState.ASKING)).all()):
        replan(act, call)
