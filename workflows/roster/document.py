"""A roster on paper."""

from collections.abc import Sequence

from forms.documents.document import Document, Section
from workflows.roster import positions
from workflows.roster.rules import Check
from workflows.roster.seats import OPEN, Seat, by_section


def master_document(title: str, subtitle: str, check: Check) -> Document:
    sections = [summary(check, approved=False), *seat_tables(check)]
    return Document(title, subtitle, sections, footer=f"{check.team.source}.")


def section_counts(check: Check) -> str:
    return " · ".join(f"{name} {size}" for name, size in check.sections.items())


def summary(check: Check, *, approved: bool) -> Section:
    facts = [
        ("Minimum", f"Not met: {'; '.join(check.errors)}" if check.errors else "Met"),
        ("Count", check.tally),
        ("By section", section_counts(check)),
    ]
    if check.needs_approval:
        facts.append(("Above the maximum", "Approved in writing" if approved else "Not approved"))
    if check.warnings:
        facts.append(("To look at", "\n".join(check.warnings)))
    return Section("The count", facts=facts)


def seat_tables(check: Check) -> list[Section]:
    """One numbered table, so that the last number is the size, and then who is not in it."""
    ordered = [(name, seat) for name, seats in by_section(check.counted).items() for seat in seats]
    tables = [
        Section(
            f"Seats ({check.size})",
            columns=("No.", "Section", "Position", "Title", "Name", "Home unit", "Remarks"),
            rows=[(str(n), name, *_cells(seat)) for n, (name, seat) in enumerate(ordered, 1)],
        )
    ]
    if check.not_counted:
        tables.append(
            Section(
                f"Not counted ({len(check.not_counted)})",
                columns=("Position", "Name", "Why"),
                rows=[(seat.code, seat.name or OPEN, why) for seat, why in check.not_counted],
            )
        )
    return tables


def _cells(seat: Seat) -> Sequence[str]:
    title = positions.title_of(seat.position)
    return seat.code, title, seat.name or OPEN, seat.home_unit, ", ".join(seat.remarks)
