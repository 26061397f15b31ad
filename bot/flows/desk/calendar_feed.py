"""Getting a live calendar's link, and turning it off."""

from bot.ui.cards import Button, Buttons, Card, Go, Note, Reply, Text, WebLink
from bot.ui.router import Router
from forms.engine.wording import show_moment
from storage.engine.links import live_calendar_link
from workflows.desk import calendar_feed
from workflows.desk.routes import DeskRoute
from workflows.engine import links
from workflows.engine.act import Act

router = Router()

_TITLE = "Live calendar"
_CAVEAT = Note(
    "Your calendar decides how often to look, and some take a day. Trust Slack when they differ."
)


@router.screen(DeskRoute.FEED)
def feed(act: Act, token: str = "") -> Card:
    """Only the tap that makes a link knows its token, so only then can it be shown."""
    if not act.public_url:
        return Card(_TITLE, [Text("This center has no public address, so there is none.")])
    if not (link := live_calendar_link(act.session, act.actor_id)):
        said = "Your deadlines and days off, with alarms, kept up to date in your own calendar."
        make = Button("Get a link", DeskRoute.RENEW_FEED, primary=True)
        return Card(_TITLE, [Text(said), Buttons(make), _CAVEAT])
    sure = "A calendar that uses your link stops updating. Remove it there too."
    turn_off = Button("Turn off", DeskRoute.REVOKE_FEED, danger=True, confirm=sure)
    if token and links.find(act, token) is link:
        url = links.url_of(act, token) + calendar_feed.FILE_NAME
        parts = [
            WebLink("Subscribe on this device", f"webcal://{url.partition('://')[2]}"),
            Text("Or paste this where your calendar adds one from a URL:"),
            WebLink(url, url),
            Text("It's shown only now. Anyone who has it can read your calendar."),
        ]
        return Card(_TITLE, [*parts, Buttons(turn_off), _CAVEAT])
    made = show_moment(link.made_at, act.actor.zone or act.setup.zone)
    again = Button("Replace link", DeskRoute.RENEW_FEED, confirm=sure)
    return Card(_TITLE, [Text(f"Your link has been on since {made}."), Buttons(again, turn_off)])


@router.tap(DeskRoute.RENEW_FEED)
def renew(act: Act) -> Reply:
    return Go(DeskRoute.FEED, calendar_feed.renew(act) if act.public_url else "")


@router.tap(DeskRoute.REVOKE_FEED)
def revoke(act: Act) -> Reply:
    calendar_feed.revoke(act)
    return Go(DeskRoute.FEED, note="Your link is off.")
