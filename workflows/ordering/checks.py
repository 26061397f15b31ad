"""Name requests and cost codes, from the policy's tables.

National Interagency Standards for Resource Mobilization, Name Requests and Cost Coding.
"""

import re
from dataclasses import dataclass

from forms.engine.errors import BadInput
from workflows.ordering.policy import CostCodes, NameRequests, NameRule

FWS_REGIONS = range(1, 10)
REGION_SLOT, FIRE_CODE_SLOT = "##", "ZZZZ"


@dataclass(frozen=True)
class Charge:
    agency: str
    funds: str
    ordered_by: str = ""
    fire_code: str = ""
    region: int = 0


@dataclass(frozen=True)
class CostCode:
    code: str
    note: str = ""


def name_rule(kind: str, funds: str, table: NameRequests) -> NameRule:
    return next(
        rule
        for rule in table.rules
        if (not rule.kinds or kind in rule.kinds) and (not rule.funds or funds in rule.funds)
    )


def needs(rule: NameRule, table: NameRequests) -> list[str]:
    """What must be true before it is placed."""
    return [] if rule.allowed is False else [*table.needs, *rule.needs]


def read_fire_code(text: str) -> str:
    if text and not re.fullmatch("[A-Za-z0-9]{4}", text):
        raise BadInput("A FireCode is four letters and digits, such as AB12.")
    return text.upper()


def cost_code(charge: Charge, table: CostCodes) -> CostCode:
    ordered_by = charge.ordered_by or charge.agency
    for rule in table.rules.values():
        fits = (
            rule.funds in (None, charge.funds)
            and (not rule.agency or charge.agency in rule.agency)
            and (not rule.ordered_by or ordered_by in rule.ordered_by)
        )
        if fits and rule.code:
            return CostCode(rule.code, rule.note)
        if fits and (account := table.accounts.get(charge.agency, {}).get(charge.funds)):
            return _filled_in(account, charge, rule.note)
    return CostCode("No code in the standards", "Ask incident business.")


def _filled_in(account: str, charge: Charge, note: str) -> CostCode:
    code, blanks = account, []
    if REGION_SLOT in account:
        code = code.replace(REGION_SLOT, f"{charge.region:02}" if charge.region else REGION_SLOT)
        blanks += [] if charge.region else [f"{REGION_SLOT} is the FWS region."]
    if FIRE_CODE_SLOT in account:
        code = code.replace(FIRE_CODE_SLOT, charge.fire_code or FIRE_CODE_SLOT)
        blanks += [] if charge.fire_code else [f"{FIRE_CODE_SLOT} is the FireCode."]
    elif charge.fire_code:
        code += f", FireCode {charge.fire_code}"
    return CostCode(code, " ".join([*blanks, note]).strip())
