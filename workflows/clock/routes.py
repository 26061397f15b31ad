"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class ClockRoute(RouteName):
    DONE = "clock.done"
    LIST = "clock.list"
    MOVE = "clock.move"
    SHOW = "clock.show"
    START = "clock.start"
    STOP = "clock.stop"
    STOPPED = "clock.stopped"
    TURN = "clock.turn"
    UNDO = "clock.undo"
    WHICH = "clock.which"
