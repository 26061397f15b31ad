"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class CrewRoute(RouteName):
    ACCEPT = "crew.accept"
    ASK = "crew.ask"
    ASK_AGAIN = "crew.ask-again"
    CALL = "crew.call"
    CALLS = "crew.calls"
    CANCEL = "crew.cancel"
    DECLINE = "crew.decline"
    DECLINE_ORDER = "crew.decline-order"
    DISTRICT = "crew.district"
    DISTRICTS = "crew.districts"
    FILL = "crew.fill"
    MANIFEST = "crew.manifest"
    NAMES = "crew.names"
    NEW_DAY = "crew.new-day"
    ORDER = "crew.order"
    POST = "crew.post"
    POST_NOBODY = "crew.post-nobody"
    POST_SAME = "crew.post-same"
    REMOVE = "crew.remove"
    ROTATION = "crew.rotation"
    SEND_MANIFEST = "crew.send-manifest"
    SILENCE = "crew.silence"
    WORKED = "crew.worked"
