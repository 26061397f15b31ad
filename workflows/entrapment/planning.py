"""The report's deadline, planned again after every change."""

from datetime import timedelta

from storage.engine.incident import Incident
from storage.entrapment import (
    Entrapment,
    all_reports,
    members_of,
)
from workflows.engine import jobs
from workflows.engine.act import Act
from workflows.engine.deadlines.acknowledging import alert_on, carry_over
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.refs import link
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, marked


def deadline_name(report: Entrapment, number: int) -> str:
    """A drill's differs, so that making it real brings a life-safety deadline in its place."""
    return f"{'drill' if report.drill else 'sending'}-{number}"


def replan(act: Act, report: Entrapment) -> None:
    status, policy = ReportStatus(act, report), act.policy[EntrapmentPolicy]
    if report.drill and report.drill_ends_at is None:
        report.drill_ends_at = act.now + timedelta(hours=policy.drill.hours)
        jobs.schedule(act, EntrapmentRoute.END_DRILL, report.id, at=report.drill_ends_at)
    if not (status.sent and status.has_news):
        report.amend_by = None
    elif report.amend_by is None:
        report.amend_by = act.now + timedelta(hours=policy.amendment.hours)
    if status.has_news:
        old = alert_on(act, report)
        plan(act, report, [_due(status, policy)])
        if old and (new := alert_on(act, report)) and new is not old and new.name == old.name:
            carry_over(act, old, new)
    elif report.withdrawn_by:
        plan(act, report, [], marked(report, "Recorded in error"))
    else:
        plan(act, report, [], "The drill is over" if report.drill else "Nothing is left to send")


def _due(status: ReportStatus, policy: EntrapmentPolicy) -> Due:
    """Only sending stops the clock, so the reminder's first button leads there."""
    act, report, number = status.act, status.report, len(status.sent)
    first, detail = (
        link("Review and send", EntrapmentRoute.REVIEW, report.id),
        "Send it even with gaps.",
    )
    if waiting := status.by_hand:
        first, detail = (
            link("Done: it went", EntrapmentRoute.WENT, waiting.id),
            "Email it yourself.",
        )
    what = f"Amendment {number} to the entrapment report" if number else "Entrapment report"
    schedule = policy.amendment.schedule if number else policy.schedule
    # NICC is owed later facts even after close-out, which stops what is filed under the incident.
    outlives = number and report.incident_id and act.get(Incident, report.incident_id).closed_at
    return Due(
        name=deadline_name(report, number),
        title=marked(report, f"{what} for {status.fire}"),
        detail=detail,
        at=report.amend_by or status.due,
        zone=report.zone,
        owners=members_of(act.session, report.id),
        incident_id=None if outlives else report.incident_id,
        schedule=policy.drill.schedule if report.drill else schedule,
        buttons=[first, link("Open", EntrapmentRoute.SHOW, report.id)],
        source="mobdesk's default: no standard sets this time." if number else policy.source,
    )


def end_drill(act: Act, report: Entrapment) -> None:
    if report.drill and not report.joined_to:
        act.audit(report, "The drill ended")
        replan(act, report)


def follow_incident(act: Act, incident: Incident) -> None:
    reports = all_reports().where(Entrapment.incident_id == incident.id)
    for report in act.session.exec(reports).all():
        report.zone = incident.zone
        act.refresh(report)
        replan(act, report)


def replan_all(act: Act) -> None:
    for report in act.session.exec(all_reports()).all():
        replan(act, report)
        act.refresh(report)
