"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class RotationRoute(RouteName):
    ASK = "rotation.ask"
    DECLINE = "rotation.decline"
    ENTER = "rotation.enter"
    LIFT = "rotation.lift"
    MARK = "rotation.mark"
    OVERRIDE = "rotation.override"
    REMOVE = "rotation.remove"
    TURN = "rotation.turn"
    UNABLE = "rotation.unable"
    UP = "rotation.up"
    WEEK = "rotation.week"
    YEAR = "rotation.year"
