"""A roster on paper."""

from collections.abc import Sequence

from forms.documents.document import Document, Section
from workflows.roster import positions
from workflows.roster.entries import OPEN, RosterEntry, by_section
from workflows.roster.rules import Check


def master_document(title: str, subtitle: str, check: Check, busy: Sequence[str]) -> Document:
    sections = [summary(check, approved=False, busy=busy), *position_tables(check)]
    return Document(title, subtitle, sections, footer=f"{check.team.source}.")


def section_counts(check: Check) -> str:
    return " · ".join(f"{name} {size}" for name, size in check.sections.items())


def summary(check: Check, *, approved: bool, busy: Sequence[str] = ()) -> Section:
    facts = [
        ("Minimum", f"Not met: {'; '.join(check.errors)}" if check.errors else "Met"),
        ("Count", check.tally),
        ("By section", section_counts(check)),
    ]
    if check.needs_approval:
        facts.append(("Above the maximum", "Approved in writing" if approved else "Not approved"))
    if busy:
        facts.append(("May not be free", "\n".join(busy)))
    if check.warnings:
        facts.append(("To check", "\n".join(check.warnings)))
    return Section("The count", facts=facts)


def position_tables(check: Check) -> list[Section]:
    """One numbered table, so that the last number is the size, and then who is not in it."""
    ordered = [
        (name, entry) for name, entries in by_section(check.counted).items() for entry in entries
    ]
    tables = [
        Section(
            f"Positions ({check.size})",
            columns=("No.", "Section", "Position", "Title", "Name", "Home unit", "Remarks"),
            rows=[(str(n), name, *_cells(entry)) for n, (name, entry) in enumerate(ordered, 1)],
        )
    ]
    if check.not_counted:
        tables.append(
            Section(
                f"Not counted ({len(check.not_counted)})",
                columns=("Position", "Name", "Why"),
                rows=[(entry.code, entry.name or OPEN, why) for entry, why in check.not_counted],
            )
        )
    return tables


def _cells(entry: RosterEntry) -> Sequence[str]:
    title = positions.title_of(entry.position)
    return entry.code, title, entry.name or OPEN, entry.home_unit, ", ".join(entry.remarks)
