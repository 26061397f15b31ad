"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class PreparednessRoute(RouteName):
    ANNOUNCEMENT = "preparedness.announcement"
    COUNT = "drawdown.count"
    DETAILS = "preparedness.details"
    DRAWDOWN = "drawdown.today"
    DRAWDOWN_ASK = "drawdown.ask"
    DRAWDOWN_CHECK = "drawdown.check"
    FIGURES = "drawdown.figures"
    NEW_DAY = "preparedness.new-day"
    SENT = "drawdown.sent"
    SET = "preparedness.set"
    STATUS = "preparedness.standing"
    WORKSHEET = "preparedness.worksheet"
