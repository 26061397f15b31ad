"""Nothing acknowledged or due is lost, and nothing repeats except a send in flight."""

import os
import resource
from contextlib import closing

import pytest

from bot.delivery.pacing import WIDTHS
from storage.engine.outbox import Lane
from tests.ops import chaos, postgres
from tests.ops.trial import Trial

IN_FLIGHT = WIDTHS[Lane.POSTS]
pytestmark = pytest.mark.faults


@pytest.fixture
def trial(tmp_path):
    with Trial(f"sqlite:///{tmp_path}/mobdesk.db", seed=1) as trial:
        yield trial


def test_killed_while_sending(trial):
    lost, repeated = chaos.killed_while_sending(trial, kills=1)
    assert lost == 0
    assert repeated <= IN_FLIGHT


def test_killed_while_submitting(trial):
    assert chaos.killed_while_submitting(trial, kills=1) == (0, 0)


def test_killed_in_a_rush(trial):
    assert chaos.killed_in_a_rush(trial, rushes=1) == (0, 0)


def test_killed_while_mailing(trial):
    lost, repeated = chaos.killed_while_mailing(trial, kills=1)
    assert lost == 0
    assert repeated <= 1


def test_killed_while_paging(trial):
    lost, repeated = chaos.killed_while_paging(trial, kills=1)
    assert lost == 0
    assert repeated <= WIDTHS[Lane.PAGES]


def test_killed_while_following_wfigs(trial):
    assert chaos.killed_while_following_wfigs(trial, kills=1) == (0, 0)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")
def test_a_full_disk(trial):
    assert chaos.disk_full(trial, messages=100) == (0, 0)


def test_two_replicas_start_together_and_one_is_killed(postgres_url):
    with Trial(postgres_url, seed=1) as trial:
        lost, repeated = chaos.one_of_two_replicas_killed(trial, messages=60)
    assert lost == 0
    assert repeated <= IN_FLIGHT


def test_postgresql_restarted():
    if not postgres.programs():
        give_up = pytest.fail if os.environ.get("MOBDESK_REQUIRE_ALL") else pytest.skip
        give_up("PostgreSQL's initdb is not installed")
    with closing(postgres.OwnPostgres()) as own, Trial(own.url, seed=1) as trial:
        assert chaos.postgresql_restarted(trial, own, restarts=1) == (0, 0)
