"""A card or a file as mail, for someone who is not on Slack."""

from collections.abc import Iterator, Sequence

from bot.ui import cards
from bot.ui.router import Attachment, Letter, Router
from forms.engine.wording import shorten
from storage.engine.approval import Approval, ApprovalLine
from storage.engine.links import Purpose
from storage.engine.outbox import Message
from workflows.engine import by_mail, links
from workflows.engine.act import Act, Office
from workflows.engine.approval import by_link, rights

_LONGEST_NEWS = 30


def write_letter(office: Office, routes: Router, message: Message) -> Letter | None:
    """None if it is no longer wanted. Its links are made now, so the outbox never holds one."""
    file: Attachment | None = None
    with office.reading(message.recipient) as act:
        if not by_mail.is_mailed(act, message.recipient):
            return None
        if message.route in routes.files:
            file = routes.files[message.route](act, message.ref)
            card = cards.Card(message.note or file.name, [cards.Text(f"Attached: {file.name}")])
        else:
            card = routes.screens[message.route](act, message.ref)
    if card.stale:
        return None
    with office.acting(message.recipient) as act:
        turns = by_link.turns_in(act, message)
        ways, reply_to = list(_ways_to_answer(act, turns)), _reply_address(act, turns)
        stop = links.url_of(act, links.make(act, Purpose.STOP)) if act.public_url else ""
    how_to_stop = f"To stop these emails:\n{stop}"
    if not stop:
        how_to_stop = "To stop these emails, ask the incident or dispatch to remove your address."
    note = "" if file else message.note
    paragraphs = [
        note,
        card.title,
        *ways,
        *(_text(part) for part in card.parts if part),
        f"-- \nSent by mobdesk for a wildland fire dispatch center. {how_to_stop}",
    ]
    text = "\n\n".join(filter(None, paragraphs))
    return Letter(message.recipient, _subject(note, card), text, file, reply_to, stop)


def _subject(note: str, card: cards.Card) -> str:
    """Enough to tell one mail from the next: "Approved: ...", or what "2 reminders" are about."""
    news = note.rstrip(".") if len(note) <= _LONGEST_NEWS or not card.title else ""
    rows = [part.title for part in card.parts if isinstance(part, cards.Row)]
    return shorten(": ".join(filter(None, [news, card.title, "; ".join(rows)])), 150)


def _ways_to_answer(act: Act, turns: Sequence[tuple[Approval, ApprovalLine]]) -> Iterator[str]:
    by_hand = [approval for approval, line in turns if not rights.reachable(act, line)]
    for approval, line in turns:
        if approval not in by_hand:
            url = links.url_of(act, links.make(act, Purpose.ANSWER, line.id))
            yield f"{approval.title if len(turns) > 1 else 'Answer here'}:\n{url}"
    if len(by_hand) < len(turns):
        yield "Don't forward this email: whoever has the link can answer as you."
    if by_hand:
        names = [act.name_of(each) for each in rights.recorders(act, by_hand[0])]
        how = "reply to this email, or call" if _reply_address(act, turns) else "call"
        yield f"To answer, {how} {names[0] if names else 'dispatch'}, who will record it."


def _reply_address(act: Act, turns: Sequence[tuple[Approval, ApprovalLine]]) -> str:
    """Someone who can record the answer. Nobody, if the reply would quote a link to them."""
    by_hand = turns and not any(rights.reachable(act, line) for _, line in turns)
    recorders = rights.recorders(act, turns[0][0]) if by_hand else []
    return (act.person(recorders[0]).email or "") if recorders else ""


def _text(part: cards.Part) -> str:
    """Buttons lead into Slack, and are left out."""
    match part:
        case cards.Text(text) | cards.Note(text) | cards.Heading(text):
            return text.strip()
        case cards.Facts():
            return "\n".join(map(" ".join, part.lines))
        case cards.Row(title, detail):
            return f"{title}\n{detail}".strip()
        case cards.Phone(who, number, detail):
            return f"{who}: {number} {detail}".strip()
    return ""
