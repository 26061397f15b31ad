"""Uploading a roster, changing its positions, and checking a file without keeping it."""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.flows.roster import cards
from bot.flows.roster.parts import difference_parts, finding_parts, verdict_parts
from bot.ui.cards import Go, Note, Part, Text
from bot.ui.router import Attachment, FormFlow, Reading, Router
from forms.engine.fields import VERSION, Choice, Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import count, shorten
from forms.questions import roster as ask
from storage.engine.drafts import upload_rows
from storage.roster import Roster
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.negotiation.rules import Stage
from workflows.negotiation.talks import Talks
from workflows.roster import actions, busy, editing, rules, sheet, status
from workflows.roster.entries import RosterEntries, RosterEntry, name_key
from workflows.roster.policy import RosterPolicy
from workflows.roster.routes import RosterRoute
from workflows.team import rights as team_rights

router = Router()
_MOST_WARNINGS, _MOST_CHANGES = 10, 40


class OnRoster(FormFlow):
    """An edit of the version that the person first saw, laid over whatever has been saved since."""

    def __init__(self, act: Act, roster: Roster) -> None:
        super().__init__(act)
        self.roster = roster

    def prefill(self) -> Values:
        return {VERSION: self.roster.version}

    def base(self, answers: Answers) -> RosterEntries:
        return status.entries_at(self.act, self.roster, answers[VERSION])

    def edited(self, answers: Answers) -> Sequence[RosterEntry]:
        raise NotImplementedError

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        tally = status.check_at(self.act, self.roster).tally
        return [Note(f"{status.title_of(self.act, self.roster)}: {tally}")]

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        # A version never changes, so a place in it names one position for good.
        options = (Option(str(n), str(entry)) for n, entry in enumerate(self.base(answers)))
        return [option for option in options if name_key(search) in name_key(option.label)]

    def places(self, answers: Answers, picked: Sequence[Option]) -> set[int]:
        places = {str(number): number for number in range(len(self.base(answers)))}
        if any(option.value not in places for option in picked):
            raise Refused("That position is not on this roster. Choose again.")
        return {places[option.value] for option in picked}

    def without(self, answers: Answers, picked: Sequence[Option]) -> list[RosterEntry]:
        gone = self.places(answers, picked)
        return [entry for number, entry in enumerate(self.base(answers)) if number not in gone]

    def check(self, answers: Answers) -> Iterator[Problem]:
        merged = actions.merged(self.act, self.roster, answers[VERSION], self.edited(answers))
        yield from (Problem(clash, warning=True) for clash in merged.clashes[:_MOST_WARNINGS])

    def preview(self, answers: Answers) -> list[Part]:
        entries = actions.merged(
            self.act, self.roster, answers[VERSION], self.edited(answers)
        ).entries
        latest = status.entries_at(self.act, self.roster)
        return [
            *verdict_parts(status.check_entries(self.act, self.roster, entries)),
            *(difference_parts("Changes", latest, entries, _MOST_CHANGES) if latest else ()),
        ]


class _Edit(OnRoster):
    def __init__(self, act: Act, roster_id: int) -> None:
        super().__init__(act, act.get(Roster, roster_id))
        team_rights.require_keeper(act, self.roster.team_id)
        actions.ROSTER_CHANGING.fire(act, self.roster, status.check_entries(act, self.roster, ()))

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from super().check(answers)
        stage = Talks(self.act, self.roster.order_id).stage if self.roster.order_id else None
        if stage in (Stage.AGREED, Stage.FINAL):
            told = f"Version {self.roster.version} is {stage}. The new version must be agreed"
            yield Problem(f"{told} and approved again.", warning=True)

    def note(self, answers: Answers) -> str:
        raise NotImplementedError

    def submit(self, answers: Answers) -> Go:
        seen, entries = answers[VERSION], self.edited(answers)
        merged = actions.edit(self.act, self.roster, seen, entries, self.note(answers))
        return cards.saved(self.roster, merged.clashes)


def _read_file(file: Attachment) -> Reading:
    reading = sheet.read_roster(file.data)
    return Reading(status.dump_entries(reading.entries), list(reading.warnings), reading.columns)


def _given(act: Act, answers: Answers) -> sheet.RosterSheet:
    """The positions of the attached file or the pasted rows."""
    if upload := answers.get(ask.FILE):
        entries = status.load_entries(upload_rows(act.session, upload.id))
        if not entries:
            raise Refused("That file is no longer kept. Attach it again.", ask.FILE)
        return sheet.RosterSheet(entries, tuple(upload.summary))
    with beside(ask.ROWS):
        return sheet.read_roster(answers[ask.ROWS])


def _left_out(reading: sheet.RosterSheet) -> Iterator[Problem]:
    for warning in reading.warnings[:_MOST_WARNINGS]:
        yield Problem(f"In {warning}.", warning=True)
    if (more := len(reading.warnings) - _MOST_WARNINGS) > 0:
        yield Problem(f"And {count(more, 'more row')} like these.", warning=True)


@router.form(RosterRoute.UPLOAD)
class Upload(_Edit):
    form = ask.UPLOAD

    def prefill(self) -> Values:
        return {**super().prefill(), ask.EFFECT: "replace"}

    def read(self, file: Attachment, answers: Answers) -> Reading:
        return _read_file(file)

    def edited(self, answers: Answers) -> Sequence[RosterEntry]:
        kept = self.base(answers) if answers[ask.EFFECT] == "add" else ()
        return [*kept, *_given(self.act, answers).entries]

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from _left_out(_given(self.act, answers))
        yield from super().check(answers)

    def preview(self, answers: Answers) -> list[Part]:
        return [*super().preview(answers), *map(Note, _given(self.act, answers).columns)]

    def note(self, answers: Answers) -> str:
        upload = answers.get(ask.FILE)
        return f"Uploaded {shorten(upload.name, 80)}" if upload else "Pasted rows"


class _OneEntry(_Edit):
    def entry(self, answers: Answers) -> RosterEntry:
        raise NotImplementedError

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from editing.warnings(self.act, self.roster, self.entry(answers))
        yield from super().check(answers)


@router.form(RosterRoute.ADD)
class Add(_OneEntry):
    form = ask.ADD

    def entry(self, answers: Answers) -> RosterEntry:
        return editing.described(answers, RosterEntry(""))

    def edited(self, answers: Answers) -> Sequence[RosterEntry]:
        return [*self.base(answers), self.entry(answers)]

    def note(self, answers: Answers) -> str:
        return f"Added {self.entry(answers)}"


@router.form(RosterRoute.SWAP)
class Swap(_OneEntry):
    form = ask.SWAP

    def entry(self, answers: Answers) -> RosterEntry:
        (place,) = self.places(answers, [answers[ask.ENTRY]])
        return editing.described(answers, self.base(answers)[place])

    def edited(self, answers: Answers) -> Sequence[RosterEntry]:
        return [*self.without(answers, [answers[ask.ENTRY]]), self.entry(answers)]

    def note(self, answers: Answers) -> str:
        return f"Swapped in {self.entry(answers)}"


@router.form(RosterRoute.REMOVE)
class Remove(_Edit):
    form = ask.REMOVE

    def edited(self, answers: Answers) -> Sequence[RosterEntry]:
        return self.without(answers, answers[ask.ENTRIES])

    def note(self, answers: Answers) -> str:
        return f"Removed {count(len(answers[ask.ENTRIES]), 'position')}"


@router.form(RosterRoute.CHECK)
class CheckFile(FormFlow):
    """The review page is the answer, and no roster is changed."""

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)
        self.policy = act.policy[RosterPolicy]
        self.kind = Choice(
            "team", "Kind of team", {k: t.title for k, t in self.policy.teams.items()}
        )
        step = Step("Roster", [self.kind, ask.FILE, ask.ROWS], check=ask.one_source)
        self.form = Form("Check a roster", [step], "Done")

    def prefill(self) -> Values:
        return {self.kind: next(iter(self.policy.teams))}

    def read(self, file: Attachment, answers: Answers) -> Reading:
        return _read_file(file)

    def check(self, answers: Answers) -> Iterator[Problem]:
        return _left_out(_given(self.act, answers))

    def preview(self, answers: Answers) -> list[Part]:
        reading = _given(self.act, answers)
        found = rules.check(reading.entries, answers[self.kind], self.policy)
        flags = busy.flags(self.act, found.counted, None)
        return [
            *verdict_parts(found),
            *finding_parts(found, flags, _MOST_CHANGES),
            Note(found.team.source),
            Text("This changes no team's roster."),
            *map(Note, reading.columns),
        ]

    def submit(self, answers: Answers) -> Go:
        return Go(RosterRoute.START)
