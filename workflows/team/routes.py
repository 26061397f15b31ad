"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class TeamRoute(RouteName):
    CANCEL = "team.cancel"
    DATES = "team.dates"
    DETAILS = "team.details"
    EDIT = "team.edit"
    EXTEND = "team.extend"
    EXTENSION_PDF = "team.extension-pdf"
    HUB = "team.hub"
    LENGTHEN = "team.lengthen"
    NEW_DAY = "team.new-day"
    NMAC = "team.nmac"
    ORDER = "team.order"
    PLACE = "team.place"
    RATIONALE_PDF = "team.rationale-pdf"
    REASSIGN = "team.reassign"
    RECALL = "team.recall"
    RELEASE = "team.release"
    REOPEN = "team.reopen"
    RESET_REST = "team.reset-rest"
    SEND_RATIONALE = "team.send-rationale"
    SET_NMAC = "team.set-nmac"
    SET_RATIONALE = "team.set-rationale"
    SHOW = "team.show"
    UNDO_REASSIGN = "team.undo-reassign"
