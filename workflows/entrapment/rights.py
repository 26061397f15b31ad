"""Who may record an event, and who may read its report."""

from storage.engine.incident import Role
from storage.entrapment import Entrapment, members_of, reports_joined_to
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused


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


def may_withdraw(act: Act, report: Entrapment) -> bool:
    """Nobody but a coordinator withdraws what someone else reported, even in a joined report."""
    reporters = {each.reporter_id for each in (report, *reports_joined_to(act.session, report.id))}
    return reporters == {act.actor_id} or access.is_coordinator(act)


def may_reinstate(act: Act, report: Entrapment) -> bool:
    return report.withdrawn_by == act.actor_id or access.is_coordinator(act)


def require_not_withdrawn(report: Entrapment) -> None:
    if report.withdrawn_by:
        raise Refused("This report was recorded in error. A coordinator can reinstate it.")


def readers(act: Act, report: Entrapment) -> list[str]:
    ic = [audience.role(report.incident_id, Role.IC)] if report.incident_id else []
    return [*members_of(act.session, report.id), *ic, audience.ALL_COORDINATORS]


def may_record(act: Act) -> bool:
    """Someone Slack has not yet described is let through: this report must not wait."""
    return access.takes_part(act) or act.actor.checked_at is None
