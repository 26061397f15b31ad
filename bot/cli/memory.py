"""How a command's process manages its memory."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_M_ARENA_MAX = -8


@contextmanager
def made_to_stay() -> Iterator[None]:
    """For loading what stays until the command ends: modules, the policy, a file's rows.

    Searching them for garbage would take a fifth of the time, and in the server would later pause
    an ack for a tenth of a second.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def share_one_heap() -> None:
    """The GNU C library keeps eight heaps a core, which threads that take turns only fragment."""
    if sys.platform == "linux":
        # Another C library has no such setting, and a small build of Python has no ctypes.
        with suppress(AttributeError, ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
