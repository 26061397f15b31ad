"""Reading an order, a name request or a charge out of a plain question."""

import re

from forms.engine.wording import listed
from workflows.ordering.checks import Charge
from workflows.ordering.naming import Mention, centers_in, entries_in, first_entry, mentions
from workflows.ordering.policy import CostCodes, OrderingPolicy
from workflows.ordering.rules import Area, Order

# The first kind that a question names wins, so a contract engine is a contract resource.
_NAMED_KINDS = {
    "contract": ["contract", "contractor", "private", "vendor", "VIPR", "I-BPA", "EERA"],
    "trainee": ["trainee", "GATR"],
    "overhead": [
        *("overhead", "someone", "somebody", "person", "boss", "chief", "leader", "officer"),
        *("supervisor", "dispatcher", "single resource", "DIVS", "TFLD", "ENGB", "HEQB", "THSP"),
    ],
    "equipment": ["engine", "dozer", "tender", "equipment"],
    "other": ["crew", "hotshot", "helicopter", "aircraft", "airtanker"],
}
_NOT_SUPPRESSION = ["severity", "budgeted", "non suppression", "project", "prescribed", "rx"]
_SENDER_FOLLOWS = re.compile(r"\b(?:from|to|with|of)\s+(?:the\s+)?$", re.IGNORECASE)
_HOST_FOLLOWS = re.compile(r"\b(?:on|to|supporting)\s+(?:an?\s+|the\s+)?$", re.IGNORECASE)
_FROM_SOMEWHERE = re.compile(
    r"\b(?:from|direct(?:ly)? to)\s+(?!(?:a|an|our|the|my|any|and|or|for|on|in|now)\b|neighbor)\w",
    re.IGNORECASE,
)
_NAMED_ORDERER = re.compile(r"\b(?:can|may|does)\s+(?!(?:we|i|you)\b)\w+\s+order\b", re.IGNORECASE)


class Unclear(Exception):
    """The question can be read more than one way. This says what to add."""


def order_in(text: str, area: Area, policy: OrderingPolicy) -> Order:
    resource = first_entry(text, policy.resources)
    if cases := entries_in(text, policy.cases):
        return Order(area.home, resource, case=_case(cases, policy))
    named = centers_in(text, area.centers)
    if vague := next((each for each in named if len(each.keys) > 1), None):
        raise Unclear(f"Which one: {listed([area.centers[k].label for k in vague.keys], 'or')}?")
    senders = [each.keys[0] for each in named if _is_sender(text, each)]
    others = [each.keys[0] for each in named if not _is_sender(text, each)]
    if len(named) > 1 and not (senders and others):
        others, senders = [named[0].keys[0]], [named[1].keys[0]]
    if senders and others and mentions(text, {"lending": ["lend", "loan", "send", "give"]}):
        others, senders = senders, others
    if not others and re.search(r"\bneighbors\s+(?:of|to)\b", text, re.IGNORECASE):
        others, senders = senders, []
    unknown_sender = not senders and _FROM_SOMEWHERE.search(text)
    if area.centers and (unknown_sender or (not others and _NAMED_ORDERER.search(text))):
        raise Unclear(f"That center isn't on our list, which has {listed(list(area.centers))}.")
    center = others[0] if others else area.home
    if senders and not center:
        neighbors = area.centers[senders[0]].neighbors
        can = f" {listed(neighbors)} are {senders[0]}'s neighbors." if len(neighbors) > 1 else ""
        raise Unclear(f"Which center is ordering?{can}")
    if area.centers and not center:
        raise Unclear(f"Which center is ordering? It tries its neighbors, then {area.gacc}.")
    return Order(center, resource, senders[0] if senders else "")


def _is_sender(text: str, center: Mention) -> bool:
    """`from CIC`, and `CIC's engine`."""
    owns = re.match(r"['\u2019]s\s+(?!neighbor)", text[center.end :])
    return bool(_SENDER_FOLLOWS.search(text[: center.start]) or owns)


def _case(cases: list[Mention], policy: OrderingPolicy) -> str:
    """The longest phrase is the most telling."""
    best = max(cases, key=lambda each: each.end - each.start)
    if len(best.keys) > 1:
        raise Unclear(f"Which one: {listed([policy.cases[k].label for k in best.keys], 'or')}?")
    return best.keys[0]


def name_request_in(text: str) -> tuple[str, str]:
    """The kind named, or blank, and the funds."""
    kind = next((k for k, words in _NAMED_KINDS.items() if mentions(text, {k: words})), "")
    return kind, "severity" if mentions(text, {"funds": _NOT_SUPPRESSION}) else "suppression"


def charge_in(text: str, table: CostCodes) -> Charge:
    words = {"fema": ["FEMA"], "severity": ["severity"], "suppression": ["suppression", "fire"]}
    words["suppression"] += ["wildfire", "FireCode"]
    funds = next((k for k, each in words.items() if mentions(text, {k: each})), "")
    if funds == "fema":
        return Charge("", funds)
    named = entries_in(text, table.agencies)
    if not named or not funds:
        raise Unclear("Give the agency and the work, such as “FS engine on BLM severity code”.")
    hosts = [each.keys[0] for each in named if _is_host(text, each)]
    others = [each.keys[0] for each in named if not _is_host(text, each)]
    if len(others) > 1 and not hosts:
        hosts = others[1:]
    if funds == "severity" and not others and _HOST_FOLLOWS.search(text[: named[0].start]):
        raise Unclear(f"Whose resource is it? The code on {hosts[0]} severity depends on that.")
    fire_code = re.search(r"(?i:fire ?code|fire)\s+((?=\w*\d)[A-Za-z0-9]{4}|[A-Z]{4})\b", text)
    region = re.search(r"\b(?:region ?|r)0?([1-9])\b", text, re.IGNORECASE)
    return Charge(
        (others or hosts)[0],
        funds,
        (hosts or others)[0],
        fire_code[1].upper() if fire_code else "",
        int(region[1]) if region else 0,
    )


def _is_host(text: str, agency: Mention) -> bool:
    """`on BLM`, and `BLM severity`."""
    work = re.match(r"\s+(?:severity|fire|suppression)\b", text[agency.end :], re.IGNORECASE)
    return bool(work or _HOST_FOLLOWS.search(text[: agency.start]))
