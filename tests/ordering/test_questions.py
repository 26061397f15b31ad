"""Each look-up as a plain question, from a member with no role."""

import pytest

from tests.ordering.steps import ask, withdraw
from workflows.ordering.actions import set_center

BASIN = {
    "can PAC order from CIC": "Yes. PAC may order directly from CIC.",
    "Can PAC order from SCC?": "No. Place it with GBCC",
    "can payette order an engine from central idaho": "Yes. PAC may order directly from CIC.",
    "can NUC order from EIC": "Which one: ID-EIC (Eastern Idaho) or NV-EIC (Elko)?",
    "can TDC order from NV-EIC": "No.",
    "can PAC order from Missoula": "That center isn't on our list",
    "can we order from CIC": "Which center is ordering?",
    "can PAC lend an engine to CIC": "Yes. CIC may order directly from PAC.",
    "does PAC have to go through GBCC to order from CIC": "No. PAC may order directly",
    "can vegas get an engine from ely": "Yes. LIC may order directly from ECC.",
    "neighbors of UBC": "UBC may order directly from NUC or MFC",
    "O-12 came back unable to fill, what now?": "Reorder it under a new request number.",
    "is moab a neighbor of richfield": "Yes.",
    "who can UBC order from": "UBC may order directly from NUC or MFC, then GBCC.",
    "how do we order the utah national guard": "Order the Utah National Guard through UT-NUC. Tell",
    "how do we order the national guard": "Which one:",
    "can we reassign a neighbor's engine": "Yes. With its home center's permission",
    "can we reorder O-12 after a UTF": "Yes. Reorder it under a new request number.",
    "can we reorder after a utf with the same request number": "No. Reorder it under a new",
    "can i reuse a utf request number": "No. Reorder it under a new",
    "can we keep our request number after a utf": "Reorder it under a new",
    "can we order overhead for training": "No.",
    "is the neighborhood on": "Yes. No withdrawal",
    "can I name request a contract dozer": "No. A contract resource can never",
    "can we name request an engine on severity": "Yes. On severity",
    "what does a name request need": "It depends",
    "cost code for an FS engine on BLM severity": "S70002 1522.",
    "cost code for a BLM engine on FS severity": "D0YY.",
    "cost code on BLM severity for a forest service engine": "S70002 1522.",
    "cost code for an engine on BLM severity": "Whose resource is it?",
    "FWS cost code region 6 fire AB12": "FF.F2000006AB120.",
    "what is the job code for a FEMA assignment": "A Forest Service F code.",
    "who gets released first": "Release in this order:",
    "does an EERA dozer go before an I-BPA dozer": "Yes. EERA",
    "can we release the IBPA dozer before the EERA": "No. EERA",
    "do we have to tell GBCC before releasing a neighbor's resource": "Yes. Tell GBCC before",
}
CODY = {
    "can we order from Billings": "Yes. Cody may order directly from Billings.",
    "can CDC order from BDC": "Yes. Cody may order directly from Billings.",
    "can we pass a Casper engine to Billings": "Yes. With its home unit's permission",
    "can we lend a resource that came through RMCC": "No.",
    "who are our neighbors": "Cody may order directly from Casper, Teton, Bozeman or Billings",
    "does a county fire get a firecode": "No FireCode, unless",
}


def wrong_answers(center, expected):
    member = center.user("Engine Boss")
    answers = {question: ask(member, question) for question in expected}
    return {q: text for q, text in answers.items() if not text.startswith(expected[q])}


@pytest.mark.slow
def test_in_the_great_basin(basin):
    assert wrong_answers(basin, BASIN) == {}


def test_at_cody(cody):
    assert wrong_answers(cody, CODY) == {}


def test_a_withdrawal_changes_the_answers(cody):
    withdraw(cody.coordinator, "Casper", {"Reason": "Busy"})
    expected = {
        "can we order from Casper": "No. Place it with RMCC",
        "is the neighborhood on": "Yes. Casper has withdrawn",
        "has anyone withdrawn from the neighborhood": "Yes. Casper",
    }
    assert wrong_answers(cody, expected) == {}


def test_with_no_neighbors_on_record_there_is_no_yes_or_no(center):
    expected = {
        "can we order from CIC": "No neighbors are on record",
        "can cody order from teton": "No neighbors are on record",
        "how do we order the national guard": "Each state has its own procedure",
        "are we at drawdown": "No drawdown figures are on record",
    }
    assert wrong_answers(center, expected) == {}


def test_with_no_table_another_areas_centers_are_answered_from_its_own(center):
    expected = {
        "can PAC order from CIC": "Yes. PAC may order directly from CIC. That is GBCC's published",
        "can PAC order from SCC": "No. Place it with GBCC",
    }
    assert wrong_answers(center, expected) == {}


def test_a_center_that_entered_its_own_neighbors(center):
    with center.acting(center.coordinator) as act:
        set_center(act, "Craig", "RMCC", ["Fort Collins", "Montrose"])
    expected = {
        "can we order from Montrose": "Yes. Craig may order directly from Montrose.",
        "can Craig order from Fort Collins": "Yes. Craig may order directly from Fort Collins.",
        "can we order from Pueblo": "That center isn't on our list",
    }
    assert wrong_answers(center, expected) == {}
