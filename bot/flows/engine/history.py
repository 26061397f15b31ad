"""The history of any record, for whoever may open the record itself."""

from bot.ui.cards import Card, Row, or_else, pager
from bot.ui.router import Router
from bot.ui.workflow import routes_of
from forms.engine.wording import show_moment
from storage.engine.audit import history_of
from storage.engine.base import page_of
from workflows.engine.act import Act, Refused
from workflows.engine.refs import ref_of
from workflows.engine.routes import HistoryRoute

router = Router()


@router.screen(HistoryRoute.SHOW)
def history(act: Act, screen: str, record_id: int, number: int = 0) -> Card:
    table = dict(routes_of(act).records).get(screen)
    if table is None:
        raise Refused("That is not on record.")
    title = routes_of(act).screens[screen](act, ref_of(record_id)).title
    record = act.get(table, record_id)
    zone = getattr(record, "zone", None) or act.setup.zone
    page = page_of(act.session, history_of(record.subject), number, size=20)
    rows = (
        Row(f"{show_moment(entry.at, zone)}, {act.name_of(entry.actor_id)}", entry.what)
        for entry in page.rows
    )
    parts = [
        *or_else(rows, "Nothing has been logged."),
        pager(page, HistoryRoute.SHOW, screen, record_id),
    ]
    return Card(f"History: {title}", parts)
