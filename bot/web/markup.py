"""A card as one small page: no script, and nothing more to fetch."""

import base64
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from bot.ui import cards
from forms.engine import fields

_STYLE = """
:root{color-scheme:light dark}
body{font:17px/1.4 system-ui,sans-serif;max-width:36rem;margin:0 auto;padding:1rem;\
overflow-wrap:anywhere}
h1{font-size:1.3rem;margin:.2rem 0 .8rem}
p{margin:.7rem 0;white-space:pre-line}
small{opacity:.75}
[role=status]{padding:.7rem;border-left:.3rem solid #b45309;background:#b4530922}
button,summary,textarea{box-sizing:border-box;width:100%;margin:.5rem 0 0;padding:.7rem;\
font:inherit;color:inherit;background:none;border:1px solid #888;border-radius:.4rem}
button,summary{display:block;font-weight:600;text-align:center;cursor:pointer}
label{display:block;margin-top:.5rem}
details[open]{margin-bottom:1.5rem}
details[open] summary{border-color:transparent}
.primary{background:#0b6b3a;border-color:#0b6b3a;color:#fff}
details[open] .primary:not(button){background:none;color:inherit}
button.danger{background:#a61b1b;border-color:#a61b1b;color:#fff}
"""
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
CONTENT_POLICY = (
    f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; img-src data:; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'"
)
# The names under which a page's form posts.
ACTION, WORDS = "do", "words"


@dataclass(frozen=True)
class Action(cards.Part):
    """A button that posts its `name`. With a question, it first unfolds a box for the answer."""

    label: str
    name: str
    style: str = ""
    question: fields.Text | None = None
    submit: str = ""
    # What was typed in a try that was refused. The box is then unfolded.
    typed: str | None = None


def page(card: cards.Card, notice: str = "") -> str:
    title = escape(card.title)
    said = f'<p role="status">{escape(notice)}</p>' if notice else ""
    body = "\n".join(filter(None, (_html(part) for part in card.parts if part)))
    return (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f'<link rel="icon" href="data:,"><title>{title}</title><style>{_STYLE}</style>\n'
        f"<main><small>mobdesk</small><h1>{title}</h1>{said}\n{body}</main></html>\n"
    )


def _html(part: cards.Part) -> str:
    match part:
        case cards.Text(text, strong):
            return _lines([(text, "") if strong else ("", text)])
        case cards.Heading(text):
            return _lines([(text, "")])
        case cards.Facts():
            return _lines(part.lines)
        case cards.Row(title, detail):
            return _lines([(title, ""), ("", detail)])
        case cards.Note(text) if text:
            return f"<p><small>{escape(text)}</small></p>"
        case Action():
            return _form(part)
    return ""


def _lines(lines: Sequence[tuple[str, str]]) -> str:
    """Each is a bold label and plain words, either of which may be empty."""
    marked = (f"{label and f'<b>{escape(label)}</b>'} {escape(words)}" for label, words in lines)
    text = "\n".join(filter(None, map(str.strip, marked)))
    return text and f"<p>{text}</p>"


def _form(action: Action) -> str:
    button = (
        f'<button class="{action.style}" name="{ACTION}" value="{escape(action.name)}">'
        f"{escape(action.submit or action.label)}</button>"
    )
    if not (asked := action.question):
        return f'<form method="post">{button}</form>'
    label = f"{asked.label} (optional)" if asked.optional else asked.label
    return (
        f"<details{'' if action.typed is None else ' open'}>"
        f'<summary class="{action.style}">{escape(action.label)}</summary><form method="post">'
        f"<label>{escape(label)} <small>{escape(asked.hint)}</small>"
        f'<textarea name="{WORDS}" rows="3" maxlength="{asked.limit}"'
        f"{'' if asked.optional else ' required'}>{escape(action.typed or '')}</textarea></label>"
        f"{button}</form></details>"
    )
