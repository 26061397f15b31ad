"""Outgoing HTTP, for Slack and every other service.

No request is sent twice, and no redirect is followed unless the caller approves of its address.
`https_proxy`, `http_proxy` and `no_proxy` are honored.
"""

import ssl
import threading
import time
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3

TIMEOUT_SECONDS = 10
# Well short of when a firewall drops an idle connection. A request that met one would be lost.
_SECONDS_KEPT = 4.0
_CONNECTIONS_KEPT = 32
_MOST_REDIRECTS = 5

# Reading the system's certificates is slow, so it is done once, when they are first needed.
certificates = cache(ssl.create_default_context)


class NoAnswer(Exception):
    """`code` is no_answer, bad_certificate or too_large. It names no address: one may be a key."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


class Response(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes


class HttpClient:
    """For any number of threads. Connections are kept briefly, to spare each call a handshake."""

    def __init__(self) -> None:
        self._pools: dict[tuple[str, str | None], urllib3.PoolManager] = {}
        self._kept_until = 0.0
        self._lock = threading.Lock()

    def request(
        self,
        method: str,
        url: str,
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
        *,
        timeout: float = TIMEOUT_SECONDS,
        max_bytes: int = 50 * 1024 * 1024,
        may_follow: Callable[[str], bool] = lambda _: False,
    ) -> Response:
        """Any status is an answer. `headers` go along to each redirect that `may_follow` allows."""
        try:
            for _ in range(_MOST_REDIRECTS):
                with self._pool_for(url).request(
                    method,
                    url,
                    body=body,
                    headers=headers,
                    timeout=timeout,
                    retries=False,
                    redirect=False,
                    preload_content=False,
                ) as answer:
                    data = answer.read(max_bytes + 1)
                if len(data) > max_bytes:
                    raise NoAnswer("too_large")
                onward = answer.get_redirect_location()
                if not (onward and may_follow(url := urljoin(url, onward))):
                    break
        except (urllib3.exceptions.HTTPError, OSError, ValueError) as error:
            untrusted = any(isinstance(cause, ssl.SSLCertVerificationError) for cause in error.args)
            raise NoAnswer("bad_certificate" if untrusted else "no_answer") from None
        return Response(answer.status, answer.headers, data)

    def close(self) -> None:
        with self._lock:
            self._pools.clear()

    def _pool_for(self, url: str) -> urllib3.PoolManager:
        way = urlsplit(url).scheme, proxy_for(url)
        with self._lock:
            if time.monotonic() > self._kept_until:
                # urllib3 closes a pool's connections once the last request has let go of it.
                self._pools.clear()
                self._kept_until = time.monotonic() + _SECONDS_KEPT
            if way not in self._pools:
                self._pools[way] = _new_pool(*way)
            return self._pools[way]


def proxy_for(url: str) -> str | None:
    """The proxy that the environment names for this address. A WebSocket counts as HTTP."""
    target = urlsplit(url)
    proxy = getproxies().get(target.scheme.replace("ws", "http"))
    if not proxy or proxy_bypass(target.netloc):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"


def _new_pool(scheme: str, proxy: str | None) -> urllib3.PoolManager:
    context = certificates() if scheme == "https" else None
    if not proxy:
        return urllib3.PoolManager(maxsize=_CONNECTIONS_KEPT, ssl_context=context)
    sign_in = urllib3.util.parse_url(proxy).auth
    return urllib3.ProxyManager(
        proxy,
        proxy_headers=urllib3.make_headers(proxy_basic_auth=sign_in and unquote(sign_in)),
        maxsize=_CONNECTIONS_KEPT,
        ssl_context=context,
    )
