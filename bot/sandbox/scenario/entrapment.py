"""Nothing is seeded: an entrapment is better met from its first minute."""

from bot.sandbox.guide import Try

TITLE = "Entrapment or fatality"
ORDER = 10
TRY = [
    Try(
        "Division Supervisor",
        "An engine was burned over on *Cedar Bench* at 0830. Record it, then walk away from the form.",
        "/mobdesk entrapment",
    ),
    Try("Coordinator", "The alert is already here. Press *+1 day* to see the report chased, and go late."),
    Try(
        "Incident Commander",
        "*Fill in details*, then *Review and send*. The letter and its PDF land in *Mail*.",
    ),
    Try(
        "Engine Boss",
        "Under *Make things go wrong*, take the mail server down. Then record another event and send it.",
        "/mobdesk entrapment",
    ),
]
