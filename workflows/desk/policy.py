"""The policy behind the board and the digest."""

from datetime import time

from pydantic import Field

from workflows.engine.policy import PolicySection


class DeskPolicy(PolicySection):
    section = "desk"

    digest: bool
    digest_at: time
    timing_out_days: int = Field(ge=1, le=7)
