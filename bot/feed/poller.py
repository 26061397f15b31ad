"""Polls WFIGS. Each fetch is made between acts, holding no database connection."""

import threading
from dataclasses import replace
from datetime import timedelta
from functools import cache
from typing import Any

from bot.feed.layer import EVERY_ROW, FeedError, Layer
from bot.http_client import HttpClient
from bot.server import metrics
from bot.server.logs import log, log_failure
from forms.engine.errors import BadInput
from workflows.engine.act import Office
from workflows.ics209 import feed
from workflows.ics209.applying import Source, apply_some
from workflows.ics209.export import Export, ExportRow, latest, read_features
from workflows.ics209.feed import Poll

# Current drops a fire at containment, often before its final. YearToDate drops all at New Year.
CURRENT = "WFIGS_Incident_Locations_Current"
YEAR_TO_DATE = "WFIGS_Incident_Locations_YearToDate"
ALL_YEARS = "WFIGS_Incident_Locations"
# Without any one of these, a report that was filed or is not owed would be chased as missing.
_NEEDED = ("irwin_id", "number", "acres", "stage", "filed_at", "modified_at")
_IDS_IN_A_QUERY = 15


def layer_url(base: str, name: str) -> str:
    return f"{base.rstrip('/')}/{name}/FeatureServer/0"


def try_layers(base: str) -> None:
    """Raises `FeedError` unless both layers answer and have the fields that are needed."""
    for name in (CURRENT, YEAR_TO_DATE):
        Layer(HttpClient(), layer_url(base, name)).require(*_NEEDED)


class Poller:
    def __init__(self, office: Office, base_url: str, stopping: threading.Event) -> None:
        self._office, self._stopping = office, stopping
        self._busy, http = threading.Lock(), HttpClient()
        # A layer keeps its description, which is read again at a full pass and after a failure.
        self._layer = cache(
            lambda name: Layer(http, layer_url(base_url, name), stopping=stopping.is_set)
        )

    def tick(self) -> bool:
        """Say whether there was anything to do."""
        with self._busy:
            with self._office.reading() as act:
                if not feed.has_work(act):
                    return False
            with self._office.acting() as act:
                asked = feed.claim_preview(act)
                poll = None if asked else feed.claim_poll(act)
            if asked:
                self._preview(asked)
            elif poll:
                self._poll(poll)
            return True

    def _preview(self, poll: Poll) -> None:
        found, failure = {}, ""
        try:
            export = self._fetch(poll)
        except BadInput as error:
            failure = str(error)
        else:
            with self._office.reading() as act:
                found = feed.preview_of(act, export)
        with self._office.acting() as act:
            feed.finish_preview(act, poll, found, failure)

    def _poll(self, poll: Poll) -> None:
        try:
            export = self._fetch(poll)
            # The window takes in the newest row held, so an empty one means that rows have left.
            if poll.changed_since and not export.records:
                poll = replace(poll, changed_since=None)
                export = self._fetch(poll)
            export.records.extend(self._carried_over(poll))
            self._apply(poll, export)
        except BadInput as error:
            log.warning("WFIGS could not be read: %s", error)
            self._fail(poll, str(error), error.wait if isinstance(error, FeedError) else None)
        except Exception as error:
            log_failure("polling WFIGS", error)
            self._fail(poll, "Something went wrong in mobdesk. Its log has the place.", None)
        else:
            metrics.FEED_POLLS.labels("ok").inc()

    def _fail(self, poll: Poll, failure: str, wait: float | None) -> None:
        self._layer.cache_clear()
        metrics.FEED_POLLS.labels("failed").inc()
        with self._office.acting() as act:
            feed.fail_poll(act, poll, failure, timedelta(seconds=wait or 0))

    def _fetch(self, poll: Poll) -> Export:
        if poll.changed_since is None:
            self._layer.cache_clear()
        features: list[Any] = []
        for layer in map(self._layer, (CURRENT, YEAR_TO_DATE)):
            layer.require(*_NEEDED)
            where = layer.among(poll.by, poll.codes)
            if poll.changed_since:
                where += f" AND {layer.changed_since(poll.changed_since)}"
            features += layer.features(where)
        if poll.changed_since is None and not features and self._is_blank(poll):
            raise FeedError("The service lists no fires in the whole country.")
        export = read_features(features, poll.began.year)
        if export.problems and not export.records:
            raise FeedError(f"No row could be read. {export.problems[0]}")
        return export

    def _is_blank(self, poll: Poll) -> bool:
        """Only in January can the whole country have had no fire this year."""
        names = (YEAR_TO_DATE, CURRENT) if poll.began.month == 1 else (YEAR_TO_DATE,)
        return all(self._layer(name).count(EVERY_ROW) == 0 for name in names)

    def _carried_over(self, poll: Poll) -> list[ExportRow]:
        """Last year's fires, from the only layer that shows a final filed after containment."""
        layer, ids, features = self._layer(ALL_YEARS), poll.carried_over, []
        try:
            for start in range(0, len(ids), _IDS_IN_A_QUERY):
                where = layer.among("irwin_id", ids[start : start + _IDS_IN_A_QUERY])
                features += layer.features(where)
        except FeedError as error:
            # The other two layers are enough to go on with if this one is not there at all.
            if error.wait is not None:
                raise
        return read_features(features, poll.began.year).records

    def _apply(self, poll: Poll, export: Export) -> None:
        """Cut off at any point, this is done again by the next poll, which skips what is done."""
        with self._office.reading() as act:
            records = latest(export.records, act.now)
            news = feed.news_in(act, records)
        while news:
            with self._office.acting() as act:
                if self._stopping.is_set() or not feed.still_wanted(act, poll):
                    return
                news = news[apply_some(act, news, Source("WFIGS", poll.began)).rows :]
        if poll.changed_since is None:
            with self._office.reading() as act:
                missing = feed.missing_from(act, {each.irwin_id for each in export.records})
            for incident_id in missing:
                with self._office.acting() as act:
                    if feed.still_wanted(act, poll):
                        feed.note_missing(act, incident_id)
        with self._office.acting() as act:
            feed.finish_poll(act, poll, records, export.problems)
