from datetime import UTC, datetime, timedelta

import pytest

from forms.engine.wording import show_between


@pytest.mark.parametrize(
    ("apart", "shown"),
    [
        (timedelta(hours=21, seconds=-20), "21 h"),
        (timedelta(hours=-21, seconds=20), "21 h"),
        (timedelta(hours=5, minutes=20), "5 h 20 min"),
        (timedelta(hours=38, minutes=59), "38 h"),
        (timedelta(hours=71), "2 days"),
    ],
)
def test_a_span_agrees_with_the_times_shown_beside_it(apart, shown):
    now = datetime(2026, 7, 1, 9, 0, 30, tzinfo=UTC)
    assert show_between(now + apart, now) == shown
