"""Whether an incident reports, and how often. The first rule that fits decides."""

import re
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from forms.engine.wording import count
from forms.tables import fold
from workflows.ics209.facts import Facts, Filing
from workflows.ics209.policy import Ics209Policy

Report = Literal["none", "complex", "undetermined", "final", "daily", "weekly"]
OURS = "mobdesk's default"

# These two only decide what is cited: the standard names no mixed fuel, NIMO or Area Command.
_MIXED_FUELS = ("Timber (Grass and Understory)", "Dormant Brush, Hardwood Slash")
_TEAMS_IN_THE_STANDARD = re.compile("complex|cimt|type ?[12]", re.IGNORECASE)


class Cadence(NamedTuple):
    report: Report
    reason: str
    sources: tuple[str, ...]
    # Daily only because no coordinator has granted weekly.
    grantable: bool = False
    # It has taken off again since its final, so someone must say whether reports resume.
    may_resume: bool = False


def cadence(facts: Facts, last: Filing | None, today: date, policy: Ics209Policy) -> Cadence:
    standard = policy.sources.standard
    if facts.kind == "prescribed" and not has_team(facts, policy):
        return Cadence("none", "A prescribed fire needs no 209 unless a team is assigned.", (OURS,))
    if facts.in_complex:
        whole = facts.complex_name or "a complex"
        return Cadence("complex", f"It is part of {whole}, which reports for it.", (standard,))
    if last and last.stage == "final" and not last.precedes(facts.resumed_at):
        if last.precedes(facts.flared_at):
            reason = "Since its final 209 it has grown, lost containment or been given a team."
            return Cadence("none", reason, (OURS,), may_resume=True)
        return Cadence("none", "Its final 209 is filed.", (standard,))
    qualified = _why_it_qualifies(facts, last, policy)
    if qualified is None:
        return _not_qualified(facts, policy)
    why, sources = qualified
    often = _how_often(facts, today, policy)
    if often.report == "weekly" and policy.weekly_needs_grant:
        often = _by_grant(often, bool(facts.weekly_granted), policy)
    return Cadence(
        often.report, f"{why} {often.reason}", (*sources, *often.sources), often.grantable
    )


def fuel_class(facts: Facts, policy: Ics209Policy) -> Literal["timber", "grass"] | None:
    for fuel in (facts.fuel_model, facts.fuel_group):
        if _among(fuel, policy.timber_fuels):
            return "timber"
        if _among(fuel, policy.grass_fuels):
            return "grass"
    return None


def has_team(facts: Facts, policy: Ics209Policy) -> bool:
    return _among(facts.team, policy.teams)


def grew_significantly(before: float, after: float, policy: Ics209Policy) -> bool:
    doubled = before >= policy.growth.doubling_from_acres and after >= 2 * before
    return doubled or after - before >= policy.growth.acres


@lru_cache(maxsize=1024)
def show_acres(acres: float) -> str:
    """Never rounded up, so that 99.999 acres does not read as the 100 that would qualify."""
    whole, _, fraction = f"{acres:,.6f}".partition(".")
    number = f"{whole}.{fraction[:2]}".rstrip("0").rstrip(".")
    return f"{number} acre" + ("" if number == "1" else "s")


@lru_cache(maxsize=1024)
def _among(name: str | None, names: tuple[str, ...]) -> bool:
    """A depth or an abbreviation in brackets is ignored, as in `Brush (2 feet)`."""
    bare = re.sub(r"\((\d[^()]*|[A-Z]{3,4})\)", "", name or "")
    return fold(bare) in map(fold, names)


def _why_it_qualifies(
    facts: Facts, last: Filing | None, policy: Ics209Policy
) -> tuple[str, tuple[str, ...]] | None:
    """The reason, with its sources."""
    standard, area = policy.sources.standard, policy.sources.area
    if facts.kind not in ("other", "prescribed") and facts.acres is not None:
        size = show_acres(facts.acres)
        if facts.acres >= policy.grass_acres:
            return f"At {size} it is a large fire.", (standard,)
        if facts.acres >= policy.timber_acres and fuel_class(facts, policy) == "timber":
            mixed = _among(facts.fuel_model, _MIXED_FUELS)
            sources = (standard, OURS) if mixed else (standard,)
            return f"At {size} in timber or slash it is a large fire.", sources
    if has_team(facts, policy):
        named = _TEAMS_IN_THE_STANDARD.search(facts.team or "")
        return f"A team is assigned ({facts.team}).", (standard if named else OURS,)
    if facts.kind == "other" and facts.committed:
        return "It has a significant commitment of fire resources.", (standard,)
    if policy.event_qualifies and facts.changed_at:
        return "It has had a significant event or change.", (area,)
    if policy.request_qualifies and facts.area_request:
        return "The area has asked for a 209.", (area,)
    if last:
        return "A 209 is already on record, so it reports until its final.", (OURS,)
    return None


def _not_qualified(facts: Facts, policy: Ics209Policy) -> Cadence:
    sources = (policy.sources.standard,)
    timber, grass = show_acres(policy.timber_acres), show_acres(policy.grass_acres)
    if facts.kind == "other":
        reason = "It is not a fire, and has no qualifying team or significant commitment."
        return Cadence("none", reason, sources)
    if facts.acres is None:
        reason = f"No size or qualifying team is on record. A 209 can be owed from {timber}."
        return Cadence("none", reason, sources)
    size, fuel = show_acres(facts.acres), fuel_class(facts, policy)
    if fuel is None and facts.acres >= policy.timber_acres:
        reason = (
            f"At {size} it depends on the fuel, which is not known: a 209 is owed from {timber} "
            f"in timber or slash, and from {grass} in grass or brush."
        )
        return Cadence("undetermined", reason, sources)
    limit = f"{grass} in grass or brush" if fuel == "grass" else timber
    return Cadence("none", f"At {size} it is under {limit}, with no qualifying team.", sources)


def _how_often(facts: Facts, today: date, policy: Ics209Policy) -> Cadence:
    standard = policy.sources.standard
    if facts.contained:
        return Cadence("final", "It is contained, so a final 209 is owed.", (standard,))
    if _winding_down(facts, today, policy):
        step = policy.step_down
        reason = (
            f"At least {step.contained_percent:g}% contained, with no growth for "
            f"{count(step.days_without_growth, 'day')}, under {step.under_people} people and "
            "repair begun, it may report weekly."
        )
        # The standard says "several days". The number is ours.
        return Cadence("weekly", reason, (standard, OURS))
    if facts.strategy == "full":
        return Cadence("daily", "Full suppression reports daily until contained.", (standard,))
    if facts.strategy == "mixed":
        return Cadence("daily", "With a share of full suppression it reports daily.", (OURS,))
    if facts.strategy is None:
        return Cadence("daily", "With no strategy stated it reports daily.", (OURS,))
    limited = "Under monitor, confine or point zone protection"
    people = count(policy.daily_from_people, "person", "people")
    if has_team(facts, policy) or (facts.people or 0) >= policy.daily_from_people:
        return Cadence("daily", f"{limited} with a team or {people} it reports daily.", (OURS,))
    reason = f"{limited} it may report weekly, and once more on a significant change."
    return Cadence("weekly", reason, (OURS,))


def _winding_down(facts: Facts, today: date, policy: Ics209Policy) -> bool:
    step = policy.step_down
    if facts.contained_percent is None or facts.last_growth is None or facts.people is None:
        return False
    return (
        facts.contained_percent >= step.contained_percent
        and (today - facts.last_growth).days >= step.days_without_growth
        and facts.people < step.under_people
        and bool(facts.repair_begun)
    )


def _by_grant(weekly: Cadence, granted: bool, policy: Ics209Policy) -> Cadence:
    if granted:
        reason = f"{weekly.reason} A coordinator has granted that."
        return Cadence("weekly", reason, (*weekly.sources, OURS))
    reason = f"{weekly.reason} But this area asks for daily unless a coordinator grants weekly."
    return Cadence("daily", reason, (*weekly.sources, policy.sources.area), grantable=True)
