"""How a policy names a weekday, and a stretch of the calendar that comes back every year."""

from datetime import date
from typing import Annotated, Literal

from pydantic import AfterValidator

from forms.engine.wording import show_date
from workflows.engine.policy import Entry

Weekday = Literal["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]


def _month_and_day(text: str) -> str:
    try:
        return f"{date.fromisoformat(f'2000-{text}'):%m-%d}"
    except ValueError:
        raise ValueError(f"{text!r} is not a month and day such as 06-01") from None


class Season(Entry):
    first: Annotated[str, AfterValidator(_month_and_day)]
    last: Annotated[str, AfterValidator(_month_and_day)]

    def __str__(self) -> str:
        """`Jun 1 to Sep 30`."""
        days = (date.fromisoformat(f"2000-{each}") for each in (self.first, self.last))
        return " to ".join(show_date(day) for day in days)

    def __contains__(self, day: date) -> bool:
        today = f"{day:%m-%d}"
        if self.first <= self.last:
            return self.first <= today <= self.last
        return today >= self.first or today <= self.last
