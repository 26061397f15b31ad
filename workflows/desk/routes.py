"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class DeskRoute(RouteName):
    BOARD = "desk.board"
    CALENDAR = "desk.calendar"
    CSV = "desk.csv"
    DIGEST = "desk.digest"
    EXPORT = "desk.export"
    FEED = "desk.feed"
    FILTER = "desk.filter"
    HAND_OVER = "desk.hand-over"
    HANDOVER = "desk.handover"
    ICS = "desk.ics"
    LEAVE_DUTY = "desk.leave-duty"
    LIST = "desk.list"
    NOTE = "desk.note"
    POST_DIGEST = "desk.post-digest"
    RENEW_FEED = "desk.renew-feed"
    REVOKE_FEED = "desk.revoke-feed"
    SHEET = "desk.sheet"
    START = "desk.start"
    TAKE_DUTY = "desk.take-duty"
