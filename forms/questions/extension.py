"""The request to extend. Its grounds and approvers come from policy, so the form is built."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from forms.engine.fields import Choice, Choices, Day, Field, Hidden, Picks, Text, User, YesNo
from forms.engine.form import Answers, Form, Step, When

WHO = Picks("who", "Who", hint="Type a name or a request number. All on one incident.")
CHOOSE = Form("Extend several", [Step("Who", [WHO])], "Next", review=False)

VERSIONS = Hidden[str]("versions", "Versions")
LAST_WORK_DAY = Day(
    "last_work_day", "New last work day", lean="future", hint="Such as 7/21 or Jul 21."
)
NOTE = Text("note", "Note for the approvers", optional=True, multiline=True, limit=500)
_ORDINALS = ("First", "Second", "Third", "Fourth")


@dataclass(frozen=True)
class Gap:
    """An approver whom the records do not name, and the fields that ask for one."""

    account: User | Choice | None
    name: Text | None

    @classmethod
    def anyone(cls, key: str, title: str, hint: str, when: When) -> "Gap":
        account = User(f"{key}.account", title, hint=hint, optional=True, when=when)
        label = f"{title}, if not on Slack"
        return cls(account, Text(f"{key}.name", label, limit=80, optional=True, when=when))

    @classmethod
    def one_of(cls, key: str, title: str, people: Mapping[str, str], when: When) -> "Gap":
        return cls(Choice(f"{key}.account", title, people, when=when), None)

    @classmethod
    def by_name(cls, key: str, title: str, hint: str, when: When) -> "Gap":
        return cls(None, Text(f"{key}.name", title, hint=hint, limit=80, when=when))

    @property
    def fields(self) -> list[Field[Any]]:
        return [field for field in (self.account, self.name) if field]


class Questions:
    def __init__(
        self,
        *,
        grounds: Mapping[str, str],
        need_mitigations: Collection[str],
        directable: Mapping[str, str],
        days_off: int,
        places_days_off: Callable[[date], bool],
        needs_confirming: Callable[[date], bool],
    ) -> None:
        self.grounds = Choices("grounds", "Grounds", grounds)
        self.mitigations = Text(
            "mitigations",
            "Fatigue mitigations",
            hint="Such as shorter work days, or rest in a hotel.",
            multiline=True,
            limit=500,
            when=lambda given: any(g in need_mitigations for g in given.get(self.grounds) or ()),
        )
        self.directed = Choices(
            "directed",
            "Also needs concurrence from",
            directable,
            hint="Only if they have so directed.",
            optional=True,
            when=lambda _: bool(directable),
        )
        labels = [f"{ordinal} day off" for ordinal in _ORDINALS[:days_off]]
        labels += [f"Day off {number + 1}" for number in range(len(labels), days_off)]
        self.days_off = [Day(f"off{n}", label, optional=True) for n, label in enumerate(labels)]
        self.taken = YesNo(
            "taken",
            "Were the past days really taken off?",
            when=lambda given: any(map(needs_confirming, self.days_off_in(given))),
        )
        self._places_days_off = places_days_off

    def days_off_in(self, answers: Answers) -> tuple[date, ...]:
        return tuple(answers[field] for field in self.days_off if field in answers)

    def form(self, gaps: Sequence[Gap]) -> Form:
        request: list[Field[Any]] = [
            LAST_WORK_DAY,
            self.grounds,
            self.mitigations,
            NOTE,
            self.directed,
        ]
        steps = [
            Step("The request", request),
            Step(
                "Days off",
                [*self.days_off, self.taken],
                when=lambda given: (
                    LAST_WORK_DAY in given and self._places_days_off(given[LAST_WORK_DAY])
                ),
            ),
            Step("Approvers", [field for gap in gaps for field in gap.fields]),
        ]
        return Form("Extend an assignment", steps if gaps else steps[:2], "Send for approval")
