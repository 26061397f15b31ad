"""Block Kit's rules. Each check yields one sentence for each thing Slack would refuse."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

Json = dict[str, Any]
Problems = Iterator[str]

# Slack does not publish this figure; `msg_blocks_too_long` has been reported near 13,200.
MESSAGE_CHARACTERS = 13_000
OPTION_COUNTS = {
    "static_select": 100,
    "multi_static_select": 100,
    "radio_buttons": 10,
    "checkboxes": 10,
    "overflow": 5,
}
PICKERS = (OPTION_COUNTS.keys() - {"overflow"}) | {
    "external_select",
    "multi_external_select",
    "users_select",
    "multi_users_select",
    "conversations_select",
    "datepicker",
    "timepicker",
}
IN_INPUTS = PICKERS | {"plain_text_input", "file_input"}
IN_ACTIONS = PICKERS | {"button", "overflow"}


def elements_of(block: Json) -> list[Json]:
    """The things in a block that can be tapped or filled in."""
    if block.get("type") == "actions":
        return list(block.get("elements") or [])
    return [block[key] for key in ("element", "accessory") if block.get(key)]


def options_of(holder: Json) -> list[Json]:
    groups = holder.get("option_groups") or [holder]
    return [option for group in groups for option in group.get("options") or []]


def texts_in(value: Any) -> Iterator[Json]:
    """Every text object, at any depth, in reading order."""
    if isinstance(value, dict) and value.get("type") in ("plain_text", "mrkdwn"):
        yield value
    elif isinstance(value, dict | list):
        for child in value.values() if isinstance(value, dict) else value:
            yield from texts_in(child)


def check_view(view: Json) -> Problems:
    kind, blocks = view.get("type"), view.get("blocks") or []
    if kind not in ("modal", "home"):
        yield f"view type {kind!r} is neither modal nor home"
    if kind == "modal":
        yield from _text(view, "title", 24)
        yield from _text(view, "close", 24, required=False)
        has_inputs = any(block.get("type") == "input" for block in blocks)
        yield from _text(view, "submit", 24, required=has_inputs)
    yield from _string(view, "private_metadata", 3000, least=0)
    yield from _string(view, "callback_id", 255, least=0)
    yield from _string(view, "external_id", 255, least=0)
    yield from _blocks(blocks, 100, in_modal=kind == "modal")
    if len(json.dumps(view, ensure_ascii=False).encode()) > 250_000:
        yield "the view is over 250 kB"


def check_message(message: Json) -> Problems:
    blocks = message.get("blocks") or []
    if not message.get("text"):
        yield "a message needs text, for notifications and screen readers"
    yield from _string(message, "text", 4000, least=0)
    if blocks:
        yield from _blocks(blocks, 50, in_modal=False)
    if sum(len(text.get("text") or "") for text in texts_in(blocks)) > MESSAGE_CHARACTERS:
        yield f"the blocks hold over {MESSAGE_CHARACTERS} characters"
    metadata = message.get("metadata")
    if metadata and not re.fullmatch(r"[\w-]+", metadata.get("event_type", ""), re.ASCII):
        yield "metadata event_type allows only letters, digits, _ and -"


def check_suggestions(answer: Json) -> Problems:
    if "options" not in answer and "option_groups" not in answer:
        yield "an answer to block_suggestion needs options or option_groups"
    yield from _options(answer, 100, least=0, plain=True)


def check_errors(errors: Any, view: Json) -> Problems:
    if not errors or not isinstance(errors, dict):
        yield "response_action errors needs a mapping of block_id to message"
        return
    inputs = {block["block_id"] for block in view["blocks"] if block["type"] == "input"}
    for block_id, message in errors.items():
        if block_id not in inputs:
            yield f"error key {block_id!r} matches no input block"
        if not message or not isinstance(message, str):
            yield f"the error for {block_id!r} is not a text"


def _blocks(blocks: list[Json], most: int, *, in_modal: bool) -> Problems:
    yield from _count("blocks", blocks, most)
    yield from _unique("block_id", (block.get("block_id") for block in blocks))
    elements = [element for block in blocks for element in elements_of(block)]
    if sum(bool(element.get("focus_on_load")) for element in elements) > 1:
        yield "focus_on_load is set more than once"
    if not in_modal and any(element.get("type") == "file_input" for element in elements):
        yield "file_input works only in a modal"
    for index, block in enumerate(blocks):
        yield from (f"blocks[{index}] {block.get('type')}: {fault}" for fault in _block(block))


def _block(block: Json) -> Problems:
    yield from _string(block, "block_id", 255)
    yield from _nulls(block)
    match block.get("type"):
        case "section":
            yield from _text(block, "text", 3000, plain=False, required="fields" not in block)
            if "fields" in block:
                yield from _count("fields", block["fields"], 10)
            for text in block.get("fields") or []:
                yield from _text({"field": text}, "field", 2000, plain=False)
        case "header":
            yield from _text(block, "text", 150)
        case "context":
            yield from _count("elements", block.get("elements"), 10)
            for text in block.get("elements") or []:
                yield from _text({"element": text}, "element", 3000, plain=False)
        case "actions":
            yield from _count("elements", block.get("elements"), 25)
        case "input":
            yield from _text(block, "label", 2000)
            yield from _text(block, "hint", 2000, required=False)
            if not block.get("element"):
                yield "element is missing"
        case "divider":
            pass
        case _:
            yield "not a block the sandbox knows"
    elements = elements_of(block)
    yield from _unique("action_id", (element.get("action_id") for element in elements))
    for element in elements:
        kind = element.get("type")
        if kind in (IN_INPUTS if block.get("type") == "input" else IN_ACTIONS):
            yield from (f"{kind}: {fault}" for fault in _element(element))
        else:
            yield f"{kind} cannot go here"


def _element(element: Json) -> Problems:
    kind = element["type"]
    yield from _nulls(element)
    yield from _string(element, "action_id", 255)
    yield from _text(element, "placeholder", 150, required=False)
    if confirm := element.get("confirm"):
        yield from _text(confirm, "title", 100)
        yield from _text(confirm, "text", 300, plain=False)
        yield from _text(confirm, "confirm", 30)
        yield from _text(confirm, "deny", 30)
    if kind == "button":
        yield from _text(element, "text", 75)
        yield from _string(element, "value", 2000)
        yield from _string(element, "url", 3000)
        yield from _string(element, "accessibility_label", 75)
        if element.get("style", "primary") not in ("primary", "danger"):
            yield f"style {element['style']!r} is neither primary nor danger"
    if kind == "plain_text_input":
        longest = element.get("max_length") or 3000
        if not 0 <= (element.get("min_length") or 0) <= longest <= 3000:
            yield "min_length and max_length must lie within 0-3000, in that order"
        yield from _string(element, "initial_value", longest, least=0)
    if kind == "file_input" and element.get("max_files", 10) not in range(1, 11):
        yield "max_files must be 1-10"
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", element.get("initial_date") or "2000-01-01"):
        yield "initial_date must be YYYY-MM-DD"
    if not re.fullmatch(r"([01]\d|2[0-3]):[0-5]\d", element.get("initial_time") or "00:00"):
        yield "initial_time must be HH:mm"
    yield from _choices(element)


def _choices(element: Json) -> Problems:
    kind = element["type"]
    plain = kind not in ("radio_buttons", "checkboxes")
    if kind in OPTION_COUNTS:
        yield from _options(element, OPTION_COUNTS[kind], least=1, plain=plain)
    if element.get("initial_options") == []:
        yield "initial_options is empty; leave it out"
    for option in element.get("initial_options") or filter(None, [element.get("initial_option")]):
        yield from _option(option, plain)
        if kind in OPTION_COUNTS and option not in options_of(element):
            yield f"initial option {option.get('value')!r} is not exactly one of the options"


def _options(holder: Json, most: int, *, least: int, plain: bool) -> Problems:
    if groups := holder.get("option_groups"):
        yield from _count("option_groups", groups, 100)
        for group in groups:
            yield from _text(group, "label", 75)
    for group in groups or [holder]:
        yield from _count("options", group.get("options"), most, least)
    yield from _unique("option value", (option.get("value") for option in options_of(holder)))
    for option in options_of(holder):
        yield from _option(option, plain)


def _option(option: Json, plain: bool) -> Problems:
    yield from _text(option, "text", 75, plain=plain)
    yield from _text(option, "description", 75, plain=plain, required=False)
    yield from _string({"value": ""} | option, "value", 150)


def _text(
    holder: Json, key: str, most: int, *, plain: bool = True, required: bool = True
) -> Problems:
    text = holder.get(key)
    if text is None:
        if required:
            yield f"{key} is missing"
        return
    kinds = ("plain_text",) if plain else ("plain_text", "mrkdwn")
    if not isinstance(text, dict) or text.get("type") not in kinds:
        yield f"{key} must be {' or '.join(kinds)}"
        return
    stray = "verbatim" if text["type"] == "plain_text" else "emoji"
    if stray in text:
        yield f"{key}: {text['type']} takes no {stray}"
    yield from _string({key: text.get("text", "")}, key, most)


def _string(holder: Json, key: str, most: int, least: int = 1) -> Problems:
    value = holder.get(key)
    if value is None:
        return
    if not isinstance(value, str):
        yield f"{key} must be a string"
    elif not least <= len(value) <= most:
        yield f"{key} has {len(value)} characters, not {least}-{most}: {value[:40]!r}"


def _count(name: str, items: list[Any] | None, most: int, least: int = 1) -> Problems:
    if not least <= len(items or []) <= most:
        yield f"{len(items or [])} {name}, not {least}-{most}"


def _unique(name: str, values: Iterable[Any]) -> Problems:
    for value, times in Counter(values).items():
        if value is not None and times > 1:
            yield f"{name} {value!r} is repeated"


def _nulls(holder: Json) -> Problems:
    return (f"{key} is null; leave it out" for key, value in holder.items() if value is None)
