"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class QuestionRoute(RouteName):
    ANSWER = "question.answer"
    LOST = "question.lost"
    TYPED = "question.typed"
    WHICH = "question.which"
