"""An access token for the mail server, from the OAuth 2.0 token address (RFC 6749)."""

import json
from urllib.parse import urlencode

from bot.http_client import HttpClient, NoAnswer
from bot.server.settings import Settings


class NoToken(Exception):
    def __init__(self, cause: str, *, is_final: bool) -> None:
        super().__init__(cause)
        self.is_final = is_final


def access_token(settings: Settings) -> str:
    """By refresh token if there is one, as for Google. Otherwise as the app, as for Microsoft."""
    refresh_token = settings.smtp_oauth_refresh_token.get_secret_value()
    form = {
        "grant_type": "refresh_token" if refresh_token else "client_credentials",
        "refresh_token": refresh_token,
        "client_id": settings.smtp_oauth_client_id,
        "client_secret": settings.smtp_oauth_client_secret.get_secret_value(),
        "scope": settings.smtp_oauth_scope,
    }
    body = urlencode({name: value for name, value in form.items() if value}).encode()
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    try:
        status, _, data = HttpClient().request("POST", settings.smtp_oauth_url, body, headers)
    except NoAnswer as error:
        raise NoToken(error.code, is_final=False) from None
    try:
        answer = dict(json.loads(data))
    except (ValueError, TypeError):
        answer = {}
    if token := answer.get("access_token"):
        return str(token)
    cause = " ".join(str(answer[key]) for key in ("error", "error_description") if key in answer)
    raise NoToken(cause or f"HTTP {status}", is_final=status in (400, 401, 403))
