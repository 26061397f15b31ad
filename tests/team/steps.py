"""Teams and orders for flow tests, made through the same actions that the forms call."""

from storage.engine.incident import Incident
from storage.team import Purpose
from tests.rig.center import at
from workflows.negotiation.actions import set_in_briefing
from workflows.negotiation.talks import Talks
from workflows.team import orders, teams

GB = "Great Basin"


def add_team(center, name="Team 1", *, kind="cimt", area=GB, ic=None):
    with center.acting(center.coordinator) as act:
        team = teams.save(act, None, name=name, kind=kind, area=area, ic_id=ic and ic.id)
    center.settle()
    return team


def order(center, team, incident_id, needed="2026-06-30 18:00", purpose="wildfire", area=GB):
    """By default, day 1 is 1 July."""
    with center.acting(center.coordinator) as act:
        request = orders.Request(act.get(Incident, incident_id), Purpose(purpose), area, at(needed))
        team = act.get(type(team), team.id)
        tour = orders.place(act, team, request, arrives=request.needed_on)
        # The roster closes, so that only the team's own reminders follow.
        set_in_briefing(Talks(act, tour.order.id), act.now)
    center.settle()
    return tour.order.id


def hub(person, button, near=None):
    person.command("/mobdesk team")
    person.modal.tap(button, near=near)


def release(person, team="Team 1", **answers):
    hub(person, "Open", team)
    person.tap("Release the team")
    person.submit({LABELS[key]: value for key, value in answers.items()})
    person.submit()


def details(person, button, team="Team 1"):
    hub(person, "Open", team)
    person.tap("Details")
    person.tap(button)


def change_dates(person, answers):
    hub(person, "Open", "Team 1")
    person.tap("Change dates")
    person.submit(answers)


LABELS = {"at": "Released at", "last": "Last work day", "home": "Day the IC gets home"}
