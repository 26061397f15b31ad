"""The names of the settings' routes."""

from workflows.engine.routes import RouteName


class SettingsRoute(RouteName):
    CHANGE = "settings.change"
    CHECKLIST = "settings.checklist"
    DOWNLOAD = "settings.download"
    FILE = "settings.file"
    HIDE_CHECKLIST = "settings.hide-checklist"
    HISTORY = "settings.history"
    RESET = "settings.reset"
    SHOW = "settings.show"
