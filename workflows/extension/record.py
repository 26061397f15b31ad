"""What is said of an extension: on its approvers' cards, and in its PDF."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from forms.documents.document import Document, Section
from forms.engine.wording import count, show_day, show_days
from storage.assignment import Assignment, same_resource
from storage.engine.approval import Approval, State
from storage.engine.incident import Incident
from storage.extension import Extension, extension_of
from workflows.assignment import grid, status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Calendar, DayKind, days_from, lay_out
from workflows.engine.act import Act, Refused
from workflows.extension.policy import ExtensionPolicy

_RECENT_ASSIGNMENTS = 3
_CONTRACT = "Check the contract or agreement for its length of assignment and for pay on days off."


def asked_in(act: Act, approval: Approval) -> Extension:
    if extension := extension_of(act.session, approval):
        return extension
    raise Refused("That is not a request to extend an assignment.")


def calendar_of(act: Act, extension: Extension) -> Calendar:
    """The assignment as this request would have it, whatever has happened to it since."""
    terms = replace(
        status.terms_of(act.get(Assignment, extension.assignment_id)),
        first_day=extension.first_day,
        days=(extension.last_work_day - extension.first_day).days + 1,
        days_off=tuple(map(date.fromisoformat, extension.days_off)),
    )
    return lay_out(terms, act.policy[AssignmentPolicy])


def in_brief(calendar: Calendar) -> str:
    off = f", off {show_days(calendar.days_off_during)}" if calendar.days_off_during else ""
    return f"day {calendar.terms.days}, {show_day(calendar.last_work_day)}{off}"


def summary(act: Act, assignment: Assignment, longer: Calendar) -> str:
    """Enough to decide on in one row of a list."""
    before = status.terms_of(assignment)
    earlier = _earlier(act, assignment)
    rest = _rest_before(assignment, earlier[0]) if earlier else "No earlier assignment on record."
    return f"From day {before.days} to {in_brief(longer)}. {rest}"


def grounds_text(act: Act, grounds: Sequence[str], mitigations: str, note: str) -> str:
    known = act.policy[ExtensionPolicy].grounds
    sentences = [f"{known[key].label}." for key in known if key in grounds]
    return " ".join(filter(None, (*sentences, mitigations and f"Mitigations: {mitigations}", note)))


def resource_facts(act: Act, assignment: Assignment, incident_id: int) -> list[tuple[str, str]]:
    who = (assignment.name, assignment.position, assignment.request_number, assignment.home_unit)
    place = act.get(Incident, incident_id).label
    return [("Resource", ", ".join(filter(None, who))), ("Incident", place)]


def days_worked(act: Act, assignment: Assignment) -> tuple[str, str]:
    calendar, today = status.calendar_of(act, assignment), status.today_for(act, assignment)
    so_far = days_from(calendar.first_day, calendar.terms.number(today))
    worked = sum(calendar.kind(day) == DayKind.WORK for day in so_far)
    return "Days worked", f"{worked} through today ({status.of(act, assignment)})"


def facts(act: Act, approval: Approval) -> list[Section]:
    extension = asked_in(act, approval)
    assignment, longer = act.get(Assignment, extension.assignment_id), calendar_of(act, extension)
    about = resource_facts(act, assignment, extension.incident_id)
    if approval.is_open:
        recent = [
            f"{status.incident_of(act, other).name}, {_span(other)}"
            for other in _earlier(act, assignment)[:_RECENT_ASSIGNMENTS]
        ]
        about += [
            days_worked(act, assignment),
            ("Recent assignments", "; ".join(recent) or "none on record"),
            ("Contract", _CONTRACT if assignment.employment == "contractor" else ""),
        ]
    if approval.state != State.APPROVED and not approval.is_open:
        return [Section(facts=[*about, ("Asked for", in_brief(longer))])]
    # The picture is for whoever will live those days. An approver's card stays short.
    picture = grid.grid(longer) if act.actor_id == assignment.person_id else ""
    return [
        Section(facts=about),
        Section(text=picture, facts=_dates(extension, longer, year=False)),
    ]


def document(act: Act, approval: Approval) -> Document:
    extension = asked_in(act, approval)
    assignment = act.get(Assignment, extension.assignment_id)
    about = resource_facts(act, assignment, extension.incident_id)
    dates = _dates(extension, calendar_of(act, extension), year=True)
    return Document(
        "Assignment extension",
        f"{assignment.name}, {act.get(Incident, extension.incident_id).name}",
        [Section(facts=[*about, *dates, ("Grounds", approval.grounds)])],
        footer=(
            "Made by mobdesk. It records the request and its decisions, and is not the official "
            f"form. Source: {act.policy[ExtensionPolicy].sources.limits}."
        ),
    )


def _dates(extension: Extension, longer: Calendar, *, year: bool) -> list[tuple[str, str]]:
    first, last, *rest = grid.dates(longer, year=year)
    former = extension.former_last_work_day
    was = f"{show_day(former, year=year)} (day {longer.terms.number(former)})"
    facts = [first, ("Extended from", was), ("New last work day", last[1]), *rest]
    if taken := [date.fromisoformat(day) for day in extension.days_off_taken]:
        facts.append(("Already taken off", f"{show_days(taken)}, as the requester records"))
    return facts


def _earlier(act: Act, assignment: Assignment) -> list[Assignment]:
    others = same_resource(act.session, assignment)
    return [other for other in others if other.first_day < assignment.first_day]


def _rest_before(assignment: Assignment, previous: Assignment) -> str:
    home = max((assignment.leaves_on - previous.home_on).days - 1, 0)
    return f"{count(home, 'day')} at home before this assignment."


def _span(assignment: Assignment) -> str:
    days = count(status.terms_of(assignment).days, "day")
    return f"{days} to {show_day(assignment.last_work_day, year=True)}"
