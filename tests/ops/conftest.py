import os
import sys
from contextlib import ExitStack

import pytest

from bot import cli
from tests.ops.process import Server, settings_for
from tests.rig import Rig
from tests.rig.center import SCOPES
from tests.rig.rig import be_patient


@pytest.fixture
def rig():
    """Slack alone, on the real clock."""
    with Rig(SCOPES) as rig:
        be_patient(rig.client)
        yield rig


@pytest.fixture
def crew(center):
    return [center.user(f"Engine Boss {n}") for n in range(1, 4)]


@pytest.fixture
def serve(rig):
    with ExitStack() as started:

        def start(database_url, *options, **settings):
            server = Server(settings_for(rig, database_url) | settings, *options)
            started.callback(server.kill)
            return server

        yield start


@pytest.fixture
def mobdesk(monkeypatch, capsys, tmp_path):
    """Run a command in this process, with only these settings. Gives (status, what it printed)."""
    monkeypatch.chdir(tmp_path)
    # These would outlast the test.
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("bot.server.serving.log_as_json", lambda _: None)

    def run(*arguments, **settings):
        with monkeypatch.context() as patch:
            for name in [name for name in os.environ if name.startswith(("MOBDESK", "SLACK"))]:
                patch.delenv(name)
            for name, value in settings.items():
                patch.setenv(name, str(value))
            patch.setattr(sys, "argv", ["mobdesk", *map(str, arguments)])
            with pytest.raises(SystemExit) as ended:
                cli.main()
        return ended.value.code, "".join(capsys.readouterr())

    return run
