"""Fixtures for the whole sandbox, and for its page in Chromium."""

from contextlib import closing

import pytest


@pytest.fixture(scope="module")
def chromium():
    from tests.rig.browser import launch

    with launch() as browser:
        yield browser


@pytest.fixture
def sandbox(failures):
    """What `mobdesk sandbox` runs: `.cast`, `.service`, `.inbox.mail`, `.travel(moment)`."""
    from bot.sandbox.practice import Sandbox
    from tests.rig.judges import verify
    from tests.rig.rig import be_patient

    with closing(Sandbox()) as sandbox:
        be_patient(sandbox.client)
        yield sandbox
    verify(sandbox.workspace)


@pytest.fixture
def sandbox_page(chromium, sandbox):
    from tests.rig.browser import visit

    with visit(chromium, sandbox.url, sandbox.service.settle) as page:
        yield page
