from datetime import UTC, date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from forms.engine.fields import Here, Hours, Moment
from forms.engine.times import at_local, read_date, read_moment, read_time
from forms.engine.wording import show_day, show_moment

DENVER = "America/Denver"
TODAY = date(2026, 7, 6)  # a Monday
NOW = datetime.fromisoformat("2026-07-06T10:00-06:00")
LEANS = st.sampled_from(["nearest", "past", "future"])


@pytest.mark.parametrize(
    ("typed", "expected"),
    {
        "1430": "14:30", "0900": "09:00", "930": "09:30", "14:30": "14:30", "2:30pm": "14:30",
        "2:30 P.M.": "14:30", "12am": "00:00", "12:15 pm": "12:15", "4p": "16:00",
        "2400": "00:00", "noon": "12:00", "12 noon": "12:00", "1430 hrs": "14:30",
        "１４３０": "14:30", " 0001\u200b": "00:01", "14:30:15": "14:30:15",
    }.items(),
)  # fmt: skip
def test_times_of_day(typed, expected):
    assert read_time(typed) == time.fromisoformat(expected)


@pytest.mark.parametrize(
    "typed",
    [
        "7/4", "07/04/26", "7-4-2026", "4 Jul", "Jul 4 2026", "July 4th, 2026", "4-Jul-26",
        "04JUL2026", "2026-07-04", "20260704", "Sat 4 Jul", "saturday", "the 4th of July",
    ],
)  # fmt: skip
def test_ways_to_type_a_day(typed):
    assert read_date(typed, TODAY) == date(2026, 7, 4)


@pytest.mark.parametrize(
    ("typed", "today", "lean", "expected"),
    [
        ("1/2", "2026-12-28", "nearest", "2027-01-02"),
        ("12/30", "2027-01-02", "nearest", "2026-12-30"),
        ("10/1", "2026-07-06", "past", "2025-10-01"),
        ("3/1", "2026-07-06", "future", "2027-03-01"),
        ("7/7", "2026-07-06", "past", "2026-07-07"),
        ("sat", "2026-07-06", "future", "2026-07-11"),
        ("tues", "2026-07-06", "past", "2026-06-30"),
        ("the 8th", "2026-07-06", "nearest", "2026-07-08"),
        ("the 8th", "2026-07-06", "past", "2026-06-08"),
        ("the 31st", "2026-02-01", "future", "2026-03-31"),
        ("last monday", "2026-07-06", "future", "2026-06-29"),
        ("last monday", "2026-07-09", "nearest", "2026-07-06"),
        ("next thurs", "2026-07-06", "past", "2026-07-09"),
        ("3 days ago", "2026-07-06", "past", "2026-07-03"),
        ("yesterday", "2026-01-01", "future", "2025-12-31"),
    ],
)
def test_what_is_left_out_follows_the_lean(typed, today, lean, expected):
    assert read_date(typed, date.fromisoformat(today), lean) == date.fromisoformat(expected)


@pytest.mark.parametrize(
    ("typed", "lean", "expected"),
    [
        ("1430", "past", "07-05T14:30-06:00"),
        ("1430", "future", "07-06T14:30-06:00"),
        ("1000", "past", "07-06T10:00-06:00"),
        ("930", "future", "07-07T09:30-06:00"),
        ("2400", "past", "07-06T00:00-06:00"),
        ("now", "past", "07-06T10:00-06:00"),
        ("yesterday 1600", "past", "07-05T16:00-06:00"),
        ("1600 yesterday", "past", "07-05T16:00-06:00"),
        ("4 pm yesterday", "past", "07-05T16:00-06:00"),
        ("monday 1500", "past", "06-29T15:00-06:00"),
        ("1002", "past", "07-06T10:02-06:00"),
        ("20 min ago", "past", "07-06T09:40-06:00"),
        ("an hour ago", "past", "07-06T09:00-06:00"),
        ("5 h 20 min ago", "past", "07-06T04:40-06:00"),
        ("in 1.5 hrs", "future", "07-06T11:30-06:00"),
        ("last monday 0900", "past", "06-29T09:00-06:00"),
        ("the 8th at 1430", "past", "06-08T14:30-06:00"),
        ("Tuesday, July 14, 2026 - 0530 MDT", "past", "07-14T05:30-06:00"),
        ("2026/07/14 20:21:58+00", "past", "07-14T20:21:58Z"),
        ("2026-07-04T24:00", "past", "07-05T00:00-06:00"),
        ("Sat Jun 20, 0900 MDT", "future", "06-20T09:00-06:00"),
        ("1100 mon", "future", "07-06T11:00-06:00"),
        ("7/4 2400", "past", "07-05T00:00-06:00"),
        ("7/4 2026 1437", "past", "07-04T14:37-06:00"),
        ("7/4 1437", "past", "07-04T14:37-06:00"),
        ("7/4 2030", "past", "07-04T20:30-06:00"),
        ("4 Jul 2000", "past", "07-04T20:00-06:00"),
        ("4 Jul 10 pm", "past", "07-04T22:00-06:00"),
        ("Jul 4 12 noon", "past", "07-04T12:00-06:00"),
        ("Sat 4 Jul 2026 MDT", "past", "07-04T20:26-06:00"),
        ("Jul 4, 2026 at 2:30 PM", "past", "07-04T14:30-06:00"),
        ("1430 4 Jul 2026", "past", "07-04T14:30-06:00"),
        ("1430 PDT 7/4", "past", "07-04T14:30-07:00"),
        ("1/4 1430 PST", "past", "01-04T14:30-08:00"),
        ("1430Z", "past", "07-06T14:30Z"),
        ("0830 pacific", "past", "07-06T08:30-07:00"),
        ("2026-07-04T14:30", "past", "07-04T14:30-06:00"),
        ("2026-07-04 14:30:00.000-04:00", "past", "07-04T14:30-04:00"),
        ("20260704T143000Z", "past", "07-04T14:30Z"),
        ("11/1 0130 MDT", "future", "11-01T01:30-06:00"),
        ("11/1 0130 MST", "future", "11-01T01:30-07:00"),
    ],
)
def test_moments(typed, lean, expected):
    moment = read_moment(typed, NOW, DENVER, lean)
    assert (moment, moment.tzinfo) == (datetime.fromisoformat(f"2026-{expected}"), UTC)


@pytest.mark.parametrize(
    ("typed", "asks"),
    {
        "4": "0400 or 1600",
        "the 21st 1430": "Which month.*(Jun 21 or Jul 21|Jul 21 or Jun 21)",
        "Jul 45 1430": "July 2026 has no day 45",
        "Jul 16-18 1430": "Cannot read",
        "yesterday 4": "0400 or 1600",
        "11/1/26 0130": "0130 MDT for the first or 0130 MST",
        "3/8/26 0230": "no 0230 .* 0130 MST or 0330 MDT",
        "7/4 1430 MST": "1430 MDT, or 1530 MDT",
        "Fri 4 Jul 1430": "Sat Jul 4, 2026 or Fri Jul 3, 2026",
        "4 Jul 2026": "What time",
        "7/4 2026": "What time",
        "Jul 4 2024": "put a colon in it",
        "yesterday": "What time",
        "7/4 midnight": "0000 .* 2400",
        "13/4 1430": "month first",
        "2/30 1430": "February 2026 has no day 30",
        "7/4/1926 1430": "year 1926",
        "9999-12-31T23:59Z": "year 9999",
        "2401": "0000 to 2400",
        "1475": "0000 to 2400",
        "14:30am": "two clocks",
        "0900-1200": "Cannot read",
        "1430 XYZ": "not a time zone",
        "": "needs a date and time",
        "1" * 500: "too long",
    }.items(),
    ids=lambda text: text[:20],
)
def test_doubts_are_asked_about(typed, asks):
    with pytest.raises(BadInput, match=asks):
        read_moment(typed, NOW, DENVER)


@pytest.mark.parametrize(
    ("typed", "zone", "asks"),
    [
        ("1010", DENVER, "only 1000 MDT. Type “now”, “Jul 5 1010” or “1010 CDT”"),
        ("0945", "America/Los_Angeles", "only 0900 PDT. Type “now”, “Jul 5 0945” or “0945 MDT”"),
        ("monday 1100", DENVER, "Jun 29 1100"),
        ("0930 pacific", DENVER, "Jul 5 0930"),
    ],
)
def test_a_past_time_that_could_be_either_of_two_days_is_asked_about(typed, zone, asks):
    with pytest.raises(BadInput, match=asks):
        read_moment(typed, NOW, zone, "past")


@settings(max_examples=200)
@given(st.integers(0, 1439), st.integers(1, 5), st.sampled_from(["%H%M", "%m/%d %H:%M"]))
def test_a_fast_watch_means_now_at_any_hour(minute, fast_by, shape):
    now = NOW + timedelta(minutes=minute)
    typed = f"{now + timedelta(minutes=fast_by):{shape}}"
    assert Moment("at", "When", lean="past").read(typed, Here(now, DENVER)) == now


@pytest.mark.parametrize(
    ("typed", "hours"),
    {"18": 18, "18 hrs": 18, "16.5h": 16.5, "5 h 30 min": 5.5, "90 min": 1.5}.items(),
)
def test_hours_may_name_their_unit(typed, hours):
    assert Hours("work", "Hours").read(typed, Here(NOW, DENVER)) == hours


def test_local_times_around_the_clock_changes():
    assert at_local(date(2026, 3, 8), time(2, 30), DENVER) == datetime(2026, 3, 8, 9, tzinfo=UTC)
    assert at_local(date(2026, 11, 1), time(1), DENVER) == datetime(2026, 11, 1, 7, tzinfo=UTC)


@settings(max_examples=300)
@given(
    st.integers(-180 * 1440, 180 * 1440),
    st.sampled_from(
        [DENVER, "America/Phoenix", "America/Adak", "Pacific/Guam", "Asia/Kathmandu", "UTC"]
    ),
    st.booleans(),
    LEANS,
)
def test_what_we_print_reads_back(minutes, zone, year, lean):
    moment = NOW + timedelta(minutes=minutes)
    assert read_moment(show_moment(moment, zone, year=year), NOW, zone, lean) == moment
    assert read_date(show_day(moment.date(), year=year), TODAY, lean) == moment.date()


PIECES = "0 4 12 29 930 2400 2026 0000 9999 / - : . + T z pm jul feb sat MST utc noon today ٣ ²"
PIECES += " ago in last 8th hrs"


@settings(max_examples=300)
@given(st.text() | st.lists(st.sampled_from([*PIECES.split(), " ", " "])).map("".join), LEANS)
def test_any_text_gives_a_value_or_a_message(text, lean):
    for read, kind in [
        (lambda: read_moment(text, NOW, DENVER, lean), datetime),
        (lambda: read_date(text, TODAY, lean), date),
        (lambda: read_time(text), time),
    ]:
        try:
            result = read()
        except BadInput as error:
            result, kind = error.args[0], str
        assert isinstance(result, kind)
