"""The report's card, its review before sending, and its buttons."""

from collections.abc import Iterator
from functools import partial

from sqlmodel.sql.expression import SelectOfScalar

from bot.flows.engine.deadline import i_have_it, who_has_it
from bot.flows.entrapment.emergency import phones
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Go,
    Note,
    Part,
    Row,
    Text,
    on_its_way,
    or_else,
    pager,
    parts_of_sections,
)
from bot.ui.router import Router
from forms.engine.fields import Here
from forms.engine.form import Answers, Step
from forms.engine.wording import listed, shorten, show_between, show_moment
from forms.questions.entrapment import IN_ERROR, KIND, REPORT, SENDER, SENDER_PHONE, EventKind
from storage.engine.base import page_of
from storage.engine.drafts import unfinished
from storage.entrapment import (
    Entrapment,
    EntrapmentSending,
    all_reports,
    calls_of,
    members_of,
    reports_for,
)
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refs import ref_of
from workflows.entrapment import actions, alerts, planning, sending
from workflows.entrapment.document import changes_since
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rights import may_reinstate, open_report
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, is_retraction, marked, sending_name

router = Router()
_HEADLINES: dict[str, str] = {
    EventKind.ENTRAPMENT: "Entrapment",
    EventKind.FATALITY: "Fatality",
    EventKind.BOTH: "Entrapment and fatality",
}


def readable_reports(act: Act) -> SelectOfScalar[Entrapment]:
    return all_reports() if access.is_coordinator(act) else reports_for(act.actor_id)


@router.screen(EntrapmentRoute.SHOW, of=Entrapment)
def show(act: Act, report_id: int, details: int = 0) -> Card:
    report = open_report(act, report_id)
    status, policy = ReportStatus(act, report), act.policy[EntrapmentPolicy]
    if report.withdrawn_by:
        return Card(_title(status), _withdrawn(status))
    calls = calls_of(act.session, report.id)
    logged = [f"{c.called}, {show_moment(c.at, report.zone)}" for c in calls[-10:]]
    facts = [
        ("On the report", listed([act.name_of(p) for p in members_of(act.session, report.id)])),
        ("Calls", "; ".join(logged)),
    ]
    link = Button("Choose incident", EntrapmentRoute.LINK, report.id)
    unlinked = Row("No IC has been told", "No incident has that name. Pick one:", link)
    parts = [
        Text(f"It happened {show_moment(report.occurred_at, report.zone)}.\n{_progress(status)}"),
        who_has_it(act, report),
        Buttons(
            i_have_it(act, report),
            *_send_buttons(status),
            Button("Fill in details", EntrapmentRoute.DETAILS, report.id),
        ),
        None if report.incident_id else unlinked,
        *_still_to_call(report, policy, {call.called for call in calls}),
        _twin(act, report),
        Facts(facts),
        Buttons(
            Button("Log a call", EntrapmentRoute.CALL, report.id),
            Button("Add people", EntrapmentRoute.ADD, report.id),
            Button("Fix a mistake", EntrapmentRoute.FIX, report.id),
            None if details else Button("Details", EntrapmentRoute.SHOW, report.id, 1),
        ),
        Note(policy.source) if details else None,
    ]
    return Card(_title(status), parts)


@router.screen(EntrapmentRoute.REVIEW)
def review(act: Act, report_id: int) -> Card:
    report = open_report(act, report_id)
    status = ReportStatus(act, report)
    here, answers = Here(act.now, report.zone), status.answers
    may_send = status.has_news and not status.is_mailing
    parts: list[Part | None] = [Text(_title(status), strong=True), Text(_progress(status))]
    if may_send:
        parts += _confirmation(status)
    elif status.sent:
        parts.append(Buttons(Button("Send me the PDF", EntrapmentRoute.COPY, status.sent[-1].id)))
    if status.sent and status.has_news:
        parts += parts_of_sections([changes_since(Answers(status.sent[-1].facts), answers, here)])
    asked = REPORT.asked(answers)
    for number, section in REPORT.sections(answers, here).items():
        gaps = len(asked[number]) - len(section.facts)
        change = (
            None
            if report.withdrawn_by
            else edit_button("Fill in" if gaps else "Change", report, REPORT.steps[number])
        )
        parts += [Row(section.heading, f"{gaps} not yet known" if gaps else "", change)]
        parts += [Facts(section.facts)]
    return Card(marked(report, "Review and send" if may_send else "The report"), parts)


def edit_button(label: str, report: Entrapment, step: Step) -> Button:
    return Button(label, EntrapmentRoute.DETAILS, report.id, REPORT.steps.index(step) + 1)


@router.screen(EntrapmentRoute.LIST)
def reports(act: Act, number: int = 0) -> Card:
    page = page_of(act.session, readable_reports(act), number)
    rows = [_row(ReportStatus(act, report)) for report in page.rows]
    return Card(
        "Entrapment reports",
        [*or_else(rows, "You aren't on any."), pager(page, EntrapmentRoute.LIST)],
    )


@router.screen(EntrapmentRoute.JOIN_REQUEST)
def join_request(act: Act, second_id: int) -> Card:
    second = act.get(Entrapment, second_id)
    first = open_report(act, second.asks_to_join or 0)
    who, when = act.name_of(second.reporter_id), show_moment(second.occurred_at, second.zone)
    title = marked(first, f"A second report for {ReportStatus(act, first).fire}")
    if second.joined_to:
        return Card(title, [Text(f"✅ {who}'s report is now part of the first.")], stale=True)
    ask = (
        f"{who} reported an event at {when}, and says it is the same one as yours. Joining lets "
        "them read and fill in your report. If it's a different event, do nothing."
    )
    button = Button("Join them", EntrapmentRoute.JOIN, second.id, primary=True)
    return Card(title, [Text(ask), Buttons(button)])


@router.tap(EntrapmentRoute.CALLED)
def called(act: Act, report_id: int, number: int) -> None:
    report, calls = open_report(act, report_id), act.policy[EntrapmentPolicy].calls
    if number >= len(calls):
        raise Refused("The list of numbers has changed. Use Log a call.")
    actions.log_call(act, report, calls[number].who, act.now)


@router.tap(EntrapmentRoute.SEND)
def send(act: Act, report_id: int, version: int) -> Go:
    report = open_report(act, report_id)
    sending.send(act, report, version)
    return Go(EntrapmentRoute.SHOW, report.id)


@router.tap(EntrapmentRoute.COPY)
def copy(act: Act, sending_id: int) -> str:
    wanted = act.get(EntrapmentSending, sending_id)
    open_report(act, wanted.report_id)
    sending.hand_over(act, wanted, act.actor_id)
    return on_its_way("It")


@router.tap(EntrapmentRoute.ASK_TO_JOIN)
def ask_to_join(act: Act, report_id: int) -> None:
    actions.ask_to_join(act, open_report(act, report_id))


@router.tap(EntrapmentRoute.JOIN)
def join(act: Act, second_id: int) -> None:
    second = act.get(Entrapment, second_id)
    open_report(act, second.asks_to_join or 0)
    actions.join(act, second)


@router.job(EntrapmentRoute.PAGE_AGAIN)
def page_again(act: Act, report_id: int, minutes: int) -> None:
    alerts.page_again(act, act.get(Entrapment, report_id))


@router.job(EntrapmentRoute.END_DRILL)
def end_drill(act: Act, report_id: int) -> None:
    planning.end_drill(act, act.get(Entrapment, report_id))


def _title(status: ReportStatus) -> str:
    title = f"{_HEADLINES[status.answers[KIND]]} on {status.fire}"
    if status.report.withdrawn_by:
        return marked(status.report, f"Recorded in error: {title}")
    return marked(status.report, title) if status.report.drill else f"🚨 {title}"


def _row(status: ReportStatus) -> Row:
    when = show_moment(status.report.occurred_at, status.report.zone, year=True)
    state = "Sent" if status.sent and not status.report.drill else "Not sent"
    open_it = Button("Open", EntrapmentRoute.SHOW, status.report.id)
    return Row(shorten(_title(status), 120), f"{when}. {state}.", open_it)


def _progress(status: ReportStatus) -> str:
    act, zone, due = status.act, status.report.zone, status.due
    lines = []
    for each in status.sent[-5:]:
        at = each.sent_at or each.confirmed_at
        late = f", {show_between(at, due)} late" if not each.number and at > due else ""
        lines.append(f"✅ {sending_name(each)} {each.manner}, {show_moment(at, zone)}{late}.")
    if status.drill_is_over:
        lines.append("The drill is over.")
    elif status.is_mailing:
        lines.append("It's being mailed now. You'll get a message either way.")
    elif status.has_news and status.sent:
        lines.append(f"Amendment {len(status.sent)} is ready to send.")
    elif status.has_news and act.now >= due:
        lines.append(f"🔴 Late: the report was due {show_moment(due, zone)}. Send it now.")
    elif status.has_news:
        lines.append(f"The report is due at NICC by {show_moment(due, zone)}.")
    if waiting := status.by_hand:
        address = act.policy[EntrapmentPolicy].mail_to
        lines.append(f"⚠️ Not mailed: {waiting.trouble}. Email the PDF to {address} yourself.")
    return "\n".join(lines)


def _send_buttons(status: ReportStatus) -> list[Button]:
    report_id = status.report.id
    if waiting := status.by_hand:
        return [
            Button("It went", EntrapmentRoute.WENT, waiting.id, primary=True),
            Button("Send me the files", EntrapmentRoute.COPY, waiting.id),
            Button("Try mail again", EntrapmentRoute.REVIEW, report_id),
        ]
    if status.has_news and not status.is_mailing:
        return [Button("Review and send", EntrapmentRoute.REVIEW, report_id, primary=True)]
    return [Button("Read it", EntrapmentRoute.REVIEW, report_id)]


def _confirmation(status: ReportStatus) -> list[Part]:
    act, report, parts = status.act, status.report, list[Part]()
    send = partial(
        Button, route=EntrapmentRoute.SEND, ref=ref_of(report.id, report.version), primary=True
    )
    if drafting := unfinished(act.session, EntrapmentRoute.DETAILS, ref_of(report.id)):
        names = listed([act.name_of(each) for each in drafting])
        parts.append(Text(f"⚠️ Unsaved details from {names} won't be in it."))
    if report.drill:
        return [
            *parts,
            Text("A drill is never mailed. You get its PDF."),
            Buttons(send("End the drill")),
        ]
    question = f"Email this report to {act.policy[EntrapmentPolicy].mail_to}? Gaps are OK."
    if SENDER_PHONE not in status.answers and not report.withdrawn_by:
        question += " It has no call-back number."
        add = edit_button("Add a number", report, SENDER)
        parts.append(Row("⚠️ No call-back number", "NICC may need to reach you.", add))
    return [*parts, Buttons(send("Send to NICC now", confirm=question))]


def _still_to_call(
    report: Entrapment, policy: EntrapmentPolicy, called: set[str]
) -> Iterator[Part]:
    for number, call in enumerate(policy.calls):
        if call.who not in called:
            yield from () if report.drill else phones(call)
            yield Buttons(Button(f"I called {call.who}", EntrapmentRoute.CALLED, report.id, number))


def _withdrawn(status: ReportStatus) -> list[Part]:
    act, report = status.act, status.report
    retracted = status.sent and is_retraction(status.sent[-1])
    question = "Everyone is alerted again" + (", and NICC is emailed." if retracted else ".")
    reinstate = Button("Reinstate", EntrapmentRoute.REINSTATE, report.id, confirm=question)
    offered = may_reinstate(act, report) and not status.is_mailing
    return [
        Text(f"{act.name_of(report.withdrawn_by)} withdrew it: {status.answers[IN_ERROR]}"),
        Text(_progress(status)),
        Buttons(*_send_buttons(status), reinstate if offered else None),
    ]


def _twin(act: Act, report: Entrapment) -> Row | None:
    if (first := actions.earlier_twin(act, report)) is None:
        return None
    who = act.name_of(first.reporter_id)
    if report.asks_to_join:
        cancel = Button("Cancel", EntrapmentRoute.SEPARATE, report.id)
        return Row("Waiting to join", f"{who} has been asked. This report is still due.", cancel)
    join = Button("Join it", EntrapmentRoute.ASK_TO_JOIN, report.id)
    return Row(
        "Is this the same event?", f"{who} has reported one on this fire near that time.", join
    )
