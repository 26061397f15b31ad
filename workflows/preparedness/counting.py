"""Today's count of free resources, and a center's own drawdown figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from storage.preparedness import DrawdownCount, DrawdownFigures, latest_count, own_figures
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.preparedness import drawdown
from workflows.preparedness.drawdown import Line, Verdict
from workflows.preparedness.level import current_level
from workflows.preparedness.policy import LevelRow, PreparednessPolicy
from workflows.preparedness.routes import PreparednessRoute


@dataclass(frozen=True)
class Tally:
    level: int | None
    # Empty until a level is set. An earlier day's count is never taken for today's.
    lines: Sequence[Line]
    count: DrawdownCount | None
    # The area whose figures these are, or blank for the center's own.
    held_in: str

    def line(self, what: str) -> Line:
        if found := next((each for each in self.lines if each.what == what), None):
            return found
        raise Refused("That has no drawdown figure at this level. See /mobdesk drawdown.")

    def having(self, verdict: Verdict) -> list[Line]:
        return [each for each in self.lines if each.after(0) is verdict]


def own_rows(act: Act) -> list[LevelRow]:
    own = own_figures(act.session)
    return [LevelRow(what=what, levels=cells) for what, cells in own.rows] if own else []


def rows(act: Act) -> list[LevelRow]:
    return own_rows(act) or act.policy[PreparednessPolicy].drawdown


def lines_at(act: Act, level: int) -> list[Line]:
    return drawdown.lines(rows(act), level, {})


def today(act: Act) -> Tally:
    level, count = current_level(act), latest_count(act.session)
    count = count if count and count.day == act.today(act.setup.zone) else None
    policy, own = act.policy[PreparednessPolicy], own_rows(act)
    free = count.free if count else {}
    lines = drawdown.lines(own or policy.drawdown, level, free) if level else []
    return Tally(level, lines, count, "" if own else policy.drawdown_area)


def advice(act: Act, line: Line, sending: int) -> str:
    """What committing so many would do."""
    level, left = current_level(act), (line.free or 0) - sending
    leaves = f"{line.what}: sending {sending} leaves {left}"
    keeps = f"Level {level} keeps {line.keep}."
    decider = act.policy[PreparednessPolicy].drawdown_decider
    return {
        Verdict.FINE: f"{leaves}. {keeps}",
        Verdict.CAUTION: f"{leaves}, under the high figure. {keeps}",
        Verdict.BREACH: f"{leaves}, which breaches drawdown. {keeps}",
        Verdict.TOO_FEW: f"{line.what}: only {line.free} free today.",
        Verdict.ASK: f"{line.what}: “{line.keep}” at level {level}. Ask {decider}.",
        Verdict.NOT_COUNTED: f"{line.what}: no count is on record today. {keeps}",
    }[line.after(sending)]


def save_count(act: Act, free: Mapping[str, int]) -> None:
    _store(act, free, "Counted " + (", ".join(f"{k} {n}" for k, n in free.items()) or "nothing"))


def record_sent(act: Act, what: str, sending: int, seen: int) -> None:
    access.require_coordinator(act)
    tally = today(act)
    line = tally.line(what)
    if not tally.count or tally.count.version != seen:
        raise Refused("The count has changed since you saw it. Check again in /mobdesk drawdown.")
    if line.free is None or not 0 < sending <= line.free:
        raise Refused(f"{what}: {sending} can't be taken off today's count. Update the count.")
    _store(act, tally.count.free | {what: line.free - sending}, advice(act, line, sending))


def set_figures(act: Act, own: Sequence[LevelRow]) -> None:
    """With no rows, the policy's figures apply again."""
    access.require_coordinator(act)
    figures = own_figures(act.session) or act.add(DrawdownFigures())
    figures.rows = [(row.what, list(row.levels or [])) for row in own]
    act.audit(figures, f"Set the drawdown figures: {drawdown.write_rows(own) or 'the policy'}")
    if count := today(act).count:
        act.refresh(count)


def _store(act: Act, free: Mapping[str, int], what: str) -> None:
    access.require_coordinator(act)
    before, last = today(act), latest_count(act.session)
    count = before.count or act.add(DrawdownCount(day=act.today(act.setup.zone), at=act.now))
    count.free, count.at, count.counter_id = dict(free), act.now, act.actor_id
    count.version = (last.version if last else 0) + 1
    act.audit(count, what)
    known = {line.what for line in before.having(Verdict.BREACH)}
    if any(line.what not in known for line in today(act).having(Verdict.BREACH)):
        others = sorted(set(audience.members(act, [audience.COORDINATORS])) - {act.actor_id})
        messages.send(act, others, PreparednessRoute.DRAWDOWN, about=[count])
