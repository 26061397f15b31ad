"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class Ics209Route(RouteName):
    START = "ics209"
    ALL = "ics209.all"
    APPLY = "ics209.apply"
    ASK = "ics209.ask"
    CHANGED = "ics209.changed"
    FILED = "ics209.filed"
    FILINGS = "ics209.filings"
    FUEL = "ics209.fuel"
    GRANT = "ics209.grant"
    IMPORT = "ics209.import"
    IMPORTED = "ics209.imported"
    INCIDENT = "ics209.incident"
    RECORD = "ics209.record"
    REMINDERS = "ics209.reminders"
    REVIEW = "ics209.review"
    UNDO = "ics209.undo"
    UNSURE = "ics209.unsure"
