"""Where a report stands: who may read it, what has gone, and what is still owed."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from forms.entrapment import FIRE, REPORT
from forms.form import Answers
from storage.entrapment import (
    Entrapment,
    EntrapmentSending,
    SendingState,
    all_reports,
    members_of,
    sendings_of,
)
from storage.incident import Role
from workflows import access, audience
from workflows.act import Act
from workflows.deadlines.actions import Due, plan
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rules import due_at
from workflows.refs import link
from workflows.setup import on_area_change

SHOW, REVIEW, WENT = "entrapment.show", "entrapment.review", "entrapment.went"


def may_read(act: Act, report: Entrapment) -> bool:
    added = act.actor.active and act.actor_id in members_of(act.session, report.id)
    return added or access.runs(act, report.incident_id)


def open_report(act: Act, report_id: int) -> Entrapment:
    """The report, or the one it was folded into, if the actor may read it."""
    report = act.get(Entrapment, report_id)
    while report.joined_to:
        report = act.get(Entrapment, report.joined_to)
    who = "the reporter, people they added, the IC or a coordinator"
    access.require(may_read(act, report), who)
    return report


def readers(act: Act, report: Entrapment) -> list[str]:
    ic = [audience.role(report.incident_id, Role.IC)] if report.incident_id else []
    return [*members_of(act.session, report.id), *ic, audience.ALL_COORDINATORS]


def marked(report: Entrapment, text: str) -> str:
    return f"DRILL: {text}" if report.drill else text


def sending_name(number: int) -> str:
    return f"Amendment {number}" if number else "Initial report"


@dataclass(frozen=True)
class Standing:
    act: Act
    report: Entrapment

    @cached_property
    def sendings(self) -> list[EntrapmentSending]:
        return sendings_of(self.act.session, self.report.id)

    @property
    def sent(self) -> list[EntrapmentSending]:
        sent = [each for each in self.sendings if each.state == SendingState.SENT]
        return sorted(sent, key=lambda each: each.number)

    @property
    def under_way(self) -> EntrapmentSending | None:
        """The latest try at the next number, if there has been one."""
        tries = [each for each in self.sendings if each.number == len(self.sent)]
        return tries[-1] if tries else None

    @property
    def answers(self) -> Answers:
        return REPORT.kept(Answers(self.report.facts))

    @property
    def has_news(self) -> bool:
        return not self.sent or self.sent[-1].facts != self.answers.stored

    @property
    def fire(self) -> str:
        return self.answers[FIRE]

    @property
    def due(self) -> datetime:
        return due_at(self.report.occurred_at, self.act.policy[EntrapmentPolicy])


def replan(act: Act, report: Entrapment) -> None:
    """Only sending stops the clock, so the reminder's Done leads there."""
    standing, policy = Standing(act, report), act.policy[EntrapmentPolicy]
    if not (standing.sent and standing.has_news):
        report.amend_by = None
    elif report.amend_by is None:
        report.amend_by = act.now + timedelta(hours=policy.amendment.hours)
    if not standing.has_news:
        plan(act, report, [], "Nothing is left to send")
        return
    number, waiting = len(standing.sent), standing.under_way
    if waiting and waiting.state == SendingState.BY_HAND:
        first, detail = link("Done: it went", WENT, waiting.id), "It must be emailed by hand."
    else:
        first, detail = link("Review and send", REVIEW, report.id), "Send it even with gaps."
    what = f"Amendment {number} to the entrapment report" if number else "Entrapment report"
    due = Due(
        name=f"sending-{number}",
        title=marked(report, f"{what} for {standing.fire}"),
        detail=detail,
        at=report.amend_by or standing.due,
        zone=report.zone,
        owners=members_of(act.session, report.id),
        incident_id=report.incident_id,
        schedule=policy.amendment.schedule if number else policy.schedule,
        buttons=[first, link("Open", SHOW, report.id)],
        source="Our own reminder: no standard sets this time." if number else policy.source,
    )
    plan(act, report, [due])


@on_area_change
def _replan_all(act: Act) -> None:
    for report in act.session.exec(all_reports()).all():
        replan(act, report)
        act.refresh(report)
