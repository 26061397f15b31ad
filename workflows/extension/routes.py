"""The names of this workflow's screens, buttons, forms and jobs."""

from workflows.engine.routes import RouteName


class ExtensionRoute(RouteName):
    MENU = "extension"
    ASK_NEXT = "extension.ask-next"
    CHOOSE = "extension.choose"
    GET_PDF = "extension.get-pdf"
    LIST = "extension.list"
    OPEN = "extension.open"
    PDF = "extension.pdf"
    SEND_PDFS = "extension.send-pdfs"
    SEVERAL = "extension.several"
    START = "extension.start"
