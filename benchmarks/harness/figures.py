"""What a measure reports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    what: str
    result: str
    # None for a figure that has no target.
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "MISSED", None: ""}[self.met]
        return f"  {verdict:7}{self.what}: {self.result}"


def p99(seconds: Sequence[float]) -> float:
    return sorted(seconds)[math.ceil(len(seconds) * 0.99) - 1]


def show(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1000:.{0 if seconds >= 0.1 else 1 if seconds >= 0.001 else 2}f} ms"


def against(what: str, ours: float, baseline: float, most: float | None) -> Figure:
    """`most` is the highest ratio that meets the target."""
    result = f"{show(ours)} against {show(baseline)}, {ours / baseline:.2f} times"
    return Figure(what, result, None if most is None else ours <= most * baseline)
