"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class PreparednessRoute(RouteName):
    ANNOUNCEMENT = "preparedness.announcement"
    NEW_DAY = "preparedness.new-day"
    SET = "preparedness.set"
    STANDING = "preparedness.standing"
    WORKSHEET = "preparedness.worksheet"
