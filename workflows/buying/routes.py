"""The names of this workflow's screens, buttons, forms and job."""

from workflows.engine.routes import RouteName


class BuyingRoute(RouteName):
    ENTER = "buying.enter"
    RECORD = "buying.record"
    SHOW = "buying.show"
    TURN = "buying.turn"
    UNDO = "buying.undo"
