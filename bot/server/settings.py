"""Settings, from the environment. A missing or wrong one is told in one line, with the fix."""

import ipaddress
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import (
    Field,
    SecretStr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from forms.engine.errors import BadInput

_TOKEN_STARTS = {"slack_bot_token": "xoxb-", "slack_app_token": "xapp-"}
_WHERE_TO_FIND = {
    "slack_bot_token": "the Bot User OAuth Token (xoxb-...) from the app's OAuth & Permissions",
    "slack_app_token": "an app-level token (xapp-...) with the connections:write scope",
    "slack_signing_secret": "the Signing Secret from the app's Basic Information",
}
ADDRESS = r"[^\s@<>,]+@[^\s@<>,]+"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MOBDESK_", env_ignore_empty=True)

    slack_bot_token: SecretStr = Field(default=SecretStr(""), validation_alias="SLACK_BOT_TOKEN")
    slack_app_token: SecretStr = Field(default=SecretStr(""), validation_alias="SLACK_APP_TOKEN")
    slack_signing_secret: SecretStr = Field(
        default=SecretStr(""), validation_alias="SLACK_SIGNING_SECRET"
    )
    slack_api_url: str = Field(default="https://slack.com/api/", validation_alias="SLACK_API_URL")

    database_url: str = Field(default="sqlite:///mobdesk.db", repr=False)
    admins: Annotated[list[str], NoDecode] = []
    area: str = "national"
    policy_file: Path | None = None

    smtp_host: str = ""
    smtp_port: int | None = Field(default=None, ge=1, le=65535)
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str = ""
    smtp_password: SecretStr = SecretStr("")
    smtp_oauth_url: str = ""
    smtp_oauth_client_id: str = ""
    smtp_oauth_client_secret: SecretStr = SecretStr("")
    smtp_oauth_scope: str = ""
    smtp_oauth_refresh_token: SecretStr = SecretStr("")
    mail_from: str = ""
    alert_urls: SecretStr = SecretStr("")

    wfigs_url: str = "https://services3.arcgis.com/T4QMspbfLg3qTGWY/arcgis/rest/services"

    host: str = "127.0.0.1"
    port: int = Field(default=3000, ge=0, le=65535)
    public_url: str = ""
    public_port: int | None = Field(default=None, ge=1, le=65535)
    heartbeat_url: str = Field(default="", repr=False)
    posts_per_minute: int = Field(default=300, ge=0)
    log_level: Literal["info", "warning", "error"] = "info"

    @classmethod
    def variable(cls, field: str) -> str:
        """The name of a setting in the environment."""
        name = field.upper()
        return name if name.startswith("SLACK_") else f"MOBDESK_{name}"

    @classmethod
    def from_environment(cls) -> "Settings":
        try:
            return cls()
        except ValidationError as error:
            first = error.errors()[0]
            name = f"{cls.variable(str(first['loc'][0]))}: " if first["loc"] else ""
            raise BadInput(f"{name}{first['msg'].removeprefix('Value error, ')}.") from None

    @classmethod
    def only(cls, **given: Any) -> "Settings":
        """These values and the defaults, whatever the environment holds."""
        secret = {name for name, info in cls.model_fields.items() if info.annotation is SecretStr}
        given |= {name: SecretStr(given[name]) for name in secret & given.keys()}
        return cls.model_construct(**given)

    @property
    def pagers(self) -> dict[str, str]:
        """Each of `alert_urls`, by the name that it has in the outbox."""
        # An address may itself hold commas, between its recipients.
        urls = re.split(r"\s+|,(?=\w+://)", self.alert_urls.get_secret_value())
        urls = [url for each in urls if (url := each.strip(","))]
        return {f"pager-{place}": url for place, url in enumerate(urls, 1)}

    def required(self, field: str) -> str:
        """One of Slack's secrets, which only some commands need."""
        secret: str = getattr(self, field).get_secret_value()
        if not secret:
            raise BadInput(f"Set {self.variable(field)} to {_WHERE_TO_FIND[field]}.")
        return secret

    @field_validator("admins", mode="before")
    @classmethod
    def _member_ids(cls, value: str | list[str]) -> list[str]:
        ids = value.replace(",", " ").split() if isinstance(value, str) else value
        if not all(each[0] in "UW" and each.isalnum() and each.isupper() for each in ids):
            raise ValueError("give Slack member ids such as U012AB3CD, separated by commas")
        return ids

    @field_validator(*_WHERE_TO_FIND)
    @classmethod
    def _pasted_secret(cls, value: SecretStr, info: ValidationInfo) -> SecretStr:
        text, name = value.get_secret_value().strip(), str(info.field_name)
        if text and not re.fullmatch(_TOKEN_STARTS.get(name, "") + "[!-~]+", text):
            raise ValueError(f"give {_WHERE_TO_FIND[name]}")
        return SecretStr(text)

    @field_validator("smtp_security", "log_level", "area", mode="before")
    @classmethod
    def _any_case(cls, value: str) -> str:
        return value.strip().lower()

    @field_validator("slack_api_url")
    @classmethod
    def _api_address(cls, value: str) -> str:
        if not _is_web_address(value):
            raise ValueError("give an address such as https://slack-gov.com/api/")
        return value.rstrip("/") + "/"

    @field_validator("wfigs_url")
    @classmethod
    def _wfigs_address(cls, value: str) -> str:
        if not _is_web_address(value) or "/featureserver" in value.lower():
            raise ValueError("give the address above the layers, such as https://.../rest/services")
        return value

    @field_validator("heartbeat_url")
    @classmethod
    def _heartbeat_address(cls, value: str) -> str:
        if value and not _is_web_address(value):
            raise ValueError("give the https:// address that your monitor expects to be called")
        return value

    @field_validator("public_url")
    @classmethod
    def _public_address(cls, value: str) -> str:
        if value and (not _is_private_on_the_way(value) or re.search("[?#<>|]", value)):
            raise ValueError("give the https:// address of your proxy, with no ? or #")
        return value.rstrip("/")

    @field_validator("smtp_oauth_url")
    @classmethod
    def _token_address(cls, value: str) -> str:
        if value and not _is_private_on_the_way(value):
            raise ValueError("give the https:// address from which OAuth tokens are fetched")
        return value

    @field_validator("database_url")
    @classmethod
    def _known_database(cls, value: str) -> str:
        try:
            address = make_url(value)
            kind = address.get_backend_name()
        except (ArgumentError, ValueError):
            kind = ""
        on_disk = kind == "sqlite" and address.database not in (None, "", ":memory:")
        if not (on_disk and value.startswith("sqlite:///")) and not kind.startswith("postgres"):
            raise ValueError("give sqlite:///mobdesk.db or postgresql://user@host/name")
        # The rest of such a password would be taken for the host, and be shown in errors.
        after_sign_in = value.partition("://")[2].partition(":")[2].partition("@")[2]
        if not on_disk and address.password and "@" in after_sign_in:
            raise ValueError("write each @ in the password as %40")
        return value

    @field_validator("mail_from")
    @classmethod
    def _mail_address(cls, value: str) -> str:
        if value and not re.fullmatch(f"{ADDRESS}|[^<>\\r\\n]*<{ADDRESS}>", value):
            raise ValueError("give one address, such as mobdesk@center.example")
        return value

    @model_validator(mode="after")
    def _mail_fits_together(self) -> Self:
        if not self.smtp_host:
            return self
        if not self.mail_from:
            raise ValueError("MOBDESK_SMTP_HOST is set, so set MOBDESK_MAIL_FROM to our address")
        if self.smtp_security == "none" and not _is_loopback(self.smtp_host):
            raise ValueError(
                "MOBDESK_SMTP_SECURITY: none is only for a relay on this machine. "
                "Use starttls or tls"
            )
        password = self.smtp_password.get_secret_value()
        if self.smtp_oauth_url:
            client = self.smtp_oauth_client_id and self.smtp_oauth_client_secret.get_secret_value()
            if password or not (client and self.smtp_user and self.smtp_user.isascii()):
                raise ValueError(
                    "With MOBDESK_SMTP_OAUTH_URL, set MOBDESK_SMTP_OAUTH_CLIENT_ID, "
                    "MOBDESK_SMTP_OAUTH_CLIENT_SECRET and MOBDESK_SMTP_USER, and no password"
                )
        elif bool(self.smtp_user) != bool(password) or not (self.smtp_user + password).isascii():
            raise ValueError(
                "Set both MOBDESK_SMTP_USER and MOBDESK_SMTP_PASSWORD, in ASCII, or neither"
            )
        return self


def _is_web_address(text: str) -> bool:
    try:
        url = urlsplit(text)
        named = bool(url.hostname) and url.port != 0 and url.username is None
    except ValueError:
        return False
    return named and bool(re.fullmatch("https?://[!-~]+", text))


def _is_private_on_the_way(text: str) -> bool:
    url = urlsplit(text if _is_web_address(text) else "")
    return url.scheme == "https" or _is_loopback(url.hostname or "")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
