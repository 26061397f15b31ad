"""The one way out to Slack, and what its failures mean.

The SDK's client follows a redirect to any host, token and all, and posts again after a dropped
connection. So requests are made here, and the outbox decides what is tried again.
"""

import json
import re
from http import HTTPStatus
from typing import Any
from urllib.parse import urlencode, urlsplit

from slack_sdk import WebClient

from bot.http_client import HttpClient, NoAnswer, Response
from bot.server import metrics
from bot.server.logs import log
from bot.slack.text import Json
from bot.ui.filling import SharedFile
from forms.engine.errors import BadInput
from storage.engine.outbox import RATE_LIMITED

TIMEOUT_SECONDS = 10
MAX_DOWNLOAD_BYTES = 50 * 1024 * 1024
_SLACK_DOMAINS = (".slack.com", ".slack-gov.com")
_WAIT_IF_NOT_TOLD = 30
_QUOTED = re.compile(r'["`].*["`]', re.DOTALL)
BAD_TOKEN = {
    *("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive"),
    "not_allowed_token_type",
}
# Trying again cannot help with these. Slack adds codes, so any other is taken to pass.
_FINAL = {
    *("channel_not_found", "not_in_channel", "is_archived", "restricted_action"),
    *("restricted_action_read_only_channel", "restricted_action_thread_only_channel"),
    *("user_not_found", "user_not_visible", "user_disabled", "user_not_in_channel"),
    *("cannot_dm_bot", "messages_tab_disabled", "not_enabled"),
    *("message_not_found", "cant_update_message", "edit_window_closed"),
    *("invalid_blocks", "invalid_blocks_format", "invalid_arguments", "no_text"),
    *("msg_too_long", "msg_blocks_too_long", "view_too_large"),
    *("not_found", "hash_conflict", "expired_trigger_id", "exchanged_trigger_id"),
    *("file_uploads_disabled", "file_uploads_except_images_disabled"),
    *("file_upload_size_restricted", "file_type_not_allowed", "upload_outside_slack"),
}


class SlackError(Exception):
    def __init__(self, code: str, *, retry_after: float = 0) -> None:
        super().__init__(code)
        self.code, self.retry_after = code, retry_after

    @property
    def is_final(self) -> bool:
        return self.code in _FINAL


class Slack:
    def __init__(self, token: str, api_url: str) -> None:
        self._api_url = api_url
        self._authorization = {"Authorization": f"Bearer {token}"}
        self._http = HttpClient()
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
        self._http.close()

    def scopes(self) -> set[str] | None:
        """What the token has been granted, or None if Slack, or a proxy, leaves that out."""
        granted = self._ask("auth.test", {}).headers.get("x-oauth-scopes")
        return None if granted is None else set(granted.replace(",", " ").split())

    def upload(self, channel: str, name: str, data: bytes, comment: str, alt_text: str) -> None:
        place = self.call(
            "files.getUploadURLExternal",
            filename=name,
            length=len(data),
            alt_txt=alt_text[:1000] or None,
        )
        if not self._is_ours(place["upload_url"]):
            raise SlackError("upload_outside_slack")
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
        withheld = BadInput(f"Slack did not hand over {file.name}. Attach it again.")
        try:
            status, _, data = self._http.request(
                "GET",
                file.url,
                headers=self._authorization,
                max_bytes=MAX_DOWNLOAD_BYTES,
                may_follow=self._is_ours,
            )
        except NoAnswer as error:
            raise (too_big if error.code == "too_large" else withheld) from None
        if status != HTTPStatus.OK:
            raise withheld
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
            response = self._http.request("POST", url, body, headers, timeout=TIMEOUT_SECONDS)
        except NoAnswer as error:
            raise SlackError(error.code) from None
        if response.status == HTTPStatus.TOO_MANY_REQUESTS:
            wait = response.headers.get("Retry-After", "").strip()
            seconds = max(1, int(wait[:9])) if wait.isdecimal() else _WAIT_IF_NOT_TOLD
            raise SlackError(RATE_LIMITED, retry_after=seconds)
        if response.status >= HTTPStatus.MULTIPLE_CHOICES:
            raise SlackError(f"http_{response.status}")
        return response

    def _is_ours(self, url: str) -> bool:
        """The token and our files go only to Slack's own hosts or the configured one."""
        try:
            target, api = urlsplit(url), urlsplit(self._api_url)
        except ValueError:
            return False
        slacks = target.scheme == "https" and f".{target.hostname}".endswith(_SLACK_DOMAINS)
        # Parsers disagree over where the host begins after an @.
        return (slacks and "@" not in target.netloc) or target[:2] == api[:2]


def _answer(body: bytes) -> Json:
    try:
        answer: Json = json.loads(body)
        code = "" if answer["ok"] else str(answer["error"])
    except (ValueError, KeyError, TypeError):
        raise SlackError("unreadable_answer") from None
    if code in (RATE_LIMITED, "rate_limited"):
        raise SlackError(RATE_LIMITED, retry_after=_WAIT_IF_NOT_TOLD)
    if code:
        # Each line names a rule and the place that broke it, and may go on to quote what it found.
        for line in (answer.get("response_metadata") or {}).get("messages", [])[:5]:
            log.warning("Slack explains %s: %s", code[:80], _QUOTED.sub("...", str(line))[:300])
        raise SlackError(code[:80])
    return answer
