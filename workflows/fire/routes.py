"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class FireRoute(RouteName):
    BORDER = "fire.border"
    CALLED = "fire.called"
    DETAILS = "fire.details"
    EDIT_BORDER = "fire.edit-border"
    EDIT_REPORT = "fire.edit-report"
    EDIT_SIZE_UP = "fire.edit-size-up"
    ENTRY = "fire.entry"
    LIST = "fire.list"
    PDF = "fire.pdf"
    REPORT = "fire.report"
    RESTORE = "fire.restore"
    SEND_PDF = "fire.send-pdf"
    SHOW = "fire.show"
    SIZE_UP = "fire.size-up"
    UNDO_CALL = "fire.undo-call"
    WITHDRAW = "fire.withdraw"
