"""The screens that every workflow shares."""

from bot.flows.engine import history, home, message, paging, quiet, reminder, setup, upkeep
from bot.flows.engine.approval import answers, cards, lists, managing, papers, recording
from bot.ui.workflow import Workflow
from workflows.engine.approval.policy import ApprovalPolicy
from workflows.engine.by_mail import EmailPolicy
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.paging import PagingPolicy
from workflows.engine.switches import ALWAYS_ON, Switches

WORKFLOW = Workflow(
    routers=[
        answers.router,
        cards.router,
        lists.router,
        recording.router,
        managing.router,
        papers.router,
        history.router,
        home.router,
        message.router,
        quiet.router,
        reminder.router,
        paging.router,
        setup.router,
        upkeep.router,
    ],
    policies=[ApprovalPolicy, EmailPolicy, PagingPolicy, ReminderPolicy, Switches],
    switch=ALWAYS_ON,
)
