"""Making, finding and revoking the links that work without a sign-in."""

import hashlib
import secrets
from datetime import timedelta

from storage.engine.links import PublicLink, Purpose, link_with
from workflows.engine.act import Act
from workflows.engine.by_mail import EmailPolicy

PATH = "/link/"
TOKEN = "[A-Za-z0-9_-]{43}"
_TOKEN_BYTES = 32
_STOP_WORKS_FOR = timedelta(days=180)


def make(act: Act, purpose: Purpose, line_id: int | None = None) -> str:
    """The token of a new link for the actor. It can't be had again."""
    lives = {
        Purpose.ANSWER: timedelta(days=act.policy[EmailPolicy].link_days),
        Purpose.STOP: _STOP_WORKS_FOR,
    }
    token = secrets.token_urlsafe(_TOKEN_BYTES)
    act.add(
        PublicLink(
            digest=_digest(token),
            purpose=purpose,
            person_id=act.actor_id,
            line_id=line_id,
            made_at=act.now,
            expires_at=act.now + lives[purpose] if purpose in lives else None,
        )
    )
    return token


def url_of(act: Act, token: str) -> str:
    """With a last slash, since mail programs drop a `-` or `_` from the end of an address."""
    return f"{act.public_url}{PATH}{token}/"


def find(act: Act, token: str) -> PublicLink | None:
    return link_with(act.session, _digest(token))


def has_expired(act: Act, link: PublicLink) -> bool:
    # A revoked calendar stays so even if the clock steps back.
    at = link.expires_at
    return at is not None and (link.purpose == Purpose.CALENDAR or at <= act.now)


def _digest(token: str) -> str:
    # 256 random bits need no salt and no slow hash.
    return hashlib.sha256(token.encode()).hexdigest()
