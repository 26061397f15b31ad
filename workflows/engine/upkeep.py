"""Looking after the records: the auditor, a changed policy, and what can be thrown away."""

from datetime import timedelta

from storage.engine import pruning, upkeep
from storage.engine.deadlines import UNKNOWN_TIME, Deadline
from storage.engine.links import delete_links_expired
from workflows.engine import audience, messages
from workflows.engine.act import Act, Office
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.refs import ids_of, parts_of
from workflows.engine.routes import MessageRoute, UpkeepRoute
from workflows.engine.setup import POLICY_CHANGED

KEPT_FOR = timedelta(days=7)
# For this long an expired link can still say that it has expired.
_LINKS_KEPT_FOR = timedelta(days=90)
MOST_NAMED = 10
# Of each table. A backlog of years goes over many hours, and keeps no ack or shutdown waiting.
_MOST_PRUNED_AT_A_TIME = 25_000
_PRUNED_IN_AN_ACT = 500
# More than the daily message, or a small step of the clock, can put a reminder off by.
_MARGIN = timedelta(days=2)


def follow_policy(act: Act) -> None:
    """Plan deadlines again if the area or the policy file has changed since they were planned."""
    known = upkeep.current_upkeep(act.session).policy_digest
    if not known:
        note_policy(act)
    elif known != act.policy.digest:
        act.audit_subject(act.setup.subject, "Started under a changed policy", None)
        POLICY_CHANGED.fire(act)


def note_policy(act: Act) -> None:
    row = upkeep.current_upkeep(act.session)
    row.policy_digest = act.policy.digest
    act.add(row)


def audit_deadlines(act: Act) -> int:
    """Raise each open obligation that has no reminder pending, and say how many there were."""
    silent = silent_deadlines(act)
    for deadline in silent:
        deadline.next_at = act.now
        what = f"Found no reminder pending, and set one: {deadline.title}"
        act.audit_subject(deadline.about, what, deadline.incident_id)
    if silent:
        named = ids_of(silent[:MOST_NAMED])
        messages.send(act, audience.COORDINATORS, UpkeepRoute.REPAIRED, named, len(silent))
    return len(silent)


def silent_deadlines(act: Act) -> list[Deadline]:
    quiet = upkeep.quiet_deadlines(act.session, act.now + _MARGIN)
    return [deadline for deadline in quiet if _is_silent(act, deadline)]


def _is_silent(act: Act, deadline: Deadline) -> bool:
    if deadline.next_at is None or deadline.next_at == UNKNOWN_TIME:
        return True
    # A clock that ran far ahead and was put right leaves the next reminder out there.
    repeat = timedelta(minutes=deadline.repeat_minutes or 0)
    latest = max(act.now, deadline.due_at) + repeat + _MARGIN
    return deadline.next_at > latest


def prune(office: Office) -> None:
    """Old delivery records, drafts and links, and the rows of files that nothing needs any more."""
    # The search reads whole tables, so it takes no lock.
    with office.reading() as act:
        found = [(each, each.find(act.session, _MOST_PRUNED_AT_A_TIME)) for each in _spent(act)]
    for spent, ids in found:
        for start in range(0, len(ids), _PRUNED_IN_AN_ACT):
            with office.acting() as act:
                spent.delete(act.session, ids[start : start + _PRUNED_IN_AN_ACT])
    with office.acting() as act:
        delete_links_expired(act.session, act.now - _LINKS_KEPT_FOR)
    _prune_uploads(office)


def _spent(act: Act) -> list[pruning.Spent]:
    before = act.now - act.policy[ReminderPolicy].history
    # A form that Slack would not open is offered by a button that names its draft.
    offered = (parts_of(ref)[1:2] for ref in pruning.refs_sent(act.session, MessageRoute.MISSED))
    named = {int(ref) for each in offered for ref in each if ref.isdecimal() and len(ref) < 10}
    return [
        pruning.spent_messages(before, but_route=MessageRoute.MISSED),
        pruning.spent_deadlines(before),
        pruning.spent_drafts(before, act.now - KEPT_FOR, but=named),
    ]


def _prune_uploads(office: Office) -> None:
    with office.acting() as act:
        # Which upload a job reads is its own affair, so none goes while a job is under way.
        if upkeep.any_job_under_way(act.session, act.now):
            return
        old = upkeep.uploads_before(act.session, act.now - KEPT_FOR)
        unneeded = old and old - upkeep.uploads_in_drafts(act.session)
    for upload_id in unneeded:
        with office.acting() as act:
            upkeep.delete_upload(act.session, upload_id)
