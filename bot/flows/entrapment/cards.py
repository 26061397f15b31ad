"""The report's card, its review before sending, and its buttons."""

from sqlmodel.sql.expression import SelectOfScalar

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Go,
    Note,
    Part,
    Phone,
    Row,
    Text,
    on_its_way,
    or_else,
    pager,
    parts_of_sections,
)
from bot.ui.router import Router
from forms.engine.fields import Here
from forms.engine.form import Answers
from forms.engine.wording import count, listed, shorten, show_between, show_moment
from forms.questions.entrapment import KIND, REPORT
from storage.engine.base import page_of
from storage.engine.drafts import unfinished
from storage.entrapment import (
    Entrapment,
    EntrapmentSending,
    SendingState,
    all_reports,
    calls_of,
    members_of,
    reports_for,
)
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.refs import ref_of
from workflows.entrapment import actions, sending
from workflows.entrapment.document import changes_since
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rights import open_report
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.status import ReportStatus, marked, sending_name

router = Router()


def readable_reports(act: Act) -> SelectOfScalar[Entrapment]:
    return all_reports() if access.is_coordinator(act) else reports_for(act.actor_id)


@router.screen(EntrapmentRoute.SHOW, of=Entrapment)
def show(act: Act, report_id: int) -> Card:
    report = open_report(act, report_id)
    status, policy = ReportStatus(act, report), act.policy[EntrapmentPolicy]
    calls = calls_of(act.session, report.id)
    not_called = [
        (n, call) for n, call in enumerate(policy.calls) if all(c.called != call.who for c in calls)
    ]
    logged = [f"{c.called}, {show_moment(c.at, report.zone)}" for c in calls[-10:]]
    facts = [
        ("When", show_moment(report.occurred_at, report.zone)),
        ("On the report", listed([act.name_of(p) for p in members_of(act.session, report.id)])),
        ("Calls", "; ".join(logged) or "none logged yet"),
    ]
    link = Button("Choose incident", EntrapmentRoute.LINK, report.id)
    unlinked = Row("No IC has been told", "That fire name matches no one incident on record.", link)
    parts = [
        *_status(status),
        Facts(facts),
        *(Phone(call.who, call.number, call.detail) for _, call in not_called if not report.drill),
        _twin(act, report),
        None if report.incident_id else unlinked,
        Buttons(
            *(
                Button(f"I called {c.who}", EntrapmentRoute.CALLED, report.id, n)
                for n, c in not_called
            ),
            Button("Fill in details", EntrapmentRoute.DETAILS, report.id),
            _send_button(status),
            Button("Log a call", EntrapmentRoute.CALL, report.id),
            Button("Add people", EntrapmentRoute.ADD, report.id),
            None if status.has_news else Button("Read it", EntrapmentRoute.REVIEW, report.id),
        ),
        Note(policy.source),
    ]
    return Card(_title(status), parts)


@router.screen(EntrapmentRoute.REVIEW)
def review(act: Act, report_id: int) -> Card:
    report = open_report(act, report_id)
    status, policy = ReportStatus(act, report), act.policy[EntrapmentPolicy]
    here, answers = Here(act.now, report.zone), status.answers
    parts: list[Part | None] = [Text(_title(status), strong=True), *_status(status)]
    if status.sent and status.has_news:
        parts += parts_of_sections([changes_since(Answers(status.sent[-1].facts), answers, here)])
    asked = REPORT.asked(answers)
    for number, section in REPORT.sections(answers, here).items():
        gaps = len(asked[number]) - len(section.facts)
        change = Button(
            "Fill in" if gaps else "Change", EntrapmentRoute.DETAILS, report.id, number + 1
        )
        parts += [Row(section.heading, f"{gaps} not yet known" if gaps else "", change)]
        parts += [Facts(section.facts)]
    if not status.has_news:
        copy = Button("Send me the PDF", EntrapmentRoute.COPY, status.sent[-1].id)
        return Card(marked(report, "The report"), [*parts, Buttons(copy)])
    if drafting := unfinished(act.session, EntrapmentRoute.DETAILS, ref_of(report.id)):
        names = listed([act.name_of(each) for each in drafting])
        parts.append(Text(f"⚠️ Details that {names} began and has not saved will not be in it."))
    if report.drill:
        label, where = "End the drill", "A drill is never mailed. You get its PDF."
    else:
        label, where = (
            "Send to NICC now",
            f"It goes with its PDF to {policy.mail_to}, gaps and all.",
        )
    confirm = Button(label, EntrapmentRoute.SEND, report.id, report.version, primary=True)
    return Card(marked(report, "Review and send"), [*parts, Text(where), Buttons(confirm)])


@router.screen(EntrapmentRoute.LIST)
def reports(act: Act, number: int = 0) -> Card:
    page = page_of(act.session, readable_reports(act), number)
    rows = [_row(ReportStatus(act, report)) for report in page.rows]
    return Card(
        "Entrapment reports",
        [*or_else(rows, "You are on none."), pager(page, EntrapmentRoute.LIST)],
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
        "them read and fill in your report. If it is another event, do nothing: its clock runs on."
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


def _title(status: ReportStatus) -> str:
    kind = {"fatality": "Fatality", "both": "Entrapment and fatality"}
    title = f"{kind.get(status.answers[KIND], 'Entrapment')} on {status.fire}"
    return marked(status.report, title) if status.report.drill else f"🚨 {title}"


def _row(status: ReportStatus) -> Row:
    when = show_moment(status.report.occurred_at, status.report.zone, year=True)
    state = f"{count(len(status.sent), 'sending')} so far" if status.sent else "Not sent"
    return Row(
        shorten(_title(status), 120),
        f"{when}. {state}.",
        Button("Open", EntrapmentRoute.SHOW, status.report.id),
    )


def _status(status: ReportStatus) -> list[Part]:
    act, zone, due = status.act, status.report.zone, status.due
    lines = []
    for each in status.sent[-5:]:
        at = each.sent_at or each.confirmed_at
        late = f", {show_between(at, due)} late" if not each.number and at > due else ""
        lines.append(
            f"✅ {sending_name(each.number)} {each.manner}, {show_moment(at, zone)}{late}."
        )
    if not status.sent and act.now >= due:
        lines.append(f"🔴 Late: the report was due {show_moment(due, zone)}. Send it now.")
    elif not status.sent:
        lines.append(f"The report is due at NICC by {show_moment(due, zone)}.")
    elif status.has_news:
        lines.append(f"There are new facts to send as amendment {len(status.sent)}.")
    waiting = status.under_way
    if waiting and waiting.state == SendingState.MAILING:
        lines.append("It is being mailed now. You will hear in your messages whether it went.")
    if not waiting or waiting.state != SendingState.BY_HAND:
        return [Text("\n".join(lines))]
    address = act.policy[EntrapmentPolicy].mail_to
    lines.append(f"⚠️ Not mailed: {waiting.trouble}. Email the PDF to {address} yourself.")
    went = Button("It went", EntrapmentRoute.WENT, waiting.id, primary=True)
    return [
        Text("\n".join(lines)),
        Buttons(went, Button("Send me the files", EntrapmentRoute.COPY, waiting.id)),
    ]


def _send_button(status: ReportStatus) -> Button | None:
    waiting = status.under_way
    if not status.has_news or (waiting and waiting.state == SendingState.MAILING):
        return None
    label = "Try mail again" if waiting else "Review and send"
    return Button(label, EntrapmentRoute.REVIEW, status.report.id, primary=not waiting)


def _twin(act: Act, report: Entrapment) -> Row | None:
    if (first := actions.earlier_twin(act, report)) is None:
        return None
    who = act.name_of(first.reporter_id)
    if report.asks_to_join:
        return Row("Waiting to join", f"{who} has been asked. This report's clock runs until then.")
    join = Button("Join it", EntrapmentRoute.ASK_TO_JOIN, report.id)
    return Row(
        "Is this the same event?", f"{who} has reported one on this fire near that time.", join
    )
