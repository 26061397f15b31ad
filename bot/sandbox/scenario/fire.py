"""Nothing is seeded, so that no call or aircraft is waiting when the sandbox opens."""

from bot.sandbox.guide import Try

TITLE = "Fire reports and flights"
TRY = [
    Try(
        "Coordinator",
        "Take a smoke report at *44 31.2, 109 16.2*, on *private* land *3* nm from *Billings*. "
        "Log each call, then *Add size-up*.",
        "/mobdesk fire",
    ),
    Try(
        "Coordinator",
        "Plan a flight that leaves *now* with *20 min* en route, and log its departure. Move the "
        "clock on an hour, tap *I have it*, then log its landing.",
        "/mobdesk flight",
    ),
]
