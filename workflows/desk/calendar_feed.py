"""A person's calendar as a link that their calendar program keeps reading."""

from datetime import timedelta

from forms.documents.calendar import write_calendar
from storage.engine.links import PublicLink, Purpose, live_calendar_link
from workflows.desk.calendar import events_for
from workflows.engine import links
from workflows.engine.act import Act

FILE_NAME = "mobdesk.ics"


def renew(act: Act) -> str:
    """The token of a new link, which takes the place of any that the actor had."""
    revoke(act)
    return links.make(act, Purpose.CALENDAR)


def revoke(act: Act) -> None:
    if link := live_calendar_link(act.session, act.actor_id):
        link.expires_at = act.now
        act.session.flush()


def write(act: Act, link: PublicLink) -> bytes:
    # Reading stores nothing, so the time stands in for a count of changes.
    sequence = max(0, (act.now - link.made_at) // timedelta(minutes=1))
    events = events_for(act, discreet=True)
    return write_calendar(events, sequence, act.now, act.mail_from, live=True)
