"""A declared request, and the mistakes that stop a policy file from loading."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from forms.engine.errors import BadInput
from forms.engine.wording import listed
from storage.engine.incident import Role
from workflows.engine.policy import Entry, PolicySection
from workflows.requests.entries import (
    ApproverEntry,
    CheckEntry,
    Condition,
    DeadlineEntry,
    FieldEntry,
    Key,
    Recipient,
    RecipientEntry,
    Sentences,
    Short,
)

# `{people}` in a check's words stands for that answer.
PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
GROUPS = ("requester", "coordinators", "channel")
_ADDRESS = r"[A-Za-z0-9_+.'-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+"
_NUMBERS, _DATES = ("whole", "number"), ("day", "time")
_READ_BY_CHECK = {"first-meal": "time", "clockwise": "tfr-corners"}

# The key at fault, and what is wrong with it.
Faults = Iterator[tuple[str, str]]
Known = Mapping[str, FieldEntry]


class RequestKind(Entry):
    title: Short
    source: Annotated[str, Field(min_length=1, max_length=500)]
    fields: list[FieldEntry] = Field(min_length=1, max_length=40)
    enabled: bool = True
    word: str = ""
    search: Sentences = ""
    about: Sentences = ""
    incident: Literal["no", "optional", "required"] = "no"
    started_by: Literal["members", "command", "coordinators"] = "members"
    seen_by: Literal["members", "incident", "private"] = "incident"
    checks: list[CheckEntry] = Field(default_factory=list, max_length=20)
    approvers: list[ApproverEntry] = Field(default_factory=list, max_length=8)
    decide_by: str = ""
    decide_hours: float = Field(default=24, gt=0, le=24 * 90)
    tell: list[Recipient] = Field(default=[RecipientEntry(who="coordinators")], max_length=20)
    deadlines: list[DeadlineEntry] = Field(default_factory=list, max_length=10)
    mail_to: Annotated[str, Field(max_length=254)] = ""
    banner: Annotated[str, Field(max_length=60)] = ""

    @property
    def ends_by_itself(self) -> bool:
        """One that declares nothing to follow up stays open until someone closes it."""
        return bool(self.deadlines or self.approvers or self.mail_to)

    @property
    def is_life_safety(self) -> bool:
        return any(each.schedule.urgency == "life-safety" for each in self.deadlines)

    def as_stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        _refuse(_faults(self))
        return self


class RequestsPolicy(PolicySection):
    section = "requests"

    kinds: dict[Key, RequestKind]

    @property
    def offered(self) -> dict[str, RequestKind]:
        return {name: kind for name, kind in self.kinds.items() if kind.enabled}

    def require_words_free_of(self, taken: Collection[str]) -> None:
        for name, kind in self.offered.items():
            if kind.word in taken:
                raise BadInput(
                    f"Policy setting requests.kinds.{name}.word: “{kind.word}” is one of "
                    "mobdesk's own words. Choose another."
                )

    @model_validator(mode="after")
    def _words_differ(self) -> Self:
        first: dict[str, str] = {}
        _refuse(
            (f"kinds.{name}.word", f"“{kind.word}” already opens {first[kind.word]}")
            for name, kind in self.offered.items()
            if kind.word and first.setdefault(kind.word, name) != name
        )
        return self


def _refuse(faults: Faults) -> None:
    """Raised this way, the message names the very key and not only its table."""
    for key, cause in faults:
        error = PydanticCustomError("declaration", "{cause}", {"cause": cause})
        raise ValidationError.from_exception_data(
            "requests", [{"type": error, "loc": (key,), "input": None}]
        )


def _faults(kind: RequestKind) -> Faults:
    if not re.fullmatch("[a-z0-9]{0,30}", kind.word):
        yield "word", "use one word of lowercase letters and digits"
    if kind.mail_to and not re.fullmatch(_ADDRESS, kind.mail_to):
        yield "mail_to", "give one address, such as cache@example.org"
    known: dict[str, FieldEntry] = {}
    for n, field in enumerate(kind.fields):
        if field.key in known:
            yield f"fields.{n}.key", f"two fields have the key “{field.key}”"
        if bool(field.options) != (field.type in ("choice", "choices")):
            yield f"fields.{n}.options", "the types choice and choices need options, and no other"
        if field.least > field.most:
            yield f"fields.{n}.least", "it is more than `most`"
        yield from _condition(f"fields.{n}", field.when, known)
        known[field.key] = field
    for name in ("checks", "approvers", "tell", "deadlines"):
        for n, entry in enumerate(getattr(kind, name)):
            yield from _condition(f"{name}.{n}", entry.when, known)
    for n, check in enumerate(kind.checks):
        yield from _check(f"checks.{n}", check, known)
    for n, approver in enumerate(kind.approvers):
        if approver.role:
            yield from _who(f"approvers.{n}.role", approver.role, kind, known)
    for n, recipient in enumerate(kind.tell):
        yield from _who(f"tell.{n}", recipient.who, kind, known)
    for n, deadline in enumerate(kind.deadlines):
        yield from _who(f"deadlines.{n}.owner", deadline.owner, kind, known)
        yield from _deadline(f"deadlines.{n}", deadline, known)
    if kind.decide_by:
        yield from _field("decide_by", kind.decide_by, known, "time")
    if kind.started_by == "command" and kind.incident == "no":
        yield "started_by", 'it needs incident = "required" or "optional"'


def _field(path: str, key: str, known: Known, *types: str) -> Faults:
    if key not in known:
        yield path, f"there is no field “{key}” before this"
    elif types and known[key].type not in types:
        yield path, f"“{key}” must be a field of type {listed(types, 'or')}"


def _condition(path: str, condition: Condition, known: Known) -> Faults:
    for key, test in condition.items():
        here = f"{path}.when.{key}"
        yield from _field(here, key, known)
        if test.at_least is not None or test.at_most is not None:
            yield from _field(here, key, known, *_NUMBERS)
        if test.within_hours is not None:
            if path.startswith("fields"):
                yield here, "`within_hours` cannot decide whether a field is asked"
            yield from _field(here, key, known, "time")
        for value in (*test.one_of, *test.none_of):
            if expected := _expected(known[key], value):
                yield here, f"compare it with {expected}"


def _expected(field: FieldEntry, value: object) -> str:
    if field.options:
        return "" if value in field.options else listed([f'"{o}"' for o in field.options], "or")
    if field.type == "yes-no":
        return "" if isinstance(value, bool) else "true or false"
    if field.type in _NUMBERS:
        return "" if isinstance(value, float) else "a number"
    return "nothing: only choices, numbers and yes-no answers can be compared"


def _check(path: str, check: CheckEntry, known: Known) -> Faults:
    if bool(check.say) == bool(check.use):
        yield path, "give either `say` or `use`"
    if check.use:
        yield from _field(f"{path}.field", check.field, known, _READ_BY_CHECK[check.use])
    elif check.field:
        yield from _field(f"{path}.field", check.field, known)
    for key in PLACEHOLDER.findall(check.say):
        yield from _field(f"{path}.say", key, known)


def _who(path: str, who: str, kind: RequestKind, known: Known) -> Faults:
    if who == "channel" and kind.seen_by != "members":
        yield path, 'the channel needs seen_by = "members"'
    elif who in list(Role) and kind.incident == "no":
        yield path, 'a role needs incident = "required" or "optional"'
    elif who not in (*GROUPS, *Role) and not (who in known and known[who].type == "person"):
        yield path, f"use {', '.join([*GROUPS, *Role])} or a person field's key"


def _deadline(path: str, deadline: DeadlineEntry, known: Known) -> Faults:
    if deadline.at is None and (deadline.daily or deadline.zone):
        yield f"{path}.at", "`daily` and `zone` need a time of day"
    if deadline.at is not None and deadline.hours:
        yield f"{path}.hours", "give either `hours` or `at`"
    if deadline.start:
        types = ("time",) if deadline.at is None else _DATES
        yield from _field(f"{path}.start", deadline.start, known, *types)
    if deadline.until:
        yield from _field(f"{path}.until", deadline.until, known, *_DATES)
        if not deadline.daily:
            yield f"{path}.until", "it needs daily = true"
