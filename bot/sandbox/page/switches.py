"""The faults that a trainer can switch on from the page."""

from collections.abc import Callable

from bot.sandbox.inbox import Inbox
from bot.sandbox.slack.faults import Fault, Faults
from bot.sandbox.wfigs import FeedFault

LABELS = {
    "mail": "The mail server is down",
    "slow": "Slack takes 2 seconds to answer",
    "rate_limit": "Slack refuses posts as too many (429)",
    "server_error": "Slack fails on posts (502)",
    "drop": "The connection drops after the next post",
    "sign_in_page": "Downloads return a sign-in page",
    "revoked": "The bot's token is revoked",
    "real_limits": "Slack's real rate limits apply",
    "wfigs_busy": "WFIGS refuses requests as too many (429)",
    "wfigs_down": "WFIGS is down (503)",
    "wfigs_cut": "WFIGS replies are cut short",
    "wfigs_empty": "WFIGS lists no fires at all",
    "wfigs_renamed": "WFIGS renames a field",
}
FEED_FAULTS = {f"wfigs_{fault}": fault for fault in FeedFault}
INJECTIONS: dict[str, Callable[[Faults], Fault]] = {
    "slow": lambda faults: faults.delay("*", 2, times=None),
    "rate_limit": lambda faults: faults.rate_limit("chat.postMessage", 5, times=None),
    "server_error": lambda faults: faults.server_error("chat.postMessage", times=None),
    "drop": lambda faults: faults.drop("chat.postMessage"),
    "sign_in_page": lambda faults: faults.sign_in_page(times=None),
    "revoked": Faults.revoke_token,
}


class Switches:
    def __init__(self, faults: Faults, inbox: Inbox, feed: set[FeedFault]) -> None:
        self._faults, self._inbox, self._feed = faults, inbox, feed
        self._injected: dict[str, Fault] = {}

    def is_on(self, name: str) -> bool:
        if name == "mail":
            return self._inbox.down
        if name == "real_limits":
            return self._faults.real_rate_limits
        if name in FEED_FAULTS:
            return FEED_FAULTS[name] in self._feed
        return name in self._injected and self._injected[name].times != 0

    def turn(self, name: str, on: bool) -> None:
        if name == "mail":
            self._inbox.down = on
        elif name == "real_limits":
            self._faults.real_rate_limits = on
        elif name in FEED_FAULTS:
            (self._feed.add if on else self._feed.discard)(FEED_FAULTS[name])
        else:
            if fault := self._injected.pop(name, None):
                self._faults.clear(fault)
            if on:
                self._injected[name] = INJECTIONS[name](self._faults)
