"""Nothing is seeded: an entrapment is better met from its first minute."""

from bot.sandbox.guide import Try

TITLE = "Entrapment or fatality"
TRY = [
    Try(
        "Division Supervisor",
        "An engine was burned over at *0830*. Record it, and leave the details for later.",
        "/mobdesk entrapment",
    ),
    Try(
        "Coordinator",
        "The alert is already here. Tap *I have it*, or press *+1 day* to see it escalate.",
    ),
    Try(
        "Incident Commander",
        "Open the report, *Fill in details*, then *Review and send*. It lands in *Mail*.",
    ),
    Try(
        "Division Supervisor",
        "On the report, tap *Fix a mistake* and *Withdraw* it. The retraction lands in *Mail*.",
    ),
    Try(
        "Engine Boss",
        "Take the mail server down, under *Make things go wrong*. Record and send another.",
        "/mobdesk entrapment",
    ),
]
