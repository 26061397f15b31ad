"""The difference between two versions of a roster, and the merge of two people's edits."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from workflows.roster.seats import Seat, Seats, name_key


@dataclass(frozen=True)
class Change:
    """A seat added (no `before`), removed (no `after`), or swapped for another."""

    before: Seat | None
    after: Seat | None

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
    seats: Seats
    # Where both people changed one seat in different ways, and what was kept.
    clashes: tuple[str, ...]


def difference(old: Sequence[Seat], new: Sequence[Seat]) -> list[Change]:
    """Order means nothing. What went pairs with what came: by person first, then by position."""
    gone = list((Counter(old) - Counter(new)).elements())
    come = list((Counter(new) - Counter(old)).elements())
    likenesses: tuple[Callable[[Seat], object], ...] = (
        lambda seat: seat.name and (name_key(seat.name), seat.position),
        lambda seat: name_key(seat.name),
        lambda seat: seat.code,
    )
    swapped = []
    for likeness in likenesses:
        waiting: dict[object, list[Seat]] = {}
        for seat in come:
            waiting.setdefault(likeness(seat), []).append(seat)
        for before in list(gone):
            if (key := likeness(before)) and waiting.get(key):
                after = waiting[key].pop(0)
                gone.remove(before)
                come.remove(after)
                swapped.append(Change(before, after))
    return [*(Change(None, s) for s in come), *(Change(s, None) for s in gone), *swapped]


def merge(base: Sequence[Seat], mine: Sequence[Seat], theirs: Sequence[Seat]) -> Merged:
    """Lay my edits of `base` over theirs. No seat that either of us wrote is dropped."""
    seats = list(theirs)
    their_changes = difference(base, theirs)
    their_new = [change.after for change in their_changes if change.after and change.after.name]
    clashes = []
    for change in difference(base, mine):
        before, after = change.before, change.after
        if after in their_new:
            # We both put this person in this seat, and once is enough.
            their_new.remove(after)
            after = None
        if before in seats:
            place = seats.index(before)
            seats[place : place + 1] = [after] if after else []
            continue
        rival = next((c for c in their_changes if before and c.before == before), None)
        if rival and rival.after == change.after:
            continue
        if after:
            seats.append(after)
        if rival:
            clashes.append(_clash(change, rival))
    return Merged(tuple(seats), tuple(clashes))


def _clash(mine: Change, theirs: Change) -> str:
    if theirs.after is None:
        return f"{mine.before} had just been removed. Your {mine.after} is on the roster."
    if mine.after is None:
        return f"{mine.before} had just become {theirs.after}, which stays on the roster."
    return (
        f"{mine.before} had just become {theirs.after}. That seat and your {mine.after} "
        "are both on the roster: remove one if only one is wanted."
    )
