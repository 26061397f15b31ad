"""Settings, from the environment. A missing or wrong one is told in one line, with the fix."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from forms.errors import BadInput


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
    smtp_port: int = Field(default=587, ge=1, le=65535)
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str = ""
    smtp_password: SecretStr = SecretStr("")
    mail_from: str = ""

    @classmethod
    def from_environment(cls) -> "Settings":
        try:
            return cls()
        except ValidationError as error:
            first = error.errors()[0]
            name = str(first["loc"][0]).upper()
            name = name if name.startswith("SLACK_") else f"MOBDESK_{name}"
            raise BadInput(f"{name}: {first['msg'].removeprefix('Value error, ')}.") from None

    @classmethod
    def only(cls, **given: Any) -> "Settings":
        """These values and the defaults, whatever the environment holds."""
        secret = {name for name, info in cls.model_fields.items() if info.annotation is SecretStr}
        given |= {name: SecretStr(given[name]) for name in secret & given.keys()}
        return cls.model_construct(**given)

    @field_validator("admins", mode="before")
    @classmethod
    def _member_ids(cls, value: str | list[str]) -> list[str]:
        ids = value.replace(",", " ").split() if isinstance(value, str) else value
        if not all(each[0] in "UW" and each.isalnum() and each.isupper() for each in ids):
            raise ValueError("give Slack member ids such as U012AB3CD, separated by commas")
        return ids

    @field_validator("slack_api_url")
    @classmethod
    def _web_address(cls, value: str) -> str:
        if not value.startswith(("https://", "http://")):
            raise ValueError("give an address such as https://slack-gov.com/api/")
        return value.rstrip("/") + "/"

    @field_validator("database_url")
    @classmethod
    def _known_database(cls, value: str) -> str:
        if not value.startswith(("sqlite:///", "postgresql://", "postgresql+", "postgres://")):
            raise ValueError("give sqlite:///mobdesk.db or postgresql://user@host/name")
        return value
