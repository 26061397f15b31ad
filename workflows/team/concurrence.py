"""Which members agree to a team's reassignment during an extension (chapter 10)."""

from collections.abc import Collection

from forms.engine.wording import count, listed, listed_briefly
from forms.questions import team as ask
from forms.tables import fold
from storage.engine.approval import Approval, latest_for
from storage.negotiation import negotiation_for
from storage.roster import find_version, roster_for
from storage.team import TeamOrder, TeamRequest, requests_for
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine.act import Act, Refused
from workflows.team import rights
from workflows.team.status import ORDER_APPROVAL

# The kinds of roster entry that do not travel with the team.
_STAY_BEHIND = ("local", "alternate")


def is_needed(act: Act, leaving: TeamOrder) -> bool:
    return leaving.days > act.policy[AssignmentPolicy].standard_days


def members(act: Act, record: TeamRequest) -> dict[str, str]:
    """Those who must concur, by key: everyone named on the roster that the team would take."""
    if not record.from_order_id or not is_needed(act, act.get(TeamOrder, record.from_order_id)):
        return {}
    roster = roster_for(act.session, record.from_order_id)
    talks = negotiation_for(act.session, record.from_order_id)
    version = (
        roster and talks and find_version(act.session, roster.id, talks.final or roster.version)
    )
    names = [e["name"] for e in version.seats if e["kind"] not in _STAY_BEHIND] if version else []
    return {key_of(name): name for name in names if name}


def key_of(name: str) -> str:
    return fold(name) or name


def answered(act: Act, record: TeamRequest, answer: bool | None) -> dict[str, str]:
    """The members with this answer on record. None is no answer yet."""
    everyone = members(act, record).items()
    return {key: name for key, name in everyone if record.concurrence.get(key) is answer}


def still_owed(act: Act, record: TeamRequest) -> str:
    names = list(answered(act, record, None).values())
    return f"No concurrence is on record for {listed_briefly(names, 4)}." if names else ""


def facts(act: Act, record: TeamRequest, *, in_full: bool) -> list[tuple[str, str]]:
    going, staying = (list(answered(act, record, each).values()) for each in (True, False))
    agreed = listed(going) if in_full else count(len(going), "member")
    return [("Concur", agreed if going else ""), ("Not going", listed(staying))]


def open_request(act: Act, record: TeamRequest) -> Approval:
    rights.require_keeper(act, record.team_id)
    approval = latest_for(act.session, ORDER_APPROVAL, record.id)
    if not (approval and approval.is_open):
        raise Refused("This request is closed. Change who goes on the team's roster.")
    return approval


def save(act: Act, record: TeamRequest, staying: Collection[str], unheard: Collection[str]) -> None:
    """Every other member, and their home unit supervisor, has agreed."""
    approval, everyone = open_request(act, record), members(act, record)
    if both := [name for key, name in everyone.items() if key in staying and key in unheard]:
        raise Refused(f"{both[0]} is in both lists. Take them off one.", ask.UNHEARD)
    record.concurrence = {key: key not in staying for key in everyone if key not in unheard}
    going = sum(record.concurrence.values())
    act.audit(approval, f"Recorded concurrence: {going} of {len(everyone)} members agree")


def staying_behind(act: Act, order: TeamOrder) -> set[str]:
    """The keys of those who did not agree to the reassignment that made this order."""
    move = (order.continues_id, order.incident_id)
    asked = requests_for(act.session, order.team_id)
    same = [each for each in asked if (each.from_order_id, each.incident_id) == move]
    answers = max(same, key=lambda each: each.id).concurrence if same else {}
    return {key for key, agreed in answers.items() if not agreed}
