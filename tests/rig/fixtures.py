"""Fixtures for browser tests. Playwright is loaded only by the tests that use it."""

import pytest


@pytest.fixture(scope="module")
def chromium():
    from tests.rig.browser import launch

    with launch() as browser:
        yield browser
