"""The Grangeville guide's eight districts, and the moves of a crew call."""

from storage.crew import District, districts
from workflows.crew import districts as actions

ZONE = {
    "Salmon River": 3,
    "Powell": 3,
    "Craigmont": 2,
    "North Fork": 3,
    "Maggie Creek": 2,
    "Red River": 3,
    "Lochsa": 3,
    "Moose Creek": 3,
}
LEAD = "FFT1 ICT5 sawyer"
TABLE = {
    "Salmon River": ["CRWB", "CRWB(T)", LEAD, "", ""],
    "Powell": [LEAD, "", ""],
    "Craigmont": [LEAD, ""],
    "North Fork": ["", "", ""],
    "Maggie Creek": ["", ""],
    "Red River": ["", "", ""],
    "Lochsa": ["", ""],
}


def add(center, name, allotment, officer=None, offer=None):
    with center.acting(center.coordinator) as act:
        officers = [officer.id] if officer else []
        district = District(
            name=name, allotment=allotment, forest_service=allotment != 2, officers=officers
        )
        actions.save(act, district, None)
        if offer is not None:
            actions.post(act, district, offer)


def propose(center, incident="Ridge, C-3", **more):
    dispatcher = center.coordinator
    dispatcher.command("/mobdesk crew")
    dispatcher.tap("New order")
    dispatcher.submit({"Incident": incident, "Crew ordered": "Type 2 IA", **more})
    return dispatcher.modal.text


def order(center, **options):
    propose(center, **options)
    center.coordinator.submit()
    center.coordinator.close()


def give(officer, positions, *, body=170, button="Give names"):
    unit = officer.name.removesuffix(" Duty Officer")
    lines = [f"{unit} {n}, F, 3, {held}, {body}, 45, 20" for n, held in enumerate(positions)]
    officer.tap(button)
    officer.submit({"People": "\n".join(lines), "Vehicle": f"{unit} truck", "Equipment": 50})
    if "Names sent" in officer.modal.text:
        officer.close()


def named_crew(center, officers, body=170, **options):
    order(center, **options)
    for name, positions in TABLE.items():
        give(officers[name], positions, body=body)


def fill(center):
    center.coordinator.tap("Fill the order")
    center.coordinator.submit({"Where and when": "Air center at 1400"})
    review = center.coordinator.modal.text
    center.coordinator.submit()
    center.coordinator.close()
    return review


def rotation(center):
    with center.reading() as act:
        return [each.name for each in districts(act.session)]
