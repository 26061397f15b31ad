"""Every setting that Slack offers. The screen, forms, history and reset all follow from this."""

from collections.abc import Iterator, Mapping
from datetime import time

from forms.engine.fields import Choices, Text, User, Whole, YesNo
from forms.engine.form import Problem
from forms.questions.settings import Domains, NumberChoice, PhoneList, TimeOfDay
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.policy import Policy
from workflows.engine.switches import Switches
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.extension.policy import ExtensionPolicy
from workflows.ics209.policy import Ics209Policy
from workflows.requests.policy import RequestsPolicy
from workflows.settings.shapes import Group, Setting, Ticks

WORKFLOWS, PHONES, HOLDERS = "workflows", "phones", "holders"

CALLS = PhoneList("entrapment.calls", "Whom to call after an entrapment")
_DUE_AT = TimeOfDay("ics209.deadline.time", "209 due at")
_DAILY_AT = TimeOfDay("reminders.daily_at", "Daily list of overdue items at")
_NIGHT_ENDS = TimeOfDay("reminders.night_ends", "Quiet until")
_HOLDERS = [
    User(f"approval.holders.{body}", f"Who answers for {body}", optional=True)
    for body in ("GACC", "GMAC", "NMAC")
]


def groups(policy: Policy, switches: Mapping[str, str]) -> list[Group]:
    """Without the settings of workflows that are off. `switches` holds each one's label."""
    workflows = {f"workflows.{name}": label for name, label in switches.items()}
    kinds = policy[RequestsPolicy].kinds.items()
    requests = {f"requests.kinds.{name}.enabled": kind.title for name, kind in kinds}
    lines = policy[ExtensionPolicy].lines.items()
    directed = {name: line.title for name, line in lines if line.if_directed}
    zone = policy[Ics209Policy].deadline.zone
    days = {"0": "The day it covers", "1": "The day after"}
    # Each group, after the switch that it depends on.
    table = [
        ("", Group(WORKFLOWS, "Workflows", "{0} on", [
            Ticks(Choices("workflows", "This center uses", workflows, optional=True)),
        ], "Entrapment reports are always on. Records that are open keep their reminders.")),
        ("request", Group("requests", "Requests", "{0} on", [
            Ticks(Choices("requests", "People can request", requests, optional=True)),
        ])),
        ("", Group(PHONES, "Phone numbers", "{0}", [
            Setting(CALLS),
            Setting(Text("paging.call", "Number to call, in a backup alert", limit=60,
                         hint="Your 24-hour number, for alerts sent by text or email.")),
        ], check=_numbers_kept)),
        ("209", Group("209", "209 times", "Due at {0}", [
            Setting(_DUE_AT),
            Setting(NumberChoice("ics209.deadline.days_after", "Due on", days)),
            Setting(TimeOfDay("ics209.reminders.evening", "Remind of an overnight 209 by",
                              hint="In the incident's time zone.")),
        ], f"The deadline is in {_zone_in_words(zone)}.", _209_in_time)),
        ("", Group("quiet", "Digest and quiet hours", "Quiet from {2} to {3}", [
            Setting(YesNo("desk.digest", "Post a morning digest")),
            Setting(TimeOfDay("desk.digest_at", "Digest at")),
            Setting(TimeOfDay("reminders.night_starts", "Quiet from")),
            Setting(_NIGHT_ENDS),
            Setting(_DAILY_AT),
        ], "Life-safety alerts go at any hour. People can set their own quiet hours.", _night)),
        ("", Group("approvals", "Approval steps", "Added to extensions: {0}", [
            Setting(Choices("extension.directed", "Every extension also needs", directed,
                            optional=True, hint="While that group has so directed.")),
            Setting(YesNo("negotiation.area_approves_every_roster", "Area approves every roster",
                          hint="If not, it approves only those over the maximum.")),
            Setting(YesNo("ics209.weekly_needs_grant", "Weekly 209s need a coordinator's OK")),
        ], "Requests already sent keep their approvers.")),
        ("", Group(HOLDERS, "Approvers", "GACC {0}, GMAC {1}, NMAC {2}", [
            *map(Setting, _HOLDERS),
        ], "New requests go straight to them. Where it's blank, a coordinator names someone "
           "each time.", _different_people)),
        ("", Group("email", "Email", "Domain limit: {0}", [
            Setting(Domains("email.allowed_domains", "Only email these domains", optional=True,
                            hint="Such as usda.gov, doi.gov. Subdomains count. Blank allows any.")),
        ], "For approvers and supervisors who aren't on Slack.")),
        ("crew", Group("crew", "Type 2 crew", "{0} to {1} people", [
            Setting(Whole("crew.minimum", "Smallest crew", least=1, most=40)),
            Setting(Whole("crew.maximum", "Largest crew", least=1, most=40)),
            Setting(Whole("crew.squad_bosses", "Squad bosses", most=10)),
            Setting(Whole("crew.fill_minutes", "Minutes to fill an order", least=5, most=1440)),
            Setting(TimeOfDay("crew.post_by", "Districts post availability by")),
        ], "The defaults are from Grangeville Interagency Dispatch.")),
    ]  # fmt: skip
    return [group for switch, group in table if policy[Switches].is_on(switch)]


def _zone_in_words(zone: str) -> str:
    known = {"incident": "the incident's time zone", "America/Denver": "Mountain time"}
    return known.get(zone, f"{zone} time")


def _numbers_kept(proposed: Policy, files: Policy) -> Iterator[Problem]:
    def digits(number: str) -> str:
        return "".join(filter(str.isdigit, number))[-10:]

    kept = {digits(call.number) for call in proposed[EntrapmentPolicy].calls}
    for call in files[EntrapmentPolicy].calls:
        if digits(call.number) not in kept:
            gone = f"{call.who}, {call.number}, is in your rules but not on this list."
            yield Problem(gone, CALLS, warning=True)


def _209_in_time(proposed: Policy, files: Policy) -> Iterator[Problem]:
    new, rule = proposed[Ics209Policy].deadline, files[Ics209Policy].deadline
    if (new.days_after, new.time) > (rule.days_after, rule.time):
        day = "the day after" if rule.days_after else "the day it covers"
        latest = f"{rule.time:%H%M} on {day}"
        yield Problem(f"Your rules want the 209 by {latest}. It can't be due later.", _DUE_AT)
    elif not new.days_after and new.time <= new.covers_yesterday_before:
        noon = f"{new.covers_yesterday_before:%H%M}"
        yield Problem(f"A 209 filed before {noon} covers the day before. Go later.", _DUE_AT)


def _different_people(proposed: Policy, files: Policy) -> Iterator[Problem]:
    named = [proposed.get(field.key) for field in _HOLDERS]
    for position, holder in enumerate(named):
        if holder and holder in named[:position]:
            yield Problem("Each approver must be a different person.", _HOLDERS[position])


def _night(proposed: Policy, files: Policy) -> Iterator[Problem]:
    policy = proposed[ReminderPolicy]
    starts, ends = policy.night_starts, policy.night_ends
    if not ends < time(12) <= starts:
        yield Problem("Quiet hours must start in the evening and end in the morning.", _NIGHT_ENDS)
    elif not ends <= policy.daily_at < starts:
        yield Problem("That is inside the quiet hours. Choose a time outside them.", _DAILY_AT)
