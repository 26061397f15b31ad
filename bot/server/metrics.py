"""What this process counts for Prometheus. The state of the database is read in `health`."""

import time

from prometheus_client import Counter, Histogram

ACK_SECONDS = Histogram(
    "mobdesk_ack_seconds",
    "From taking up a request of Slack's to its ack",
    buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 3),
)
SENDS = Counter("mobdesk_sends", "Tries at sending, by how they ended", ["kind", "fate"])
SLACK_CALLS = Counter("mobdesk_slack_calls", "Calls to Slack's API", ["method", "result"])
FEED_POLLS = Counter("mobdesk_wfigs_polls", "Polls of WFIGS, by how they ended", ["result"])
FAULTS = Counter("mobdesk_faults", "Errors that mobdesk caught and logged")
REPAIRS = Counter("mobdesk_repairs", "Open obligations found with no reminder pending")


class Pulse:
    """When a loop last went round, by a clock that nobody can set."""

    def __init__(self) -> None:
        self.beat()

    def beat(self) -> None:
        self._at = time.monotonic()

    @property
    def age(self) -> float:
        return time.monotonic() - self._at
