"""People who tap and submit, as the signed requests that Slack would send for them."""

import threading
import time
import uuid
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import cycle
from typing import Any

from benchmarks.harness.processes import Server
from benchmarks.harness.stub import TEAM, Json, Stub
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
    started = time.perf_counter()
    ack = server.transport("slash_commands" if "command" in payload else "interactive", payload, 0)
    return Answer(time.perf_counter() - started, ack.status, ack.body)


def at_once(servers: Sequence[Server], payloads: Sequence[Json]) -> list[Answer]:
    """Shared out among the replicas."""
    together = threading.Barrier(len(payloads))

    def send_together(server: Server, payload: Json) -> Answer:
        together.wait()
        return send(server, payload)

    with ThreadPoolExecutor(len(payloads)) as pool:
        return list(pool.map(send_together, cycle(servers), payloads))


def command(person_id: str, text: str) -> Json:
    """Its trigger is the person's id."""
    who = {"team_id": TEAM, "user_id": person_id, "trigger_id": person_id}
    return {"command": "/mobdesk", "text": text, **who}


def open_form(server: Server, slack: Stub, person_id: str, route: str, ref: str = "") -> Json:
    trigger_id = uuid.uuid4().hex
    button = {"type": "button", "action_id": route, "block_id": "menu", "value": ref}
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


def home_opened(server: Server, person_id: str) -> None:
    event = {"type": "app_home_opened", "tab": "home", "user": person_id}
    server.transport("events_api", {"type": "event_callback", "team_id": TEAM, "event": event}, 0)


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
