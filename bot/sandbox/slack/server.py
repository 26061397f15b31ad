"""The wire side of the stand-in: tokens, request bodies, files and injected faults."""

import json
import secrets
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from urllib.parse import parse_qsl

from bot.sandbox.loopback import Request, Response, WebServer, json_response
from bot.sandbox.slack.api import ApiError, WebApi
from bot.sandbox.slack.faults import Faults
from bot.sandbox.slack.limits import Json, check_message
from bot.sandbox.slack.surfaces import Message, with_ids
from bot.sandbox.slack.workspace import BOT_USER_ID, Call, Channel, User, Workspace

HTML = "text/html; charset=utf-8"
SIGN_IN_PAGE = Response(b"<!DOCTYPE html><html><title>Sign in</title></html>", 200, HTML)
JSON_IN_FORMS = ("blocks", "view", "files", "metadata")


@dataclass
class _ReplyAddress:
    user: User
    channel: Channel
    original: Message | None
    uses_left: int = 5


class SlackServer:
    def __init__(self, workspace: Workspace, scopes: Iterable[str]) -> None:
        self.workspace = workspace
        self.faults = Faults()
        self.bot_token = f"xoxb-sandbox-{secrets.token_hex(8)}"
        self.app_token = f"xapp-sandbox-{secrets.token_hex(8)}"
        self.signing_secret = secrets.token_hex(16)
        self._reply_addresses: dict[str, _ReplyAddress] = {}
        self._web = WebServer(self._answer)
        self.url = self._web.url
        self.api_url = f"{self.url}/api/"
        self.api = WebApi(workspace, scopes, self.url)

    def close(self) -> None:
        self._web.close()

    def response_url(self, user: User, channel: Channel, original: Message | None = None) -> str:
        key = secrets.token_hex(8)
        self._reply_addresses[key] = _ReplyAddress(user, channel, original)
        return f"{self.url}/respond/{key}"

    def _answer(self, request: Request) -> Response | None:
        area, _, name = request.path[1:].partition("/")
        token = request.headers.get("Authorization", "").removeprefix("Bearer ")
        if area == "upload":
            return self._through_faults(
                Call("upload", {"file": name}), lambda: self._upload(name, request.body)
            )
        if area == "files":
            return self._through_faults(
                Call("download", {"file": name}), lambda: self._download(name, token)
            )
        try:
            args = _arguments(request)
        except ValueError:
            self.workspace.violations.append(f"{name}: invalid_json")
            return json_response({"ok": False, "error": "invalid_json"})
        if area == "api":
            token = args.pop("token", token)
            return self._through_faults(Call(name, args), lambda: self._call(name, args, token))
        if area == "respond" and name in self._reply_addresses:
            address = self._reply_addresses[name]
            return self._through_faults(Call("respond", args), lambda: self._respond(address, args))
        return Response(b"Not found", 404)

    def _through_faults(self, call: Call, run: Callable[[], Response]) -> Response | None:
        self.workspace.calls.append(call)
        struck = self.faults.strike(call.method, self._targets(call.args))
        if fault := struck.get("delay"):
            time.sleep(fault.seconds)
        if fault := struck.get("rate_limit"):
            call.error = "ratelimited"
            wait = {"Retry-After": str(int(fault.seconds))}
            return json_response({"ok": False, "error": call.error}, 429, wait)
        if fault := struck.get("server_error"):
            call.error = f"HTTP {fault.code}"
            return Response(b"<html><h1>Server error</h1></html>", int(fault.code), HTML)
        if "sign_in_page" in struck:
            call.error = "sign-in page"
            return SIGN_IN_PAGE
        try:
            if fault := struck.get("error"):
                raise ApiError(fault.code)
            response = run()
        except ApiError as refusal:
            call.error = str(refusal)
            status = 200 if "." in call.method else 403
            response = json_response({"ok": False, "error": call.error}, status)
        return None if "drop" in struck else response

    def _targets(self, args: Json) -> tuple[str, ...]:
        """Where a call is aimed. A direct message goes by its own id and by its person's."""
        target = args.get("channel") or args.get("channel_id") or args.get("user_id") or ""
        if target.startswith(("U", "D")):
            return f"D{target[1:]}", f"U{target[1:]}"
        return (target,)

    def _call(self, method: str, args: Json, token: str) -> Response:
        if token != (self.app_token if method.startswith("apps.") else self.bot_token):
            raise ApiError("invalid_auth" if token else "not_authed")
        scopes = {"x-oauth-scopes": ",".join(self.api.scopes)}
        return json_response({"ok": True} | self.api.call(method, args), headers=scopes)

    def _upload(self, file_id: str, data: bytes) -> Response:
        file = self.workspace.files.get(file_id)
        if file is None or file.data is not None:
            raise ApiError("file_not_found")
        file.data = data
        return Response(f"OK - {len(data)}".encode())

    def _download(self, file_id: str, token: str) -> Response:
        if token != self.bot_token or "files:read" not in self.api.scopes:
            return SIGN_IN_PAGE
        file = self.workspace.files.get(file_id)
        if file is None or file.data is None:
            return Response(b"Not found", 404)
        return Response(file.data, content_type=file.mimetype)

    def _respond(self, address: _ReplyAddress, args: Json) -> Response:
        workspace, original = self.workspace, address.original
        with workspace.lock:
            if not address.uses_left:
                raise ApiError("used_url")
            address.uses_left -= 1
            if original and args.get("delete_original"):
                address.channel.messages.pop(original.ts, None)
            elif not workspace.accepts("response_url", "message", args, check_message(args)):
                raise ApiError("invalid_blocks")
            elif original and args.get("replace_original", True):
                original.text, original.blocks = args["text"], with_ids(args.get("blocks") or [])
                original.edits += 1
            else:
                only_for = None if args.get("response_type") == "in_channel" else address.user.id
                workspace.post(address.channel, BOT_USER_ID, args, only_for)
        return Response(b"ok")


def _arguments(request: Request) -> Json:
    if request.headers.get_content_type() == "application/json":
        return request.query | dict(json.loads(request.body or "{}"))
    form = request.query | dict(parse_qsl(request.body.decode()))
    return {key: json.loads(text) if key in JSON_IN_FORMS else text for key, text in form.items()}
