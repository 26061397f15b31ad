"""What importing some rows would do. Nothing here writes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from forms.engine.wording import count, listed_briefly, show_moment
from storage.ics209 import Watch, skipped_agencies
from storage.wfigs import typed_in
from workflows.engine.act import Act
from workflows.ics209.actions import describe
from workflows.ics209.applying import blank, digest, is_ignored, is_quiet, is_reminded
from workflows.ics209.changes import is_current, rejudge, take_record
from workflows.ics209.check import qualified_by
from workflows.ics209.export import UNDATED, Export, ExportRow
from workflows.ics209.identity import Match, are_twins, match
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.status import FilingStatus

_MOST_SHOWN, _MOST_NAMED = 10, 4


@dataclass
class Preview:
    """It is kept in a draft, so it holds only JSON."""

    added: int = 0
    updated: int = 0
    unchanged: int = 0
    # Those of the unchanged that need no applying at all.
    skipped: int = 0
    invalid: int = 0
    owing: int = 0
    overdue: int = 0
    undetermined: int = 0
    dormant: int = 0
    bad_rows: int = 0
    # The latest time in the file, which is the earliest that it can have been downloaded.
    as_of: str | None = None
    soonest: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    @property
    def rows(self) -> int:
        """How many are to be applied."""
        return self.added + self.updated + self.unchanged - self.skipped

    def totals(self) -> list[tuple[str, str]]:
        overdue = f", {self.overdue:,} of them overdue" if self.overdue else ""
        optional = {
            "Need an answer": self.undetermined,
            "Long inactive, so no reminders": self.dormant,
            "Invalid or merged, so left out": self.invalid,
            "Rows left out": self.bad_rows,
        }
        return [
            ("Incidents", f"{self.added:,} new, {self.updated:,} changed, {self.unchanged:,} same"),
            ("Will owe a 209", f"{self.owing:,}{overdue}"),
            *((label, f"{number:,}") for label, number in optional.items() if number),
        ]


def preview(
    act: Act, export: Export, records: Sequence[ExportRow]
) -> tuple[Preview, list[ExportRow]]:
    """The preview, and the rows that are worth applying."""
    trial = _Trial(act)
    needed = [found.record for found in match(act, records) if trial.take(found)]
    seen = trial.seen
    newest = max((r.as_of for r in export.records if r.as_of <= act.now), default=UNDATED)
    seen.as_of = None if newest == UNDATED else newest.isoformat()
    seen.bad_rows, seen.problems = len(export.problems), export.problems[:_MOST_SHOWN]
    seen.changes = seen.changes[:_MOST_SHOWN]
    seen.soonest = trial.soonest()
    seen.cautions = [*export.notes, *trial.cautions()]
    filed = (record.filing.filed_at for record in export.records if record.filing)
    if ahead := sum(at is not None and at > act.now for at in filed):
        seen.cautions.append(f"{count(ahead, 'filing')} dated later than now will not be recorded.")
    return seen, needed


class _Trial:
    """Tries each row on a copy of its incident, and keeps the tally."""

    def __init__(self, act: Act) -> None:
        self.seen, self._act = Preview(), act
        self._skipped, self._typed = skipped_agencies(act.session), typed_in(act.session)
        self._tried: list[FilingStatus] = []
        self._twins: list[str] = []
        self._closed: list[str] = []

    def take(self, found: Match) -> bool:
        """Say whether the row needs applying."""
        act, seen, record, known = self._act, self.seen, found.record, found.known
        if is_ignored(found):
            seen.invalid += 1
            return False
        # Even the same row confirms that a report is still missing.
        if known and known.row_digest == digest(record) and not is_reminded(known):
            seen.unchanged += 1
            seen.skipped += 1
            seen.dormant += known.watch == Watch.DORMANT
            return False
        if known is None:
            dormant = act.policy[Ics209Policy].is_dormant(record.active_at, act.now)
            if not dormant and any(are_twins(record, typed) for typed in self._typed):
                self._twins.append(f"{record.name} ({record.number})")
            if is_quiet(act, record):
                seen.added += 1
                seen.dormant += dormant
                return True
        self._try(found)
        return True

    def _try(self, found: Match) -> None:
        act, seen, record, known = self._act, self.seen, found.record, found.known
        trial = FilingStatus.of(act, known.incident_id).copy() if known else blank(act, record)
        incident = trial.incident
        renumbered = record.irwin_id and record.number != incident.number
        changed = ["number"] if renumbered and is_current(trial, record) else []
        facts, filing = take_record(trial, record, self._skipped)
        changed += facts + ["new 209"] * bool(filing)
        if known is None or known.watch == Watch.UNDONE:
            seen.added += 1
            incident.closed_at = None
        elif changed:
            seen.updated += 1
            seen.changes.append(f"{incident.name}: {describe(changed)}")
        else:
            seen.unchanged += 1
        verdict = rejudge(trial, by_filing=bool(filing), known_at=qualified_by(record, act.now))
        if incident.closed_at and verdict.due and changed:
            self._closed.append(incident.name)
        seen.dormant += trial.track.watch == Watch.DORMANT
        if trial.watched:
            trial.track.due_at = verdict.due.at if verdict.due else None
            seen.owing += verdict.due is not None
            seen.overdue += verdict.overdue
            seen.undetermined += trial.track.report == "undetermined"
            self._tried.append(trial)

    def soonest(self) -> list[str]:
        dues = [
            (at, each.incident.name, each.track.report, each.incident.zone)
            for each in self._tried
            if (at := each.track.due_at)
        ]
        return [
            f"{name}: {report}, {'was ' if at < self._act.now else ''}due {show_moment(at, zone)}"
            for at, name, report, zone in sorted(dues)[:_MOST_SHOWN]
        ]

    def cautions(self) -> Iterator[str]:
        tried = self._tried
        complexes = {each.track.complex_key for each in tried if each.facts.kind == "complex"}
        members = {each.track.complex_key: each for each in tried if each.track.report == "complex"}
        missing = [
            name
            for key, each in members.items()
            if key not in complexes and (name := each.facts.complex_name) and not each.relatives()
        ]
        guessed = [each.incident.name for each in tried if each.track.due_at and each.zone_in_doubt]
        for names, caution in (
            (self._twins, "Someone typed in a fire named like {}. You'll be offered a merge."),
            (
                missing,
                "Some fires report through {}, which isn't on record. Add it to get its 209.",
            ),
            (guessed, "With no coordinates, the time zone of {} is a guess. Confirm it."),
            (self._closed, "Closed out here, but active in the file: {}."),
        ):
            if names:
                yield caution.format(listed_briefly(names, _MOST_NAMED))
