"""`mobdesk` as a real process, talking only to the rig."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import closing
from http.client import HTTPConnection

from tests.rig.command import ROOT

PATIENCE = 90


def until(condition, what="the condition"):
    give_up = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < give_up, f"Gave up waiting for {what}"
        time.sleep(0.05)
    return result


def settings_for(rig, database_url):
    return {
        "SLACK_API_URL": rig.api_url,
        "SLACK_BOT_TOKEN": rig.bot_token,
        "SLACK_APP_TOKEN": rig.app_token,
        "SLACK_SIGNING_SECRET": rig.signing_secret,
        "MOBDESK_DATABASE_URL": database_url,
        # Nothing answers there.
        "MOBDESK_WFIGS_URL": f"{rig.server.url}/no-wfigs",
    }


def fetch(port, path, body=None, headers=None):
    with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read().decode()


class Server:
    """`mobdesk serve`, on any free port."""

    def __init__(self, settings, *options):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("MOBDESK", "SLACK"))}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "bot", "serve", "--port", "0", *options],
            cwd=ROOT,
            env=inherited | settings,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.lines = []
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def ready(self):
        until(lambda: self.logged("Ready") or self.process.poll() is not None, "the start")
        assert self.logged("Ready"), self.lines
        self.port = self.logged("Ready")[0]["port"]
        self.url = f"http://127.0.0.1:{self.port}/slack/events"
        return self

    def logged(self, text):
        return [json.loads(line) for line in self.lines if text in line and line[0] == "{"]

    def health(self):
        status, body = fetch(self.port, "/healthz")
        return status, json.loads(body)

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.wait()

    def kill(self):
        self.stop(signal.SIGKILL)

    def wait(self):
        status = self.process.wait(PATIENCE)
        self._reader.join()
        return status

    def _read(self):
        with self.process.stderr as stream:
            for line in stream:
                self.lines.append(line)
