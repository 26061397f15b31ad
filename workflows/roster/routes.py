"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class RosterRoute(RouteName):
    ADD = "roster.add"
    CHECK = "roster.check"
    COPY = "roster.copy"
    CSV = "roster.csv"
    FILES = "roster.files"
    MASTER = "roster.master"
    PDF = "roster.pdf"
    REMOVE = "roster.remove"
    RESTORE = "roster.restore"
    ENTRIES = "roster.seats"
    SHOW = "roster.show"
    START = "roster.start"
    SWAP = "roster.swap"
    TEAMS = "roster.teams"
    UPLOAD = "roster.upload"
    VERSION = "roster.version"
    VERSIONS = "roster.versions"
