"""Reading WFIGS rows, as the service sends them and as people save them."""

import json
from datetime import UTC, datetime

import pytest

from forms.engine.errors import BadInput
from workflows.ics209.export import latest, read_code, read_export, read_features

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


def export_of(**fields):
    row = {"UniqueFireIdentifier": "2026-WYALX-000501"} | fields
    return read_export(f"{','.join(row)}\n{','.join(map(str, row.values()))}".encode(), 2026)


def row_of(**fields):
    (row,) = export_of(**fields).records
    return row


def test_a_download_headed_by_the_fields_display_names():
    row = row_of(**{"Is Part of Complex": 1, "Complex Name": "Ridge Complex", "POO State": "US-ID"})
    assert (row.facts.in_complex, row.facts.complex_name, row.state) == (
        True,
        "Ridge Complex",
        "ID",
    )


@pytest.mark.parametrize(
    "zero",
    [
        "1970-01-01T00:00:00Z",
        "1970/01/01 00:00:00+00",
        "1/1/1970 12:00:00 AM",
        "12/31/1969 5:00:00 PM",
        "1/1/70 0:00",
        '"Thu, 01 Jan 1970 00:00:00 GMT"',
        "0",
        "1/0/1900",
        "1899-12-30 00:00:00",
    ],
)
def test_day_zero_is_a_blank(zero):
    row = row_of(ContainmentDateTime=zero, ICS209ReportDateTime=zero)
    assert (row.facts.ended, row.filing) == (None, None)


def test_a_time_of_1900_hours_is_not_the_year_1900():
    assert row_of(ICS209ReportDateTime="7/14/2026 1900").filing.filed_at.hour == 19


def test_a_fire_ended_at_the_first_of_its_ending_times():
    row = row_of(ContainmentDateTime="2026-07-03T00:00Z", FireOutDateTime="2026-07-09T00:00Z")
    assert row.facts.ended_at == datetime(2026, 7, 3, tzinfo=UTC)


@pytest.mark.parametrize(
    "beside", [{"exceededTransferLimit": True}, {"properties": {"exceededTransferLimit": True}}, {}]
)
def test_a_first_page_is_not_taken_for_the_whole(beside):
    data = json.dumps({"features": [{"attributes": FIELDS}], **beside}).encode()
    assert ["Rows are missing" in n for n in read_export(data, 2026).notes] == [True] * len(beside)


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ({"InitialLongitude": -115.28, "x": -105.28, "y": 41.9}, ("America/Denver", True)),
        ({"InitialLongitude": -105.28, "x": -115.28, "y": 41.9}, ("America/Denver", True)),
        ({"InitialLongitude": -115.28}, ("America/Denver", False)),
        ({"InitialLongitude": 105.28}, ("America/Denver", True)),
    ],
)
def test_a_point_outside_its_state_does_not_set_the_zone(points, expected):
    row = row_of(POOState="US-WY", InitialLatitude=41.1, **points)
    assert (row.zone, row.zone_certain) == expected


def test_a_missing_status_column_is_a_warning():
    assert any("final that was filed cannot be seen" in note for note in export_of().notes)


def test_the_situation_report_layer_is_refused_by_name():
    with pytest.raises(BadInput, match="IMSR"):
        export_of(fire_name="Big Timber", size=17000, x100pct="", imt_type="C")


def test_a_published_number_need_have_no_digits():
    assert row_of(UniqueFireIdentifier="2026-NCNCS-NC-NCS").number == "2026-NCNCS-NC-NCS"


def test_a_renumbered_fire_is_one_fire_under_its_newer_number():
    newer = {"UniqueFireIdentifier": "2026-WASES-000009", "ModifiedOnDateTime_dt": 1784080000000}
    records = read_features([FIELDS | newer, FIELDS], 2026).records
    (row,) = latest(records, datetime(2026, 7, 16, tzinfo=UTC))
    assert row.number == "2026-WASES-000009"


@pytest.mark.parametrize("west", ["-116.9", "(116.9)", "116.9-", "\u2212116.9"])
def test_a_western_longitude_in_a_spreadsheets_formats(west):
    row = row_of(POOState="US-ID", InitialLatitude=46.4, InitialLongitude=west)
    assert (row.zone, row.zone_certain) == ("America/Los_Angeles", True)


@pytest.mark.parametrize("space", [" ", "\u00a0", "\u202f"])
def test_thousands_parted_by_a_space_still_show_a_decimal_comma(space):
    data = f"UniqueFireIdentifier;IncidentSize\n2026-MTFNF-000001;1{space}250,5".encode()
    assert [record.facts.acres for record in read_export(data, 2026).records] == [1250.5]
