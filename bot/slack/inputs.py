"""Form fields as input blocks, and a view's state as what was entered."""

from collections.abc import Iterable
from typing import Any

from bot.slack.text import Json, plain
from bot.ui.cards import Input
from bot.ui.filling import BLANKED, UNCHANGED, SharedFile
from bot.ui.pickers import MOST_CHOICES
from forms.engine import fields
from forms.engine.fields import Field, Option

ACTION = "answer"

_MOST_RADIO_BUTTONS = 5
_MOST_CHECKBOXES = 10
_YES_NO = {"yes": "Yes", "no": "No"}


def input_block(part: Input) -> Json:
    field, hint = part.field, part.field.hint
    # Slack cannot show a file that is already attached, so it must not ask for it again.
    attached = isinstance(field, fields.File) and part.value is not None
    if attached:
        hint = f"Using {part.value.name}. Attach another file to replace it."
    block = {
        "type": "input",
        # Slack keeps typed text under a block id, so a new draft needs ids of its own.
        "block_id": f"{field.key}@{part.draft_id}",
        "label": plain(field.label, 2000),
        "optional": field.optional or attached,
        "element": {"action_id": ACTION, **_element(field, part.value)},
    }
    return block | ({"hint": plain(hint, 2000)} if hint else {})


def key_of(block_id: str) -> str:
    return block_id.rpartition("@")[0]


def options(offered: Iterable[tuple[str, str]]) -> list[Json]:
    return [{"text": plain(label, 75), "value": value} for value, label in offered]


def _element(field: Field[Any], value: Any) -> Json:
    match field:
        case fields.Typed():
            box = {"type": "plain_text_input", "max_length": min(field.limit, 3000)}
            shown = value and value[: min(field.limit, 3000)]
            return box | {"multiline": field.multiline} | _initial("initial_value", shown)
        case fields.YesNo():
            return _choice(_YES_NO, None if value is None else "yes" if value else "no")
        case fields.Choice():
            return _choice(dict(field.options), value)
        case fields.Choices():
            chosen = options((v, field.options[v]) for v in value or [] if v in field.options)
            few = len(field.options) <= _MOST_CHECKBOXES
            listing = _listing("checkboxes" if few else "multi_static_select", dict(field.options))
            return listing | _initial("initial_options", chosen)
        case fields.Pick():
            return _search("external_select") | _initial(
                "initial_option", value and options([value])[0]
            )
        case fields.Picks():
            return _search("multi_external_select") | _initial(
                "initial_options", options(value or [])
            )
        case fields.User():
            return {"type": "users_select"} | _initial("initial_user", value)
        case fields.Users():
            return {"type": "multi_users_select"} | _initial("initial_users", value)
        case fields.Channel():
            only = {"include": ["public", "private"], "exclude_external_shared_channels": True}
            picker = {"type": "conversations_select", "filter": only}
            return picker | _initial("initial_conversation", value)
        case fields.File():
            return {"type": "file_input", "max_files": 1}
    raise TypeError(f"No input for {type(field).__name__}")


def _choice(offered: dict[str, str], value: str | None) -> Json:
    kind = "radio_buttons" if len(offered) <= _MOST_RADIO_BUTTONS else "static_select"
    chosen = options([(value, offered[value])])[0] if value in offered else None
    return _listing(kind, offered) | _initial("initial_option", chosen)


def _listing(kind: str, offered: dict[str, str]) -> Json:
    # Slack takes 1 to 100 fixed options. Any other number is searched.
    if not 0 < len(offered) <= MOST_CHOICES:
        single = kind in ("radio_buttons", "static_select")
        return _search("external_select" if single else "multi_external_select")
    return {"type": kind, "options": options(offered.items())}


def _search(kind: str) -> Json:
    return {"type": kind, "min_query_length": 0, "placeholder": plain("Choose, or type to search")}


def _initial(name: str, value: Any) -> Json:
    return {name: value} if value else {}


def entered_in(view: Json) -> dict[str, Any]:
    """Only the view's own inputs count: its state can still hold values from an earlier step."""
    state, entered = _state_of(view), {}
    for block in (block for block in view.get("blocks", []) if block["type"] == "input"):
        value = _entered((state.get(block["block_id"]) or {}).get(ACTION))
        prefilled = any(name.startswith("initial_") for name in block.get("element", {}))
        entered[key_of(block["block_id"])] = BLANKED if prefilled and not value else value
    return entered


def users_in(view: Json) -> list[str]:
    inputs = ((block or {}).get(ACTION) or {} for block in _state_of(view).values())
    picked = ([each.get("selected_user"), *(each.get("selected_users") or [])] for each in inputs)
    return [user for users in picked for user in users if user]


def _state_of(view: Json) -> Json:
    return (view.get("state") or {}).get("values") or {}


def _entered(state: Json | None) -> Any:
    if state is None:
        return UNCHANGED
    if option := state.get("selected_option"):
        return _option(option)
    if files := state.get("files"):
        file = files[0]
        url = file.get("url_private_download") or file.get("url_private") or ""
        return SharedFile(fields.printable(file.get("name") or "file"), url, file.get("size") or 0)
    simple = ("value", "selected_user", "selected_users", "selected_conversation")
    chosen = [_option(option) for option in state.get("selected_options") or []]
    return next((state[name] for name in simple if state.get(name)), chosen)


def _option(option: Json) -> Option:
    return Option(fields.printable(option["value"]), fields.printable(option["text"]["text"]))
