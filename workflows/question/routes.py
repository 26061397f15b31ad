"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class QuestionRoute(RouteName):
    ANSWER = "question.answer"
    DETAILS = "question.details"
    EMERGENCY = "question.emergency"
    LOST = "question.lost"
    SAID = "question.said"
    TYPED = "question.typed"
    WHICH = "question.which"
