"""Opening the records and the rules. A command that needs no Slack loads none of it."""

from collections.abc import Callable
from contextlib import ExitStack
from datetime import UTC, datetime
from email.utils import parseaddr

from bot.server.databases import database_at, plain_errors
from bot.server.settings import Settings
from bot.wiring import PRODUCT
from workflows.engine import policy
from workflows.engine.act import Office

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


def load_policies(settings: Settings) -> dict[str, policy.Policy]:
    """Every area's, since an admin may choose another at any time."""
    areas = dict.fromkeys([settings.area, *policy.areas()])
    policies = {area: policy.load(area, settings.policy_file) for area in areas}
    for each in policies.values():
        PRODUCT.check(each)
    return policies


def open_office(
    settings: Settings, clock: Clock = system_clock, *, serving: bool = False
) -> Office:
    """It may be opened beside a running server."""
    policies, database = load_policies(settings), database_at(settings.database_url)
    with ExitStack() as undo, plain_errors(database):
        undo.callback(database.close)
        if serving:
            database.claim()
        database.migrate()
        undo.pop_all()
    office = Office(database, clock, policies, settings.area, PRODUCT)
    office.public_url = settings.public_url
    office.mail_from = parseaddr(settings.mail_from)[1] if settings.smtp_host else ""
    return office
