"""The one error that every reader of typed or uploaded input raises."""


class BadInput(ValueError):
    """Input we cannot use. The message is shown as it is: it names the cause and the fix."""
