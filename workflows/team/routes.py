"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class TeamRoute(RouteName):
    CANCEL = "team.cancel"
    DATES = "team.dates"
    EDIT = "team.edit"
    EXTEND = "team.extend"
    EXTENSION_PDF = "team.extension-pdf"
    HUB = "team.hub"
    LENGTHEN = "team.lengthen"
    NEW_DAY = "team.new-day"
    NMAC = "team.nmac"
    ORDER = "team.order"
    PLACE = "team.place"
    REASSIGN = "team.reassign"
    RECALL = "team.recall"
    RELEASE = "team.release"
    SET_NMAC = "team.set-nmac"
    SHOW = "team.show"
