"""The scopes in app.yaml, which an installed copy lacks. A test holds the two together."""

SCOPES = ("chat:write", "commands", "files:read", "files:write", "im:write", "users:read")
