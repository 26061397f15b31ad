"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class IncidentRoute(RouteName):
    START = "incident"
    ALL_OPEN = "incident.all-open"
    CLOSE = "incident.close"
    CLOSE_OUT = "incident.close-out"
    CLOSED = "incident.closed"
    EDIT = "incident.edit"
    FIND = "incident.find"
    MERGE = "incident.merge"
    MERGE_WITH = "incident.merge-with"
    PACKAGE = "incident.package"
    REOPEN = "incident.reopen"
    ROLES = "incident.roles"
    SEND_PACKAGE = "incident.send-package"
    SHOW = "incident.show"
    TEAM = "incident.team"
    UNMERGE = "incident.unmerge"
