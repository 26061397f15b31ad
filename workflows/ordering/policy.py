"""The shape of the `ordering` policy section. Its national TOML file explains each key."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from workflows.engine.policy import Entry, PolicySection

# What Slack shows of one choice in a list.
Label = Annotated[str, Field(min_length=1, max_length=75)]
NamedKind = Literal["overhead", "trainee", "equipment", "contract", "other"]
Funds = Literal["suppression", "severity", "fema"]
LONGEST_CENTER_NAME = 30


class Center(Entry):
    key: Annotated[str, Field(min_length=1, max_length=LONGEST_CENTER_NAME)]
    name: Annotated[str, Field(max_length=40)] = ""
    also: list[str] = Field(default_factory=list)
    neighbors: list[str] = Field(default_factory=list)

    @property
    def label(self) -> str:
        return f"{self.key} ({self.name})" if self.name else self.key


class Named(Entry):
    label: Label
    words: list[str] = Field(default_factory=list)


class _Orderable(Named):
    channel: str = ""
    consents: list[str] = Field(default_factory=list)
    notices: list[str] = Field(default_factory=list)


class Resource(_Orderable):
    national: bool = False
    tactical: bool = True


class Case(_Orderable):
    allowed: bool = True
    national_consents: list[str] = Field(default_factory=list)


class WithdrawalRules(Entry):
    center_approver: str
    area_approver: str
    tactical_only: bool
    reasons: list[Label]


class NameRule(Entry):
    kinds: list[NamedKind] = Field(default_factory=list)
    funds: list[Funds] = Field(default_factory=list)
    # None where the standards don't say.
    allowed: bool | None = None
    answer: str
    needs: list[Label] = Field(default_factory=list)


class NameRequests(Entry):
    source: str
    needs: list[Label]
    caveat: str
    rules: list[NameRule]

    @model_validator(mode="after")
    def _always_answers(self) -> Self:
        if not any(not rule.kinds and not rule.funds for rule in self.rules):
            raise ValueError("one rule must have no `kinds` and no `funds`, to answer the rest")
        return self


class CodeRule(Entry):
    funds: Funds | None = None
    agency: list[str] = Field(default_factory=list)
    ordered_by: list[str] = Field(default_factory=list)
    code: str = ""
    note: str = ""


class CostCodes(Entry):
    source: str
    agencies: dict[str, Named]
    accounts: dict[str, dict[str, str]]
    rules: dict[str, CodeRule]


class OrderingPolicy(PolicySection):
    section = "ordering"

    source: str
    gacc: str
    home: str
    centers: Annotated[list[Center], Field(max_length=60)]
    notices: list[str]
    national_notice: str
    withdrawal: WithdrawalRules
    resources: dict[str, Resource]
    cases: dict[str, Case]
    name_requests: NameRequests
    cost_codes: CostCodes

    @model_validator(mode="after")
    def _centers_are_listed(self) -> Self:
        keys = [center.key for center in self.centers]
        if len(set(keys)) < len(keys):
            raise ValueError("two centers have the same key")
        named = [self.home, *(each for center in self.centers for each in center.neighbors)]
        if unknown := [each for each in named if each and each not in keys]:
            raise ValueError(f"{unknown[0]} is not the key of one of the `centers`")
        return self
