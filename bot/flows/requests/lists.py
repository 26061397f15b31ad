"""Requests on Home and the board, and the list of them all."""

from sqlmodel import col, or_
from sqlmodel.sql.expression import SelectOfScalar

from bot.ui.cards import Button, Buttons, Card, Heading, Part, Row, or_else, pager
from bot.ui.router import Router
from storage.engine.base import page_of
from storage.engine.incident import commanded_by
from storage.requests import Request, RequestState, all_requests, live_requests
from workflows.engine import access
from workflows.engine.act import Act
from workflows.requests.routes import RequestRoute
from workflows.requests.status import RequestStatus

router = Router()
_FEW = 3


def request_row(act: Act, request: Request) -> Row:
    status = RequestStatus(act, request)
    return Row(status.title, status.headline, Button("Open", RequestRoute.SHOW, request.id))


@router.home(55)
def on_home(act: Act) -> list[Part]:
    mine = live_requests().where(Request.requester_id == act.actor_id)
    return _first_few(act, "Your requests", mine)


@router.board(60)
def on_the_board(act: Act, incident_ids: list[int] | None) -> list[Part]:
    """Those that wait for approval are already among the board's approvals."""
    query = live_requests().where(Request.state == RequestState.OPEN)
    if incident_ids is not None:
        query = query.where(col(Request.incident_id).in_(incident_ids))
    return _first_few(act, "Open requests", query) if act.actor_id else []


def _first_few(act: Act, heading: str, query: SelectOfScalar[Request]) -> list[Part]:
    page = page_of(act.session, query, size=_FEW)
    more = Buttons(Button("All requests", RequestRoute.LIST) if page.more else None)
    rows = [request_row(act, each) for each in page.rows]
    return [Heading(heading), *rows, more] if rows else []


@router.screen(RequestRoute.LIST)
def listing(act: Act, number: int = 0) -> Card:
    """What is still live comes first."""
    is_live = col(Request.state).in_([RequestState.WAITING, RequestState.OPEN])
    query = _readable(act).order_by(None).order_by(is_live.desc(), col(Request.id).desc())
    page = page_of(act.session, query, number)
    rows = or_else((request_row(act, each) for each in page.rows), "No requests are on record.")
    return Card("Requests", [*rows, pager(page, RequestRoute.LIST)])


def _readable(act: Act) -> SelectOfScalar[Request]:
    """A coordinator lists every request. Anyone else, their own and their incidents' as IC."""
    if access.is_coordinator(act):
        return all_requests()
    commanded = [each.id for each in commanded_by(act.session, act.actor_id)]
    return all_requests().where(
        or_(col(Request.requester_id) == act.actor_id, col(Request.incident_id).in_(commanded))
    )
