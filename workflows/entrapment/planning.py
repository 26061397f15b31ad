"""The report's deadline, planned again after every change."""

from datetime import timedelta

from storage.engine.incident import Incident
from storage.entrapment import (
    Entrapment,
    SendingState,
    all_reports,
    members_of,
)
from workflows.engine.act import Act
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.refs import link
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, marked


def replan(act: Act, report: Entrapment) -> None:
    """Only sending stops the clock, so the reminder's Done leads there."""
    status, policy = ReportStatus(act, report), act.policy[EntrapmentPolicy]
    if not (status.sent and status.has_news):
        report.amend_by = None
    elif report.amend_by is None:
        report.amend_by = act.now + timedelta(hours=policy.amendment.hours)
    if not status.has_news:
        plan(act, report, [], "Nothing is left to send")
        return
    number, waiting = len(status.sent), status.under_way
    if waiting and waiting.state == SendingState.BY_HAND:
        first, detail = (
            link("Done: it went", EntrapmentRoute.WENT, waiting.id),
            "It must be emailed by hand.",
        )
    else:
        first, detail = (
            link("Review and send", EntrapmentRoute.REVIEW, report.id),
            "Send it even with gaps.",
        )
    what = f"Amendment {number} to the entrapment report" if number else "Entrapment report"
    # NICC is owed later facts even after close-out, which stops what is filed under the incident.
    outlives = number and report.incident_id and act.get(Incident, report.incident_id).closed_at
    due = Due(
        name=f"sending-{number}",
        title=marked(report, f"{what} for {status.fire}"),
        detail=detail,
        at=report.amend_by or status.due,
        zone=report.zone,
        owners=members_of(act.session, report.id),
        incident_id=None if outlives else report.incident_id,
        schedule=policy.amendment.schedule if number else policy.schedule,
        buttons=[first, link("Open", EntrapmentRoute.SHOW, report.id)],
        source="Our own reminder: no standard sets this time." if number else policy.source,
    )
    plan(act, report, [due])


def follow_incident(act: Act, incident: Incident) -> None:
    reports = all_reports().where(Entrapment.incident_id == incident.id)
    for report in act.session.exec(reports).all():
        replan(act, report)


def replan_all(act: Act) -> None:
    for report in act.session.exec(all_reports()).all():
        replan(act, report)
        act.refresh(report)
