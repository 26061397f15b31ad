import pytest

from tests.ordering.steps import route, withdraw

PAC_ENGINE = {"Ordering center": "PAC", "Resource": "Engine"}


@pytest.mark.wire
def test_a_withdrawal_changes_the_answer_until_it_ends(basin):
    member, manager = basin.user("Engine Boss"), basin.coordinator
    assert "directly from BDC or CIC, then GBCC" in route(member, PAC_ENGINE)
    withdraw(manager, "CIC", {"Reason": "Lightning <!channel>"})
    told = basin.channel.last_message
    assert "CIC has withdrawn" in told.text
    assert "End the withdrawal" not in told.buttons
    assert "CIC has withdrawn" in manager.home().text
    assert "Place it with GBCC" in route(member, PAC_ENGINE | {"Center that has": "CIC"})
    manager.command("/mobdesk order")
    manager.tap("Open")
    manager.tap("End the withdrawal")
    assert "CIC is back in" in told.text
    assert basin.channel.last_message is not told
    assert "directly from CIC" in route(member, PAC_ENGINE | {"Center that has": "CIC"})


def test_the_whole_area_needs_gbcg_and_a_published_reason(basin):
    manager = basin.coordinator
    withdraw(manager, "The whole area", {"Which of these": ["Large fire"]})
    assert "withdrawn for tactical resources" in basin.channel.last_message.text
    assert "Place it with GBCC" in route(manager, PAC_ENGINE)
    assert "directly from BDC" in route(manager, PAC_ENGINE | {"Resource": "Overhead"})
    manager.command("/mobdesk order")
    manager.tap("Record a withdrawal")
    manager.submit({"Who withdraws": "The whole area"})
    assert "already on record" in manager.modal.errors["Who withdraws"]


def test_a_great_basin_center_picks_itself(basin):
    manager = basin.coordinator
    manager.command("/mobdesk order")
    manager.tap("Set our center")
    manager.submit({"Our center": "UBC"})
    assert "UBC may order directly from NUC or MFC, then GBCC" in manager.modal.text


def test_another_center_enters_its_own_neighbors(center):
    manager = center.coordinator
    manager.command("/mobdesk order")
    assert "Route an order" not in manager.modal.buttons
    manager.tap("Set our center")
    manager.submit({"Your center": "Craig", "Neighbors": "Casper\ncraig", "Your GACC": "RMCC"})
    assert "own center off" in str(manager.modal.errors)
    manager.submit({"Neighbors": "Casper\nFort Collins: North, Casper"})
    text = route(manager, {"Resource": "Hotshot", "Center that has": "Fort Collins"})
    assert "Craig may order directly from Fort Collins: North" in text
    assert "Tell RMCC that a national resource is committed" in text


def test_cody_shows_the_consent_and_its_fill_order(cody):
    text = route(cody.coordinator, {"Resource": "Engine", "Special case": "Passing one"})
    for words in ("through RMCC", "Its home unit", "agency resources first"):
        assert words in text


def test_a_name_request_lists_only_what_is_left_to_do(center):
    member = center.user("Engine Boss")
    member.command("/mobdesk order")
    member.tap("Check a name request")
    member.submit({"Who or": "Agency engine", "Charged": "Severity", "Already": ["Availability"]})
    assert "Yes, once these are true" in member.modal.text
    assert "current dispatch center" in member.modal.text
    assert "Availability" not in member.modal.text
    member.tap("Check another")
    member.submit({"Who or": "Contract", "Charged": "Severity"})
    assert "No.\nA contract resource can never" in member.modal.text


def test_a_cost_code_is_filled_in_and_a_bad_firecode_refused(center):
    member = center.user("Engine Boss")
    member.command("/mobdesk order")
    member.tap("Find a cost code")
    member.submit({"The resource": "FWS", "Ordering": "BLM", "Kind": "Supp", "FireCode": "ab12"})
    member.submit({"FWS region": 6, "FireCode": "AB1"})
    assert "four letters and digits" in member.modal.errors["FireCode"]
    member.submit({"FireCode": "ab12"})
    assert "FF.F2000006AB120" in member.modal.text
