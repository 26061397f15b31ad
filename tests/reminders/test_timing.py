from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

from storage.engine.outbox import Urgency
from workflows.engine import policy
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.deadlines.rules import Timing
from workflows.engine.refs import parts_of, ref_of

POLICY = policy.load()[ReminderPolicy]
instants = st.integers(0, 365 * 96).map(
    lambda n: datetime(2026, 1, 1, tzinfo=UTC) + timedelta(minutes=15 * n)
)
spans = st.integers(-200, 200).map(lambda n: timedelta(minutes=15 * n))
timings = st.builds(
    Timing,
    instants,
    st.sampled_from(["America/Denver", "America/Anchorage", "America/Phoenix"]),
    st.sampled_from(Urgency),
    st.just(POLICY),
)


@settings(max_examples=300)
@given(timings, spans)
def test_a_warning_stays_a_warning_and_keeps_out_of_the_night(timing, offset):
    moved = timing.waking(timing.due + offset)
    if offset < timedelta(0):
        assert moved < timing.due
    if timing.urgency <= Urgency.PROMPT:
        assert moved == timing.due + offset
    else:
        assert 6 <= moved.astimezone(ZoneInfo(timing.zone)).hour < 21


@settings(max_examples=300)
@given(timings, spans, st.integers(1, 48))
def test_an_open_deadline_always_has_a_next_reminder(timing, offset, hours):
    now = timing.due + offset
    following = timing.next_after(now, [timing.waking(timing.due)], timedelta(hours=hours))
    assert now < following <= max(now, timing.due) + timedelta(hours=max(hours, 24) + 25)


@settings(max_examples=300)
@given(timings, spans)
def test_snooze_never_passes_the_deadline(timing, offset):
    now = timing.due + offset
    until = timing.snoozed(now, timedelta(hours=4))
    assert until > now
    assert now >= timing.due or until <= timing.due


@settings(max_examples=300)
@given(st.lists(st.text(min_size=1), max_size=4))
def test_a_ref_carries_any_text(args):
    assert parts_of(ref_of(*args)) == args
