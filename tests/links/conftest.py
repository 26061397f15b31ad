from contextlib import closing

import pytest

from bot.server.web import Listener
from bot.web.site import PublicSite
from tests.extension.conftest import Fire
from tests.links.steps import PUBLIC_URL, Visitor


@pytest.fixture
def fire(center, tmp_path):
    """With a public address, and with Slack giving each person's email."""
    fire = Fire(center, tmp_path)
    for user in center.rig.workspace.users.values():
        user.email = f"{user.name.lower().replace(' ', '.')}@fire.example"
    center.restart(public_url=PUBLIC_URL)
    return fire


@pytest.fixture
def visitor(center, fire):
    sites = {}

    def serve(*request):
        office = center.service.office
        return sites.setdefault(id(office), PublicSite(office))(*request)

    with closing(Listener(serve, "127.0.0.1", 0)) as listener:
        yield Visitor(listener.port, center.settle)
