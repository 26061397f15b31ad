"""The whole sandbox: the command, the scenario and the clock."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from datetime import timedelta
from importlib.metadata import distributions
from urllib.parse import quote
from urllib.request import urlopen

import pytest
from hatchling.builders.wheel import WheelBuilder

from bot.sandbox import practice, scenario
from bot.sandbox.cast import ROLES, START
from tests.rig import center, judges
from tests.rig.command import ROOT
from workflows.engine import policy

COMMAND = [sys.executable, "-m", "bot", "sandbox", "--port"]


@contextmanager
def running(command, folder, environment):
    """Gives the address that the command prints, and expects it to stop cleanly."""
    with subprocess.Popen(
        command, cwd=folder, env=os.environ | environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.terminate()
    assert process.returncode == 0


def fetch(url):
    with urlopen(url) as response:
        return response.read()


def test_the_sandbox_grants_the_manifests_scopes():
    assert sorted(practice.SCOPES) == sorted(center.SCOPES)


@pytest.mark.slow
@pytest.mark.parametrize("area", policy.areas())
def test_every_suggestion_can_be_started_by_its_role(area, failures):
    with closing(practice.Sandbox(area)) as sandbox:
        workspace = sandbox.workspace
        people = {user.name: user for user in workspace.users.values()}
        for one in (one for part in scenario.PARTS for one in part.TRY):
            assert one.role in ROLES.values()
            assert all(make() for make in one.files.values())
            if one.command:
                user = people[one.role]
                user.modals.clear()
                sandbox.client.command(user, workspace.direct(user), one.command)
                sandbox.service.settle()
                assert user.modals, one
        for name in ROLES.values():
            sandbox.client.open_tab(people[name], "home")
        sandbox.travel(START + timedelta(days=2))
        assert all(people[name].home for name in ROLES.values())
    judges.verify(workspace)


@pytest.mark.slow
def test_the_command_ignores_real_settings_and_leaves_nothing(tmp_path):
    real = {
        "MOBDESK_DATABASE_URL": f"sqlite:///{tmp_path}/real.db",
        "MOBDESK_AREA": "nowhere",
        "SLACK_BOT_TOKEN": "xoxb-real",
        "SLACK_CLIENT_ID": "1",
        "SLACK_CLIENT_SECRET": "2",
        "TMPDIR": str(tmp_path),
    }
    with running([*COMMAND, "0"], ROOT, real) as url:
        state = json.loads(fetch(f"{url}state?place=messages"))
    assert state["clock"].startswith("Sat Jun 20, 2026, 090")
    assert "made you a coordinator" in json.dumps(state["messages"])
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_it_runs_from_a_wheel_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    shutil.unpack_archive(wheel, site, "zip")
    (script,) = next(iter(distributions(path=[str(site)]))).entry_points
    start = f"import {script.module} as m; assert {str(site)!r} in m.__file__; m.{script.attr}()"
    command = [sys.executable, "-c", start, "sandbox", "--port", "0"]
    with running(command, tmp_path, {"PYTHONPATH": str(site)}) as url:
        assert b"Things to try" in fetch(url)
        for file in (ROOT / "bot/sandbox/page/static").iterdir():
            assert fetch(url + file.name) == file.read_bytes()
        for part in scenario.PARTS:
            assert all(
                fetch(f"{url}sample/{quote(name)}") for one in part.TRY for name in one.files
            )


def test_a_port_in_use_is_told_in_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        done = subprocess.run([*COMMAND, port], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 2
    assert re.fullmatch(f"mobdesk: Cannot use port {port} .*--port.\n", done.stderr)
