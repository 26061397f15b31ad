"""The names of this workflow's screens, buttons and forms."""

from workflows.engine.routes import RouteName


class OrderRoute(RouteName):
    CENTER = "order.center"
    CHANNEL = "order.channel"
    COST_CODE = "order.cost-code"
    COST_CODE_ASK = "order.cost-code-ask"
    NAME_REQUEST = "order.name-request"
    NAME_REQUEST_ASK = "order.name-request-ask"
    REJOIN = "order.rejoin"
    START = "order.start"
    WHERE = "order.where"
    WITHDRAW = "order.withdraw"
    WITHDRAWAL = "order.withdrawal"
