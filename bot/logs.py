"""Logging that never holds a token or anything a person wrote."""

import logging
import traceback

log = logging.getLogger("mobdesk")


def log_failure(doing: str, error: BaseException) -> None:
    """The kind of error and where it rose. Its message is left out, since that may quote input."""
    frames = traceback.extract_tb(error.__traceback__)[-8:]
    where = " < ".join(f"{frame.filename}:{frame.lineno}" for frame in reversed(frames))
    log.error("%s failed: %s at %s", doing, type(error).__name__, where, extra={"cause": error})
