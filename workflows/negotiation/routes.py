"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class NegotiationRoute(RouteName):
    ACCEPT = "negotiation.accept"
    BRIEFING = "negotiation.briefing"
    CALL = "negotiation.call"
    CLOSE = "negotiation.close"
    COUNTER = "negotiation.counter"
    HEARD = "negotiation.heard"
    LAPSE = "negotiation.lapse"
    PROPOSE = "negotiation.propose"
    RECORD = "negotiation.record"
    SHOW = "negotiation.show"
    TAKE_BACK = "negotiation.take-back"
