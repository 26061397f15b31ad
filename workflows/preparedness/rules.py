"""The worksheet's points, the level they indicate, and when a level may come down."""

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from forms.engine.times import DAY
from forms.engine.wording import count
from workflows.preparedness.policy import LevelRow, PreparednessPolicy, WorksheetCount


@dataclass(frozen=True)
class Score:
    # Points for each part of the worksheet, in its order.
    parts: Mapping[str, int]
    points: int
    level: int
    # What the yes-or-no questions suggest. They carry no points.
    advice: Sequence[str]


def points(line: WorksheetCount, number: int) -> int:
    return line.each * number if line.each else line.points[bisect_right(line.bands, number) - 1]


def indicated(total: int, policy: PreparednessPolicy) -> int:
    return bisect_right(policy.level_points, total)


def score(answers: Mapping[str, int], policy: PreparednessPolicy) -> Score:
    parts: dict[str, int] = {}
    for line in policy.worksheet:
        parts[line.part] = parts.get(line.part, 0) + points(line, answers[line.key])
    total = sum(parts.values())
    advice = [q.advice for q in policy.questions if bool(answers[q.key]) == q.worrying]
    return Score(parts, total, indicated(total, policy), advice)


def days_at_or_below(level: int, history: Mapping[date, int], day: date) -> int:
    """Worksheets in a row, back from `day`, that indicated `level` or less. A gap ends the run."""
    days = 0
    while history.get(day - timedelta(days=days), level + 1) <= level:
        days += 1
    return days


def conditions(current: int, wanted: int, policy: PreparednessPolicy) -> list[str]:
    """What should be true to come down from `current` to `wanted`."""
    return list(dict.fromkeys(c.text for c in policy.step_down if wanted < c.leaving <= current))


def objections(
    current: int | None,
    wanted: int,
    history: Mapping[date, int],
    today: date,
    confirmed: Collection[str],
    policy: PreparednessPolicy,
) -> list[str]:
    """Why the plan would not make this change. Going up needs no wait and no conditions."""
    if current is None or wanted >= current:
        return []
    found = []
    if policy.worksheet and policy.step_down_days:
        if current - wanted > 1:
            found.append(
                f"The plan comes down one level at a time, from {current} to {current - 1}."
            )
        # Until today's worksheet is in, yesterday's is the latest there can be.
        latest = today if today in history else today - DAY
        days = days_at_or_below(wanted, history, latest)
        if days < policy.step_down_days:
            found.append(
                f"The worksheet has indicated level {wanted} or lower for {count(days, 'day')} "
                f"in a row, of the {policy.step_down_days} needed."
            )
    unmet = [text for text in conditions(current, wanted, policy) if text not in confirmed]
    return found + [f"Not confirmed: {text}." for text in unmet]


def outlook(
    current: int | None, history: Mapping[date, int], day: date, policy: PreparednessPolicy
) -> str:
    """What the worksheet for `day` means for the current level."""
    level = history[day]
    if current is None:
        return "No level is set yet."
    if level == current:
        return f"The level is {current}: no change."
    if level > current:
        return f"The level is {current}. Consider going up to {level}."
    days = days_at_or_below(current - 1, history, day)
    if days < policy.step_down_days:
        return (
            f"The level is {current}. This is day {days} of the {policy.step_down_days} "
            f"in a row needed to step down to {current - 1}."
        )
    proviso = " if its conditions are met" if conditions(current, current - 1, policy) else ""
    return (
        f"The level is {current}. After {count(days, 'lower day')} in a row it may step down "
        f"to {current - 1}{proviso}."
    )


def at_level(rows: Sequence[LevelRow], level: int) -> list[str]:
    """The lines of a table that apply at a level."""
    lines = []
    for row in rows:
        if level < row.from_level or (row.levels and not row.levels[level - 1]):
            continue
        text = f"{row.what}: {row.levels[level - 1]}" if row.levels else row.what
        lines.append(f"{text} ({row.who})" if row.who else text)
    return lines
