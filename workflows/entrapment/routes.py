"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class EntrapmentRoute(RouteName):
    START = "entrapment"
    ADD = "entrapment.add"
    ASK_TO_JOIN = "entrapment.ask-to-join"
    CALL = "entrapment.call"
    CALLED = "entrapment.called"
    COPY = "entrapment.copy"
    DETAILS = "entrapment.details"
    EML = "entrapment.eml"
    JOIN = "entrapment.join"
    JOIN_REQUEST = "entrapment.join-request"
    LINK = "entrapment.link"
    LIST = "entrapment.list"
    MAIL = "entrapment.mail"
    PDF = "entrapment.pdf"
    REVIEW = "entrapment.review"
    SEND = "entrapment.send"
    SHOW = "entrapment.show"
    WENT = "entrapment.went"
