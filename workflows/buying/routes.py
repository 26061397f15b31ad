"""The names of this workflow's screens, buttons and forms."""

from workflows.engine.routes import RouteName


class BuyingRoute(RouteName):
    ENTER = "buying.enter"
    RECORD = "buying.record"
    SHOW = "buying.show"
    UNDO = "buying.undo"
