"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class FlightRoute(RouteName):
    CANCEL = "flight.cancel"
    DEPARTED = "flight.departed"
    DETAILS = "flight.details"
    EDIT = "flight.edit"
    FILE = "flight.file"
    LANDED = "flight.landed"
    LIST = "flight.list"
    NEW_ETA = "flight.new-eta"
    PDF = "flight.pdf"
    RELAYED = "flight.relayed"
    RESTORE = "flight.restore"
    SEND_PDF = "flight.send-pdf"
    SHOW = "flight.show"
    TIMES = "flight.times"
    UNDO_RELAY = "flight.undo-relay"
    WATCH = "flight.watch"
