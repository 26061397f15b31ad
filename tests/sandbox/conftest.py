import pytest

from tests.rig import Rig
from tests.sandbox.toy import SCOPES, Toy


@pytest.fixture
def slack():
    with Rig(SCOPES) as rig:
        yield rig
        rig.verify()


@pytest.fixture
def toy(slack):
    toy = Toy(slack.api_url, slack.bot_token, slack.signing_secret)
    slack.connect(toy.url, toy.settle)
    yield toy
    toy.close()


@pytest.fixture
def boss(slack, toy):
    return slack.user("Engine Boss")
