"""What a quick flow test leaves out. Those marked `wire`, and all under `--wire`, keep it."""

import json

import sqlalchemy as sa
from slack_bolt import BoltRequest

from bot.sandbox.slack.transport import Ack
from forms.documents import pdf
from storage.engine import database
from tests.rig.papers import UndrawnSheets
from workflows.engine import policy

_first_engine, _policies = [], {}
_compiled = sa.util.LRUCache(5000)


def take(monkeypatch):
    monkeypatch.setattr(pdf, "_Sheets", UndrawnSheets)
    monkeypatch.setattr(database, "_sqlite", _warm(database._sqlite))
    monkeypatch.setattr(policy, "load", _load_policy)


def _load_policy(area=policy.NATIONAL, unit_file=None, load=policy.load):
    """An area's policy is read and checked once, unless a test has a file of its own."""
    if unit_file:
        return load(area, unit_file)
    if area not in _policies:
        _policies[area] = load(area)
    return _policies[area]


def direct_to(app):
    """A transport that hands Slack's payloads to the Bolt app with no server between."""

    def deliver(kind, payload, retry):
        headers = {"x-slack-retry-num": str(retry)} if retry else {}
        body = json.loads(json.dumps(payload))
        response = app.dispatch(BoltRequest(body=body, headers=headers, mode="socket_mode"))
        return Ack.of(response.status, response.body)

    return deliver


def _warm(make_engine):
    """Each test has its own database, and would otherwise compile every query again."""

    def make(address):
        engine = make_engine(address)
        if not _first_engine:
            _first_engine.append(engine)
        # The dialect is part of a compiled query's key.
        engine.dialect = _first_engine[0].dialect
        engine.update_execution_options(compiled_cache=_compiled)
        sa.event.listen(engine, "connect", lambda db, _: db.execute("PRAGMA synchronous=OFF"))
        return engine

    return make
