"""Messages a day to each person, over 14 days of the sandbox in which nobody answers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timedelta

from sqlmodel import col, select

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure
from bot.sandbox.cast import START, ZONE
from bot.sandbox.practice import Sandbox
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.outbox import Message, Urgency
from storage.engine.people import active_coordinators
from workflows.engine import audience
from workflows.engine.act import Act
from workflows.engine.deadlines.cards import deadlines_in
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.deadlines.rules import hours_around
from workflows.engine.routes import DeadlineRoute

DAYS = 14
_MOST_FOR_A_COORDINATOR, _MOST_FOR_THE_IC = 4, 3
# Who was told of each deadline, and when.
Told = dict[int, list[tuple[str, datetime]]]


def measure(_bench: Bench | None = None) -> Iterator[Figure]:
    with closing(Sandbox()) as sandbox:
        office = sandbox.service.office
        told: Told = defaultdict(list)
        seen: set[int] = set()
        opened: dict[int, datetime] = {}
        end = START + timedelta(days=DAYS)
        # A step at a time, since a newer reminder takes its rows off the older ones.
        while (now := sandbox.clock.now()) < end:
            with office.reading() as act:
                opened = dict.fromkeys(act.session.exec(select(Deadline.id)), now) | opened
                for message in _posted(act):
                    if message.id not in seen and message.route == DeadlineRoute.REMINDER:
                        seen.add(message.id)
                        for deadline_id in deadlines_in(message.ref):
                            told[deadline_id].append((message.recipient, message.sent_at or now))
            sandbox.travel(min(sandbox.service.ticker.next_due() or end, end))
        with office.reading() as act:
            yield from _noise(act, sandbox.cast.ic)
            yield from _cover(act, told, opened)


def _posted(act: Act) -> list[Message]:
    return list(act.session.exec(select(Message).where(col(Message.sent_at).is_not(None))))


def _noise(act: Act, ic: str) -> Iterator[Figure]:
    posted, policy = _posted(act), act.policy[ReminderPolicy]
    counts = Counter(message.recipient for message in posted)
    limits = dict.fromkeys(active_coordinators(act.session), _MOST_FOR_A_COORDINATOR)
    for person_id, most in (limits | {ic: _MOST_FOR_THE_IC}).items():
        daily = counts[person_id] / DAYS
        yield Figure(act.name_of(person_id), f"{daily:.1f} a day, at most {most}", daily <= most)
    night = [
        each
        for each in posted
        if hours_around(
            each.sent_at or act.now, policy.night_starts, policy.night_ends, _zone(act, each)
        )
    ]
    woke = sum(each.urgency != Urgency.LIFE_SAFETY for each in night)
    yield Figure("At night", f"{len(night) - woke} for life safety, {woke} others", woke == 0)


def _zone(act: Act, message: Message) -> str:
    """Coordinators are at the center. Others are taken to be where their deadline is."""
    reminder = message.route in (DeadlineRoute.REMINDER, DeadlineRoute.RETIRED)
    if reminder and not act.person(message.recipient).coordinator:
        return act.get(Deadline, deadlines_in(message.ref)[0]).zone
    return ZONE


def _cover(act: Act, told: Told, opened: dict[int, datetime]) -> Iterator[Figure]:
    """Silence would meet the limits too, so count what was left unsaid."""
    owed = [each for each in act.session.exec(select(Deadline)) if not each.notice]
    passed = [each for each in owed if each.due_at <= (each.closed_at or act.now)]
    # An alarm that opens already due has no time before it.
    foreseen = [each for each in passed if opened.get(each.id, act.now) < each.due_at]
    unwarned = [each for each in foreseen if not _was_warned(act, each, told)]
    yield _missing("Passed with no warning", unwarned, foreseen)
    two_days_ago = act.now - timedelta(days=2)
    left = [d for d in passed if d.state == DeadlineState.OPEN and d.due_at < two_days_ago]
    coordinators = set(active_coordinators(act.session))
    unescalated = [
        each
        for each in left
        if not (reached := {to for to, _ in told[each.id]}) - {*audience.members(act, each.owners)}
        and not coordinators <= reached
    ]
    yield _missing("Two days overdue and never escalated", unescalated, left)


def _was_warned(act: Act, deadline: Deadline, told: Told) -> bool:
    """An alarm that follows a missed deadline, as an overstay does, has that one's warning."""
    day_before = col(Deadline.due_at).between(deadline.due_at - timedelta(days=1), deadline.due_at)
    alike = select(Deadline.id).where(Deadline.about == deadline.about, day_before)
    ids = act.session.exec(alike).all() if deadline.urgency == Urgency.PROMPT else [deadline.id]
    return any(at < deadline.due_at for each in ids for _, at in told[each])


def _missing(what: str, missed: list[Deadline], among: list[Deadline]) -> Figure:
    named = "".join(f"\n           {each.title}" for each in missed)
    return Figure(what, f"{len(missed)} of {len(among)}{named}", not missed)
