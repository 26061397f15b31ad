"""Everything under /link/: all of mobdesk that the public may reach."""

import re
import threading
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import datetime
from http import HTTPStatus
from urllib.parse import parse_qsl
from wsgiref.types import StartResponse, WSGIEnvironment

from bot.server.logs import log_failure
from bot.server.web import Answer, respond
from bot.ui.cards import Card, Text
from bot.web import markup
from bot.web.pages import AnswerPage, Posted, StopPage
from forms.engine.errors import BadInput
from forms.engine.fields import printable
from forms.engine.wording import show_moment
from storage.engine.links import PublicLink, Purpose
from workflows.desk import calendar_feed
from workflows.engine import links
from workflows.engine.act import Act, Office, Refused

# For each link, and for all unknown ones together, so that guessing locks nobody out.
REQUESTS_A_MINUTE = 30
# The rest of the server's threads are kept for Slack, whose requests can't wait.
_AT_ONCE, _SECONDS_IN_LINE = 4, 0.5
_MOST_BYTES_POSTED = 20_000
# A proxy may or may not strip the path that MOBDESK_PUBLIC_URL ends in.
_PATH = re.compile(rf"{links.PATH}({links.TOKEN})(?:/|/{calendar_feed.FILE_NAME})?\Z")
_HTML = "text/html; charset=utf-8"
_HEADERS = [
    ("Cache-Control", "no-store"),
    ("Content-Security-Policy", markup.CONTENT_POLICY),
    ("Referrer-Policy", "no-referrer"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Robots-Tag", "noindex, nofollow"),
]
_PAGES: dict[Purpose, Callable[[Act, PublicLink], AnswerPage | StopPage]] = {
    Purpose.ANSWER: AnswerPage,
    Purpose.STOP: StopPage,
}


def _told(status: HTTPStatus, title: str, text: str) -> Answer:
    return status, _HTML, markup.page(Card(title, [Text(text)]))


_UNKNOWN = _told(
    HTTPStatus.NOT_FOUND,
    "This link doesn't work",
    "It may be cut short, or very old. Open it from the newest email, or call dispatch.",
)
_TOO_MANY = _told(
    HTTPStatus.TOO_MANY_REQUESTS, "Too many tries", "Nothing was changed. Try again in a minute."
)
_FAULT = _told(
    HTTPStatus.INTERNAL_SERVER_ERROR,
    "Something went wrong",
    "Open the link again to see how it stands, or call dispatch.",
)


class PublicSite:
    """A WSGI application. It logs no path, since the path is the secret."""

    def __init__(self, office: Office) -> None:
        self._office = office
        self._room = threading.BoundedSemaphore(_AT_ONCE)
        self._counting = threading.Lock()
        self._minute: datetime | None = None
        self._requests: Counter[int] = Counter()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        answer = _TOO_MANY
        if self._room.acquire(timeout=_SECONDS_IN_LINE):
            try:
                answer = self._answer(environ)
            except Exception as error:
                log_failure("a public page", error)
                answer = _FAULT
            finally:
                self._room.release()
        more = {
            HTTPStatus.TOO_MANY_REQUESTS: [("Retry-After", "60")],
            HTTPStatus.METHOD_NOT_ALLOWED: [("Allow", "GET, HEAD, POST")],
            # Back to the link itself, wherever the proxy has it, so that a reload posts nothing.
            HTTPStatus.SEE_OTHER: [("Location", environ["PATH_INFO"].rpartition("/")[2] or "./")],
        }
        return respond(environ, start_response, answer, [*_HEADERS, *more.get(answer[0], ())])

    def _answer(self, environ: WSGIEnvironment) -> Answer:
        method, named = environ["REQUEST_METHOD"], _PATH.search(environ["PATH_INFO"])
        if method not in ("GET", "HEAD", "POST"):
            return HTTPStatus.METHOD_NOT_ALLOWED, _HTML, ""
        if not named:
            return _UNKNOWN
        with self._office.reading() as act:
            link = links.find(act, named[1])
            if self._is_over_limit(link.id if link else 0, act.now):
                return _TOO_MANY
            if not link:
                return _UNKNOWN
            act = act.on_behalf_of(link.person_id)
            if link.purpose == Purpose.CALENDAR:
                return _calendar(act, link)
            if link.expires_at and links.has_expired(act, link):
                when = show_moment(link.expires_at, act.setup.zone)
                said = f"It worked until {when}. Use the newest email, or call dispatch."
                return _told(HTTPStatus.GONE, "This link has expired", said)
            if method != "POST":
                return HTTPStatus.OK, _HTML, _page(act, link, Posted())
            link_id, person_id = link.id, link.person_id
        return self._press(link_id, person_id, _posted(environ))

    def _press(self, link_id: int, person_id: str, posted: Posted) -> Answer:
        try:
            with self._office.acting(person_id) as act:
                link = act.get(PublicLink, link_id)
                _PAGES[link.purpose](act, link).press(posted)
        except (Refused, BadInput) as refusal:
            with self._office.reading(person_id) as act:
                page = _page(act, act.get(PublicLink, link_id), posted, str(refusal))
            return HTTPStatus.CONFLICT, _HTML, page
        # RFC 8058 forbids redirecting a mail program.
        return HTTPStatus.OK if posted.one_click else HTTPStatus.SEE_OTHER, _HTML, ""

    def _is_over_limit(self, link_id: int, now: datetime) -> bool:
        with self._counting:
            if (minute := now.replace(second=0, microsecond=0)) != self._minute:
                self._minute, self._requests = minute, Counter()
            self._requests[link_id] += 1
            return self._requests[link_id] > REQUESTS_A_MINUTE


def _page(act: Act, link: PublicLink, posted: Posted, notice: str = "") -> str:
    return markup.page(_PAGES[link.purpose](act, link).card(posted), notice)


def _calendar(act: Act, link: PublicLink) -> Answer:
    if links.has_expired(act, link) or not act.actor.active:
        said = "Remove it from your calendar. For a new one, type /mobdesk export in Slack."
        return _told(HTTPStatus.GONE, "This calendar link was turned off", said)
    return HTTPStatus.OK, "text/calendar; charset=utf-8", calendar_feed.write(act, link).decode()


def _posted(environ: WSGIEnvironment) -> Posted:
    body = environ["wsgi.input"].read(_MOST_BYTES_POSTED).decode(errors="replace")
    form = dict(parse_qsl(body))
    words = printable(form.get(markup.WORDS, "").replace("\r\n", "\n")).strip()
    # A mail program may post it as multipart.
    one_click = markup.ACTION not in form and "One-Click" in body
    return Posted(form.get(markup.ACTION, ""), words, one_click)
