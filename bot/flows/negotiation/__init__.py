"""Roster negotiation in Slack."""

from bot.flows.negotiation import cards, forms
from bot.ui.workflow import Workflow
from workflows.negotiation.approvals import ROSTER
from workflows.negotiation.policy import NegotiationPolicy

WORKFLOW = Workflow(
    routers=[cards.router, forms.router],
    policies=[NegotiationPolicy],
    approval_kinds=[ROSTER],
    switch="roster",
)
