"""What is worth a warning when a rotation is entered, or a team is ordered."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from forms.engine.form import Problem
from forms.engine.wording import listed, show_day
from forms.questions import team as ask
from forms.tables import fold
from storage.team import Purpose, Team
from workflows.engine.act import Act, Refused
from workflows.rotation import status
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.weeks import NATIONAL, WEEK, Posting, areas_due
from workflows.team.orders import Request


def of_postings(act: Act, rotation: str, postings: Sequence[Posting]) -> Iterator[Problem]:
    policy = act.policy[RotationPolicy]
    if postings[-1].week < status.this_week(act) and not postings[-1].repeats:
        yield Problem("Every week in it is already over. Check the year.", warning=True)
    if gaps := [one.week + WEEK for one, two in pairwise(postings) if two.week > one.week + WEEK]:
        advice = "For a row that lasts longer than a week, give its last day too."
        yield Problem(f"It skips the week of {show_day(gaps[0])}. {advice}", warning=True)
    if rotation == NATIONAL:
        if short := [p.week for p in postings if len(p.order) < areas_due(p.week, policy)]:
            due = areas_due(short[0], policy)
            told = f"The week of {show_day(short[0])} has fewer than the {due} areas it calls for."
            yield Problem(told, warning=True)
        return
    named = {name for posting in postings for name in posting.order}
    if left := [t.name for t in status.rotating_teams(act, rotation) if t.name not in named]:
        yield Problem(f"Not listed, so never up: {listed(left)}.", warning=True)


def of_order(act: Act, team: Team, request: Request) -> Iterator[Problem]:
    if not team.stood_down and (cause := status.hindrance(act, team)):
        yield Problem(f"{team.name} should not go yet: {cause}", warning=True)
    if team.kind == "cimt":
        area = "" if request.purpose == Purpose.NATIONAL_PREPOSITION else request.host_area
        verdict = status.who_is_up_for(act, area, request.needed_on, request.incident.id)
        if (up := verdict.up) and up.team != team.name and not verdict.notes:
            yield Problem(f"{up.name} is up ({up.why}), not {team.name}.", warning=True)


def refuse_name_of_an_area(act: Act, team: Team) -> None:
    """An override names a team or an area, so the two must be told apart."""
    for area in act.policy[RotationPolicy].areas:
        if fold(area) == fold(team.name):
            raise Refused(f"{area} is an area. Give the team another name.", ask.NAME)
