"""Apart from the outbox, so that reading the policy loads no database library."""

from enum import IntEnum


class Urgency(IntEnum):
    """Lower goes first. The first two go at any hour."""

    LIFE_SAFETY = 0
    PROMPT = 1
    NORMAL = 2
    ROUTINE = 3
