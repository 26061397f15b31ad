"""An extension that waits on a home supervisor who has email and no Slack."""

from datetime import timedelta

from bot.sandbox.cast import START, Cast
from bot.sandbox.guide import Try
from storage.engine.approval import Manner, State, lines_of
from workflows.assignment.actions import record
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.engine.approval import decisions
from workflows.extension.actions import Request, ask
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.rules import Proposal

TITLE = "Approve by email"
TRY = [
    Try(
        "Incident Commander",
        "A home supervisor has no Slack. Under *Mail*, open their link and *Approve*. Then it is "
        "your turn in Messages, and the PDF is mailed to them.",
    ),
    Try("Engine Boss", "Open *Live calendar*, get a link, and turn it off.", "/mobdesk export"),
]


def seed(act: Act, cast: Cast) -> None:
    chief, terms = act.on_behalf_of(cast.operations), Terms(START.date() - timedelta(days=8), 14)
    supervisor = "District Ranger, ranger@home.example"
    details = Details("Dozer Boss", terms, supervisor_name=supervisor, out_of_area=False)
    request = Request(Proposal(terms.day(17), ()), list(act.policy[ExtensionPolicy].grounds)[:1])
    (approval,) = ask(chief, [record(chief, cast.cedar_bench, details)], request)
    agreed = decisions.Heard(State.APPROVED, "", act.now, Manner.IN_PERSON)
    decisions.record(chief, lines_of(act.session, approval)[:1], agreed)
