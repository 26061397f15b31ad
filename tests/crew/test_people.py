"""Picking from a district's people, and details that follow the names."""

import pytest

from storage.crew import CrewAsk
from tests.crew.steps import fill, named_crew, order
from tests.rig.papers import pdf_text


def add_people(officer, lines):
    officer.command("/mobdesk crew")
    officer.tap("Edit people")
    officer.tap("Add people")
    officer.submit({"People": lines})
    officer.close(everything=True)


@pytest.mark.slow
def test_bare_names_are_enough_and_are_there_to_pick_next_time(center, officers):
    lochsa = officers["Lochsa"]
    order(center)
    lochsa.tap("Give names")
    lochsa.submit({"People": "Rookie One\nRookie Two"})
    assert "Named 2 people" in lochsa.modal.text
    lochsa.tap("Add details", near="Rookie Two")
    lochsa.submit({"Body": 160, "Pack": 40, "Web": 18})
    assert "body 160, pack 40, web gear 18 lb" in lochsa.modal.text
    center.coordinator.tap("Cancel order")
    order(center, incident="Butte, C-1")
    lochsa.close(everything=True)
    lochsa.tap("Give names")
    assert lochsa.modal.options("Who is going") == ["Rookie One", "Rookie Two"]
    lochsa.submit({"Who is going": ["Rookie One"], "People": "rookie two, FAL3"})
    assert "FAL3 · body 160, pack 40" in lochsa.modal.text
    assert "Named 2 people" in lochsa.modal.text


def test_a_six_pack_counts_before_its_number_is_known(center, officers):
    order(center)
    officers["Powell"].tap("Give names")
    officers["Powell"].submit({"People": "One FFT1 ICT5 FAL2\nTwo\nThree"})
    assert "1 six-pack, 1 saw" in officers["Powell"].modal.text
    assert "Names sent" in officers["Powell"].modal.text


def test_a_second_crew_boss_goes_as_a_crew_member_and_stays_qualified(center, officers):
    powell = officers["Powell"]
    add_people(powell, "Boss, CRWB FFT1 ICT5 FAL1\nTwo\nThree")
    order(center)
    powell.tap("Give names")
    powell.submit({"Who is going": ["Boss", "Two", "Three"]})
    assert "Named 3 people (with 1 squad boss, 1 ICT5 and 1 sawyer)" in powell.modal.text
    powell.tap("Change names")
    assert "Boss (CRWB, FFT1, ICT5, FAL1)" in powell.modal.options("Who is going")


@pytest.mark.slow
def test_details_after_the_fill_bring_one_new_manifest(center, officers):
    named_crew(center, officers)
    fill(center)
    lochsa, sent = officers["Lochsa"], len(center.coordinator.files)
    for name, change in [("Lochsa 0", {"Pack": 50}), ("Lochsa 1", {"Name": "Lochsa Two"})]:
        lochsa.tap("Edit", near=name)
        lochsa.submit(change)
    center.advance(minutes=5)
    assert len(center.coordinator.files) == sent + 1
    text = pdf_text(center.coordinator.files[-1].data)
    assert "OVER WEIGHT: row 19" in text
    assert "19 Lochsa 0 Lochsa FFT2 F 3 170 50 OVER 20" in text
    assert "Lochsa Two" in text


def test_someone_removed_is_not_offered_until_restored(center, officers):
    lochsa = officers["Lochsa"]
    add_people(lochsa, "One\nTwo")
    lochsa.command("/mobdesk crew")
    lochsa.tap("Edit people")
    lochsa.tap("Edit", near="One")
    lochsa.submit({"Name": "two"})
    assert "already has a Two" in lochsa.modal.errors["Name"]
    lochsa.tap("Remove from list")
    lochsa.close(everything=True)
    order(center)
    lochsa.tap("Give names")
    assert lochsa.modal.options("Who is going") == ["Two"]
    lochsa.command("/mobdesk crew")
    lochsa.tap("Edit people")
    lochsa.tap("Restore")
    assert "Removed" not in lochsa.modal.text


@pytest.mark.slow
def test_names_stored_as_typed_lines_open_and_can_be_changed(center, officers):
    named_crew(center, officers)
    with center.acting(center.coordinator) as act:
        act.get(CrewAsk, 7).names = {"members": "Old One, F, 2\nOld Two, M, 1, FAL2"}
    lochsa = officers["Lochsa"]
    lochsa.tap("Change names")
    lochsa.submit()
    assert "Old Two" in lochsa.modal.text
    assert "FAL2 · M · 1 season" in lochsa.modal.text
