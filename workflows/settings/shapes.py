"""How a form's field stands for keys of policy."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import time
from typing import Any

from forms.engine.fields import Answers, Choices, Field, Here, User
from forms.engine.form import Problem
from forms.engine.wording import listed
from workflows.engine.policy import Policy

# Dotted policy keys, with their values as JSON.
Values = dict[str, Any]


def value_at(policy: Policy, key: str) -> Any:
    value = policy.get(key)
    return value.isoformat() if isinstance(value, time) else value


@dataclass(frozen=True)
class Setting:
    """One key of policy, which is the field's key."""

    field: Field[Any]

    @property
    def keys(self) -> list[str]:
        return [self.field.key]

    def answer(self, policy: Policy) -> Any:
        return self.field.load(value_at(policy, self.field.key))

    def values(self, answers: Answers) -> Values:
        blank: object = "" if isinstance(self.field, User) else []
        return {self.field.key: answers.stored.get(self.field.key, blank)}

    def shown(self, policy: Policy, here: Here) -> str:
        answer = self.answer(policy)
        return "none" if answer in ("", []) else self.field.show(answer, here).replace("\n", "; ")

    def change(self, old: Policy, new: Policy, here: Here) -> str:
        before, after = self.shown(old, here), self.shown(new, here)
        return f"{self.field.label}: {after} (was {before})." if before != after else ""


@dataclass(frozen=True)
class Ticks(Setting):
    """Several keys that are true unless set to false. Each option's value is one of them."""

    field: Choices

    @property
    def keys(self) -> list[str]:
        return list(self.field.options)

    def answer(self, policy: Policy) -> list[str]:
        return [key for key in self.keys if policy.get(key) is not False]

    def values(self, answers: Answers) -> Values:
        return {key: key in (answers.get(self.field) or ()) for key in self.keys}

    def shown(self, policy: Policy, here: Here) -> str:
        return f"{len(self.answer(policy))} of {len(self.keys)}"

    def change(self, old: Policy, new: Policy, here: Here) -> str:
        before, after = self.answer(old), self.answer(new)
        switched = {
            "on": [self.field.options[key] for key in after if key not in before],
            "off": [self.field.options[key] for key in before if key not in after],
        }
        return " ".join(f"Switched {way} {listed(got)}." for way, got in switched.items() if got)


@dataclass(frozen=True)
class Group:
    """One row of the settings screen, and one page to change."""

    name: str
    title: str
    # For its row, with `{0}` for the value of the first setting, and so on.
    summary: str
    settings: Sequence[Setting]
    about: str = ""
    # `(proposed, in the files)`: what the section's own shape can't see to be wrong.
    check: Callable[[Policy, Policy], Iterable[Problem]] = lambda *_: ()

    @property
    def keys(self) -> list[str]:
        return [key for each in self.settings for key in each.keys]
