import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from tests.assignment.steps import july
from workflows.assignment.rules import Terms
from workflows.engine.policy import load
from workflows.extension import rules
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.rules import Proposal

POLICY = load()


def terms(days=14, off=None):
    return Terms(july(1), days, days_off=off and tuple(map(july, off)))


def check(now, last, today, off=(), taken=False):
    proposal = Proposal(july(last), tuple(map(july, off)), taken)
    return rules.check_dates(now, proposal, july(today), POLICY)


@pytest.mark.parametrize(
    ("now", "last", "today", "picked", "off"),
    [
        (terms(), 15, 10, (), ()),
        (terms(), 21, 10, (), ()),
        (terms(), 22, 10, (), (15, 16)),
        (terms(), 30, 15, (), (15, 16)),
        (terms(), 22, 10, (20, 21), (20, 21)),
        (terms(21), 30, 17, (), (20, 21)),
        (terms(21), 30, 20, (), (20, 21)),
        (terms(21, [12]), 30, 21, (), (12, 21)),
        (terms(24), 30, 23, (), (15, 16)),
        (terms(24), 30, 16, (19,), (15, 19)),
    ],
)
def test_allowed_and_where_the_days_off_fall(now, last, today, picked, off):
    assert check(now, last, today, picked) is None
    proposal = Proposal(july(last), tuple(map(july, picked)))
    assert rules.extended(now, proposal, july(today), POLICY).days_off == tuple(map(july, off))


@pytest.mark.parametrize(
    ("now", "last", "today", "off", "about", "says", "nearest"),
    [
        (terms(), 31, 10, (), "last_work_day", "at most 30 days", 30),
        (terms(), 14, 10, (), "last_work_day", "already runs to Tue Jul 14", 15),
        (terms(10), 27, 8, (), "last_work_day", "adds 15 work days", 26),
        (terms(5), 20, 3, (), "last_work_day", "adds 15 work days", 19),
        (terms(), 30, 10, (21, 22), "days_off", "Wed Jul 15 and Thu Jul 16 would work", None),
        (terms(), 30, 10, (15, 15), "days_off", "2 days off by day 21", None),
        (terms(21), 30, 18, (15, 16), "days_off", "Wed Jul 15 is past", None),
        (terms(18), 25, 21, (), "days_off", "Too few days are left", 21),
        (terms(21), 22, 21, (), "days_off", "Too few days are left", None),
        (terms(30), 31, 25, (), "last_work_day", "No further extension", None),
    ],
)
def test_refused_with_the_nearest_date(now, last, today, off, about, says, nearest):
    refusal = check(now, last, today, off)
    assert (refusal.about, refusal.nearest) == (about, nearest and july(nearest))
    assert says in refusal.reason
    assert "chapter 10" in refusal.source


def test_days_already_taken_off_count_once_recorded():
    assert check(terms(21), 30, 21, (15, 16), taken=True) is None


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.integers(1, 30),
    st.integers(0, 40),
    st.integers(0, 31),
    st.lists(st.integers(0, 31), max_size=3),
)
def test_whatever_passes_keeps_every_limit_and_whatever_is_advised_passes(days, last, today, off):
    now = terms(days)
    if refusal := check(now, last, today, off):
        if refusal.nearest:
            advised = now.number(refusal.nearest)
            assert not check(now, advised, today, off) or not check(now, advised, today)
        return
    had = {15, 16} if days > 21 else set()
    proposal = Proposal(july(last), tuple(map(july, off)))
    rest = {now.number(day) for day in rules.extended(now, proposal, july(today), POLICY).days_off}
    assert days < last <= 30
    assert (last - len(rest)) - (days - len(had)) <= 14
    assert last <= 21 or len([day for day in rest if day <= 21]) >= 2
    assert all(day >= today for day in rest - had)


def test_grounds():
    assert rules.check_grounds([], "", POLICY).about == "grounds"
    assert rules.check_grounds(["planned"], " ", POLICY).about == "mitigations"
    assert rules.check_grounds(["planned"], "10-hour days", POLICY) is None
    assert rules.check_grounds(["threat"], "", POLICY) is None


@pytest.mark.parametrize(
    ("kind", "directed", "own", "expected"),
    [
        ("single", [], [], "resource home_supervisor ic"),
        ("single", ["nmac"], [], "resource home_supervisor nmac ic"),
        ("single", [], ["resource", "ic"], "resource home_supervisor agency_administrator"),
        ("crew", [], [], "resource home_supervisor ic"),
    ],
)
def test_chains(kind, directed, own, expected):
    lines = getattr(POLICY[ExtensionPolicy].chains, kind)
    assert rules.chain(lines, directed, own, POLICY) == expected.split()


def test_a_unit_can_direct_a_line_but_not_misspell_one(tmp_path):
    file = tmp_path / "unit.toml"
    file.write_text('[extension]\ndirected = ["gmac"]')
    assert rules.chain(["gmac", "nmac", "ic"], [], [], load(unit_file=file)) == ["gmac", "ic"]
    file.write_text('[extension.chains]\nsingle = ["resorce", "ic"]')
    with pytest.raises(BadInput, match="resorce"):
        load(unit_file=file)[ExtensionPolicy]
