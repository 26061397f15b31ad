"""Ordering, drawdown and demob. Nothing is seeded, and none of it sets a reminder going."""

from bot.sandbox.guide import Try

TITLE = "Orders, drawdown and demob"
TRY = [
    Try(
        "Coordinator",
        "*Set our center* with your own list: *Cody*, neighbors *Casper, Teton*, GACC *RMCC*. "
        "*Route an "
        "order* for an engine, then *Record a withdrawal* by Casper and route it again.",
        "/mobdesk order",
    ),
    Try(
        "Engine Boss", "Ask for a cost code.", "/mobdesk cost code for an FS engine on BLM severity"
    ),
    Try(
        "Coordinator",
        "*Set our figures* to *Engines: 1, 2-3, 3-4, 4, 5* and *Count* 3 free. Then *Check an "
        "order* for 2.",
        "/mobdesk drawdown",
    ),
    Try(
        "Operations Section Chief",
        "*Correct a class*: Engine 431 is from *Our dispatch zone*, so it leaves first. "
        "*Release* it.",
        "/mobdesk demob",
    ),
]
