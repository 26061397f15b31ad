"""The scopes in app.yaml, which an installed copy lacks. A test holds the two together."""

SCOPES = (
    "app_mentions:read",
    "chat:write",
    "commands",
    "files:read",
    "files:write",
    "im:history",
    "im:write",
    "users:read",
    "users:read.email",
)
# An app installed without it works, but nobody is paged by email.
OPTIONAL = {"users:read.email"}
