"""Length of assignment and days off: the asker's own dates, and the rules."""

from dataclasses import replace

from bot.flows.question.answers.records import RECORD_MINE, days_in, own_assignment, see_mine
from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from forms.engine.times import DAY
from forms.engine.wording import count, listed, show_day, show_days
from workflows.assignment import rules, status
from workflows.assignment.pay import pay
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.extension.policy import ExtensionPolicy
from workflows.question.intents import Question, shipped
from workflows.requests.routes import RequestRoute

router = Router()
_COUNTING = ("count", "include", "part")
_GETTING = ("get", "earn", "rate", "owed", "qualify", "entitled", "any")


def _terms(act: Act, days: int) -> Terms:
    """An assignment of this length, on the asker's own terms if they have one."""
    own = own_assignment(act)
    terms = status.terms_of(own) if own else Terms(act.today(act.setup.zone), days)
    return replace(terms, days=days, days_off=None)


@router.question(*shipped("assignment.last-day"))
def last_day(act: Act, question: Question) -> Answer:
    policy, own = act.policy[AssignmentPolicy], own_assignment(act)
    source, standard = policy.sources.length, policy.standard_days
    first = question.day(act.today(act.setup.zone))
    if first and question.mentions("start", "began", "day 1", "first"):
        days = int(min(question.number_of("days") or standard, policy.max_days))
        last = show_day(Terms(first, days).day(days))
        return Answer(
            f"With day 1 on {show_day(first)}, day {days} is {last}.", source, see_mine(act)
        )
    if not own:
        text = (
            f"You have no assignment on record; a standard one ends on day {standard}, travel "
            "not counted."
        )
        return Answer(text, source, RECORD_MINE)
    calendar, today = status.calendar_of(act, own), status.today_for(act, own)
    last, fire = show_day(own.last_work_day), status.incident_of(act, own).name
    if today > own.last_work_day:
        text = f"Your last work day on {fire} was {last}, and you are {_now(status.of(act, own))}."
    elif question.mentions("home", "travel") and calendar.return_travel:
        text = (
            f"Your last work day on {fire} is {last}, and you are home {show_day(calendar.home)}."
        )
    elif today < own.first_day:
        text = (
            f"Your day 1 on {fire} is {show_day(own.first_day)}, and your last work day is {last}."
        )
    else:
        left = count((own.last_work_day - today).days, "day")
        text = (
            f"Your last work day on {fire} is {last}: this is {calendar.standing(today)}, "
            f"with {left} left after today."
        )
    return Answer(text, source, see_mine(act))


def _now(standing: str) -> str:
    return f"on {standing}" if standing.startswith("day") else standing


@router.question(*shipped("assignment.first-day"))
def first_day(act: Act, question: Question) -> Answer:
    if not (own := own_assignment(act)):
        return last_day(act, question)
    text = (
        f"You are on record on {status.incident_of(act, own).name}, with day 1 on "
        f"{show_day(own.first_day)}."
    )
    return Answer(text, act.policy[AssignmentPolicy].sources.length, see_mine(act))


@router.question(*shipped("assignment.days-off"))
def days_off(act: Act, question: Question) -> Answer:
    policy, own, days = act.policy[AssignmentPolicy], own_assignment(act), days_in(question)
    # In "do I get 3 days off" the number is not the length.
    if days and (days > policy.days_off_after_long or question.mentions("only")):
        calendar = rules.lay_out(_terms(act, days), policy)
    elif own and not question.mentions("early", "short", "earn", "extend", "extension"):
        calendar, days = status.calendar_of(act, own), None
    else:
        owed = count(
            len(rules.lay_out(_terms(act, policy.standard_days), policy).days_off_after), "day"
        )
        text = (
            f"After {policy.standard_days} days or more you get {owed} off, right after return "
            f"travel; under {policy.standard_days}, none are mandatory."
        )
        return Answer(text, policy.sources.days_off, see_mine(act))
    off, length = calendar.days_off_after, count(calendar.terms.days, "day")
    if not off:
        text = (
            f"After {length}, no days off are mandatory; they start at {policy.standard_days} days."
        )
    elif days:
        after = "your last shift" if calendar.terms.remote else "return travel"
        text = f"After {length} you get {count(len(off), 'day')} off, right after {after}."
    else:
        text = f"You get {count(len(off), 'day')} off (R&R), {show_days(off)}."
    asks_a_number = days is None and days_in(question) not in (None, len(off))
    verdict = "" if asks_a_number else question.yes_no(bool(off), *_GETTING)
    return Answer(verdict + text, f"{calendar.reason} {calendar.source}", see_mine(act))


@router.question(*shipped("assignment.available"))
def available(act: Act, question: Question) -> Answer:
    policy, own = act.policy[AssignmentPolicy], own_assignment(act)
    if not own:
        text = (
            f"You have no assignment on record; after one of {policy.standard_days} days you are "
            f"available once return travel and {count(policy.days_off_after, 'day')} off are over."
        )
        return Answer(text, policy.sources.days_off, RECORD_MINE)
    calendar = status.calendar_of(act, own)
    after = f", after your days off, {show_days(off)}" if (off := calendar.days_off_after) else ""
    text = f"You are available again {show_day(calendar.available)}{after}."
    return Answer(text, f"{calendar.reason} {calendar.source}", see_mine(act))


@router.question(*shipped("assignment.pay"))
def paid(act: Act, question: Question) -> Answer:
    policy, own = act.policy[AssignmentPolicy], own_assignment(act)
    codes = sorted({each.leave_code for each in policy.agencies.values() if each.leave_code})
    if question.mentions("ad", "ads", "casual", "contract", "contractor"):
        no = question.yes_no(False, "paid", "pay")
        text = f"{no}AD hires and contractors get no paid days off after an assignment."
    elif question.mentions("state", "county", "city", "local"):
        text = "State and local staff are paid for days off by their own employer's policy."
    elif question.mentions("code", "charge", "timesheet") and codes:
        text = f"Interior staff charge paid days off to leave code {listed(codes, 'or')}."
    elif own and not question.mentions("if", "weekend", "saturday", "sunday", "regular"):
        calendar = status.calendar_of(act, own)
        found = pay(calendar, own.employment, own.workdays, policy)
        text = found.reason
        if found.paid:
            text = (
                "Federal staff are paid for days off that fall on regular workdays, which for you "
                f"is {show_days(found.paid)}."
            )
        return Answer(text, f"{found.reason} {policy.sources.pay}", see_mine(act))
    else:
        text = "Federal staff are paid for days off only where they fall on regular workdays."
    return Answer(text, policy.sources.pay, see_mine(act))


@router.question(*shipped("assignment.travel"))
def travel(act: Act, question: Question) -> Answer:
    policy = act.policy[AssignmentPolicy]
    text = (
        f"{question.yes_no(False, *_COUNTING)}Travel never counts toward the "
        f"{policy.standard_days} "
        "days; day 1 is your first full operational period."
    )
    return Answer(text, policy.sources.length, see_mine(act))


@router.question(*shipped("assignment.staging"))
def staging(act: Act, question: Question) -> Answer:
    policy = act.policy[AssignmentPolicy]
    yes = question.yes_no(True, *_COUNTING)
    text = f"{yes}Days in staging or preposition count toward the {policy.standard_days}."
    return Answer(text, policy.sources.length, see_mine(act))


@router.question(*shipped("assignment.reassigned"))
def reassigned(act: Act, question: Question) -> Answer:
    policy, own = act.policy[AssignmentPolicy], own_assignment(act)
    if question.mentions("extension", "extended"):
        text = (
            "A reassignment during an extension needs fresh concurrence from you and your "
            "home unit supervisor."
        )
        return Answer(text, act.policy[ExtensionPolicy].sources.chain, see_mine(act))
    verdict = question.yes_no(True, "carry", "keep") or question.yes_no(
        False, "reset", "restart", "over", "fresh", "new 14", "change", "zero"
    )
    still = (
        f", so your last work day is still {show_day(own.last_work_day)}"
        if own and own.is_open
        else ""
    )
    text = f"{verdict}A reassignment does not restart the count{still}."
    return Answer(text, policy.sources.length, see_mine(act))


@router.question(*shipped("assignment.length"))
def length(act: Act, question: Question) -> Answer:
    policy, days = act.policy[AssignmentPolicy], days_in(question)
    source, most = policy.sources.extension, policy.max_days
    if not days or days <= policy.standard_days:
        text = (
            f"An assignment is {policy.standard_days} days, travel not counted, and at most {most} "
            "with extensions."
        )
        return Answer(text, policy.sources.length, see_mine(act))
    terms = _terms(act, days)
    if days > most or (days == most and question.mentions("past", "over", "than", "beyond")):
        theirs = rules.own_limits(terms, policy)
        no = "" if theirs else question.may(False)
        text = f"{no}An assignment is at most {most} days, its days off included. {theirs}".strip()
    elif rules.needs_rest(terms, policy):
        text = (
            f"{question.may(True)}{days} days takes an approved extension and "
            f"{count(len(policy.rest_days), 'day')} off by day {policy.max_days_without_rest}; "
            f"{most} is the most."
        )
    else:
        text = (
            f"{question.may(True)}{days} days takes an approved extension, with no mandatory "
            "days off inside it."
        )
    return Answer(text, source, see_mine(act))


@router.question(*shipped("assignment.rest-inside"))
def rest_inside(act: Act, question: Question) -> Answer:
    policy, own, days = act.policy[AssignmentPolicy], own_assignment(act), days_in(question)
    limit, usual = policy.max_days_without_rest, listed([str(day) for day in policy.rest_days])
    source = f"{policy.sources.extension}. Days {usual} are mobdesk's default"
    if own and not days and (off := status.calendar_of(act, own).days_off_during):
        return Answer(
            f"Your days off inside this assignment are {show_days(off)}.", source, see_mine(act)
        )
    verdict = ""
    if days and days > policy.standard_days and not question.mentions("past", "over", "before"):
        needed = rules.needs_rest(_terms(act, days), policy)
        without = question.mentions("without", "no", "straight")
        verdict = (
            question.may(not needed) if without else question.yes_no(needed, "need", "have to")
        )
    text = (
        f"{verdict}Up to {limit} days needs no days off inside it; a longer assignment needs "
        f"{count(len(policy.rest_days), 'day')} off by day {limit}."
    )
    return Answer(text, source, see_mine(act))


@router.question(*shipped("assignment.remote"))
def remote(act: Act, question: Question) -> Answer:
    policy = act.policy[AssignmentPolicy]
    text = (
        f"A remote assignment of {policy.standard_days} days or more earns the same "
        f"{count(policy.days_off_after, 'day')} off, right after the last shift."
    )
    return Answer(text, policy.sources.remote, see_mine(act))


@router.question(*shipped("assignment.skip-rest"))
def skip_rest(act: Act, question: Question) -> Answer:
    policy = act.policy[AssignmentPolicy]
    text = (
        f"{question.may(False)}The days off after {policy.standard_days} days or more are "
        "mandatory, and are the calendar days right after return travel."
    )
    return Answer(text, policy.sources.days_off, see_mine(act))


@router.question(*shipped("assignment.non-federal"))
def non_federal(act: Act, question: Question) -> Answer:
    policy = act.policy[AssignmentPolicy]
    text = (
        f"The {policy.standard_days} and {policy.max_days} day limits are federal; state, "
        "local and "
        "contract staff follow their own policy or contract."
    )
    return Answer(text, policy.sources.length, see_mine(act))


@router.question(*shipped("assignment.aircraft"))
def aircraft(act: Act, question: Question) -> Answer:
    text = (
        "Contracted aircraft have no length limit, though an exclusive-use helicopter's crew does."
    )
    return Answer(text, act.policy[AssignmentPolicy].sources.length)


@router.question(*shipped("assignment.ready-reserve"))
def ready_reserve(act: Act, question: Question) -> Answer:
    policy, own = act.policy[AssignmentPolicy], own_assignment(act)
    source = f"{policy.sources.ready_reserve}. Counting after today is mobdesk's default"
    rule = (
        f"Ready Reserve needs {policy.ready_reserve_days} or more of the {policy.standard_days} "
        "days left, extensions ignored"
    )
    today, left = act.today(act.setup.zone), question.number_of("days", "left")
    if left is not None and left <= policy.standard_days:
        began = today - (policy.standard_days - int(left) - 1) * DAY
        eligible, _ = rules.ready_reserve(Terms(began, policy.standard_days), today, policy)
        return Answer(f"{question.yes_no(eligible)}{rule}.", source, see_mine(act))
    if own and own.is_open and question.mentions("i", "we", "me", "my"):
        eligible, why = rules.ready_reserve(
            status.terms_of(own), status.today_for(act, own), policy
        )
        verdict = question.yes_no(eligible, "can", "eligible", "qualify")
        return Answer(f"{verdict}For Ready Reserve you have {why}.", source, see_mine(act))
    start = Button("Name a resource", RequestRoute.START, "ready-reserve")
    return Answer(f"{rule}.", source, start)


@router.question(*shipped("assignment.release-notice"))
def release_notice(act: Act, question: Question) -> Answer:
    notice = act.policy[AssignmentPolicy].release_notice
    if not notice.hours:
        return Answer("The rules in use here set no notice for releasing a person or a crew.")
    text = (
        f"At preparedness level {notice.from_level} and above, {notice.to} needs {notice.hours} "
        "hours' notice of an out-of-area release."
    )
    return Answer(text, notice.source)
