from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tests.roster.samples import check, team
from workflows.negotiation import rules
from workflows.negotiation.rules import NegotiationFacts, Side, Stage

NOW = datetime(2026, 7, 1, 18, tzinfo=UTC)
PROPOSED = NegotiationFacts(latest=2, called=True, proposed=2, proposed_by=Side.TEAM)


def test_an_edit_undoes_a_proposal_an_agreement_or_an_approval():
    agreed = replace(PROPOSED, agreed=2)
    stages = {PROPOSED: Stage.PROPOSED, agreed: Stage.AGREED, replace(agreed, final=2): Stage.FINAL}
    for standing, stage in stages.items():
        assert rules.stage(standing, NOW) is stage
        assert rules.stage(replace(standing, latest=3), NOW) is Stage.DRAFT


@pytest.mark.parametrize(
    ("seen", "side", "size", "why"),
    [
        (1, Side.HOST, 24, "now at version 2"),
        (2, Side.TEAM, 24, "for the other side to accept"),
        (2, Side.HOST, 23, "1 more qualified needed"),
    ],
)
def test_what_cannot_be_accepted(seen, side, size, why):
    assert rules.why_not_accept(PROPOSED, 2, Side.HOST, check(team(24)), NOW) == ""
    assert why in rules.why_not_accept(PROPOSED, seen, side, check(team(size)), NOW)


def test_the_call_comes_before_a_proposal():
    assert "call first" in rules.why_not_propose(NegotiationFacts(1), 1, Side.TEAM, NOW)
    assert rules.why_not_propose(NegotiationFacts(1, called=True), 1, Side.TEAM, NOW) == ""


@pytest.mark.parametrize(("final_size", "closes_at"), [(60, 75), (75, 75), (80, 80)])
def test_a_final_roster_closes_at_the_maximum_or_its_approved_size(final_size, closes_at):
    final = replace(PROPOSED, agreed=2, final=2, final_size=final_size)
    assert rules.why_not_change(final, check(team(closes_at)), NOW) == ""
    assert f"closes at {closes_at}" in rules.why_not_change(final, check(team(closes_at + 1)), NOW)


def test_the_in_briefing_closes_it_to_the_second():
    standing, found = replace(PROPOSED, in_briefing=NOW), check(team(120))
    assert rules.why_not_change(standing, found, NOW - timedelta(seconds=1)) == ""
    assert "closed at the in-briefing" in rules.why_not_change(standing, found, NOW)
    assert "closed" in rules.why_not_accept(standing, 2, Side.HOST, found, NOW)
