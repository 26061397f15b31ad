"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class FatigueRoute(RouteName):
    START = "fatigue"
    JUSTIFY = "fatigue.justify"
    PDF = "fatigue.pdf"
    SEND_PDF = "fatigue.send-pdf"
    SHOW = "fatigue.show"
