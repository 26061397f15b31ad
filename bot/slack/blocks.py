"""Cards as Block Kit. This is the one place that escapes text and knows Slack's limits."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bot.slack.inputs import input_block
from bot.slack.text import SECTION_LIMIT, Json, escape, marked, pieces, plain
from bot.ui import cards
from bot.ui.cards import Button, Card, Part
from forms.engine.wording import shorten

# (blocks, characters of JSON). A message of about 13,200 characters has been seen refused.
_MESSAGE_ROOM = (50, 12_500)
_VIEW_ROOM = (100, 60_000)
_MARKUP = re.compile(r"[*_~`]")
_BUTTON_VALUE_LIMIT = 2000


def message(card: Card, note: str, whole: Button) -> Json:
    """`text` and `blocks` for a post. A card too long for one ends in the button `whole`."""
    top = [cards.Text(note), cards.Text(card.title, strong=True)]
    rest = [cards.Note("There is more than a message can hold."), cards.Buttons(whole)]
    opening = (part.text for part in card.parts if isinstance(part, cards.Text))
    fallback = " ".join(filter(None, (note, card.title))) or next(filter(None, opening), "mobdesk")
    return {
        "text": escape(shorten(fallback, 300)),
        "blocks": _fit(_blocks([*top, *card.parts]), _blocks(rest), _MESSAGE_ROOM),
    }


def modal(card: Card, **extra: Any) -> Json:
    # A title longer than Slack's 24 characters is cut there, and given whole in the body.
    fits = len(card.title) <= 24
    parts = card.parts if fits else [cards.Text(card.title, strong=True), *card.parts]
    return {
        "type": "modal",
        "title": plain(shorten(card.title, 24) or "mobdesk", 24),
        "close": plain("Close", 24),
        "blocks": _view_blocks(parts) or _blocks([cards.Text(card.title)]),
        **extra,
    }


def home(parts: Sequence[Part | None]) -> Json:
    return {"type": "home", "blocks": _view_blocks(parts)}


def _view_blocks(parts: Sequence[Part | None]) -> list[Json]:
    rest = _blocks([cards.Note("There is more than Slack can show here.")])
    return _fit(_blocks(parts), rest, _VIEW_ROOM)


def _fit(blocks: list[Json], rest: list[Json], room: tuple[int, int]) -> list[Json]:
    """Drop text from the end until the blocks fit. Inputs and rows of buttons go last."""
    most, characters = room
    sizes = [_size(block) for block in blocks]
    if len(blocks) <= most and sum(sizes) <= characters:
        return blocks
    kept = dict(enumerate(sizes))
    most, characters = most - len(rest), characters - sum(map(_size, rest))
    for at in sorted(kept, key=lambda n: (blocks[n]["type"] in ("actions", "input"), -n)):
        if len(kept) <= most and sum(kept.values()) <= characters:
            break
        del kept[at]
    return [blocks[at] for at in kept] + rest


def _size(block: Json) -> int:
    return len(json.dumps(block, ensure_ascii=False, separators=(",", ":")))


def _blocks(parts: Iterable[Part | None]) -> list[Json]:
    return [block for part in parts if part for block in _part(part)]


def _part(part: Part) -> Iterator[Json]:
    match part:
        case cards.Text(text, strong):
            yield from _labelled([(text, "")] if strong else [("", text)])
        case cards.Facts():
            yield from _labelled(part.lines)
        case cards.Row(title, detail, button):
            first, *others = _labelled([(title, ""), ("", detail)]) or [_section(plain("-"))]
            yield first | ({"accessory": _button(button, 0)} if button else {})
            yield from others
        case cards.Note(text) if text:
            yield {"type": "context", "elements": [plain(text, 2000)]}
        case cards.Heading(text) if text:
            yield {"type": "header", "text": plain(text, 150)}
        case cards.Phone(who, number, detail):
            digits = re.sub(r"[^0-9+]", "", number)
            dial = f"<tel:{digits}|{escape(number)}>" if digits else escape(number)
            yield _section(marked(f"📞 *{escape(who)}* {dial} {escape(detail)}".strip()))
        case cards.WebLink(label, url):
            yield _section(marked(f"<{escape(url)}|{escape(label)}>"))
        case cards.Divider():
            yield {"type": "divider"}
        case cards.Buttons():
            buttons = [_button(button, n) for n, button in enumerate(part.buttons)]
            for at in range(0, len(buttons), 25):
                yield {"type": "actions", "elements": buttons[at : at + 25]}
        case cards.Input():
            yield input_block(part)


def _labelled(lines: Sequence[tuple[str, str]]) -> list[Json]:
    """Lines of a bold label and plain words, either of which may be empty."""
    lines = [line for line in lines if any(text.strip() for text in line)]
    bare = "\n".join(" ".join(filter(None, line)) for line in lines)
    styled = "\n".join(
        " ".join(filter(None, (f"*{escape(label.strip())}*" if label else "", escape(words))))
        for label, words in lines
    )
    # Slack cannot escape * _ ~ or `, so text that holds one gives up its bold and stays as typed.
    safe = not _MARKUP.search(bare) and not any("\n" in label for label, _ in lines)
    if bare and safe and len(styled) <= SECTION_LIMIT:
        return [_section(marked(styled))]
    return [_section(plain(piece)) for piece in pieces(bare, SECTION_LIMIT)]


def _section(text: Json) -> Json:
    return {"type": "section", "text": text}


def _button(button: Button, place: int) -> Json:
    if len(button.ref) > _BUTTON_VALUE_LIMIT:
        raise ValueError(f"The ref of a {button.route} button is too long for Slack")
    # Action ids must differ within a block, so each ends in its place there.
    element: Json = {
        "type": "button",
        "text": plain(button.label, 75),
        "action_id": f"{button.route}#{place}",
    }
    if button.ref:
        element["value"] = button.ref
    if button.style:
        element["style"] = button.style
    if button.confirm:
        element["confirm"] = {
            "title": plain("Are you sure?"),
            "text": plain(button.confirm, 300),
            "confirm": plain(button.label, 30),
            "deny": plain("Go back"),
        }
    return element
