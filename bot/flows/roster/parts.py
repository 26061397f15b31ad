"""The check and the difference, as every roster card shows them."""

from collections.abc import Sequence

from bot.ui.cards import Facts, Note, Part, Text, titled_list
from forms.engine.wording import shorten
from workflows.roster.changes import difference
from workflows.roster.document import section_counts
from workflows.roster.entries import RosterEntry
from workflows.roster.rules import Check

_LONGEST_LINE = 300


def list_parts(title: str, lines: Sequence[str], most: int) -> list[Part]:
    shown = [shorten(line, _LONGEST_LINE) for line in lines[:most]]
    return titled_list(title, shown, len(lines))


def verdict_parts(check: Check, *, final: bool = False) -> list[Part]:
    if final:
        return [Text("✅ Agreed, approved and final.", strong=True), Text(check.tally)]
    # Not "ready to mobilize", which would be untrue of a roster that is still to be agreed.
    within = " and is within the maximum" if check.team.maximum_binds else ""
    verdict = f"✅ Meets the minimum{within}."
    if check.team.may_go_short and check.warnings:
        verdict = "⚠️ It can go, but see what to check."
    if check.errors or check.needs_approval:
        verdict = f"{'⛔' if check.errors else '⚠️'} {check.verdict}"
    return [Text(verdict, strong=True), Text(check.tally)]


def finding_parts(check: Check, busy: Sequence[str], most: int) -> list[Part]:
    """All that the check found, after its verdict."""
    not_counted = [f"{entry}: {why}" for entry, why in check.not_counted]
    return [
        *list_parts("May not be free", busy, most),
        *list_parts("To check", check.warnings, most),
        Facts([("By section", section_counts(check))]),
        *list_parts("Not counted", not_counted, most),
        *(Note(f"Note: {note}.") for note in check.notes[:most]),
    ]


def difference_parts(
    title: str, old: Sequence[RosterEntry], new: Sequence[RosterEntry], most: int
) -> list[Part]:
    changes = [str(change) for change in difference(old, new)]
    return list_parts(title, changes or ["None"], most)
