"""People who tap and submit, as the signed requests that Slack would send for them."""

import time
import uuid
from dataclasses import dataclass
from typing import Any

from benchmarks.harness.processes import SIGNING_SECRET, Server
from benchmarks.harness.stub import TEAM, Json, Stub
from bot.sandbox.slack.transport import SignedHttp
from bot.server.web import EVENTS_PATH
from bot.slack.inputs import ACTION, key_of

SLACKS_PATIENCE = 3.0


@dataclass(frozen=True)
class Answer:
    seconds: float
    status: int
    body: Json

    @property
    def in_time(self) -> bool:
        return self.status == 200 and self.seconds < SLACKS_PATIENCE

    @property
    def view(self) -> Json:
        """The next page. A refused step must never pass for a quick one."""
        if self.body.get("response_action") != "update":
            raise RuntimeError(f"The step was not taken: {self.status} {self.body}")
        return dict(self.body["view"])


def send(server: Server, payload: Json) -> Answer:
    slack = SignedHttp(f"http://127.0.0.1:{server.port}{EVENTS_PATH}", SIGNING_SECRET)
    started = time.perf_counter()
    ack = slack("interactive", payload, 0)
    return Answer(time.perf_counter() - started, ack.status, ack.body)


def open_form(server: Server, slack: Stub, person_id: str, route: str) -> Json:
    trigger_id = uuid.uuid4().hex
    button = {"type": "button", "action_id": route, "block_id": "menu"}
    send(server, _from(person_id, "block_actions", actions=[button], trigger_id=trigger_id))
    return slack.view(trigger_id)


def submission(person_id: str, view: Json, answers: dict[str, Json]) -> Json:
    """`answers` go by field key. The other inputs keep what they were prefilled with."""
    inputs = (block for block in view["blocks"] if block["type"] == "input")
    values = {
        block["block_id"]: {ACTION: answers.get(key_of(block["block_id"])) or _as_shown(block)}
        for block in inputs
    }
    return _from(
        person_id, "view_submission", view=view | {"id": "V0", "state": {"values": values}}
    )


def typed(text: str) -> Json:
    return {"value": text}


def picked(value: object, label: str) -> Json:
    return {"selected_option": {"value": str(value), "text": {"type": "plain_text", "text": label}}}


def _as_shown(block: Json) -> Json:
    element = block["element"]
    chosen = ("option", "options", "user", "users")
    return {"value": element.get("initial_value")} | {
        f"selected_{kind}": element.get(f"initial_{kind}") for kind in chosen
    }


def _from(person_id: str, kind: str, **content: Any) -> Json:
    return {"type": kind, "team": {"id": TEAM}, "user": {"id": person_id}, **content}
