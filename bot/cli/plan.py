"""`mobdesk plan`: an assignment's calendar, without Slack or a database."""

import json
import sys
from datetime import UTC, date, datetime
from typing import Annotated

import typer

from bot.cli.options import Area, AsJson, PolicyFile


def plan(
    first_day: Annotated[
        str, typer.Option(metavar="DATE", help="Day 1: the first full operational period.")
    ],
    days: Annotated[
        int | None,
        typer.Option(min=1, help="From day 1 to the last work day, days off included; usually 14."),
    ] = None,
    return_travel_days: Annotated[int, typer.Option(min=0, max=14)] = 1,
    remote: Annotated[bool, typer.Option("--remote", help="Off site, so no travel.")] = False,
    team: Annotated[
        bool, typer.Option("--team", help="An incident management team, by its IC's travel.")
    ] = False,
    agency: Annotated[str, typer.Option(help="Such as FS or BLM, for days off and pay.")] = "",
    area: Area = "national",
    policy_file: PolicyFile = None,
    as_json: AsJson = False,
) -> None:
    """Lay out an assignment: work, travel, days off, and the day it is available again."""
    from forms.engine.times import read_date
    from forms.engine.wording import show_day, show_days
    from workflows.assignment import grid, rules
    from workflows.assignment.details import read_agency
    from workflows.assignment.pay import pay
    from workflows.assignment.policy import AssignmentPolicy
    from workflows.engine.policy import load
    from workflows.team.rules import lay_out_team

    layers = load(area, policy_file)
    policy = layers[AssignmentPolicy]
    today = datetime.now(UTC).astimezone().date()
    terms = rules.Terms(
        read_date(first_day, today),
        days or policy.standard_days,
        return_travel_days,
        remote,
        agency=read_agency(agency, policy),
    )
    if refused := rules.refusal(terms, policy):
        if as_json:
            keys = ["last_work_day", "work_days", "days_off_during", "days_off_after", "available"]
            blank = dict.fromkeys([*keys, "unavailable"] if team else keys)
            why = {"refused": True, "reason": refused.reason, "source": refused.source}
            _print_json({**why, **blank})
        print(f"Refused. {refused.reason}\nSource: {refused.source}", file=sys.stderr)
        raise typer.Exit(1)

    calendar = rules.lay_out(terms, policy)
    paid = pay(calendar, "", (), policy)
    facts = dict(grid.dates(calendar, year=True)) | {"Pay": paid.reason}
    facts["Ready Reserve"] = grid.ready_reserve_until(calendar, policy)
    answer: dict[str, object] = {
        "first_day": calendar.first_day,
        "last_work_day": calendar.last_work_day,
        "work_days": calendar.work_days,
        "days_off_during": calendar.days_off_during,
        "return_travel": calendar.return_travel,
        "days_off_after": calendar.days_off_after,
        "paid_days_off": paid.paid,
        "available": calendar.available,
    }
    reasons, sources = [calendar.reason], [calendar.source]
    if team:
        whole = lay_out_team(terms, layers)
        answer |= {"unavailable": whole.unavailable, "available": whole.available}
        facts["Members available"] = facts.pop("Available")
        facts["Team unavailable"] = show_days(whole.unavailable)
        facts["Team may roster"] = show_day(whole.available, year=True)
        reasons.append(whole.reason)
        sources.append(whole.source)
    if as_json:
        _print_json(answer | {"reason": " ".join(reasons), "source": "; ".join(sources)})
        return
    if calendar.leaves <= today <= calendar.available:
        facts = {"Today": calendar.standing(today)} | facts
    print(grid.grid(calendar, today), end="\n\n")
    for label, value in facts.items():
        print(f"{label:<18} {value}")
    for reason, source in zip(reasons, sources, strict=True):
        print(f"\n{reason}\nSource: {source}")


def _print_json(answer: dict[str, object]) -> None:
    print(json.dumps(answer, indent=2, default=date.isoformat))
