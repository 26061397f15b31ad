"""The one way out to Slack, and what its failures mean.

The SDK's client follows a redirect to any host, token and all, and posts again after a dropped
connection. So requests are made here, and the outbox decides what is tried again.
"""

import json
import ssl
import urllib.request
from collections.abc import Callable
from http import HTTPStatus
from http.client import HTTPException, HTTPSConnection
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode, urlsplit

from slack_sdk import WebClient

from bot.server import metrics
from bot.slack.connections import Connections, Response, certificates
from bot.slack.text import Json
from bot.ui.filling import SharedFile
from forms.engine.errors import BadInput
from storage.engine.outbox import RATE_LIMITED

TIMEOUT_SECONDS = 10
MAX_DOWNLOAD_BYTES = 50 * 1024 * 1024
_SLACK_DOMAINS = (".slack.com", ".slack-gov.com")
_WAIT_IF_NOT_TOLD = 30
BAD_TOKEN = {
    *("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive"),
    "not_allowed_token_type",
}
# Slack's own trouble, or ours to mend by reinstalling the app. The message should wait.
_PASSING = {
    *("internal_error", "fatal_error", "service_unavailable", "request_timeout"),
    *("missing_scope", "team_added_to_org", "org_login_required", *BAD_TOKEN),
}


class SlackError(Exception):
    def __init__(self, code: str, *, passing: bool, retry_after: float = 0) -> None:
        super().__init__(code)
        self.code, self.passing, self.retry_after = code, passing, retry_after


class Slack:
    def __init__(self, token: str, api_url: str) -> None:
        self._api_url = api_url
        self._authorization = {"Authorization": f"Bearer {token}"}
        self._opener = urllib.request.build_opener(_Https, _CheckedRedirects(self._is_ours))
        self._connections = Connections(api_url)
        # urllib knows the ways of proxies, at the price of a connection for each call.
        api = urlsplit(api_url)
        proxied = api.scheme in urllib.request.getproxies()
        self._direct = not proxied or urllib.request.proxy_bypass(api.netloc)
        # Bolt wants one. Nothing is sent with it.
        self.client = WebClient(token, api_url, timeout=TIMEOUT_SECONDS, retry_handlers=[])

    def call(self, method: str, **arguments: Any) -> Json:
        try:
            answer = _answer(self._ask(method, arguments).body)
        except SlackError as error:
            metrics.SLACK_CALLS.labels(method, error.code).inc()
            raise
        metrics.SLACK_CALLS.labels(method, "ok").inc()
        return answer

    def close(self) -> None:
        self._connections.close()

    def scopes(self) -> set[str]:
        """What the token has been granted."""
        granted = self._ask("auth.test", {}).headers.get("x-oauth-scopes", "")
        return set(granted.replace(",", " ").split())

    def upload(self, channel: str, name: str, data: bytes, comment: str, alt_text: str) -> None:
        place = self.call(
            "files.getUploadURLExternal",
            filename=name,
            length=len(data),
            alt_txt=alt_text[:1000] or None,
        )
        if not self._is_ours(place["upload_url"]):
            raise SlackError("upload_outside_slack", passing=False)
        self._post(place["upload_url"], data, {"Content-Type": "application/octet-stream"})
        self.call(
            "files.completeUploadExternal",
            files=json.dumps([{"id": place["file_id"], "title": name}]),
            channel_id=channel,
            initial_comment=comment or None,
        )

    def download(self, file: SharedFile) -> bytes:
        too_big = BadInput(f"{file.name} is over the limit of 50 MB.")
        if file.size > MAX_DOWNLOAD_BYTES:
            raise too_big
        if not self._is_ours(file.url):
            raise BadInput("That file is kept outside Slack. Download it, and attach the copy.")
        request = urllib.request.Request(file.url, headers=self._authorization)
        try:
            with self._opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                data: bytes = response.read(MAX_DOWNLOAD_BYTES + 1)
        except (OSError, HTTPException, ValueError):
            raise BadInput(f"Slack did not hand over {file.name}. Attach it again.") from None
        if len(data) > MAX_DOWNLOAD_BYTES:
            raise too_big
        if data[:200].lstrip().lower().startswith((b"<!doctype html", b"<html")):
            raise BadInput(
                f"Slack sent a web page in place of {file.name}, as it does when it wants a "
                "sign-in. If the file is no web page, ask an admin to check the files:read scope."
            )
        if len(data) < file.size:
            raise BadInput(f"Only part of {file.name} arrived. Attach it again.")
        return data

    def _ask(self, method: str, arguments: Json) -> Response:
        given = {name: value for name, value in arguments.items() if value is not None}
        if method.startswith(("chat.", "views.")):
            body, kind = json.dumps(given), "application/json;charset=utf-8"
        else:
            body, kind = urlencode(given), "application/x-www-form-urlencoded"
        headers = {"Content-Type": kind, **self._authorization}
        return self._post(self._api_url + method, body.encode(), headers)

    def _post(self, url: str, body: bytes, headers: dict[str, str]) -> Response:
        try:
            response = self._exchange(url, body, headers)
        except (OSError, HTTPException, ValueError) as error:
            cause = error.reason if isinstance(error, URLError) else error
            untrusted = isinstance(cause, ssl.SSLCertVerificationError)
            raise SlackError(
                "bad_certificate" if untrusted else "no_answer", passing=True
            ) from None
        if response.status == HTTPStatus.TOO_MANY_REQUESTS:
            wait = response.headers.get("Retry-After", "").strip()
            seconds = max(1, int(wait[:9])) if wait.isdecimal() else _WAIT_IF_NOT_TOLD
            raise SlackError(RATE_LIMITED, passing=True, retry_after=seconds)
        if response.status >= HTTPStatus.MULTIPLE_CHOICES:
            raise SlackError(f"http_{response.status}", passing=True)
        return response

    def _exchange(self, url: str, body: bytes, headers: dict[str, str]) -> Response:
        if self._direct and url.startswith(self._api_url):
            name = url.removeprefix(self._api_url)
            return self._connections.post(name, body, headers, TIMEOUT_SECONDS)
        request = urllib.request.Request(url, body, headers)
        try:
            with self._opener.open(request, timeout=TIMEOUT_SECONDS) as answer:
                return Response(answer.status, answer.headers, answer.read())
        except HTTPError as error:
            error.close()
            return Response(error.code, error.headers, b"")

    def _is_ours(self, url: str) -> bool:
        """The token and our files go only to Slack's own hosts or the configured one."""
        try:
            target, api = urlsplit(url), urlsplit(self._api_url)
        except ValueError:
            return False
        slacks = target.scheme == "https" and f".{target.hostname}".endswith(_SLACK_DOMAINS)
        # Parsers disagree over where the host begins after an @.
        return (slacks and "@" not in target.netloc) or target[:2] == api[:2]


class _CheckedRedirects(urllib.request.HTTPRedirectHandler):
    """Only a download is followed, since a redirect would strip a post of its body."""

    def __init__(self, is_ours: Callable[[str], bool]) -> None:
        self._is_ours = is_ours

    def redirect_request(
        self, req: urllib.request.Request, *args: Any, **kwargs: Any
    ) -> urllib.request.Request | None:
        onward = super().redirect_request(req, *args, **kwargs)
        return onward if onward and req.data is None and self._is_ours(onward.full_url) else None


class _Https(urllib.request.HTTPSHandler):
    """Reads the system's certificates once, and only when they are first needed."""

    def __init__(self) -> None:
        urllib.request.AbstractHTTPHandler.__init__(self)

    def https_open(self, req: urllib.request.Request) -> Any:
        return self.do_open(HTTPSConnection, req, context=certificates())


def _answer(body: bytes) -> Json:
    try:
        answer: Json = json.loads(body)
        code = "" if answer["ok"] else str(answer["error"])
    except (ValueError, KeyError, TypeError):
        raise SlackError("unreadable_answer", passing=True) from None
    if code in (RATE_LIMITED, "rate_limited"):
        raise SlackError(RATE_LIMITED, passing=True, retry_after=_WAIT_IF_NOT_TOLD)
    if code:
        raise SlackError(code[:80], passing=code in _PASSING)
    return answer
