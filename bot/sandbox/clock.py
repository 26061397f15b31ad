"""The practice clock: it runs on in real time from wherever it was last set."""

import time
from datetime import UTC, datetime, timedelta


class PracticeClock:
    def __init__(self, start: datetime, zone: str) -> None:
        self.zone = zone
        self.set(start)

    def set(self, moment: datetime) -> None:
        self._origin = moment.astimezone(UTC) - timedelta(seconds=time.monotonic())

    def now(self) -> datetime:
        return self._origin + timedelta(seconds=time.monotonic())
