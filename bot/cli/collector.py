"""Sparing Python's garbage collector work that would find nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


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
