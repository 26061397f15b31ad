"""A stretch of the calendar that comes back every year."""

from datetime import date
from typing import Annotated

from pydantic import AfterValidator

from workflows.policy import Entry


def _month_and_day(text: str) -> str:
    try:
        return f"{date.fromisoformat(f'2000-{text}'):%m-%d}"
    except ValueError:
        raise ValueError(f"{text!r} is not a month and day such as 06-01") from None


class Season(Entry):
    first: Annotated[str, AfterValidator(_month_and_day)]
    last: Annotated[str, AfterValidator(_month_and_day)]

    def __contains__(self, day: date) -> bool:
        today = f"{day:%m-%d}"
        if self.first <= self.last:
            return self.first <= today <= self.last
        return today >= self.first or today <= self.last
