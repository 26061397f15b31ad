"""What a timeline shows, apart from how it is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from forms.engine.times import DAY


class BarKind(StrEnum):
    WORK = "work"
    EXTENSION = "extension"
    OFF = "days off"
    UNAVAILABLE = "unavailable"
    TRAVEL = "travel"


@dataclass(frozen=True)
class Span:
    kind: BarKind
    first: date
    last: date

    @property
    def days(self) -> list[date]:
        return [self.first + n * DAY for n in range((self.last - self.first).days + 1)]


@dataclass(frozen=True)
class TimelineRow:
    label: str
    note: str
    spans: Sequence[Span]


@dataclass(frozen=True)
class Window:
    """Four weeks, the most whose days stay apart on a phone: one behind today and three ahead."""

    today: date

    @property
    def first(self) -> date:
        return self.today - 7 * DAY

    @property
    def last(self) -> date:
        return self.today + 20 * DAY

    @property
    def days(self) -> list[date]:
        return [self.first + n * DAY for n in range((self.last - self.first).days + 1)]

    def shows(self, span: Span) -> bool:
        return span.first <= self.last and span.last >= self.first


def spans_of(days: Mapping[date, BarKind]) -> list[Span]:
    """Days of one kind in a row become one span."""
    spans: list[Span] = []
    for day, kind in sorted(days.items()):
        if spans and spans[-1].kind is kind and spans[-1].last + DAY == day:
            spans[-1] = Span(kind, spans[-1].first, day)
        else:
            spans.append(Span(kind, day, day))
    return spans
