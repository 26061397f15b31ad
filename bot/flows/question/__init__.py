"""Answers to plain questions."""

from bot.flows.question import cards
from bot.flows.question.answers import (
    assignment,
    changes,
    desk,
    extension,
    fatigue,
    ics209,
    reports,
    team,
)
from bot.ui.workflow import Workflow
from workflows.question.policy import AnswersPolicy

_ANSWERING = (assignment, changes, desk, extension, fatigue, ics209, reports, team)

WORKFLOW = Workflow(
    routers=[cards.router, *(each.router for each in _ANSWERING)], policies=[AnswersPolicy]
)
