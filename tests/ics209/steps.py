"""What people do, as the flow tests say it."""

import pytest

from tests.rig.command import ROOT

DATA = ROOT.parent / "shared" / "data"
real_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the WFIGS exports are not in ../shared/data"
)
HEADER = "UniqueFireIdentifier,IncidentName,IncidentSize,PercentContained,ICS209ReportStatus,"
HEADER += "ICS209ReportDateTime,ModifiedOnDateTime_dt"
LARGE = {"Acres": "500", "Strategy": "Full suppression"}


def export(*rows):
    return "\n".join([HEADER, *rows]).encode()


def preview(person, data, only=None, center=None):
    person.command("/mobdesk import")
    filters = {"Only these": only, "Only this": center}
    person.submit({"WFIGS export": ("fires.csv", data)} | {k: v for k, v in filters.items() if v})
    return person.modal.text


def upload(person, data):
    text = preview(person, data)
    person.submit()
    person.close()
    return text


def listing(person):
    person.command("/mobdesk 209")
    return person.modal.text


def ask(person, name="Cedar"):
    person.command("/mobdesk 209")
    person.tap("Do I owe a 209?")
    person.submit({"Incident": name})
    return person.modal.text


def details(person, name="Cedar"):
    ask(person, name)
    person.tap("Details")
    return person.modal.text


def fill_in(person, first=None, size=None, later=None):
    for step in (first, size, later):
        person.submit(step)
    person.submit()
    return person.modal.text


def add(person, first, size=None, later=None):
    person.command("/mobdesk 209")
    person.tap("Add an incident")
    return fill_in(person, first, size, later)


def update(person, size=None, later=None, name="Cedar"):
    ask(person, name)
    person.tap("Update")
    return fill_in(person, None, size, later)


def reminders(person):
    return [message for message in person.messages if "209 for" in message.text]
