"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class QuestionRoute(RouteName):
    ANSWER = "question.answer"
    DETAILS = "question.details"
    LOST = "question.lost"
    SAID = "question.said"
    TYPED = "question.typed"
    WHICH = "question.which"
