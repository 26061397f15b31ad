"""Reads a file in a process of its own, within limits on time and memory.

Parsing holds Python's interpreter lock, so a large file read in the server would delay every ack,
and a few kilobytes of workbook can ask for gigabytes.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial, wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

from forms.engine.errors import BadInput
from forms.tables.sheet import TOO_MANY_CELLS

P = ParamSpec("P")
T = TypeVar("T")
Data = TypeVar("Data", bound=bytes | str)

MAX_SECONDS = 120
MAX_MEMORY = 1536 * 1024 * 1024
# Text this short takes less time to read than a process takes to start.
SMALL_BYTES = 64 * 1024

# Uploads take turns, so that a burst of them needs no more memory than two.
_turns = threading.Semaphore(2)
_before_reading: ContextVar[Callable[[], None] | None] = ContextVar("before_reading", default=None)
_is_child = False


@contextmanager
def isolating(before_reading: Callable[[], None]) -> Iterator[None]:
    """Within this, each `file_reader` calls `before_reading` and leaves large files to a child."""
    token = _before_reading.set(before_reading)
    try:
        yield
    finally:
        _before_reading.reset(token)


def file_reader(read: Callable[Concatenate[Data, P], T]) -> Callable[Concatenate[Data, P], T]:
    """Marks a module's function of a file's contents. Its arguments and result must pickle."""

    @wraps(read)
    def reader(data: Data, /, *args: P.args, **kwargs: P.kwargs) -> T:
        if before_reading := _before_reading.get():
            before_reading()
            if len(data) > SMALL_BYTES or is_workbook(data):
                return in_child(partial(reader, data, *args, **kwargs))
        return read(data, *args, **kwargs)

    return reader


def is_workbook(data: bytes | str) -> bool:
    return isinstance(data, bytes) and data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def in_child(work: Callable[[], T]) -> T:
    if _is_child:
        return work()
    # The child finds modules where this process does, and not in whatever folder it starts in.
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with _turns:
        try:
            done = subprocess.run(
                command,
                input=pickle.dumps(work),
                capture_output=True,
                env=environment,
                timeout=MAX_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise BadInput(TOO_MANY_CELLS) from None
    # The workbook library aborts when it is refused memory.
    if done.returncode:
        raise BadInput(TOO_MANY_CELLS)
    result = pickle.loads(done.stdout)
    if isinstance(result, Exception):
        raise result
    return cast(T, result)


def serve() -> None:
    """The child: work comes in on standard input, and its result or its error goes out."""
    global _is_child
    _is_child = True
    _limit_self()
    gc.disable()
    try:
        result = pickle.load(sys.stdin.buffer)()
    except BadInput as error:
        result = error
    except MemoryError:
        sys.exit(1)
    except Exception as error:
        # Where it failed, without its message, which may quote the file.
        where = traceback.format_tb(error.__traceback__)[-1]
        result = RuntimeError(f"{type(error).__name__} in the file reader:\n{where}")
    pickle.dump(result, sys.stdout.buffer)


def _limit_self() -> None:
    if sys.platform != "win32":
        import resource

        os.nice(5)
        for limit, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_AS, MAX_MEMORY),
            # For a child whose server has died, and so cannot stop it.
            (resource.RLIMIT_CPU, MAX_SECONDS),
        ):
            # macOS, or a tighter limit already in force, refuses.
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (most, most))
