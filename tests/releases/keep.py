"""Keep what this release stores and posts, for every later one to open.

    python -m tests.releases.keep VERSION

Run it once, when releasing. A kept folder is never changed.
"""

import gzip
import json
import shutil
import sqlite3
import sys
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.sandbox.cast import START
from bot.sandbox.practice import Sandbox
from bot.ui import filling
from bot.wiring import PRODUCT
from forms.engine.fields import Option
from forms.engine.form import Answers
from storage.engine.backup import write_backup
from tests.fire.steps import fire_records
from tests.flight.steps import flight_records
from workflows.entrapment import actions, sending
from workflows.requests import actions as requests
from workflows.requests.questions import INCIDENT

HERE = Path(__file__).parent


def route_shapes():
    """Each route's kind, its arguments' types, and how many of them are required."""
    routes = PRODUCT.routes
    return {
        name: {
            "kind": "button" if kind in ("screens", "taps", "forms") else kind,
            "types": [
                getattr(p.annotation, "__name__", str(p.annotation)) for p in route.parameters
            ],
            "required": sum(p.default is p.empty for p in route.parameters),
        }
        for kind in ("screens", "taps", "forms", "files", "mailings", "jobs")
        for name, route in sorted(getattr(routes, kind).items())
    }


def live_a_day(sandbox):
    """The sandbox's scenario, two entrapment reports, a draft, and records that it lacks."""
    office, cast = sandbox.service.office, sandbox.cast
    with office.acting(cast.division) as act:
        sent = actions.record(act, "fatality", "Alkali Flat", act.now, drill=True)
        sending.send(act, sent, sent.version)
        report = actions.record(act, "entrapment", "Cedar Bench", act.now, drill=False)
        page = filling.start(act, PRODUCT.routes, "entrapment.details", str(report.id))
        draft = filling.own_draft(act, page.draft_id)
        filling.Filling(act, PRODUCT.routes, draft).keep(0, {"location": "Division B, Cañon Road"})
        fire_records(act, act.on_behalf_of(cast.coordinator), cast.cedar_bench)
        flight_records(act, cast.cedar_bench)
        on_cedar = Answers.of({INCIDENT: Option(str(cast.cedar_bench), "Cedar Bench")}).stored
        requests.submit(act, "frequencies", Answers({"kinds": ["am"], "use": "TFR"} | on_cedar))
    sandbox.travel(START + timedelta(hours=23))


def posted_buttons(workspace):
    """One of each kind of button on the direct messages as they were first posted."""
    found = {}
    for call in workspace.calls:
        if call.method == "chat.postMessage" and call.args["channel"] in workspace.users:
            for block in call.args["blocks"]:
                for element in (*block.get("elements", ()), block.get("accessory", {})):
                    if element.get("type") == "button":
                        button = [call.args["channel"], element["action_id"], element.get("value")]
                        found[element["action_id"].partition("#")[0]] = button
    return list(found.values())


def keep(folder):
    folder.mkdir()
    with closing(Sandbox()) as sandbox, TemporaryDirectory() as scratch:
        live_a_day(sandbox)
        database, copy = sandbox.service.office.database, Path(scratch, "copy.db")
        write_backup(database, folder / "backup.gz")
        with closing(sqlite3.connect(database.engine.url.database)) as source:
            source.execute("VACUUM INTO ?", (str(copy),))
        with closing(sqlite3.connect(copy)) as kept:
            names = [
                n for (n,) in kept.execute("SELECT name FROM sqlite_master WHERE type='table'")
            ]
            rows = {n: kept.execute(f'SELECT count(*) FROM "{n}"').fetchone()[0] for n in names}
        (folder / "database.gz").write_bytes(gzip.compress(copy.read_bytes(), mtime=0))
        facts = {
            "now": sandbox.clock.now().isoformat(),
            "people": {user.id: user.name for user in sandbox.workspace.users.values()},
            "channel": sandbox.cast.dispatch,
            "rows": rows,
            "buttons": posted_buttons(sandbox.workspace),
            "routes": route_shapes(),
        }
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in facts.items())
    (folder / "facts.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    shutil.copy(HERE.parents[1] / "docs" / "examples" / "cody.toml", folder / "unit.toml")


if __name__ == "__main__":
    keep(HERE / sys.argv[1])
