"""The list of things to try that the page shows beside the workspace."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Try:
    """A line for someone in `role`. Its button switches to that role and runs `command`, if any.

    `files` are samples by name, made when first asked for. They can be downloaded, and are
    offered in every file input.
    """

    role: str
    text: str
    command: str = ""
    files: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)


@dataclass(frozen=True)
class Topic:
    title: str
    tries: Sequence[Try]
