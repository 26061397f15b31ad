"""Logging that never holds a token or anything a person wrote."""

import json
import logging
import threading
import traceback
from collections.abc import Callable
from datetime import UTC, datetime

from bot.server import metrics

log = logging.getLogger("mobdesk")
_PACKAGES = ("bot", "forms", "storage", "workflows")


def log_failure(doing: str, error: BaseException) -> None:
    """The kind of error and where it rose. Its message is left out, since that may quote input."""
    metrics.FAULTS.inc()
    log.error("%s failed: %s", doing, _describe(error), extra={"cause": error})


def guarded(doing: str, work: Callable[[], object]) -> None:
    """For a thread that has nobody to raise to."""
    try:
        work()
    except Exception as error:
        log_failure(doing, error)


def log_as_json(level: str) -> None:
    """One JSON object a line, on standard error."""
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    log.setLevel(level.upper())
    threading.excepthook = lambda died: log_failure("a thread", died.exc_value or Exception())


def _describe(error: BaseException) -> str:
    frames = [
        (frame.f_globals.get("__name__", ""), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    ours = [frame for frame in frames[:-1] if frame[0].partition(".")[0] in _PACKAGES]
    where = " < ".join(f"{module}:{line}" for module, line in reversed(ours[-8:] + frames[-1:]))
    # A database's code tells a full disk from a lost connection, and quotes nothing.
    cause = getattr(error, "orig", None)
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None)
    return f"{type(error).__name__}{f' ({code})' if code else ''} at {where}"


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        if record.name == log.name:
            event = record.getMessage()
        else:
            # A library may quote a payload or a token, so only the place it spoke from is kept.
            error = record.exc_info and record.exc_info[1]
            event = _describe(error) if error else f"Trouble at {record.pathname}:{record.lineno}"
        at = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        line = {"at": at, "level": record.levelname.lower(), "from": record.name, "event": event}
        return json.dumps(line | getattr(record, "facts", {}))
