"""The difference between two versions of a roster, and the merge of two people's edits."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from workflows.roster.entries import RosterEntries, RosterEntry, name_key


@dataclass(frozen=True)
class Change:
    """A position added (no `before`), removed (no `after`), or swapped for another."""

    before: RosterEntry | None
    after: RosterEntry | None

    def __str__(self) -> str:
        if self.before is None:
            return f"+ {self.after}"
        if self.after is None:
            return f"− {self.before}"
        if str(self.before) == str(self.after):
            return f"~ {self.after}: employment, home unit or qualifications changed"
        return f"~ {self.before} → {self.after}"


@dataclass(frozen=True)
class Merged:
    entries: RosterEntries
    # Where both people changed one position in different ways, and what was kept.
    clashes: tuple[str, ...]


def difference(old: Sequence[RosterEntry], new: Sequence[RosterEntry]) -> list[Change]:
    """Order means nothing. What went pairs with what came: by person first, then by position."""
    gone = list((Counter(old) - Counter(new)).elements())
    come = list((Counter(new) - Counter(old)).elements())
    likenesses: tuple[Callable[[RosterEntry], object], ...] = (
        lambda entry: entry.name and (name_key(entry.name), entry.position),
        lambda entry: name_key(entry.name),
        lambda entry: entry.code,
    )
    swapped = []
    for likeness in likenesses:
        waiting: dict[object, list[RosterEntry]] = {}
        for entry in come:
            waiting.setdefault(likeness(entry), []).append(entry)
        for before in list(gone):
            if (key := likeness(before)) and waiting.get(key):
                after = waiting[key].pop(0)
                gone.remove(before)
                come.remove(after)
                swapped.append(Change(before, after))
    return [*(Change(None, s) for s in come), *(Change(s, None) for s in gone), *swapped]


def merge(
    base: Sequence[RosterEntry], mine: Sequence[RosterEntry], theirs: Sequence[RosterEntry]
) -> Merged:
    """Lay my edits of `base` over theirs. No position that either of us wrote is dropped."""
    entries = list(theirs)
    their_changes = difference(base, theirs)
    their_new = [change.after for change in their_changes if change.after and change.after.name]
    clashes = []
    for change in difference(base, mine):
        before, after = change.before, change.after
        if after in their_new:
            # We both put this person in this position, and once is enough.
            their_new.remove(after)
            after = None
        if before in entries:
            place = entries.index(before)
            entries[place : place + 1] = [after] if after else []
            continue
        rival = next((c for c in their_changes if before and c.before == before), None)
        if rival and rival.after == change.after:
            continue
        if after:
            entries.append(after)
        if rival:
            clashes.append(_clash(change, rival))
    return Merged(tuple(entries), tuple(clashes))


def _clash(mine: Change, theirs: Change) -> str:
    if theirs.after is None:
        return f"{mine.before} had just been removed. Your {mine.after} is on the roster."
    if mine.after is None:
        return f"{mine.before} had just become {theirs.after}, which stays on the roster."
    return (
        f"{mine.before} had just become {theirs.after}. That position and your {mine.after} "
        "are both on the roster: remove one if only one is wanted."
    )
