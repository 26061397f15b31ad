"""The one Slack client, and what its failures mean."""

import urllib.request
from collections.abc import Callable
from http.client import HTTPException
from typing import Any
from urllib.parse import urlsplit

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError

from bot.filling import SharedFile
from bot.slack.text import Json
from forms.errors import BadInput

TIMEOUT_SECONDS = 10
MAX_DOWNLOAD_BYTES = 50 * 1024 * 1024
_SLACK_DOMAINS = (".slack.com", ".slack-gov.com")
# Slack's own trouble, or ours to mend by reinstalling the app. The message should wait.
_PASSING = {
    *("ratelimited", "internal_error", "fatal_error", "service_unavailable", "request_timeout"),
    *("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive"),
    *("missing_scope", "team_added_to_org", "org_login_required", "rate_limited"),
}


class SlackError(Exception):
    def __init__(self, code: str, *, passing: bool, retry_after: float = 0) -> None:
        super().__init__(code)
        self.code, self.passing, self.retry_after = code, passing, retry_after


class Slack:
    def __init__(self, token: str, api_url: str) -> None:
        self._token, self._api_url = token, api_url
        # The SDK's default handler posts again after a dropped connection. The outbox decides that.
        self.client = WebClient(token, api_url, timeout=TIMEOUT_SECONDS, retry_handlers=[])

    def call(self, method: str, **arguments: Any) -> Json:
        if method.startswith(("chat.", "views.")):
            return _answer(lambda: self.client.api_call(method, json=arguments))
        return _answer(lambda: self.client.api_call(method, params=arguments))

    def upload(self, channel: str, name: str, data: bytes, comment: str, alt_text: str) -> None:
        _answer(
            lambda: self.client.files_upload_v2(
                channel=channel,
                file=data,
                filename=name,
                initial_comment=comment or None,
                alt_txt=alt_text[:1000] or None,
            )
        )

    def download(self, file: SharedFile) -> bytes:
        too_big = BadInput(f"{file.name} is over the limit of 50 MB.")
        if file.size > MAX_DOWNLOAD_BYTES:
            raise too_big
        self._require_ours(file.url)
        opener = urllib.request.build_opener(_CheckedRedirects(self._require_ours))
        request = urllib.request.Request(
            file.url, headers={"Authorization": f"Bearer {self._token}"}
        )
        try:
            with opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                data: bytes = response.read(MAX_DOWNLOAD_BYTES + 1)
        except (OSError, HTTPException):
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

    def _require_ours(self, url: str) -> None:
        """The token goes with the request, so only to Slack's own hosts or the configured one."""
        target, api = urlsplit(url), urlsplit(self._api_url)
        slacks = target.scheme == "https" and f".{target.hostname}".endswith(_SLACK_DOMAINS)
        if not slacks and target[:2] != api[:2]:
            raise BadInput("That file is kept outside Slack. Download it, and attach the copy.")


class _CheckedRedirects(urllib.request.HTTPRedirectHandler):
    def __init__(self, check: Callable[[str], None]) -> None:
        self._check = check

    def redirect_request(self, *args: Any, **kwargs: Any) -> urllib.request.Request | None:
        request = super().redirect_request(*args, **kwargs)
        if request:
            self._check(request.full_url)
        return request


def _answer(request: Callable[[], Any]) -> Json:
    try:
        answer: Json = request().data
    except SlackApiError as error:
        status = getattr(error.response, "status_code", 500)
        if status == 429:
            headers = {name.lower(): value for name, value in error.response.headers.items()}
            wait = str(headers.get("retry-after", ""))
            seconds = int(wait) if wait.isdecimal() else 30
            raise SlackError("ratelimited", passing=True, retry_after=seconds) from None
        code = str(error.response.get("error")) if status == 200 else f"http_{status}"
        if not code.isidentifier():
            raise SlackError("unreadable_answer", passing=True) from None
        raise SlackError(code, passing=status != 200 or code in _PASSING) from None
    except (OSError, HTTPException, SlackClientError):
        raise SlackError("no_answer", passing=True) from None
    return answer
