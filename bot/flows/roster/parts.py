"""The check and the difference, as every roster card shows them."""

from collections.abc import Sequence

from bot.ui.cards import Facts, Note, Part, Text, titled_list
from forms.engine.wording import shorten
from workflows.roster.changes import difference
from workflows.roster.document import section_counts
from workflows.roster.rules import Check
from workflows.roster.seats import Seat

_LONGEST_LINE = 300


def list_parts(title: str, lines: Sequence[str], most: int) -> list[Part]:
    shown = [shorten(line, _LONGEST_LINE) for line in lines[:most]]
    return titled_list(title, shown, len(lines))


def verdict_parts(check: Check, *, final: bool = False) -> list[Part]:
    if final:
        return [Text("✅ Agreed, approved and final.", strong=True), Text(check.tally)]
    # Not "ready to mobilize", which would be untrue of a roster that is still to be agreed.
    verdict = "✅ Meets the minimum and is within the maximum."
    if check.errors or check.needs_approval:
        verdict = f"{'⛔' if check.errors else '⚠️'} {check.verdict}"
    return [Text(verdict, strong=True), Text(check.tally)]


def check_parts(check: Check, busy: Sequence[str], most: int, *, final: bool = False) -> list[Part]:
    not_counted = [f"{seat}: {why}" for seat, why in check.not_counted]
    return [
        *verdict_parts(check, final=final),
        Facts([("By section", section_counts(check))]),
        *list_parts("May not be free", busy, most),
        *list_parts("To look at", check.warnings, most),
        *list_parts("Not counted", not_counted, most),
        *(Note(f"Note: {note}.") for note in check.notes[:most]),
        Note(check.team.source),
    ]


def difference_parts(title: str, old: Sequence[Seat], new: Sequence[Seat], most: int) -> list[Part]:
    changes = [str(change) for change in difference(old, new)]
    return list_parts(title, changes or ["None"], most)
