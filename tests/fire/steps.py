"""The moves that the fire report's tests share."""

from forms.engine.coordinates import Point
from forms.engine.fields import Answers, Option
from forms.questions import fire as ask
from storage.engine.incident import Incident
from storage.fire import EntryKind
from workflows.fire import actions, calls
from workflows.fire.status import Fire

WHERE = {"Where is the smoke": "Rattlesnake Mountain"}
SIZE_UP = {"Name": "Trout Creek", "Point of origin": "44.52, -109.27", "Approx": "2.5"}
SIZE_UP |= {"Cause": "Natural"}


def report(person, answers=None, then=None):
    """`then` answers the questions that the first answers bring up."""
    person.command("/mobdesk fire")
    person.tap("Take a smoke report")
    person.submit(WHERE | (answers or {}))
    if then is not None:
        person.submit(then)


def open_fire(person, name):
    person.command("/mobdesk fire")
    person.modal.tap("Open", near=name)


def open_entry(person, name, entry):
    open_fire(person, name)
    person.tap("Details")
    person.modal.tap("Open", near=entry)


def fire_records(act, coordinator, incident_id):
    """One of each kind, for the access table."""

    def enter(by, kind, values):
        return actions.enter(
            by, kind, Answers.of({ask.FIRE: Option(str(incident_id), "")} | values)
        )

    said = {ask.WHERE: "The ridge", ask.LAND: [ask.PRIVATE], ask.REPORTED: act.now}
    smoke, again = (enter(act, EntryKind.REPORT, said) for _ in range(2))
    actions.withdraw(Fire(act, again))
    name = act.get(Incident, incident_id).name
    seen = {ask.NAME: name, ask.ORIGIN: Point(44.5, -109.1), ask.ACRES: 3, ask.CAUSE: "human"}
    agreed = {ask.LINE: ask.DISPATCH_LINE, ask.OTHER_SIDE: "Billings", ask.STARTS: act.now}
    agreed |= {ask.ORDERING_POINT: "Cody", ask.AGREED: "Both managers"}
    (place,) = Fire(act, smoke).places
    calls.log_call(Fire(act, smoke), "duty-officer-0", place)
    return {
        "smoke": smoke.id,
        "withdrawn_smoke": again.id,
        "place_version": place,
        "size_up": enter(act, EntryKind.SIZE_UP, seen).id,
        "border": enter(coordinator, EntryKind.BORDER, agreed).id,
    }
