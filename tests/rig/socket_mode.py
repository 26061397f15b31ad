"""Socket Mode for the stand-in: the socket that `apps.connections.open` leads to."""

import json
import queue
import socket
import threading
import uuid
from contextlib import suppress

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from bot.sandbox.slack.transport import NO_ANSWER, Ack

PATIENCE = 30


class SocketMode:
    def __init__(self):
        self.connections_made = 0
        self._open = []
        self._acks = {}
        self._changed = threading.Condition()
        self._server = serve(
            self._talk,
            "127.0.0.1",
            0,
            compression=None,
            ping_interval=10,
            ping_timeout=None,
            close_timeout=0.2,
        )
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        self.port = self._server.socket.getsockname()[1]
        self.url = f"ws://127.0.0.1:{self.port}/link/?ticket=sandbox"

    def __call__(self, kind, payload, retry):
        envelope = {
            "type": kind,
            "envelope_id": str(uuid.uuid4()),
            "payload": payload,
            "accepts_response_payload": kind != "events_api",
        }
        if kind == "events_api":
            envelope |= {"retry_attempt": retry, "retry_reason": "timeout" if retry else ""}
        answer = self._acks[envelope["envelope_id"]] = queue.SimpleQueue()
        try:
            self._open[-1].send(json.dumps(envelope))
            return Ack(200, answer.get(timeout=5))
        except (IndexError, ConnectionClosed, queue.Empty):
            return Ack(NO_ANSWER, {})

    @property
    def open_connections(self):
        return len(self._open)

    def wait_for_connection(self, n=1, seconds=PATIENCE):
        with self._changed:
            made = self._changed.wait_for(
                lambda: self.connections_made >= n and self._open, seconds
            )
        assert made, f"The bot made {self.connections_made} connections, not {n}"

    def cut(self):
        """Break every connection with no goodbye, as a failing network does."""
        with self._changed:
            for connection in self._open:
                with suppress(OSError):
                    connection.socket.shutdown(socket.SHUT_RDWR)
            self._changed.wait_for(lambda: not self._open, 1)

    def refresh(self, reason="refresh_requested"):
        """Ask the bot to connect anew, as Slack does every few hours."""
        for connection in list(self._open):
            with suppress(ConnectionClosed):
                connection.send(json.dumps({"type": "disconnect", "reason": reason}))

    def close(self):
        self.cut()
        self._server.shutdown()

    def _talk(self, connection):
        with self._changed:
            self._open.append(connection)
            self.connections_made += 1
            self._changed.notify_all()
        try:
            with suppress(ConnectionClosed):
                connection.send(json.dumps({"type": "hello", "num_connections": len(self._open)}))
                for text in connection:
                    ack = json.loads(text)
                    self._acks[ack["envelope_id"]].put(ack.get("payload") or {})
        finally:
            with self._changed:
                self._open.remove(connection)
                self._changed.notify_all()
