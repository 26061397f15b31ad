"""What the answers about one position make of it."""

from collections.abc import Iterator
from dataclasses import replace

from forms.engine.form import Answers, Problem
from forms.engine.wording import listed
from forms.questions import roster as ask
from storage.roster import Roster
from workflows.engine.act import Act, Refused
from workflows.engine.refusing import beside
from workflows.roster import busy, positions, spelling
from workflows.roster.entries import Employment, PositionKind, RosterEntry, name_key


def described(answers: Answers, entry: RosterEntry) -> RosterEntry:
    """`entry` with the answers laid over it. A new person inherits nothing of the last one's."""
    typed_name, *others = spelling.split_names(answers.get(ask.NAME) or "")
    if others:
        raise Refused("That is more than one name. Add them one at a time.", ask.NAME)
    name, marks = spelling.read_name(typed_name)
    if name_key(name) != name_key(entry.name):
        entry = replace(
            entry, employment=Employment.UNSTATED, home_unit="", holds=(), substitute=False
        )
    if typed := answers.get(ask.POSITION):
        with beside(ask.POSITION):
            position, position_marks = spelling.read_position(typed)
        if not position:
            raise Refused("Enter a position code, such as DIVS.", ask.POSITION)
        entry = replace(entry, position=position, trainee=False, deputy=False)
        marks = spelling.combine(position_marks, marks)
    stated = {
        "trainee": answers.get(ask.TRAINEE),
        "virtual": answers.get(ask.VIRTUAL),
        "home_unit": answers.get(ask.HOME_UNIT),
        "employment": Employment(answers[ask.EMPLOYMENT]) if ask.EMPLOYMENT in answers else None,
        "kind": PositionKind(answers[ask.KIND]) if ask.KIND in answers else None,
    }
    marks = spelling.combine(marks, {k: v for k, v in stated.items() if v is not None})
    return replace(entry, name=name, **marks)


def warnings(act: Act, roster: Roster, entry: RosterEntry) -> Iterator[Problem]:
    if entry.position not in positions.catalog():
        guesses = positions.likely_codes(entry.position)[:3]
        hint = f" Did you mean {listed(guesses, 'or')}?" if guesses else ""
        yield Problem(f"{entry.position} is not a position code we know.{hint}", warning=True)
    yield from (Problem(flag, warning=True) for flag in busy.flags(act, [entry], roster))
