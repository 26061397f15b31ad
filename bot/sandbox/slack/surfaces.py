"""What blocks are drawn on: messages, modals and Home, and the state of their inputs."""

import copy
import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from bot.sandbox.slack.limits import Json, elements_of

# For each element: its value's key in a payload, and the key that gives it a starting value.
VALUE_KEYS = {
    "plain_text_input": ("value", "initial_value"),
    "static_select": ("selected_option", "initial_option"),
    "external_select": ("selected_option", "initial_option"),
    "radio_buttons": ("selected_option", "initial_option"),
    "overflow": ("selected_option", ""),
    "multi_static_select": ("selected_options", "initial_options"),
    "multi_external_select": ("selected_options", "initial_options"),
    "checkboxes": ("selected_options", "initial_options"),
    "datepicker": ("selected_date", "initial_date"),
    "timepicker": ("selected_time", "initial_time"),
    "users_select": ("selected_user", "initial_user"),
    "multi_users_select": ("selected_users", "initial_users"),
    "conversations_select": ("selected_conversation", "initial_conversation"),
    "file_input": ("files", ""),
}


def takes_many(element: Json) -> bool:
    return VALUE_KEYS[element["type"]][0].endswith("s")


def with_ids(blocks: list[Json]) -> list[Json]:
    """Slack makes up the ids that an app leaves out."""
    blocks = copy.deepcopy(blocks)
    for block in blocks:
        block.setdefault("block_id", secrets.token_urlsafe(4))
        for element in elements_of(block):
            element.setdefault("action_id", secrets.token_urlsafe(4))
    return blocks


@dataclass(eq=False)
class Message:
    channel: str
    ts: str
    at: datetime
    user: str
    text: str
    blocks: list[Json]
    thread_ts: str | None = None
    only_for: str | None = None  # Ephemeral: the one person who sees it.
    files: list[str] = field(default_factory=list)
    edits: int = 0

    def payload(self) -> Json:
        thread = {"thread_ts": self.thread_ts} if self.thread_ts else {}
        content = {"text": self.text, "blocks": self.blocks}
        return {"type": "message", "ts": self.ts, "user": self.user} | content | thread


class View:
    """A modal or a Home tab, as one person sees it."""

    def __init__(self, view_id: str, content: Json, below: "View | None" = None) -> None:
        self.id = view_id
        self.root_id: str = below.root_id if below else view_id
        self.previous_id = below.id if below else None
        self.entered: dict[tuple[str, str], Any] = {}
        self.show(content)

    def show(self, content: Json) -> None:
        """What was entered outlives an update for as long as both its ids stay the same."""
        self.blocks = with_ids(content["blocks"])
        self.content: Json = content | {"blocks": self.blocks}
        self.hash = secrets.token_hex(8)
        self.errors: dict[str, str] = {}
        kept = {(block["block_id"], element["action_id"]) for block, element in self.controls()}
        self.entered = {key: value for key, value in self.entered.items() if key in kept}

    def controls(self) -> Iterator[tuple[Json, Json]]:
        """Each element that holds a value, with its block."""
        for block in self.blocks:
            for element in elements_of(block):
                if element["type"] not in ("button", "overflow"):
                    yield block, element

    def value(self, block: Json, element: Json) -> Any:
        initial = element.get(VALUE_KEYS[element["type"]][1])
        value = self.entered.get((block["block_id"], element["action_id"]), initial)
        return value or ([] if takes_many(element) else None)

    def objections(self) -> dict[str, str]:
        """What Slack's own app refuses to submit, by block."""
        found = {
            block["block_id"]: _objection(block, element, self.value(block, element))
            for block, element in self.controls()
            if block["type"] == "input"
        }
        return {block_id: text for block_id, text in found.items() if text}

    def payload(self) -> Json:
        values: dict[str, Json] = {}
        for block, element in self.controls():
            kind = element["type"]
            state = {"type": kind, VALUE_KEYS[kind][0]: self.value(block, element)}
            values.setdefault(block["block_id"], {})[element["action_id"]] = state
        return {
            "private_metadata": "",
            "callback_id": "",
            **self.content,
            "id": self.id,
            "hash": self.hash,
            "state": {"values": values},
            "root_view_id": self.root_id,
            "previous_view_id": self.previous_id,
        }


def _objection(block: Json, element: Json, value: Any) -> str:
    if not value or (isinstance(value, str) and not value.strip()):
        return "" if block.get("optional") else "Please complete this required field."
    if element["type"] == "plain_text_input":
        if len(value) > (most := element.get("max_length", 3000)):
            return f"Enter at most {most} characters."
        if len(value) < (least := element.get("min_length", 0)):
            return f"Enter at least {least} characters."
    most = element.get("max_files") or element.get("max_selected_items")
    if most and len(value) > most:
        return f"Choose at most {most}."
    if kinds := element.get("filetypes"):
        return next(
            (
                f"Choose a file of type {', '.join(kinds)}."
                for f in value
                if f["filetype"] not in kinds
            ),
            "",
        )
    return ""


Surface = Message | View
