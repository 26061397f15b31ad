"""Reading WFIGS rows, as the service sends them and as people save them."""

from datetime import UTC, datetime

import pytest

from workflows.ics209.export import read_code, read_features

FIELDS = {
    "IrwinID": "{00000000-0000-4000-8000-0000000004AB}",
    "UniqueFireIdentifier": "2026-WAOWF-000401",
    "IncidentName": "Cedar",
    "DispatchCenterID": "WACWC",
    "GACC": "NWCC",
    "POOState": "US-WA",
    "POOProtectingUnit": "WASES",
    "POOProtectingAgency": "DNR",
    "IncidentSize": 412.5,
    "PercentContained": None,
    "ICS209ReportStatus": "U",
    "ICS209ReportDateTime": 1784073600000,
    "ICS209ReportForTimePeriodFrom": 1783987200000,
    "ICS209ReportForTimePeriodTo": 1784070000000,
    "ModifiedOnDateTime_dt": 1784073660123,
    "IsValid": 0,
    "IsQuarantined": 1,
}


@pytest.mark.parametrize(
    "feature",
    [
        {"attributes": FIELDS, "geometry": {"x": -120.8, "y": 48}},
        {"properties": FIELDS, "geometry": {"type": "Point", "coordinates": [-120.8, 48]}},
    ],
)
def test_a_feature_of_either_reply_format_becomes_a_row(feature):
    (row,) = read_features([feature], 2026).records
    assert row.irwin_id == "00000000-0000-4000-8000-0000000004ab"
    assert (row.center, row.area, row.state) == ("WACWC", "NWCC", "WA")
    assert (row.unit, row.agency) == ("WASES", "DNR")
    assert (row.facts.acres, row.zone) == (412.5, "America/Los_Angeles")
    assert row.period_from == datetime(2026, 7, 14, tzinfo=UTC)
    assert row.period_to == datetime(2026, 7, 14, 23, tzinfo=UTC)
    assert row.modified_at == datetime(2026, 7, 15, 0, 1, tzinfo=UTC)
    assert (row.valid, row.quarantined) == (False, True)


def test_a_reply_with_no_features_has_no_rows():
    assert read_features([], 2026).records == []


@pytest.mark.parametrize("typed", ["WACWC", "WA-CWC", " wa cwc ", "US-WA-CWC"])
def test_a_code_has_one_spelling(typed):
    assert read_code(typed) == "WACWC"
