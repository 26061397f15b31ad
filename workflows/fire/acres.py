"""A size-up's acres, carried to the ICS-209 record and taken back from it."""

from forms.engine.fields import Answers
from forms.questions import fire as ask
from storage.fire import EntryKind, FireEntry, entries_on
from workflows.engine.act import Act
from workflows.ics209.actions import take_size
from workflows.ics209.status import FilingStatus


def give(act: Act, entry: FireEntry) -> None:
    """It lowers only an earlier size-up's figure, so a slip can't end a large fire's 209s."""
    if entry.kind != EntryKind.SIZE_UP or not entry.incident_id:
        return
    status, acres = FilingStatus.of(act, entry.incident_id), _acres(entry)
    known = entry.replaced_acres = status.facts.acres
    others = _other_size_ups(act, entry, entry.incident_id)
    if any(each.id > entry.id for each in others):
        return
    if known is None or acres > known or known in map(_acres, others):
        take_size(status, acres)


def take_back(act: Act, entry: FireEntry, incident_id: int, said: Answers) -> None:
    """A size that has come since, from anywhere, stands."""
    if entry.kind != EntryKind.SIZE_UP:
        return
    status, others = FilingStatus.of(act, incident_id), _other_size_ups(act, entry, incident_id)
    later = [each for each in others if each.id > entry.id]
    for each in later:
        if each.replaced_acres == said[ask.ACRES]:
            each.replaced_acres = entry.replaced_acres
    if not later and status.facts.acres == said[ask.ACRES]:
        take_size(status, entry.replaced_acres)


def _acres(entry: FireEntry) -> float:
    return Answers(entry.answers)[ask.ACRES]


def _other_size_ups(act: Act, entry: FireEntry, incident_id: int) -> list[FireEntry]:
    size_ups = act.session.exec(entries_on(incident_id).where(FireEntry.kind == EntryKind.SIZE_UP))
    return [each for each in size_ups if each is not entry and not each.withdrawn_at]
