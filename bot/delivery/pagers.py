"""Text messages, pagers and Teams, reached through Apprise. It is slow to import."""

from typing import TYPE_CHECKING

from bot.server.settings import Settings
from forms.engine.errors import BadInput
from workflows.engine.paging import PageText

if TYPE_CHECKING:
    from apprise import Apprise


def check_pagers(settings: Settings) -> None:
    """An address is never shown, since it holds a key."""
    for place, url in enumerate(settings.pagers.values(), 1):
        if not _apprise_for(url):
            raise BadInput(
                f"MOBDESK_ALERT_URLS: Apprise can't use address {place}. "
                "Check it against Apprise's page for that service."
            )


def send_page(url: str, page: PageText) -> bool:
    """Say whether the service took it."""
    return bool(_apprise_for(url).notify(title=page.title, body=page.body, notify_type="failure"))


def _apprise_for(url: str) -> "Apprise":
    from apprise import Apprise, AppriseAsset

    apprise = Apprise(asset=AppriseAsset(app_id="mobdesk", app_desc="mobdesk", async_mode=False))
    apprise.add([url])
    return apprise
