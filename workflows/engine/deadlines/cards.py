"""Bundling a person's reminders into messages, and retiring the cards that those replace."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from forms.engine.wording import show_moment
from storage.engine.deadlines import Deadline
from storage.engine.outbox import Urgency
from storage.engine.reminders import LiveCard, LiveCards, redraw, unfollow
from workflows.engine import messages
from workflows.engine.act import Act
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.refs import ids_of, parts_of, ref_of
from workflows.engine.routes import DeadlineRoute

# Slack allows 50 blocks in a message.
MOST_IN_A_MESSAGE = 40


class Telling(NamedTuple):
    deadline: Deadline
    meant_for: datetime | None


def send(act: Act, tellings: Mapping[str, Sequence[Telling]], earlier: LiveCards) -> None:
    """Each person is left with one live card for each of these deadlines."""
    cards: list[messages.Addressed] = []
    replaced: dict[LiveCard, list[Deadline]] = defaultdict(list)
    for person_id, theirs in tellings.items():
        for bundle, more in _bundles(theirs):
            cards.append(_card(act, person_id, bundle, more))
            for deadline, _ in bundle:
                for card in earlier.get((deadline.id, person_id), ()):
                    replaced[card].append(deadline)
    _retire(act, replaced)
    messages.send_many(act, DeadlineRoute.REMINDER, cards)


def deadlines_in(ref: str) -> list[int]:
    """The ids that a queued reminder names."""
    return [int(each) for each in parts_of(ref)[0].split(",")]


def _retire(act: Act, replaced: Mapping[LiveCard, list[Deadline]]) -> None:
    """A card loses the rows that a newer one has. With none left, it is never updated again."""
    changed = []
    for card, gone in replaced.items():
        ids, *more = parts_of(card.ref)
        gone_ids = {deadline.id for deadline in gone}
        if left := [str(each) for each in deadlines_in(card.ref) if each not in gone_ids]:
            changed.append(card._replace(ref=ref_of(",".join(left), *more)))
        else:
            was_overdue = int(gone[0].due_at <= (card.sent_at or act.now))
            ref = ref_of(ids, *more or ["0"], was_overdue)
            changed.append(card._replace(route=DeadlineRoute.RETIRED, ref=ref))
    unfollow(act.session, [(card, deadline) for card in replaced for deadline in replaced[card]])
    redraw(act.session, changed, act.now)


def _bundles(tellings: Sequence[Telling]) -> Iterator[tuple[list[Telling], int]]:
    """Each bundle, with the number of obligations left for the person's list to show.

    Life-safety reminders go alone. A notice is on no list, so none is ever left out.
    """
    yield from (([each], 0) for each in tellings if each.deadline.urgency == Urgency.LIFE_SAFETY)
    rest = [each for each in tellings if each.deadline.urgency != Urgency.LIFE_SAFETY]
    rest.sort(key=_place_in_bundle)
    shown, beyond = rest[:MOST_IN_A_MESSAGE], rest[MOST_IN_A_MESSAGE:]
    shown += [each for each in beyond if each.deadline.notice]
    for start in range(0, len(shown), MOST_IN_A_MESSAGE):
        yield shown[start : start + MOST_IN_A_MESSAGE], 0 if start else len(rest) - len(shown)


def _place_in_bundle(telling: Telling) -> tuple[bool, bool, int, datetime, int]:
    """Warnings before what is already overdue, lest a backlog push them off the message."""
    each = telling.deadline
    overdue = telling.meant_for is not None and each.due_at <= telling.meant_for
    return each.notice, overdue, each.urgency, each.due_at, each.id


def _card(act: Act, recipient: str, bundle: list[Telling], more: int) -> messages.Addressed:
    in_time = act.now - timedelta(minutes=act.policy[ReminderPolicy].late_after_minutes)
    missed = ((at, each.zone) for each, at in bundle if at and at < in_time and not each.is_damaged)
    late = min(missed, default=None)
    deadlines = [each.deadline for each in bundle]
    return messages.Addressed(
        recipient=recipient,
        ref=ref_of(ids_of(deadlines), more),
        note=f"Late reminder: it should have reached you {show_moment(*late)}." if late else "",
        urgency=min(each.urgency for each in deadlines),
        about=deadlines,
    )
