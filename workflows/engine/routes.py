"""The names by which buttons, messages and jobs reach code, and the engine's own."""

from enum import StrEnum


class RouteName(StrEnum):
    """Posted buttons and stored rows carry the value, so a value never changes."""


class ApprovalRoute(RouteName):
    ANNOUNCE = "approval.announce"
    APPROVE = "approval.approve"
    APPROVE_IN_WRITING = "approval.approve-in-writing"
    CANCEL = "approval.cancel"
    CARD = "approval.card"
    CHANGE = "approval.change"
    DECIDE_REST = "approval.decide-rest"
    DELEGATE = "approval.delegate"
    DELEGATE_REST = "approval.delegate-rest"
    DENY = "approval.deny"
    DETAILS = "approval.details"
    MINE = "approval.mine"
    NAME_REST = "approval.name-rest"
    NUDGE = "approval.nudge"
    PDF = "approval.pdf"
    RECORD = "approval.record"
    RECORD_REST = "approval.record-rest"
    REROUTE = "approval.reroute"
    SEND_PDF = "approval.send-pdf"
    SENT = "approval.sent"
    UNDO = "approval.undo"
    UNDO_REST = "approval.undo-rest"
    WITHDRAW = "approval.withdraw"
    WITHDRAW_MORE = "approval.withdraw-more"
    WITHDRAW_REST = "approval.withdraw-rest"


class DeadlineRoute(RouteName):
    AWAY = "deadline.away"
    COVERING = "deadline.covering"
    DETAILS = "deadline.details"
    DONE = "deadline.done"
    DONE_BY_ME = "deadline.done-by-me"
    GIVE_BACK = "deadline.give-back"
    HAND_BACK = "deadline.hand-back"
    MINE = "deadline.mine"
    QUIET_HOURS = "deadline.quiet-hours"
    REMINDER = "deadline.reminder"
    RESET_QUIET_HOURS = "deadline.reset-quiet-hours"
    RETIRED = "deadline.retired"
    SETTINGS = "deadline.settings"
    SNOOZE = "deadline.snooze"
    TAKE = "deadline.take"
    UNDO_DONE = "deadline.undo-done"
    UNDO_SNOOZE = "deadline.undo-snooze"


class DraftRoute(RouteName):
    DISCARD = "draft.discard"
    LIST = "draft.list"


class HistoryRoute(RouteName):
    SHOW = "history"


class HomeRoute(RouteName):
    HELP = "home.help"
    MENU = "home.menu"
    MORE = "home.more"
    SWITCHED_OFF = "home.switched-off"


class MessageRoute(RouteName):
    DISMISS = "message.dismiss"
    FILE_REFUSED = "message.file-refused"
    JOB_FAILING = "message.job-failing"
    MISSED = "message.missed"
    NOTE = "message.note"
    RECORD_MAIL = "message.record-mail"
    RETRY = "message.retry"
    UNDELIVERED = "message.undelivered"


class SetupRoute(RouteName):
    START = "setup"
    WELCOME = "setup.welcome"


class UpkeepRoute(RouteName):
    REPLAN_APPROVALS = "upkeep.replan-approvals"
    REPAIRED = "upkeep.repaired"
