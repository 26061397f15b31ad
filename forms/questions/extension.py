"""The request to extend. Its reasons and approvers come from policy, so the form is built."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from forms.engine.addresses import ADDRESS_HINT
from forms.engine.fields import Choice, Choices, Day, Field, Hidden, Picks, Text, User, YesNo
from forms.engine.form import Answers, Form, Step, When

WHO = Picks("who", "Who", hint="Type a name or a request number. All on one incident.")
CHOOSE = Form("Extend several", [Step("Who", [WHO])], "Next", review=False)

VERSIONS = Hidden[str]("versions", "Versions")
_ORDINALS = ("First", "Second", "Third", "Fourth")


@dataclass(frozen=True)
class Keys:
    """What a draft keeps each answer under."""

    last_work_day: str = "last_work_day"
    note: str = "note"
    day_off: Callable[[int], str] = "off{}".format
    account: str = "{}.account"
    name: str = "{}.name"


# Drafts about teams have had keys of their own since 0.1.0.
TEAM_KEYS = Keys("new_last_day", "why", lambda n: f"off_{n + 1}", "{}_user", "{}_name")


@dataclass(frozen=True)
class Gap:
    """An approver whom the records do not name, and the fields that ask for one."""

    account: User | Choice | None
    name: Text | None

    @property
    def fields(self) -> list[Field[Any]]:
        return [field for field in (self.account, self.name) if field]


class Questions:
    def __init__(
        self,
        keys: Keys,
        *,
        grounds: Mapping[str, str],
        need_mitigations: Collection[str],
        directable: Mapping[str, str],
        days_off: int,
        places_days_off: Callable[[date], bool],
        needs_confirming: Callable[[date], bool],
    ) -> None:
        self.last_work_day = Day(
            keys.last_work_day, "New last work day", lean="future", hint="Such as 7/21 or Jul 21."
        )
        self.grounds = Choices("grounds", "Reason", grounds)
        self.mitigations = Text(
            "mitigations",
            "Fatigue mitigations",
            hint="Such as shorter work days, or rest in a hotel.",
            multiline=True,
            limit=1000,
            when=lambda given: any(g in need_mitigations for g in given.get(self.grounds) or ()),
        )
        self.note = Text(
            keys.note, "Note for the approvers", optional=True, multiline=True, limit=1000
        )
        self.directed = Choices(
            "directed",
            "Also needs approval from",
            directable,
            hint="Only if they have directed it. A coordinator names who answers for them.",
            optional=True,
            when=lambda _: bool(directable),
        )
        labels = [f"{ordinal} day off" for ordinal in _ORDINALS[:days_off]]
        labels += [f"Day off {number + 1}" for number in range(len(labels), days_off)]
        self.days_off = [Day(keys.day_off(n), each, optional=True) for n, each in enumerate(labels)]
        self.taken = YesNo(
            "taken",
            "Were the past days really taken off?",
            when=lambda given: any(map(needs_confirming, self.days_off_in(given))),
        )
        self._keys, self._places_days_off = keys, places_days_off

    def anyone(self, key: str, title: str, when: When) -> Gap:
        account = User(self._keys.account.format(key), title, optional=True, when=when)
        name, label = self._keys.name.format(key), f"{title}, if not on Slack"
        return Gap(account, Text(name, label, hint=ADDRESS_HINT, optional=True, when=when))

    def one_of(self, key: str, title: str, people: Mapping[str, str], when: When) -> Gap:
        return Gap(Choice(self._keys.account.format(key), title, people, when=when), None)

    def by_name(self, key: str, title: str, when: When) -> Gap:
        hint = "The incident has none on record. Type a name, and someone will record their answer."
        return Gap(None, Text(self._keys.name.format(key), title, hint=hint, limit=80, when=when))

    def days_off_in(self, answers: Answers) -> tuple[date, ...]:
        return tuple(answers[field] for field in self.days_off if field in answers)

    def form(self, gaps: Sequence[Gap]) -> Form:
        last = self.last_work_day
        steps = [
            Step("The request", [last, self.grounds, self.mitigations, self.note, self.directed]),
            Step(
                "Days off",
                [*self.days_off, self.taken],
                when=lambda given: last in given and self._places_days_off(given[last]),
            ),
            Step("Approvers", [field for gap in gaps for field in gap.fields]),
        ]
        return Form("Extend an assignment", steps if gaps else steps[:2], "Send for approval")
