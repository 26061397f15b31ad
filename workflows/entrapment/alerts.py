"""Telling people about a report, and paging again while nobody has it."""

from collections.abc import Sequence
from datetime import timedelta

from storage.engine.outbox import Urgency
from storage.entrapment import Entrapment
from workflows.engine import audience, jobs, messages
from workflows.engine.act import Act
from workflows.engine.deadlines.acknowledging import acknowledged_by, alert_on
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.deadlines.rules import Timing
from workflows.engine.routes import MessageRoute
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rights import readers
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import marked


def raise_alarm(act: Act, report: Entrapment, note: str) -> None:
    alert(act, report, readers(act, report), note)
    for minutes in [] if report.drill else act.policy[EntrapmentPolicy].page_again_minutes:
        at = act.now + timedelta(minutes=minutes)
        jobs.schedule(act, EntrapmentRoute.PAGE_AGAIN, report.id, minutes, at=at)


def page_again(act: Act, report: Entrapment) -> None:
    """The reporter is spared: they know, and may have their hands full."""
    if alert_on(act, report) and not acknowledged_by(act, report):
        everyone = audience.members(act, readers(act, report))
        others = [each for each in everyone if each != report.reporter_id]
        alert(act, report, others, "Sent again, because nobody had taken it.")


def alert(
    act: Act,
    report: Entrapment,
    to: Sequence[str],
    note: str,
    urgency: Urgency = Urgency.LIFE_SAFETY,
) -> None:
    messages.send(
        act,
        may_disturb(act, report, to),
        EntrapmentRoute.SHOW,
        report.id,
        about=[report],
        note=note,
        urgency=Urgency.PROMPT if report.drill else urgency,
    )


def tell_others(act: Act, report: Entrapment, note: str, but: Sequence[str] = ()) -> None:
    """Everyone who was alerted, apart from the actor. It pages nobody."""
    spared = {act.actor_id, *audience.members(act, but)}
    others = [each for each in audience.members(act, readers(act, report)) if each not in spared]
    alert(act, report, others, note, Urgency.PROMPT)


def tell_shut_out(act: Act, report: Entrapment, to: str, note: str) -> None:
    """Someone who can no longer read the report gets the note alone."""
    told = may_disturb(act, report, [to])
    messages.send(act, told, MessageRoute.NOTE, note=marked(report, note), urgency=Urgency.PROMPT)


def may_disturb(act: Act, report: Entrapment, to: Sequence[str]) -> Sequence[str]:
    """A drill wakes nobody: at night only whoever is running it hears."""
    if not is_night_drill(act, report):
        return to
    return [each for each in audience.members(act, to) if each == act.actor_id]


def is_night_drill(act: Act, report: Entrapment) -> bool:
    timing = Timing(act.now, report.zone, Urgency.ROUTINE, act.policy[ReminderPolicy])
    return report.drill and timing.night_around(act.now) is not None
