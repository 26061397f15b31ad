from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.engine.coordinates import Coordinates, Point, read_point, show_packed, show_point
from forms.engine.errors import BadInput
from forms.engine.form import Answers

CODY = Point(44.5263, -109.0565)
SECOND = 1 / 3600
quick = settings(max_examples=100, derandomize=True, deadline=None)
anywhere = st.builds(Point, st.floats(-90, 90), st.floats(-180, 180))


@pytest.mark.parametrize(
    "typed",
    [
        "44.5263, -109.0565",
        "44.5263 -109.0565",
        "44.5263-109.0565",
        "44.5263,−109.0565",
        "(44.5263, -109.0565)",
        "44.5263 109.0565",
        "44.5263° N, 109.0565° W",
        "n44.5263 w109.0565",
        "44.5263 N -109.0565 W",
        "44.5263 109.0565W",
        "44.5263 north 109.0565 west",
        "Lat: 44.5263 Long: -109.0565",
        "-109.0565, 44.5263",
        "109.0565W 44.5263N",
        "44 31.578 109 03.390",
        "44 31.578 x -109 3.39",
        "N 44° 31.578’ W 109° 03.390’",
        "44 deg 31.578 min N, 109 deg 3.39 min W",
        "4431.578N 10903.390W",
        "44°31'35\"N 109°03'23\"W",
        "44º 31′ 35″ N, 109º 03′ 23″ W",
        "44 31 35 109 03 23",
        "44-31-35N 109-03-23W",
        "44:31:35 -109:03:23",
        "44d 31m 35s N 109d 03m 23s W",
        "443135N/1090323W",
        "443135N1090323W",
        "443135 1090323",
    ],
)
def test_every_usual_spelling_reads_as_the_same_place(typed):
    assert read_point(typed) == pytest.approx(CODY, abs=SECOND / 2)


def test_a_place_is_written_for_aircraft_and_for_a_tfr():
    assert show_point(CODY) == "44° 31.578' N, 109° 03.390' W"
    assert show_packed(CODY) == "443135N/1090323W"
    assert show_packed(read_point("4431N/08903W")) == "443100N/0890300W"
    assert show_point(Point(44.9999999, -108.9999999)) == "45° 00.000' N, 109° 00.000' W"


@pytest.mark.parametrize(
    "typed", ["13.44, 144.79", "52.9, 173.2", "-33.86, 151.21", "44.5, +109.1", "44 31", "44N 45N"]
)
def test_a_place_that_is_not_plainly_in_the_us_is_asked_about(typed):
    with pytest.raises(BadInput, match="add N or S and E or W"):
        read_point(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "44.5263",
        "44 61.2, 109 03.3",
        "44.5 31, 109.0 03",
        "44,31 109,03",
        "44.31.578 109.03.390",
        '44° 35" N, 109° 23" W',
        "44.5 N, -109.1 E",
        "44.5, -190",
        "T52N R101W S32",
        "4" * 10_000,
    ],
    ids=lambda typed: typed[:24],
)
def test_what_is_not_a_place_gets_an_example(typed):
    with pytest.raises(BadInput, match="such as 44 31"):
        read_point(typed)


@quick
@given(anywhere)
def test_what_is_written_reads_back(point):
    field = Coordinates("where", "Where")
    assert read_point(show_point(point)) == pytest.approx(point, abs=0.00001)
    assert read_point(show_packed(point)) == pytest.approx(point, abs=SECOND * 0.51)
    assert Answers.of({field: point})[field] == point


@quick
@given(
    north=st.tuples(st.integers(18, 71), st.integers(0, 59), st.integers(0, 59)),
    west=st.tuples(st.integers(65, 171), st.integers(0, 59), st.integers(0, 59)),
    shape=st.sampled_from(["{} {} {}", "{}°{}'{}\"", "{}:{:02}:{:02}", "{}{:02}{:02}"]),
    pair=st.sampled_from(["{} {}", "{}, -{}", "{} -{}", "{}N {}W", "N{} W{}", "{} N/{} W"]),
)
def test_any_us_place_reads_in_any_shape(north, west, shape, pair):
    expected = [d + m / 60 + s / 3600 for d, m, s in (north, west)]
    point = read_point(pair.format(shape.format(*north), shape.format(*west)))
    assert point == pytest.approx((expected[0], -expected[1]), abs=1e-6)


@quick
@given(st.text("0123456789 .,-+°'\"NSEW/:", max_size=30))
def test_anything_typed_is_a_place_on_earth_or_is_refused(typed):
    with suppress(BadInput):
        point = read_point(typed)
        assert abs(point.latitude) <= 90
        assert abs(point.longitude) <= 180
