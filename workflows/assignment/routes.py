"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class AssignmentRoute(RouteName):
    CANCEL = "assignment.cancel"
    CORRECT = "assignment.correct"
    EDIT = "assignment.edit"
    HUB = "assignment.hub"
    INCIDENT = "assignment.incident"
    INCIDENTS = "assignment.incidents"
    LOAD = "assignment.load"
    LOADED = "assignment.loaded"
    PEOPLE = "assignment.people"
    REASSIGN = "assignment.reassign"
    RECORD = "assignment.record"
    RELEASE = "assignment.release"
    RELEASE_SEVERAL = "assignment.release-several"
    REPLAN = "assignment.replan"
    REPLAN_MANY = "assignment.replan-many"
    RETURN = "assignment.return"
    SAVE_ROWS = "assignment.save-rows"
    SHOW = "assignment.show"
    TAKEN_OFF = "assignment.taken-off"
    UNRELEASE = "assignment.unrelease"
