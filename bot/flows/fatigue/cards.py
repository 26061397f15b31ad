"""The verdict of a fatigue check."""

from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Text, titled_list
from bot.ui.router import Router
from storage.fatigue import FatigueCheck
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval import story
from workflows.engine.routes import ApprovalRoute
from workflows.fatigue import actions
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute
from workflows.fatigue.rules import Finding, Level

_HEADINGS = {
    Level.BROKEN: "⛔ Limit broken",
    Level.JUSTIFY: "✍️ Needs a written justification",
    Level.ADVICE: "⚠️ Take care",
}


router = Router()
router.menu("Fatigue check", FatigueRoute.START, word="fatigue", order=40, shown=access.takes_part)


@router.screen(FatigueRoute.SHOW)
def show(act: Act, check_id: int) -> Card:
    check = act.get(FatigueCheck, check_id)
    access.require(act.actor_id == check.checker_id, "the person who made the check")
    findings, request = actions.findings_of(check), actions.request_for(act, check)
    unwritten = actions.may_write(act, check) and not request
    parts = [
        *(verdict_parts(findings) or [Text("✅ No limit is broken", strong=True)]),
        Facts([(label, value) for label, value in check.facts]),
        Text(story.status(request) if request else ""),
        Buttons(
            Button("Write the justification", FatigueRoute.JUSTIFY, check.id, primary=True)
            if unwritten
            else None,
            Button("See the justification", ApprovalRoute.CARD, request.id) if request else None,
            Button("Check another", FatigueRoute.START),
        ),
        Note(
            "; ".join(dict.fromkeys(f.source for f in findings))
            or act.policy[FatiguePolicy].sources.all
        ),
    ]
    return Card("Fatigue check", parts)


def verdict_parts(findings: list[Finding]) -> list[Part]:
    return [
        part
        for level, heading in _HEADINGS.items()
        for part in titled_list(heading, [each.reason for each in findings if each.level == level])
    ]
