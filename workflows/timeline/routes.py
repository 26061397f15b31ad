"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class TimelineRoute(RouteName):
    AREA = "timeline.area"
    AREA_PNG = "timeline.area-png"
    CHOOSE = "timeline.choose"
    INCIDENT = "timeline.incident"
    INCIDENT_PNG = "timeline.incident-png"
    MORE = "timeline.more"
    PICK = "timeline.pick"
    POST = "timeline.post"
