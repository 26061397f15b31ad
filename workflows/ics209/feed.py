"""Following WFIGS: what an admin chooses, and what each poll does to the records.

The fetching is in `bot/feed`, between acts.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta

from forms.engine.errors import BadInput
from forms.engine.wording import listed, shorten, show_moment
from storage.engine.incident import Role
from storage.engine.outbox import Urgency
from storage.ics209 import Listing, Watch, unlist_all
from storage.wfigs import (
    By,
    Ics209Feed,
    Ics209FeedChoice,
    Known,
    current_feed,
    known_to_the_feed,
    preview_to_fetch,
    typed_in,
)
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.routes import MessageRoute
from workflows.engine.switches import is_on
from workflows.ics209.applying import digest, is_ignored, is_quiet, is_reminded
from workflows.ics209.export import Export, ExportRow, latest
from workflows.ics209.identity import are_twins, match
from workflows.ics209.planning import replan
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.preview import preview
from workflows.ics209.routes import Ics209Route
from workflows.ics209.scope import codes_in
from workflows.ics209.status import FilingStatus, is_recent

# If a replica dies in the middle of a fetch, another takes over after this long.
_LEASE = timedelta(minutes=10)
# Rows reach the layers some minutes after their change, and not always in order.
_OVERLAP = timedelta(minutes=30)
_LONGEST_WAIT = timedelta(minutes=30)
_MOST_CODES = 20
_SWITCH = "209"
_EXAMPLES = {By.CENTER: "WA-CWC", By.AREA: "GBCC", By.STATE: "MT", By.UNIT: "ID-BOF"}


@dataclass(frozen=True)
class Poll:
    """One fetch that this replica has claimed."""

    choice_id: int
    by: By
    codes: Sequence[str]
    began: datetime
    # None for a full pass.
    changed_since: datetime | None = None
    # The IRWIN ids of last year's fires that are still reminded. The year-to-date layer lacks them.
    carried_over: Sequence[str] = ()


def read_codes(by: By, text: str) -> list[str]:
    codes = codes_in(text)
    for code in codes:
        if not re.fullmatch("[A-Z]{2}" if by == By.STATE else "[A-Z0-9]{4,8}", code):
            raise BadInput(f"“{code}” is no {by} identifier. Try one like {_EXAMPLES[by]}.")
    if not 0 < len(codes) <= _MOST_CODES:
        raise BadInput(f"Enter 1 to {_MOST_CODES} identifiers, separated by commas.")
    return codes


def require_admin(act: Act) -> None:
    access.require(access.is_admin(act), "an admin")


def ask_for_preview(act: Act, by: By, codes: list[str]) -> Ics209FeedChoice:
    require_admin(act)
    return act.add(Ics209FeedChoice(by=by, codes=codes, person_id=act.actor_id, fetch_at=act.now))


def turn_on(act: Act, choice: Ics209FeedChoice) -> None:
    require_admin(act)
    feed = current_feed(act.session) or Ics209Feed(choice_id=choice.id)
    if feed.poll_at and feed.choice_id == choice.id:
        return
    if not choice.preview:
        raise Refused("That choice has no preview. Choose the fires again.")
    _stop_following(act, feed)
    feed.choice_id, feed.poll_at = choice.id, act.now
    act.audit(act.add(feed), f"Began following WFIGS for {listed(choice.codes)}")
    act.refresh(choice)


def turn_off(act: Act) -> None:
    require_admin(act)
    if feed := running(act):
        _stop_following(act, feed)
        act.audit(feed, "Stopped following WFIGS")
        act.refresh(act.get(Ics209FeedChoice, feed.choice_id))


def follow_policy(act: Act) -> None:
    """Fires that were passed over while the 209 was switched off show only in a full pass."""
    if feed := running(act):
        feed.full_pass_at = None


def running(act: Act) -> Ics209Feed | None:
    feed = current_feed(act.session)
    return feed if feed and feed.poll_at else None


def trouble(act: Act) -> str:
    """Why the feed can't be trusted now. Blank if it can, or is off, or has only just begun."""
    feed = running(act)
    if feed is None or is_recent(act, feed.polled_at) or not (feed.polled_at or feed.failures):
        return ""
    since = f"since {show_moment(feed.polled_at, act.setup.zone)}" if feed.polled_at else "yet"
    return f"No whole answer from WFIGS {since}. {feed.trouble}".strip()


def has_work(act: Act) -> bool:
    return bool(_due(act) or preview_to_fetch(act.session, act.now))


def claim_preview(act: Act) -> Poll | None:
    if (choice := preview_to_fetch(act.session, act.now)) is None:
        return None
    choice.fetch_at = act.now + _LEASE
    return Poll(choice.id, choice.by, choice.codes, act.now)


def preview_of(act: Act, export: Export) -> dict[str, object]:
    records = latest(export.records, act.now)
    seen, _ = preview(act, export, news_in(act, records, even_unchanged=True))
    return {"fires": len(records), "preview": asdict(seen)}


def finish_preview(act: Act, poll: Poll, found: dict[str, object], failure: str = "") -> None:
    choice = act.get(Ics209FeedChoice, poll.choice_id)
    choice.fetch_at, choice.preview, choice.trouble = None, found, failure
    messages.send(act, choice.person_id, Ics209Route.FEED_PREVIEW, choice.id, about=[choice])


def claim_poll(act: Act) -> Poll | None:
    if (feed := _due(act)) is None:
        return None
    feed.poll_at = act.now + _LEASE
    choice = act.get(Ics209FeedChoice, feed.choice_id)
    every = timedelta(hours=act.policy[Ics209Policy].feed.full_pass_hours)
    full = feed.full_pass_at is None or not timedelta() <= act.now - feed.full_pass_at < every
    since = None if full or feed.newest_change is None else feed.newest_change - _OVERLAP
    carried = [
        known.irwin_id
        for known in known_to_the_feed(act.session)
        if known.irwin_id and is_reminded(known) and (known.number or "9") < str(act.now.year)
    ]
    return Poll(choice.id, choice.by, choice.codes, act.now, since, carried)


def still_wanted(act: Act, poll: Poll) -> Ics209Feed | None:
    """An admin may have turned the feed off, or chosen other fires, during the fetch."""
    feed = running(act)
    return feed if feed and feed.choice_id == poll.choice_id else None


def news_in(
    act: Act, records: Sequence[ExportRow], even_unchanged: bool = False
) -> list[ExportRow]:
    """The rows that need applying. A fire stays off the record until it qualifies."""
    typed, news, adding = typed_in(act.session), [], is_on(act, _SWITCH)
    for found in match(act, records):
        record, known = found.record, found.known
        if is_ignored(found):
            continue
        if known is None or known.watch == Watch.UNDONE:
            wanted = adding and _is_worth_adding(act, record, typed)
        else:
            same = known.listing == Listing.LISTED and known.row_digest == digest(record)
            wanted = even_unchanged or not same or _has_died(act, known)
        if wanted:
            news.append(record)
    return news


def missing_from(act: Act, irwin_ids: Collection[str | None]) -> list[int]:
    """The incidents that a full pass did not see, if there is anything to do about that."""
    return [
        known.incident_id
        for known in known_to_the_feed(act.session)
        if known.irwin_id not in irwin_ids
        and (known.listing == Listing.LISTED or _has_died(act, known))
    ]


def note_missing(act: Act, incident_id: int) -> None:
    """Leaving the layer is no final. Ask once, and go on reminding until it is long dead."""
    status = FilingStatus.of(act, incident_id)
    track = status.track
    if status.policy.is_dormant(track.active_at, act.now):
        track.watch = Watch.DORMANT
    was_listed = track.listing == Listing.LISTED
    track.confirmed_at, track.listing = status.confirmed_at, Listing.GONE
    verdict = replan(status)
    act.audit(status.incident, "Left the WFIGS feed" if was_listed else "Long gone from WFIGS")
    if was_listed and verdict.due and status.watched:
        named = [audience.role(incident_id, role) for role in (Role.FILER, Role.IC)]
        to = audience.members(act, named) or [audience.COORDINATORS]
        messages.send(act, to, Ics209Route.GONE, incident_id, about=[status.incident])


def finish_poll(act: Act, poll: Poll, records: Sequence[ExportRow], problems: list[str]) -> None:
    if (feed := still_wanted(act, poll)) is None:
        return
    pace = act.policy[Ics209Policy].feed
    if not is_recent(act, feed.polled_at):
        restate_freshness(act)
    changes = [min(each.modified_at, poll.began) for each in records if each.modified_at]
    if poll.changed_since is None:
        feed.full_pass_at, feed.newest_change = poll.began, None
    feed.newest_change = max(filter(None, [feed.newest_change, *changes]), default=None)
    feed.polled_at, feed.poll_at = poll.began, act.now + timedelta(minutes=pace.poll_minutes)
    feed.failures = 0
    feed.trouble = shorten(f"A row was left out. {problems[0]}", 200) if problems else ""
    stale_at = poll.began + timedelta(minutes=pace.stale_after_minutes)
    jobs.schedule(act, Ics209Route.FEED_STALE, at=stale_at)
    _stop_if_unused(act, feed)


def fail_poll(act: Act, poll: Poll, failure: str, wait: timedelta) -> None:
    """`wait` is what the service asked for. Each failure in a row waits twice as long."""
    if feed := still_wanted(act, poll):
        usual = timedelta(minutes=act.policy[Ics209Policy].feed.poll_minutes)
        backed_off = min(usual * 2 ** min(feed.failures, 10), _LONGEST_WAIT)
        feed.poll_at = act.now + max(wait, backed_off)
        feed.failures, feed.trouble = feed.failures + 1, failure
        _stop_if_unused(act, feed)


def restate_freshness(act: Act) -> None:
    """Open reminders say whether they are confirmed, so they change when the feed does."""
    jobs.schedule(act, Ics209Route.ALL, 0, 1)


def _stop_following(act: Act, feed: Ics209Feed) -> None:
    unlist_all(act.session, feed.polled_at)
    feed.poll_at = feed.polled_at = feed.full_pass_at = feed.newest_change = None
    feed.failures, feed.trouble = 0, ""
    jobs.cancel(act, Ics209Route.FEED_STALE)
    restate_freshness(act)


def _stop_if_unused(act: Act, feed: Ics209Feed) -> None:
    """With the 209 switched off, polls go on only to clear the reminders that are still open."""
    if is_on(act, _SWITCH) or any(map(is_reminded, known_to_the_feed(act.session))):
        return
    _stop_following(act, feed)
    choice = act.get(Ics209FeedChoice, feed.choice_id)
    note = "The WFIGS feed has stopped, because ICS-209 is switched off."
    act.audit(feed, note)
    act.refresh(choice)
    messages.send(act, choice.person_id, MessageRoute.NOTE, note=note, urgency=Urgency.ROUTINE)


def _due(act: Act) -> Ics209Feed | None:
    feed = current_feed(act.session)
    if feed is None or feed.poll_at is None:
        return None
    # A clock that ran ahead and was put right must not stop the polls for that long.
    return None if timedelta() < feed.poll_at - act.now <= timedelta(hours=2) else feed


def _has_died(act: Act, known: Known) -> bool:
    return is_reminded(known) and act.policy[Ics209Policy].is_dormant(known.active_at, act.now)


def _is_worth_adding(act: Act, record: ExportRow, typed: Sequence[Known]) -> bool:
    if act.policy[Ics209Policy].is_dormant(record.active_at, act.now):
        return False
    alone = replace(record, facts=replace(record.facts, in_complex=None))
    # One that has filed its final is kept too, in case it takes off again.
    qualifies = record.filing is not None or not is_quiet(act, alone)
    return qualifies or any(are_twins(record, each) for each in typed)
