import pytest

from tests.ics209.steps import LARGE, add, fill_in, listing, reminders, update

CEDAR = {"Incident name": "Cedar", "Incident number": "MT-FNF-000567"}


def start(person):
    person.command("/mobdesk 209")
    person.tap("Add an incident")


def test_a_name_and_number_are_enough_and_a_double_submit_adds_one(center, filer):
    start(filer)
    filer.submit(CEDAR)
    filer.tap("Skip to review")
    filer.submit(times=2)
    assert "2026-MTFNF-000567" in filer.modal.text
    assert listing(filer).count("Cedar") == 1


@pytest.mark.parametrize(
    ("entered", "label", "error"),
    [
        ({"Incident name": "X"}, "Incident name", "2 to 55"),
        ({"Incident number": "567"}, "Incident number", "not an incident number"),
        ({"Incident number": "2026-mtfnf-1"}, "Incident number", "already on record as Older"),
        ({"Incident number": "ID-BOF-000567"}, "Time zone", "two time zones"),
        ({"Incident number": None}, "Time zone", "Choose the time zone"),
    ],
)
def test_what_cannot_be_added_is_told_beside_its_field(center, filer, entered, label, error):
    center.incident("Older", number="2026-MTFNF-000001")
    start(filer)
    filer.submit(CEDAR | entered)
    assert error in filer.modal.errors[label]


def test_a_poor_or_repeated_name_is_a_warning_only(center, filer):
    center.incident("Deadman Fire")
    start(filer)
    filer.submit(CEDAR | {"Incident name": "Deadman Fire"})
    filer.tap("Skip to review")
    assert filer.modal.text.count("should not include") == 2
    assert "already on record" in filer.modal.text
    filer.submit()
    assert "Added Deadman Fire" in filer.modal.text


def test_whoever_adds_it_is_reminded_in_its_own_zone(center, filer):
    add(filer, CEDAR | {"Incident number": "AK-FAS-000001"}, LARGE)
    assert "Thu Jul 2, 0000 AKDT (Wednesday night)" in filer.modal.text
    center.advance_to("2026-07-01 19:59")
    assert reminders(filer) == []
    center.advance(minutes=1)
    assert len(reminders(filer)) == 1


def test_an_unknown_fuel_is_asked_for(center, filer):
    assert "It depends on the fuel" in add(filer, CEDAR, {"Acres": "150"})
    filer.close()
    center.advance_to("2026-07-01 18:00")
    filer.tap("Enter fuel type")
    filer.tap("Timber or slash")
    assert "Initial 209 due Thu Jul 2, 0200 MDT" in filer.modal.text


def test_a_prescribed_fire_owes_a_209_only_for_its_team(center, filer):
    burn = {"Incident name": "Cedar RX", "Kind": "Prescribed fire"}
    assert "A prescribed fire needs no 209" in add(filer, CEDAR | burn)
    assert "Initial 209 due" in update(filer, {"Team assigned": "Complex"})


def test_an_incident_that_is_not_a_fire(center, filer):
    text = add(filer, CEDAR | {"Kind": "Not a fire"}, {"Significant commitment": "Yes"})
    assert "Initial 209 due" in text


def test_text_at_its_limit_stays_text(center, filer):
    name, whole = ("火&<!channel>" * 5)[:55], ("Ж&<!here>" * 9)[:80]
    assert name in add(filer, CEDAR | {"Incident name": name}, LARGE)
    center.advance_to("2026-07-01 21:00")
    assert name in filer.last_message.text
    assert name in listing(center.coordinator)
    filer.tap("Update")
    assert whole in fill_in(filer, later={"Part of a complex": whole})


def test_an_unanswered_question_of_fuel_stays_owed_and_reaches_the_coordinators(center, filer):
    add(filer, CEDAR, {"Acres": "150"})
    filer.close()
    center.advance_to("2026-07-03 09:00")
    asked = [message for message in filer.messages if "what is the fuel?" in message.text]
    assert len(asked) == 3  # the evening before, then each morning
    assert "what is the fuel?" in center.coordinator.last_message.text
    filer.tap("Enter fuel type")
    filer.tap("Grass or brush")
    assert "what is the fuel?" not in filer.home().text


def test_a_name_with_fire_after_it_is_known_for_a_twin(center):
    coordinator = center.coordinator
    add(coordinator, {"Incident name": "Cedar Bench", "Time zone": "Mountain"})
    coordinator.command("/mobdesk incident")
    coordinator.tap("Add an incident")
    coordinator.submit({"Incident name": "cedar  bench fire", "Time zone": "Mountain"})
    assert "Cedar Bench (no number) is already on record" in coordinator.modal.text
