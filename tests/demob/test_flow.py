import re

import pytest

from storage.engine.incident import Incident
from tests.assignment.steps import Fire, july
from workflows.assignment.rules import Terms
from workflows.preparedness.actions import set_level

CONTRACT = {"kind": "equipment", "employment": "contractor", "out_of_area": False}


@pytest.fixture
def fire(new_center):
    new_center.set_up("great-basin")
    fire = Fire(new_center)
    with new_center.acting() as act:
        act.get(Incident, fire.id).number = "2026-IDPAF-000123"
    return fire


def listed(person):
    person.command("/mobdesk demob")
    return re.findall(r"^\d+\. (.*)", person.modal.text, re.MULTILINE)


def at_level(fire, level):
    with fire.center.acting(fire.center.coordinator) as act:
        set_level(act, level, [], "")


@pytest.mark.wire
def test_the_list_is_in_priority_with_notices_and_releases(fire):
    at_level(fire, 3)
    fire.seed("Tender 12", **CONTRACT)
    fire.seed("Crew 1", kind="crew", position="HC1", out_of_area=True)
    fire.seed("Engine 431", kind="equipment", home_unit="ID-PAF")
    chief = fire.chief
    assert listed(chief) == ["Engine 431", "Crew 1", "Tender 12"]
    assert "Last work day Tue Jul 14. Tell GBCC by Mon Jul 13, 1800 MDT" in chief.modal.text
    chief.modal.tap("Release", near="Crew 1")
    chief.submit({"Last work day": "7/1"})
    assert "Tell GBCC now (24 hours ahead)" in chief.modal.text
    chief.submit()
    assert "Released Crew 1" in chief.modal.text
    assert listed(chief) == ["Engine 431", "Tender 12"]
    assert "within 15 minutes" in chief.modal.text.partition("still here")[2]
    fire.center.advance(days=1)
    chief.command("/mobdesk demob")
    assert "Crew 1" not in chief.modal.text


def test_the_advance_notice_follows_the_level_and_goes_once_done(fire):
    at_level(fire, 2)
    fire.seed("Crew 4", Terms(july(1), 2), kind="crew", out_of_area=True)
    listed(fire.chief)
    assert "Tell GBCC" not in fire.chief.modal.text
    at_level(fire, 3)
    fire.center.advance(hours=10)
    listed(fire.chief)
    assert "Tell GBCC now" in fire.chief.modal.text
    fire.chief.message("Tell GBCC of Crew 4").tap("Done")
    listed(fire.chief)
    assert "Tell GBCC" not in fire.chief.modal.text


def test_releasing_an_ibpa_ahead_of_an_eera_warns_and_goes_through(fire):
    fire.seed("Dozer 1 (I-BPA)", **CONTRACT)
    fire.seed("Dozer 2 (EERA)", **CONTRACT)
    assert listed(fire.ic) == ["Dozer 2 (EERA)", "Dozer 1 (I-BPA)"]
    fire.ic.modal.tap("Release", near="Dozer 1")
    fire.ic.submit()
    assert "Still here: Dozer 2 (EERA)" in fire.ic.modal.text
    fire.ic.submit()
    assert listed(fire.ic) == ["Dozer 2 (EERA)"]


@pytest.mark.parametrize(
    ("origin", "notice"),
    [("A neighboring", "Tell GBCC before the release"), ("Outside", "Tell GBCC by Mon Jul 13")],
)
def test_correcting_a_class_changes_the_notices(fire, origin, notice):
    at_level(fire, 3)
    fire.seed("Engine 7", kind="equipment", out_of_area=False)
    listed(fire.chief)
    fire.chief.tap("Correct a class")
    fire.chief.submit({"Resource": "Engine 7"})
    fire.chief.submit({"Where it's from": origin})
    assert notice in fire.chief.modal.text


def test_a_long_list_is_numbered_across_pages(fire):
    for number in range(12):
        fire.seed(f"Faller {number}", Terms(july(1), 14 - number), out_of_area=True)
    assert listed(fire.chief)[0] == "Faller 11"
    fire.chief.tap("Next")
    assert "12. Faller 0" in fire.chief.modal.text


@pytest.mark.parametrize(("who", "warned"), [(["Dozer 1"], True), (["Dozer 1", "Dozer 2"], False)])
def test_releasing_several_gives_the_warning_and_the_notices(fire, who, warned):
    fire.seed("Dozer 1 (I-BPA)", **CONTRACT)
    fire.seed("Dozer 2 (EERA)", **CONTRACT)
    listed(fire.ic)
    fire.ic.tap("Release several")
    fire.ic.submit({"Who is released": who})
    assert ("Still here: Dozer 2 (EERA)" in fire.ic.modal.text) == warned
    assert fire.ic.modal.text.count("Enter the release in IROC promptly") == len(who)


@pytest.mark.parametrize("asked", ["release E-612", "demob engine 52"])
def test_a_dispatcher_who_asks_to_release_a_resource_gets_the_list(fire, asked):
    fire.center.coordinator.say(asked)
    assert fire.center.coordinator.last_message.buttons == ["Open the demob list"]
