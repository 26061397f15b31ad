"""The rows of a timeline: an incident's resources, or an area's teams."""

from collections import defaultdict
from datetime import date

from forms.documents.timeline import BarKind, Picture, TimelineRow, Window, draw, spans_of
from forms.engine.times import DAY
from storage.assignment import on_incident
from storage.engine.incident import Incident
from storage.team import TeamOrder, all_teams, current_orders
from workflows.assignment import rights
from workflows.assignment import status as assignments
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Calendar, DayKind, days_from
from workflows.engine import access
from workflows.engine.act import Act
from workflows.team.status import Tour, latest_tour, tour_of

_KINDS = {DayKind.TRAVEL: BarKind.TRAVEL, DayKind.WORK: BarKind.WORK, DayKind.OFF: BarKind.OFF}


def of_incident(act: Act, incident: Incident) -> list[Picture]:
    """Its teams, then everyone else, with whoever times out soonest on top."""
    who = "a coordinator, or someone with a role on this incident,"
    access.require(rights.may_list(act, incident.id), who)
    window = Window(act.today(incident.zone))
    orders = current_orders(window.today).where(TeamOrder.incident_id == incident.id)
    rows = [
        TimelineRow(tour.team.name, tour.status(), spans_of(_team_days(tour)))
        for tour in (tour_of(act, order) for order in act.session.exec(orders))
    ]
    for each in act.session.exec(on_incident(incident.id, window.today)):
        calendar, overdue = assignments.calendar_of(act, each), assignments.is_overdue(act, each)
        note = "past last day, not released" if overdue else calendar.standing(window.today)
        days = _days(act, calendar, overdue=overdue)
        rows.append(TimelineRow(each.name, note, spans_of(days)))
    return draw(incident.name, rows, window)


def of_area(act: Act, area: str) -> list[Picture]:
    """Every area's teams when `area` is empty."""
    access.require_member(act)
    window = Window(act.today(act.setup.zone))
    days: dict[int, dict[date, BarKind]] = defaultdict(dict)
    for order in act.session.exec(current_orders(window.first)):
        days[order.team_id] |= _team_days(tour_of(act, order))
    rows = []
    for team in act.session.exec(all_teams(area)):
        tour = latest_tour(act, team)
        note = tour.status() if tour else "available"
        if team.stood_down and not (tour and tour.is_open):
            note = "stood down"
            days[team.id] |= {
                day: BarKind.UNAVAILABLE for day in window.days if day >= window.today
            }
        rows.append(TimelineRow(team.name, note, spans_of(days[team.id])))
    return draw(f"{area or 'All'} teams", rows, window)


def _team_days(tour: Tour) -> dict[date, BarKind]:
    calendar = tour.calendar
    if tour.is_open and tour.today > calendar.transfer_day:
        return _days(tour.act, calendar.members, overdue=True)
    days = _days(tour.act, calendar.members)
    away = {day: kind for day, kind in days.items() if day <= calendar.members.home}
    rest = BarKind.UNAVAILABLE if calendar.mandatory else BarKind.OFF
    return away | dict.fromkeys(calendar.unavailable, rest)


def _days(act: Act, calendar: Calendar, *, overdue: bool = False) -> dict[date, BarKind]:
    """Travel and rest are not drawn for someone still out past their last day: none has begun."""
    end = calendar.last_work_day + DAY if overdue else calendar.available
    standard_ends = calendar.terms.day(act.policy[AssignmentPolicy].standard_days)
    days = {}
    for day in days_from(calendar.leaves, (end - calendar.leaves).days):
        kind = _KINDS[calendar.kind(day)]
        extended = kind is BarKind.WORK and day > standard_ends and not calendar.terms.exempt
        days[day] = BarKind.EXTENSION if extended else kind
    return days
