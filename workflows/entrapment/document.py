"""The report as it is printed."""

from forms.documents.document import Document, Section
from forms.engine.fields import Here
from forms.engine.form import Answers
from forms.engine.wording import show_moment
from forms.questions.entrapment import FIRE, IN_ERROR, REPORT, WHEN
from storage.engine.incident import Incident
from storage.entrapment import Entrapment, EntrapmentSending, calls_of
from workflows.engine.act import Act
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rules import bare_name, due_at
from workflows.entrapment.status import ReportStatus, sending_name

NOT_YET_KNOWN = "Not yet known"


def changes_since(before: Answers, after: Answers, here: Here) -> Section:
    def shown(answers: Answers) -> dict[str, str]:
        return {f.key: f.show(answers[f], here) for f in REPORT.fields() if f in answers}

    old, new = shown(before), shown(after)
    facts = [
        (f.label, f"{new.get(f.key, NOT_YET_KNOWN)} (was: {old.get(f.key, NOT_YET_KNOWN.lower())})")
        for f in REPORT.fields()
        if old.get(f.key) != new.get(f.key)
    ]
    return Section("What this amendment changes", retraction_note(before, after), facts)


def retraction_note(before: Answers, after: Answers) -> str:
    """Empty, unless this amendment retracts the report or reinstates it."""
    if IN_ERROR in after:
        return f"This report is retracted. It was recorded in error: {after[IN_ERROR]}"
    return "This report is reinstated. Disregard its retraction." if IN_ERROR in before else ""


def document_of(act: Act, sending: EntrapmentSending) -> Document:
    report, policy = act.get(Entrapment, sending.report_id), act.policy[EntrapmentPolicy]
    answers, here = Answers(sending.facts), Here(act.now, report.zone)
    sections = list(REPORT.sections(answers, here, NOT_YET_KNOWN).values())
    if sending.number:
        before = ReportStatus(act, report).sent[sending.number - 1]
        sections.insert(0, changes_since(Answers(before.facts), answers, here))
    calls = [
        (call.called, show_moment(call.at, report.zone, year=True), act.name_of(call.caller_id))
        for call in calls_of(act.session, report.id)
    ]
    log = Section("Phone calls", columns=("Called", "When", "Logged by"), rows=calls)
    due = due_at(answers[WHEN], policy)
    late = " (this report is late)" if not sending.number and sending.confirmed_at > due else ""
    timing = [
        ("Initial report due", show_moment(due, report.zone, year=True) + late),
        ("Confirmed for sending", show_moment(sending.confirmed_at, report.zone, year=True)),
        ("Confirmed by", act.name_of(sending.sender_id)),
    ]
    return Document(
        title="Wildland Fire Fatality and Entrapment Initial Report",
        subtitle=f"{_fire(act, report, answers[FIRE])}. {sending_name(sending)}.",
        sections=[
            *sections,
            log if calls else Section("Phone calls", "None logged."),
            Section("Timing", facts=timing),
        ],
        banner=_banner(report, answers),
        footer=f"This has the report's content but is not the official form. {policy.source}",
    )


def _fire(act: Act, report: Entrapment, name: str) -> str:
    """With its number, unless the report has since moved to a fire of another name."""
    incident = act.get(Incident, report.incident_id) if report.incident_id else None
    if incident and incident.number and bare_name(incident.name) == bare_name(name):
        return f"{name} ({incident.number})"
    return name


def _banner(report: Entrapment, answers: Answers) -> str:
    if report.drill:
        return "DRILL: this is practice, not a real event"
    return "RETRACTED: recorded in error" if IN_ERROR in answers else ""
