"""A PostgreSQL server of the test's own, which it may stop and start."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path


def programs():
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
    return next((Path(each).parent for each in found if each), None)


class OwnPostgres:
    def __init__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="mobdesk-postgres-"))
        # PostgreSQL will not run as root.
        self._user = "nobody" if os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self._folder, self._user)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self._port = free.getsockname()[1]
        self.url = f"postgresql://mobdesk@127.0.0.1:{self._port}/postgres"
        self._run("initdb", "--no-sync", "-A", "trust", "-U", "mobdesk", "-E", "UTF8")
        self.start()

    def start(self):
        options = f"-p {self._port} -h 127.0.0.1 -k {self._folder}"
        self._run("pg_ctl", "start", "-w", "-l", "log", "-o", options)

    def crash(self):
        """No checkpoint and no goodbye, so that the next start has to recover."""
        self._run("pg_ctl", "stop", "-w", "-m", "immediate")

    def close(self):
        if (self._folder / "data" / "postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self._folder)

    def _run(self, program, *arguments):
        subprocess.run(
            [programs() / program, "-D", self._folder / "data", *arguments],
            cwd=self._folder,
            user=self._user,
            env={"LC_ALL": "C", "PATH": os.environ["PATH"]},
            check=True,
            capture_output=True,
        )
