"""Ways to make the stand-in misbehave as Slack sometimes does."""

import math
import threading
import time
from dataclasses import dataclass
from typing import Literal

Kind = Literal["rate_limit", "error", "server_error", "delay", "drop", "sign_in_page"]

# (calls a second, burst). Slack gives each tier's rate a minute, and says short bursts pass.
PER_CHANNEL = (1.0, 3)
TIER_2, TIER_3, TIER_4 = (20 / 60, 20), (50 / 60, 50), (100 / 60, 100)
RATES = {
    "chat.postMessage": PER_CHANNEL,
    "users.list": TIER_2,
    "chat.update": TIER_3,
    "conversations.info": TIER_3,
    "conversations.open": TIER_3,
}


@dataclass(eq=False)
class Fault:
    kind: Kind
    method: str
    times: int | None
    channel: str | None = None
    seconds: float = 0
    code: str = ""


class Faults:
    """Each fault strikes `times` calls, or with None every call until cleared.

    `method` is an API method, "upload" or "download" for a file's bytes, or "*" for all.
    `channel`, a channel or user id, narrows a fault to the calls aimed there.
    """

    def __init__(self) -> None:
        self.real_rate_limits = False
        self._faults: list[Fault] = []
        self._allowance: dict[tuple[str, str], tuple[float, float]] = {}
        self._lock = threading.Lock()

    def rate_limit(
        self,
        method: str,
        retry_after: int = 1,
        *,
        times: int | None = 1,
        channel: str | None = None,
    ) -> Fault:
        return self._add(Fault("rate_limit", method, times, channel, seconds=retry_after))

    def error(
        self, method: str, code: str, *, times: int | None = 1, channel: str | None = None
    ) -> Fault:
        return self._add(Fault("error", method, times, channel, code=code))

    def server_error(
        self, method: str, status: int = 502, *, times: int | None = 1, channel: str | None = None
    ) -> Fault:
        """An HTML page in place of JSON, as from a proxy."""
        return self._add(Fault("server_error", method, times, channel, code=str(status)))

    def delay(
        self, method: str, seconds: float, *, times: int | None = 1, channel: str | None = None
    ) -> Fault:
        return self._add(Fault("delay", method, times, channel, seconds=seconds))

    def drop(self, method: str, *, times: int | None = 1, channel: str | None = None) -> Fault:
        """The call takes effect, but the connection closes before the answer."""
        return self._add(Fault("drop", method, times, channel))

    def sign_in_page(self, *, times: int | None = 1) -> Fault:
        return self._add(Fault("sign_in_page", "download", times))

    def revoke_token(self) -> Fault:
        return self.error("*", "token_revoked", times=None)

    def clear(self, fault: Fault | None = None) -> None:
        """End one fault, or all of them."""
        with self._lock:
            self._faults = [other for other in self._faults if fault and other is not fault]

    def strike(self, method: str, targets: tuple[str, ...] = ()) -> dict[Kind, Fault]:
        """What goes wrong with this call: at most one delay, and one other fault."""
        struck: dict[bool, Fault] = {}
        with self._lock:
            for fault in self._faults:
                aimed = fault.method in (method, "*") and fault.channel in (None, *targets)
                if aimed and fault.times != 0 and (fault.kind == "delay") not in struck:
                    struck[fault.kind == "delay"] = fault
                    if fault.times:
                        fault.times -= 1
            if self.real_rate_limits and (wait := self._wait(method, targets)):
                struck[False] = Fault("rate_limit", method, 0, seconds=wait)
        return {fault.kind: fault for fault in struck.values()}

    def _add(self, fault: Fault) -> Fault:
        with self._lock:
            self._faults.append(fault)
        return fault

    def _wait(self, method: str, targets: tuple[str, ...]) -> int:
        """A token bucket for each method, and for posts one for each channel."""
        if method in ("upload", "download", "auth.test"):
            return 0
        rate, burst = RATES.get(method, TIER_4)
        key = (method, targets[0] if targets and method == "chat.postMessage" else "")
        now = time.monotonic()
        left, then = self._allowance.get(key, (burst, now))
        left = min(burst, left + (now - then) * rate)
        self._allowance[key] = (left - 1 if left >= 1 else left, now)
        return 0 if left >= 1 else math.ceil((1 - left) / rate)
