"""The second path: a life-safety alert that Slack hasn't taken, or nobody has, goes out as a page.

A page is a message in the outbox, to a pager or to a person's email. It leaves Slack, so it never
names the fire or says what happened.
"""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import NamedTuple

from pydantic import Field
from sqlmodel import select

from forms.engine.wording import show_moment
from storage.engine import outbox
from storage.engine.base import subject_of
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.incident import commanders
from storage.engine.outbox import Medium, Message, MessageState, Urgency
from workflows.engine import access, audience, messages
from workflows.engine.act import Act
from workflows.engine.deadlines.acknowledging import holder_of, is_alert
from workflows.engine.deadlines.cards import deadlines_in
from workflows.engine.policy import PolicySection
from workflows.engine.refs import ref_of
from workflows.engine.routes import DeadlineRoute, RouteName

DO_NOT_DISTURB = (
    "Slack makes no sound during Do Not Disturb, even for a life-safety alert. When you're on "
    "call, turn off your notification schedule in Slack, and let Slack through your phone's own "
    "Do Not Disturb."
)


class PagingRoute(RouteName):
    ALERT = "paging.alert"
    SEND_TEST = "paging.send-test"
    TEST = "paging.test"


class PagingPolicy(PolicySection):
    section = "paging"

    after_minutes: int = Field(ge=1, le=60)
    at_most_every_minutes: int = Field(ge=1, le=1440)
    call: str = Field(min_length=1, max_length=60)


class Paths(NamedTuple):
    """What this installation can reach."""

    pagers: Sequence[str]
    mail: bool


class PageText(NamedTuple):
    title: str
    body: str


def page_due(act: Act, paths: Paths) -> None:
    """Look at each card whose `page_at` has come."""
    policy = act.policy[PagingPolicy]
    life_safety = Deadline.urgency == Urgency.LIFE_SAFETY
    still_open = select(Deadline).where(Deadline.state == DeadlineState.OPEN, life_safety)
    alerts = list(filter(is_alert, act.session.exec(still_open)))
    for card in list(act.session.exec(outbox.due_for_paging(act.now))):
        card.page_at = None
        if card.route == PagingRoute.TEST:
            _page(act, paths, card, PagingRoute.TEST, "", timedelta(minutes=1))
        elif card.sent_at and act.now < card.sent_at + timedelta(minutes=policy.after_minutes):
            card.page_at = card.sent_at + timedelta(minutes=policy.after_minutes)
        elif card.state != MessageState.DISMISSED:
            shown = _subjects_shown(act, card)
            pause = timedelta(minutes=policy.at_most_every_minutes)
            for alert in alerts:
                if shown & {alert.subject, alert.about} and _is_unheard(act, alert, card):
                    _page(act, paths, card, PagingRoute.ALERT, ref_of(alert.id), pause)


def text_of(act: Act, page: Message) -> PageText | None:
    """None if the alert has been taken or settled since. It fits one text message."""
    when = show_moment(page.queued_at, act.setup.zone)
    if page.route == PagingRoute.TEST:
        return PageText("mobdesk: test alert", f"Only a test, {when}. Real alerts come this way.")
    alert = act.get(Deadline, page.ref)
    if not is_alert(alert) or (alert.taken_at and alert.taken_at >= page.queued_at):
        return None
    call = act.policy[PagingPolicy].call
    return PageText("mobdesk: life-safety alert", f"Open Slack now, or call {call}. Sent {when}.")


def send_test(act: Act, people: Iterable[str]) -> None:
    """By both paths, with the advice on Do Not Disturb."""
    access.require(access.is_coordinator(act) or access.is_admin(act), "a coordinator")
    for card in messages.send(act, people, PagingRoute.TEST, urgency=Urgency.PROMPT):
        card.page_at = act.now


def on_call(act: Act) -> list[str]:
    """Whom alerts go to: the coordinators, and the IC of each open incident."""
    people = audience.members(act, [audience.ALL_COORDINATORS, *commanders(act.session)])
    return [each for each in people if act.person(each).active]


def _subjects_shown(act: Act, card: Message) -> set[str]:
    """A reminder that a newer one has replaced follows nothing, but still went unanswered."""
    if card.route == DeadlineRoute.RETIRED:
        return {subject_of(Deadline, each) for each in deadlines_in(card.ref)}
    return set(outbox.subjects_of(act.session, card.id))


def _is_unheard(act: Act, alert: Deadline, card: Message) -> bool:
    holder = holder_of(act, alert)
    if card.is_unsent:
        return holder in (None, card.recipient)
    return holder is None and card.sent_at is not None


def _page(
    act: Act, paths: Paths, card: Message, route: PagingRoute, ref: str, pause: timedelta
) -> None:
    reader = act.person(card.recipient)
    by_mail = [reader.id] if paths.mail and reader.active and reader.email else []
    paged = outbox.paged_since(act.session, route, ref, act.now - pause)
    fresh = [each for each in (*paths.pagers, *by_mail) if each not in paged]
    messages.queue(act, Medium.PAGE, fresh, route, ref, "", Urgency.PROMPT)
