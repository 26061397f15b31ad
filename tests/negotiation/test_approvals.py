"""Who must approve an agreed roster."""

import pytest

from tests.negotiation.test_flow import approve_in_writing, proposed, shown
from tests.roster.samples import team
from workflows.negotiation import actions
from workflows.negotiation.talks import Talks


def counter(center, desk, person, seen, size, why):
    with center.acting(person) as act:
        actions.counter(Talks(act, desk.order_id), seen, team(size), why)
    center.settle()


@pytest.mark.slow
def test_an_administrator_is_not_asked_to_approve_their_own_counter(center):
    desk = proposed(center, 80)
    counter(center, desk, desk.administrator, 1, 77, "Two camps an hour apart")
    desk.accept(desk.ic)
    assert "For your decision" not in desk.administrator.text
    assert "approved: “Two camps an hour apart”" in desk.area.last_message.text
    desk.area.tap("Approve")
    assert "Version 2 is final" in shown(desk)


@pytest.mark.slow
def test_a_counter_to_their_counter_still_needs_their_written_approval(center):
    desk = proposed(center, 80)
    counter(center, desk, desk.administrator, 1, 77, "Two camps")
    counter(center, desk, desk.ic, 2, 79, "Three camps")
    desk.accept()
    assert "Waiting on Forest Supervisor" in shown(desk)


@pytest.mark.slow
def test_an_approval_that_is_undone_leaves_the_roster_not_final(center):
    desk = proposed(center, 80)
    desk.accept()
    approve_in_writing(desk.administrator)
    desk.area.tap("Approve")
    desk.area.tap("Undo approval")
    assert "Version 1 is agreed, and not yet final. Waiting on Area Chair" in shown(desk)
