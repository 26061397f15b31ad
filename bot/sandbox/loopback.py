"""Small threaded servers that only this machine can reach."""

import json
import socketserver
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from email.message import Message as Headers
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import parse_qsl, urlsplit

HOST = "127.0.0.1"
MAX_BODY = 100 * 1024 * 1024


class LoopbackServer(socketserver.ThreadingTCPServer):
    """Serves from the moment it is made until `close`. Port 0 takes any free port."""

    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = 512

    def __init__(self, handler: type[socketserver.BaseRequestHandler], port: int = 0) -> None:
        super().__init__((HOST, port), handler)
        self.port: int = self.server_address[1]
        threading.Thread(target=self.serve_forever, args=(0.03,), daemon=True).start()

    def close(self) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A client that hangs up, or is killed, is no fault of ours.
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


@dataclass(frozen=True)
class Request:
    method: str
    path: str
    query: dict[str, str]
    headers: Headers
    body: bytes


@dataclass(frozen=True)
class Response:
    body: bytes = b""
    status: int = 200
    content_type: str = "text/plain; charset=utf-8"
    headers: dict[str, str] = field(default_factory=dict)


def json_response(value: Any, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    body = json.dumps(value).encode()
    return Response(body, status, "application/json; charset=utf-8", headers or {})


class WebServer(LoopbackServer):
    """HTTP/1.1 for one function, which answers None to drop the connection instead."""

    def __init__(self, answer: Callable[[Request], Response | None], port: int = 0) -> None:
        self.answer = answer
        super().__init__(_Handler, port)
        self.url = f"http://{HOST}:{self.port}"


class _Handler(BaseHTTPRequestHandler):
    server: WebServer
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        if response := self._refusal():
            self.close_connection = True
        else:
            url = urlsplit(self.path)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            request = Request(
                self.command, url.path, dict(parse_qsl(url.query)), self.headers, body
            )
            response = self.server.answer(request)
        if response is None:
            self.close_connection = True
            return
        self.send_response(response.status)
        self.send_header("Content-Type", response.content_type)
        self.send_header("Content-Length", str(len(response.body)))
        for name, value in response.headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(response.body)

    do_POST = do_GET

    def _refusal(self) -> Response | None:
        # Binding to loopback is not enough: any web page can aim a browser here, by our address
        # or by a name of its own that it has pointed at 127.0.0.1.
        host = self.headers.get("Host", "")
        if host.partition(":")[0] not in (HOST, "localhost"):
            return Response(b"The sandbox answers only at 127.0.0.1 or localhost.", 403)
        if self.headers.get("Origin", f"http://{host}") != f"http://{host}":
            return Response(b"The sandbox answers only its own page.", 403)
        length = self.headers.get("Content-Length", "0")
        if not length.isdecimal():
            return Response(b"Content-Length is not a number.", 400)
        if int(length) > MAX_BODY:
            return Response(b"The sandbox takes at most 100 MB at once.", 413)
        return None

    def log_message(self, format: str, *args: Any) -> None:
        """Stay quiet: the page polls every second."""
