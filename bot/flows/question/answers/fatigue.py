"""Work, rest and driving limits, with the hours that the question gives."""

import re
from datetime import time

from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from forms.engine.wording import count, listed
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine.act import Act
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute
from workflows.fatigue.rules import Trip, check_trip
from workflows.question.intents import Question, shipped

router = Router()
_CHECK = Button("Check fatigue", FatigueRoute.START)
_LONGEST_SHIFT = 72


def _hours(question: Question) -> list[float]:
    bare = question.numbers if len(question.numbers) == 1 else []
    return [n for n in question.numbers_of("hours") or bare if 0 < n <= _LONGEST_SHIFT]


def _check(hours: float) -> Button:
    return Button("Check this shift", FatigueRoute.START, round(hours * 60))


@router.question(*shipped("fatigue.shift"))
def shift(act: Act, question: Question) -> Answer:
    policy, given = act.policy[FatiguePolicy], _hours(question)
    most, source = policy.max_shift_hours, policy.sources.work_rest
    needs = "needs a written justification from the IC or agency administrator"
    hours = max(given, default=0)
    if not hours or (hours == most and question.mentions("over", "past", "than", "rule")):
        return Answer(f"A shift over {most:g} hours {needs}.", source, _CHECK)
    rest = f"{hours / policy.work_per_rest_hour:g} hours of rest"
    if hours > most:
        text = f"{hours:g} hours is over the {most:g}-hour limit, so it {needs}, and {rest}."
    else:
        text = f"{hours:g} hours is within the {most:g}-hour limit, and calls for {rest}."
    asks_if_needed = question.mentions("need", "require", "have to")
    verdict = question.yes_no(hours > most) if asks_if_needed else question.may(hours <= most)
    return Answer(verdict + text, source, _check(hours))


@router.question(*shipped("fatigue.rest"))
def rest(act: Act, question: Question) -> Answer:
    policy, given = act.policy[FatiguePolicy], question.numbers_of("hours") and _hours(question)
    ratio, source = policy.work_per_rest_hour, policy.sources.work_rest
    rule = f"1 hour of rest for every {ratio:g} of work or travel"
    if not given:
        most = policy.max_shift_hours
        text = f"You need {rule}, so {most / ratio:g} hours after a {most:g}-hour shift."
        return Answer(text, source, _CHECK)
    work, rested = max(given), min(given)
    if len(given) == 1 and work < policy.max_shift_hours / ratio + 1:
        text = f"{rested:g} hours of rest covers {rested * ratio:g} hours of work, at {rule}."
        return Answer(text, source, _CHECK)
    verdict = question.may(rested >= work / ratio) if len(given) > 1 else ""
    text = f"{verdict}After {work:g} hours you need {work / ratio:g} hours of rest: {rule}."
    return Answer(text, source, _check(work))


@router.question(*shipped("fatigue.driving"))
def driving(act: Act, question: Question) -> Answer:
    policy, given = act.policy[FatiguePolicy], _hours(question)
    most, off = policy.max_driving_hours, policy.off_before_driving_hours
    verdict = ""
    if len(given) == 1 and not question.mentions("drivers", "split", "swap", "over", "than"):
        of_rest = question.mentions("off", "rest", "sleep")
        verdict = question.may(given[0] >= off if of_rest else given[0] <= most)
    text = (
        f"{verdict}One driver may drive at most {most:g} hours in a duty day, after {off:g} "
        "hours off."
    )
    return Answer(text, policy.sources.driving, _CHECK)


@router.question(*shipped("fatigue.home-unit"))
def home_unit(act: Act, question: Question) -> Answer:
    policy, agencies = act.policy[FatiguePolicy], act.policy[AssignmentPolicy].agencies
    others = [
        f"any {days} for the {agencies[key].name if key in agencies else key}"
        for key, days in policy.home_period_days_by_agency.items()
    ]
    text = (
        f"At the home unit you need {count(policy.home_days_off, 'day')} off in any "
        f"{policy.home_period_days}{f' ({listed(others)})' if others else ''}."
    )
    return Answer(text, policy.sources.home_unit, _CHECK)


@router.question(*shipped("fatigue.home-by"))
def home_by(act: Act, question: Question) -> Answer:
    policy, at = act.policy[FatiguePolicy], _time_in(question)
    verdict = ""
    if at and not question.mentions("after", "past", "leave"):
        verdict = question.may(not check_trip(Trip(at, at, homeward=True), policy))
    text = f"{verdict}On demob, plan to be home by {policy.home_by:%H%M} local time."
    return Answer(text, policy.sources.home_by, _CHECK)


@router.question(*shipped("fatigue.night"))
def night(act: Act, question: Question) -> Answer:
    policy = act.policy[FatiguePolicy]
    if not policy.avoid_night_mobilization:
        text = (
            "The rules in use here don't bar mobilizing at night, but a driver needs "
            f"{policy.off_before_driving_hours:g} hours off first, and on demob you should be home "
            f"by {policy.home_by:%H%M}."
        )
        return Answer(text, f"{policy.sources.driving}; {policy.sources.home_by}", _CHECK)
    text = (
        f"Avoid mobilizing between {policy.home_by:%H%M} and {policy.morning:%H%M}, except for "
        "initial attack and first reinforcements."
    )
    return Answer(text, policy.sources.night, _CHECK)


@router.question(*shipped("fatigue.pilots"))
def pilots(act: Act, question: Question) -> Answer:
    text = "Pilots follow FAA duty limits, or their agency's if stricter, in place of work/rest."
    return Answer(text, act.policy[FatiguePolicy].sources.work_rest)


def _time_in(question: Question) -> time | None:
    """`2300`, `11 pm` or `midnight`."""
    text = question.text.lower()
    if found := re.search(r"\b(1[0-2]|[1-9])(?::([0-5]\d))? ?([ap])m\b", text):
        return time(int(found[1]) % 12 + 12 * (found[3] == "p"), int(found[2] or 0))
    if found := re.search(r"\b([01]\d|2[0-3]):?([0-5]\d)\b", text):
        return time(int(found[1]), int(found[2]))
    return time() if question.mentions("midnight") else None
