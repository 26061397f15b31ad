"""The names of this workflow's screens and forms."""

from workflows.engine.routes import RouteName


class DemobRoute(RouteName):
    CHOOSE = "demob.choose"
    CLASSIFY = "demob.classify"
    INCIDENT = "demob.incident"
    RELEASE = "demob.release"
    START = "demob.start"
