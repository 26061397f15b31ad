"""What the assignment forms share: turning answers into records, and records into answers."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from bot.ui.pickers import MOST_CHOICES, inactive_among, incident_choices
from forms.engine.errors import BadInput
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Problem, Values
from forms.engine.wording import listed
from forms.questions import assignment as ask
from storage.assignment import Assignment
from storage.engine.incident import Incident
from workflows.assignment import limits, status
from workflows.assignment.details import Details
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.act import Act
from workflows.incident.adding import add_incident
from workflows.incident.naming import read_name


def home_fields(act: Act, *, brief: bool = False) -> list[Field[Any]]:
    policy = act.policy[AssignmentPolicy]
    agencies = {key: agency.name for key, agency in policy.agencies.items()}
    return ask.home_fields(agencies, ask_area=bool(policy.release_notice.hours), brief=brief)


def days_off_intro(policy: AssignmentPolicy) -> str:
    limit, usual = policy.max_days_without_rest, listed([str(n) for n in policy.rest_days])
    return (
        f"Past {limit} days there are days off inside the assignment, by day {limit}. "
        f"Left blank, they are days {usual}, or later ones if those are past. "
        "Enter a past day only if it was really taken off."
    )


def incidents_or_new(act: Act, search: str) -> list[Option]:
    """People are sent to fires that their own center does not track, so a member can add one."""
    options = incident_choices(act, search)[: MOST_CHOICES - 1]
    try:
        name = read_name(search)
    except BadInput:
        return options
    known = any(option.label.split(" (")[0].casefold() == name.casefold() for option in options)
    if access.is_member(act) and not known:
        options.append(Option(ask.NEW + name, f"{name} (add it)"))
    return options


def chosen_incident(act: Act, answers: Answers) -> Incident:
    """One that is not on record comes back unsaved."""
    value = answers[ask.INCIDENT].value
    if not ask.is_new_incident(answers):
        incident = act.get(Incident, value)
        access.require_member(act, incident.id)
        return incident
    access.require_member(act)
    zone = answers.get(ask.ZONE) or act.setup.zone
    return Incident(name=read_name(value.removeprefix(ask.NEW)), zone=zone)


def saved_incident(act: Act, answers: Answers) -> Incident:
    incident = chosen_incident(act, answers)
    if ask.is_new_incident(answers):
        add_incident(act, incident)
    return incident


def terms_from(answers: Answers, base: Terms) -> Terms:
    """`base` gives what the form does not ask."""
    first = answers[ask.FIRST_DAY]
    last = answers.get(ask.LAST_DAY)
    asked_off = [answers[field] for field in (ask.FIRST_OFF, ask.SECOND_OFF) if field in answers]
    days_off: tuple[date, ...] = (*asked_off, *(base.days_off or ())[2:])
    return replace(
        base,
        first_day=first,
        days=(last - first).days + 1 if last else answers[ask.LENGTH],
        return_travel_days=answers[ask.TRAVEL],
        remote="remote" in (answers.get(ask.WORK) or []),
        days_off=days_off or None,
    )


def is_staging(answers: Answers) -> bool:
    return "staging" in (answers.get(ask.WORK) or [])


def details_from(act: Act, answers: Answers, kind: str, terms: Terms) -> Details:
    person_id, supervisor_id = answers.get(ask.PERSON), answers.get(ask.SUPERVISOR)
    by_account = kind == "person" and person_id
    return Details(
        name=act.name_of(person_id) if by_account else answers[ask.NAME],
        terms=replace(terms, agency=answers.get(ask.AGENCY) or ""),
        kind=kind,
        position=answers.get(ask.POSITION) or "",
        request_number=answers.get(ask.REQUEST) or "",
        employment=answers.get(ask.EMPLOYMENT) or "",
        home_unit=answers.get(ask.HOME_UNIT) or "",
        workdays=tuple(answers.get(ask.WORKDAYS) or ()),
        person_id=person_id,
        leader_name="" if person_id else answers.get(ask.LEADER_NAME) or "",
        supervisor_id=supervisor_id,
        supervisor_name="" if supervisor_id else answers.get(ask.SUPERVISOR_NAME) or "",
        staging=is_staging(answers),
        out_of_area=answers.get(ask.OUT_OF_AREA),
    )


def home_values(assignment: Assignment) -> Values:
    outside = status.outside_supervisor(assignment)
    return {
        ask.SUPERVISOR: None if outside else assignment.supervisor_id,
        ask.SUPERVISOR_NAME: str(outside or ""),
        ask.AGENCY: assignment.agency,
        ask.EMPLOYMENT: assignment.employment,
        ask.HOME_UNIT: assignment.home_unit,
        ask.WORKDAYS: assignment.workdays,
    }


def inactive_people(act: Act, answers: Answers) -> Iterator[Problem]:
    for field in (ask.PERSON, ask.SUPERVISOR):
        yield from inactive_among(act, [answers.get(field)], field)


def reason(answers: Answers) -> str:
    return answers.get(ask.REASON) or ""


def then_clashes(
    act: Act, problems: Iterable[Problem], proposed: Callable[[], Assignment]
) -> list[Problem]:
    """Dates that were refused make no calendar, so clashes are looked for only after them."""
    found = list(problems)
    allowed = all(problem.warning for problem in found)
    return [*found, *limits.of_clashes(act, proposed())] if allowed else found
