"""Block Kit's two kinds of text."""

from collections.abc import Iterator
from typing import Any

from forms.engine.wording import shorten

Json = dict[str, Any]
SECTION_LIMIT = 3000


def escape(text: str) -> str:
    """Without this, `<!channel>` and disguised links in what people type would be live."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def plain(text: str, limit: int = SECTION_LIMIT) -> Json:
    return {"type": "plain_text", "text": shorten(text, limit)}


def marked(escaped: str) -> Json:
    return {"type": "mrkdwn", "text": escaped, "verbatim": True}


def pieces(text: str, limit: int) -> Iterator[str]:
    """Split at line ends where it can, into pieces that fit `limit` even once escaped."""
    while text.strip():
        end = min(len(text), limit)
        while (over := len(escape(text[:end])) - limit) > 0:
            end -= max(1, over // 5)
        if end < len(text) and (line_end := text.rfind("\n", 0, end)) > 0:
            end = line_end
        if text[:end].strip():
            yield text[:end]
        text = text[end:].removeprefix("\n")
