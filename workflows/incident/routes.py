"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class IncidentRoute(RouteName):
    START = "incident"
    ALL_OPEN = "incident.all-open"
    CLOSE = "incident.close"
    CLOSE_OUT = "incident.close-out"
    CLOSED = "incident.closed"
    PACKAGE = "incident.package"
    REOPEN = "incident.reopen"
    ROLES = "incident.roles"
    SEND_PACKAGE = "incident.send-package"
    TEAM = "incident.team"
