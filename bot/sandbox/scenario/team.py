"""Four Great Basin teams, one out and one resting, with both rotations entered."""

from dataclasses import replace
from datetime import date, time, timedelta

from bot.sandbox.cast import START, ZONE, Cast
from bot.sandbox.guide import Try
from forms.documents.sheets import write_csv
from forms.engine.times import at_local
from storage.engine.incident import Incident
from storage.team import Purpose, Team
from workflows.engine.act import Act
from workflows.negotiation.actions import set_in_briefing
from workflows.negotiation.talks import Talks
from workflows.rotation import actions as rotation
from workflows.rotation.status import this_week
from workflows.rotation.weeks import NATIONAL, Posting
from workflows.team import days, orders, teams
from workflows.team.status import Tour

AREA = "Great Basin"
AREAS = (AREA, "Northern Rockies", "Southwest", "Northwest", "Rocky Mountain", "California")


def _schedule() -> bytes:
    weeks = [date(2026, 6, 25) + timedelta(weeks=n) for n in range(6)]
    rows = [(week, *AREAS[-n:], *AREAS[:-n]) for n, week in enumerate(weeks, start=1)]
    return write_csv(["Week", "1st", "2nd", "3rd", "4th", "5th", "6th"], rows)


TITLE = "Teams and rotation"
TRY = [
    Try(
        "Coordinator",
        "Ask *Who is up?* Two teams are passed over. Then try to order *Team 2* anyway.",
        "/mobdesk team",
    ),
    Try(
        "Incident Commander",
        "Team 1 is on day 10. Open it and *Extend*, or move the clock on and release it.",
        "/mobdesk team",
    ),
    Try(
        "Coordinator",
        "Under *Rotations*, upload the *National* schedule. It turns on Thursday at 0001.",
        "/mobdesk team",
        {"national-rotation.csv": _schedule},
    ),
    Try(
        "Coordinator",
        "Under *Rotations*, activate the *NMAC CIMT Coordinator*. Order *Team 3* for an imminent "
        "threat, then record NMAC's answer.",
        "/mobdesk team",
    ),
    Try("Planning Section Chief", "Draw the *Timeline* of Cedar Bench.", "/mobdesk team"),
]


def seed(act: Act, cast: Cast) -> None:
    def team(number: int, ic_id: str | None = None) -> Team:
        name = f"{AREA} Team {number}"
        return teams.save(act, None, name=name, kind="cimt", area=AREA, ic_id=ic_id)

    def ordered(team: Team, incident_id: int, arrives: date) -> Tour:
        needed = at_local(arrives, time(18), ZONE)
        request = orders.Request(act.get(Incident, incident_id), Purpose.WILDFIRE, AREA, needed)
        tour = orders.place(act, team, request, arrives=arrives)
        set_in_briefing(Talks(act, tour.order.id), needed + timedelta(hours=14))
        return tour

    today = START.date()
    lineup = [team(1, cast.ic), team(2), team(3), team(4)]
    ordered(lineup[0], cast.cedar_bench, today - timedelta(days=10))
    resting = ordered(lineup[1], cast.alkali_flat, today - timedelta(days=12))
    last = today - timedelta(days=3)
    days.release(resting, at_local(last, time(18), ZONE), last, last + timedelta(days=1))
    week = Posting(this_week(act), AREAS, repeats=True)
    rotation.post(act, NATIONAL, [week])
    rotation.post(act, AREA, [replace(week, order=tuple(each.name for each in lineup))])
