"""Uploading a roster, changing its seats, and checking a file without keeping it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from bot.flows.roster import cards
from bot.flows.roster.parts import check_parts, difference_parts, verdict_parts
from bot.ui.cards import Go, Note, Part, Text
from bot.ui.router import Attachment, FormFlow, Reading, Router
from forms.engine.fields import VERSION, Choice, Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import count, listed, shorten
from forms.questions import roster as ask
from storage.engine.drafts import upload_rows
from storage.roster import Roster
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.negotiation.rules import Stage
from workflows.negotiation.talks import Talks
from workflows.roster import actions, busy, positions, rules, sheet, spelling, status
from workflows.roster.policy import RosterPolicy
from workflows.roster.routes import RosterRoute
from workflows.roster.seats import Employment, PositionKind, Seat, Seats, name_key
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

    def base(self, answers: Answers) -> Seats:
        return status.seats_at(self.act, self.roster, answers[VERSION])

    def edited(self, answers: Answers) -> Sequence[Seat]:
        raise NotImplementedError

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        tally = status.check_at(self.act, self.roster).tally
        return [Note(f"{status.title_of(self.act, self.roster)}: {tally}")]

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        # A version never changes, so a place in it names one seat for good.
        options = (Option(str(n), str(seat)) for n, seat in enumerate(self.base(answers)))
        return [option for option in options if name_key(search) in name_key(option.label)]

    def places(self, answers: Answers, picked: Sequence[Option]) -> set[int]:
        places = {str(number): number for number in range(len(self.base(answers)))}
        if any(option.value not in places for option in picked):
            raise Refused("That seat is not on this roster. Choose again.")
        return {places[option.value] for option in picked}

    def without(self, answers: Answers, picked: Sequence[Option]) -> list[Seat]:
        gone = self.places(answers, picked)
        return [seat for number, seat in enumerate(self.base(answers)) if number not in gone]

    def check(self, answers: Answers) -> Iterator[Problem]:
        merged = actions.merged(self.act, self.roster, answers[VERSION], self.edited(answers))
        yield from (Problem(clash, warning=True) for clash in merged.clashes[:_MOST_WARNINGS])

    def preview(self, answers: Answers) -> list[Part]:
        seats = actions.merged(self.act, self.roster, answers[VERSION], self.edited(answers)).seats
        latest = status.seats_at(self.act, self.roster)
        return [
            *verdict_parts(status.check_seats(self.act, self.roster, seats)),
            *(difference_parts("Changes", latest, seats, _MOST_CHANGES) if latest else ()),
        ]


class _Edit(OnRoster):
    def __init__(self, act: Act, roster_id: int) -> None:
        super().__init__(act, act.get(Roster, roster_id))
        team_rights.require_keeper(act, self.roster.team_id)
        actions.ROSTER_CHANGING.fire(act, self.roster, status.check_seats(act, self.roster, ()))

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from super().check(answers)
        stage = Talks(self.act, self.roster.order_id).stage if self.roster.order_id else None
        if stage in (Stage.AGREED, Stage.FINAL):
            told = f"Version {self.roster.version} is {stage}. The new version has to be agreed"
            yield Problem(f"{told} and approved afresh.", warning=True)

    def note(self, answers: Answers) -> str:
        raise NotImplementedError

    def submit(self, answers: Answers) -> Go:
        seen, seats = answers[VERSION], self.edited(answers)
        merged = actions.edit(self.act, self.roster, seen, seats, self.note(answers))
        return cards.saved(self.roster, merged.clashes)


def _read_file(file: Attachment) -> Reading:
    reading = sheet.read_roster(file.data)
    return Reading(status.dump_seats(reading.seats), list(reading.warnings), reading.columns)


def _given(act: Act, answers: Answers) -> sheet.RosterSheet:
    """The seats of the attached file or the pasted rows."""
    if upload := answers.get(ask.FILE):
        seats = status.load_seats(upload_rows(act.session, upload.id))
        if not seats:
            raise Refused("That file is no longer kept. Attach it again.", ask.FILE)
        return sheet.RosterSheet(seats, tuple(upload.summary))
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

    def edited(self, answers: Answers) -> Sequence[Seat]:
        kept = self.base(answers) if answers[ask.EFFECT] == "add" else ()
        return [*kept, *_given(self.act, answers).seats]

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from _left_out(_given(self.act, answers))
        yield from super().check(answers)

    def note(self, answers: Answers) -> str:
        upload = answers.get(ask.FILE)
        return f"Uploaded {shorten(upload.name, 80)}" if upload else "Pasted rows"


class _OneSeat(_Edit):
    def described(self, answers: Answers, seat: Seat) -> Seat:
        """`seat` with the answers laid over it. A new person inherits nothing of the last one's."""
        name, marks = spelling.read_name(answers.get(ask.NAME) or "")
        if name_key(name) != name_key(seat.name):
            seat = replace(seat, employment=Employment.UNSTATED, home_unit="", holds=())
        if typed := answers.get(ask.POSITION):
            with beside(ask.POSITION):
                position, position_marks = spelling.read_position(typed)
            if not position:
                raise Refused("Enter a position code, such as DIVS.", ask.POSITION)
            seat = replace(seat, position=position, trainee=False, deputy=False)
            marks = spelling.combine(position_marks, marks)
        stated = {
            "trainee": answers.get(ask.TRAINEE),
            "virtual": answers.get(ask.VIRTUAL),
            "home_unit": answers.get(ask.HOME_UNIT),
            "employment": Employment(answers[ask.EMPLOYMENT])
            if ask.EMPLOYMENT in answers
            else None,
            "kind": PositionKind(answers[ask.KIND]) if ask.KIND in answers else None,
        }
        marks = spelling.combine(marks, {k: v for k, v in stated.items() if v is not None})
        return replace(seat, name=name, **marks)

    def seat(self, answers: Answers) -> Seat:
        raise NotImplementedError

    def check(self, answers: Answers) -> Iterator[Problem]:
        seat = self.seat(answers)
        if seat.position not in positions.catalog():
            guesses = positions.likely_codes(seat.position)[:3]
            hint = f" Did you mean {listed(guesses, 'or')}?" if guesses else ""
            yield Problem(f"{seat.position} is not a position code we know.{hint}", warning=True)
        yield from (
            Problem(flag, warning=True) for flag in busy.flags(self.act, [seat], self.roster)
        )
        yield from super().check(answers)


@router.form(RosterRoute.ADD)
class Add(_OneSeat):
    form = ask.ADD

    def seat(self, answers: Answers) -> Seat:
        return self.described(answers, Seat(""))

    def edited(self, answers: Answers) -> Sequence[Seat]:
        return [*self.base(answers), self.seat(answers)]

    def note(self, answers: Answers) -> str:
        return f"Added {self.seat(answers)}"


@router.form(RosterRoute.SWAP)
class Swap(_OneSeat):
    form = ask.SWAP

    def seat(self, answers: Answers) -> Seat:
        (place,) = self.places(answers, [answers[ask.SEAT]])
        return self.described(answers, self.base(answers)[place])

    def edited(self, answers: Answers) -> Sequence[Seat]:
        return [*self.without(answers, [answers[ask.SEAT]]), self.seat(answers)]

    def note(self, answers: Answers) -> str:
        return f"Swapped in {self.seat(answers)}"


@router.form(RosterRoute.REMOVE)
class Remove(_Edit):
    form = ask.REMOVE

    def edited(self, answers: Answers) -> Sequence[Seat]:
        return self.without(answers, answers[ask.SEATS])

    def note(self, answers: Answers) -> str:
        return f"Removed {count(len(answers[ask.SEATS]), 'seat')}"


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
        found = rules.check(_given(self.act, answers).seats, answers[self.kind], self.policy)
        flags = busy.flags(self.act, found.counted, None)
        return [*check_parts(found, flags, _MOST_CHANGES), Text("This changes no team's roster.")]

    def submit(self, answers: Answers) -> Go:
        return Go(RosterRoute.START)
