"""The history of any record, for whoever may open the record itself."""

from bot.cards import Card, Row, or_else, pager
from bot.flows import all_routes
from bot.router import Router
from bot.slack.visit import HISTORY
from forms.wording import show_moment
from storage.audit import history_of
from storage.base import page_of
from workflows.act import Act, Refused
from workflows.refs import ref_of

router = Router()


@router.screen(HISTORY)
def history(act: Act, screen: str, record_id: int, number: int = 0) -> Card:
    table = dict(all_routes().records).get(screen)
    if table is None:
        raise Refused("That is not on record.")
    title = all_routes().screens[screen](act, ref_of(record_id)).title
    record = act.get(table, record_id)
    zone = getattr(record, "zone", None) or act.setup.zone
    page = page_of(act.session, history_of(record.subject), number, size=20)
    rows = (
        Row(f"{show_moment(entry.at, zone)}, {act.name_of(entry.actor_id)}", entry.what)
        for entry in page.rows
    )
    parts = [*or_else(rows, "Nothing has been logged."), pager(page, HISTORY, screen, record_id)]
    return Card(f"History: {title}", parts)
