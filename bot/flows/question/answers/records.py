"""The records and the lengths that a question is about."""

from sqlmodel import col, select

from bot.ui.cards import Answer, Button
from bot.ui.pickers import own_incident
from storage.assignment import Assignment, of_person
from storage.engine.incident import Incident
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import MAX_DAYS
from workflows.engine.act import Act
from workflows.question.intents import Question
from workflows.question.rules import named_in, possible_names, words_of

RECORD_MINE = Button("Record my assignment", AssignmentRoute.RECORD, "me")
NO_ASSIGNMENT = Answer("You have no assignment on record.", button=RECORD_MINE)
_MOST_NAMED = 10


def own_assignment(act: Act) -> Assignment | None:
    """The one they are on, or else resting from. Their own comes before their crew's."""
    mine = act.session.exec(of_person(act.actor_id, act.today(act.setup.zone))).all()
    return min(reversed(mine), key=_nearness, default=None)


def _nearness(assignment: Assignment) -> tuple[bool, bool, int]:
    soonest = assignment.last_work_day.toordinal() if assignment.is_open else 0
    return not assignment.is_open, assignment.kind != "person", soonest


def see_mine(act: Act) -> Button:
    own = own_assignment(act)
    return Button("See my assignment", AssignmentRoute.SHOW, own.id) if own else RECORD_MINE


def days_in(question: Question) -> int | None:
    """The length that it names: `12 days`, `3 weeks`, `day 21`, `a month`, or a lone number."""
    weeks = question.number_of("weeks") or question.mentions("a week", "another week")
    lone = question.numbers[0] if len(question.numbers) == 1 and not question.has_date else None
    days = max(question.numbers_of("days"), default=None) or weeks * 7 or lone
    days = days or question.mentions("a month") * 30
    return int(min(days, MAX_DAYS)) or None


def named_incidents(act: Act, question: Question) -> list[int]:
    """The open incidents that it names, or else the closed ones."""
    is_open = col(Incident.closed_at).is_(None)
    for among in (is_open, ~is_open):
        names = act.session.exec(select(Incident.id, Incident.name).where(among))
        if named := named_in(question.text, names):
            return named[:_MOST_NAMED]
    return []


def without_incident_names(act: Act, text: str) -> str:
    """With `incident` for each open incident's whole name. Blank if it has none."""
    said = bare = f" {' '.join(words_of(text))} "
    for name in act.session.exec(select(Incident.name).where(col(Incident.closed_at).is_(None))):
        # A name of one word, such as Lost, may be meant as the word.
        if " " in name and len(words := words_of(name)) > 1:
            bare = bare.replace(f" {' '.join(words)} ", " incident ")
    return "" if bare == said else bare.strip()


def meant_incidents(act: Act, question: Question) -> list[int]:
    """Those it names, or else the asker's own, unless it seems to name one not on record."""
    if named := named_incidents(act, question):
        return named
    if set(question.unknown) & set(possible_names(question.text)):
        return []
    if own := own_incident(act):
        return [own.id]
    assignment = own_assignment(act)
    return [assignment.incident_id] if assignment and assignment.is_open else []
