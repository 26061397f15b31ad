"""The answer to "Do I owe a 209?": how often, the next deadline, the reason and the source."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from forms.engine.times import DAY, local_day
from workflows.ics209.cadence import OURS, Report, cadence
from workflows.ics209.due import (
    NextDue,
    day_covered,
    days_missed,
    due_for,
    initial_due,
    next_to_come,
    weekly_due,
)
from workflows.ics209.facts import Facts, Filing, Stage
from workflows.ics209.policy import FilingDeadline, Ics209Policy

OWING = ("daily", "weekly", "final")


# Like `Facts`, never changed.
@dataclass(slots=True, unsafe_hash=True)
class Verdict:
    report: Report
    reason: str
    source: str
    # Daily only because no coordinator has granted weekly.
    grantable: bool = False
    due: NextDue | None = None
    stage: Stage | None = None
    overdue: bool = False
    # Daily deadlines passed with no report on record.
    missed_days: int = 0
    may_resume: bool = False


def judge(
    facts: Facts,
    last: Filing | None,
    zone: str,
    now: datetime,
    policy: Ics209Policy,
    since: datetime | None = None,
) -> Verdict:
    """`since` is when the incident qualified or began to report this often: nothing is due before.

    Without it, an incident that has never reported is taken to have qualified just now.
    """
    found = cadence(facts, last, local_day(now, zone), policy)
    if found.report not in OWING:
        return Verdict(
            found.report, found.reason, _cite(*found.sources), may_resume=found.may_resume
        )
    reason, sources, deadline = found.reason, [*found.sources, policy.sources.area], policy.deadline
    if last is None or last.filed_at is None:
        due = initial_due(since or now, zone, deadline)
    else:
        covered = last.covers or day_covered(last.filed_at, zone, deadline)
        if found.report == "weekly":
            due = weekly_due(covered, zone, deadline)
            changed = facts.changed_at
            if changed and changed > last.filed_at:
                due = min(due, _due_after_change(changed, zone, deadline))
                reason += " It has changed significantly since its last report."
        else:
            due = due_for(covered + DAY, zone, deadline)
        if since and since > last.filed_at:
            due = max(due, next_to_come(since, zone, deadline))
    if found.report == "final" and facts.ended_at:
        due = max(due, _due_after_change(facts.ended_at, zone, deadline))
    missed = days_missed(due, now, zone, deadline) if found.report == "daily" else 0
    if last and missed >= policy.dropped_after_days and may_be_dropped(facts):
        reason += (
            f" No 209 is on record for {missed:,} days. After {policy.dropped_after_days} without "
            "one, a fire typically drops off the national situation report."
        )
        sources.append(policy.sources.dropped)
    stage: Stage = "final" if found.report == "final" else "update" if last else "initial"
    return Verdict(
        found.report, reason, _cite(*sources), found.grantable, due, stage, now > due.at, missed
    )


def may_be_dropped(facts: Facts) -> bool:
    """The situation report's three-day rule is for full suppression wildfires only."""
    return facts.kind not in ("other", "prescribed") and facts.strategy != "limited"


def _due_after_change(changed: datetime, zone: str, deadline: FilingDeadline) -> NextDue:
    """The deadline for the day of the change, or the next if that had already passed."""
    that_day = due_for(local_day(changed, zone), zone, deadline)
    return max(that_day, next_to_come(changed, zone, deadline))


@lru_cache(maxsize=256)
def _cite(*sources: str) -> str:
    return "; ".join(sorted(dict.fromkeys(sources), key=lambda source: source == OURS))
