"""Nothing is seeded: a request is quick to make."""

from bot.sandbox.guide import Try

TITLE = "Requests"
TRY = [
    Try(
        "Incident Commander",
        "Order food for *180* people for *96* hours, with the first dinner at *1800*.",
        "/mobdesk food",
    ),
    Try("Coordinator", "The food request is in your messages. Get its PDF, then *Mark done*."),
    Try(
        "Engine Boss",
        "Ask to light a prescribed fire at national level *4*.",
        "/mobdesk burn",
    ),
    Try(
        "Coordinator", "*Name the approver* of the burn: the Area Representative. Approve as them."
    ),
]
