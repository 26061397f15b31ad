"""It extends the assignments that are already seeded, so that every card is one you caused."""

from bot.sandbox.guide import Try

TITLE = "Extensions"
TRY = [
    Try(
        "Operations Section Chief",
        "*Extend* the Division Supervisor. Try 31 days first, then 30.",
        "/mobdesk extend",
    ),
    Try("Division Supervisor", "You are asked first, in private. Press *I agree* in Messages."),
    Try(
        "Home Unit Supervisor",
        "*Approve* it, or stay silent and press *+1 day*. The Incident Commander is last.",
    ),
    Try(
        "Planning Section Chief",
        "*Choose several*: the three fallers have no Slack, so you record their answers.",
        "/mobdesk extend",
    ),
]
