"""The routes of declared requests. Every kind shares them."""

from workflows.engine.routes import RouteName


class RequestRoute(RouteName):
    CLOSE = "request.close"
    CORRECT = "request.correct"
    DETAILS = "request.details"
    DONE = "request.done"
    FIND = "request.find"
    HOLD = "request.hold"
    LIST = "request.list"
    MAIL = "request.mail"
    PDF = "request.pdf"
    REOPEN = "request.reopen"
    SEND_PDF = "request.send-pdf"
    SHOW = "request.show"
    START = "request.start"
    UNDO = "request.undo"
    WITHDRAW = "request.withdraw"
