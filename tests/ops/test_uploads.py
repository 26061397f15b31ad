"""However many files are being read, PostgreSQL's 20 connections leave room for an ack."""

import threading

import pytest

from tests.ops.process import until
from workflows.assignment import loading

UPLOADS = 25


@pytest.fixture
def database_url(emptied_postgres):
    return emptied_postgres


@pytest.mark.wire
def test_an_entrapment_is_reported_while_more_sheets_are_read_than_there_are_connections(
    center, monkeypatch
):
    chiefs = [center.user(f"Section Chief {n}") for n in range(UPLOADS)]
    center.incident("Cedar", section_chief=chiefs)
    boss, vet, reported = center.user("Engine Boss"), loading.vet, threading.Event()

    def slowly(act, incident, data):
        """As a sheet of thousands of rows does, it keeps its connection while it is checked."""
        vetted = vet(act, incident, data)
        reported.wait()
        return vetted

    monkeypatch.setattr(loading, "vet", slowly)
    center.rig.settle = lambda: None
    try:
        for chief in chiefs:
            chief.send_action("assignment.load")
            until(lambda chief=chief: chief.in_modal, "the form")
            chief.submit({"Check-in": ("sheet.csv", b"Name,First Work Day\nFaller,2026-07-01\n")})
        boss.command("/mobdesk entrapment")
        until(lambda: boss.in_modal, "the form")
        boss.submit({"What happened": "Fatality", "Fire name": "Cedar", "When": "now"})
        assert "Fill in details" in boss.modal.buttons
    finally:
        reported.set()
    center.settle()
    assert all("1 assignment to load" in chief.modal.text for chief in chiefs)
