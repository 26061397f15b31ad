"""The list of rosters, and one roster's check, positions and versions."""

from bot.flows.roster.parts import difference_parts, finding_parts, list_parts, verdict_parts
from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import count, show_moment
from storage.engine.base import page_of
from storage.roster import Roster, RosterVersion, find_version, on_open_orders, versions_of
from storage.team import Team, all_teams, teams_led_by
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.negotiation import talks
from workflows.negotiation.routes import NegotiationRoute
from workflows.roster import actions, busy, rights, status
from workflows.roster.entries import MAX_ENTRIES, by_section
from workflows.roster.routes import RosterRoute
from workflows.team import rights as team_rights
from workflows.team.routes import TeamRoute

router = Router()
router.menu("Rosters", RosterRoute.START, word="roster", order=50)
_LINES_IN_A_LIST = 25
_ORDERS_LISTED = 40


@router.screen(RosterRoute.START)
def start(act: Act) -> Card:
    """The actor's own come first. A guest sees only those."""
    member, led = access.is_member(act), teams_led_by(act.session, act.actor_id)
    rosters = [r for r in act.session.exec(on_open_orders()) if rights.may_read(act, r)]
    if not (rosters or led):
        access.require_member(act)
    rosters.sort(
        key=lambda r: not (team_rights.leads(act, r.team_id) or act.actor_id in r.reader_ids)
    )
    parts: list[Part] = [_order_row(act, roster) for roster in rosters[:_ORDERS_LISTED]]
    parts += [_master_row(act, team) for team in led]
    empty = "No team is on order. A team's master roster becomes its roster for each order."
    buttons = Buttons(
        Button("Master rosters", RosterRoute.TEAMS) if member else None,
        Button("Check a file", RosterRoute.CHECK) if member else None,
    )
    return Card("Rosters", [*or_else(parts, empty), buttons])


def _order_row(act: Act, roster: Roster) -> Row:
    one = talks.Talks(act, roster.order_id or 0)
    waiting = f", with {one.name_of(one.turn)}" if one.turn else ""
    detail = f"{one.stage.capitalize()}{waiting}"
    return Row(one.title, detail, Button("Open", NegotiationRoute.SHOW, one.order.id))


def _master_row(act: Act, team: Team) -> Row:
    check = status.master_check(act, team)
    detail = f"{count(check.size, 'position')}. {check.verdict}" if check else "Not yet uploaded"
    return Row(f"{team.name} master roster", detail, Button("Open", RosterRoute.MASTER, team.id))


@router.screen(RosterRoute.TEAMS)
def teams(act: Act, page: int = 0) -> Card:
    access.require_member(act)
    found = page_of(act.session, all_teams(), page)
    rows = [_master_row(act, team) for team in found.rows]
    empty = "There are no teams yet. A coordinator adds them."
    add = Button("Add a team", TeamRoute.EDIT) if access.is_coordinator(act) else None
    return Card(
        "Master rosters", [*or_else(rows, empty), pager(found, RosterRoute.TEAMS), Buttons(add)]
    )


@router.tap(RosterRoute.MASTER)
def master(act: Act, team_id: int) -> Go:
    return Go(RosterRoute.SHOW, actions.open_master(act, act.get(Team, team_id)).id)


@router.screen(RosterRoute.SHOW, of=Roster)
def show(act: Act, roster_id: int) -> Card:
    roster = rights.open_roster(act, roster_id)
    title, changes = status.title_of(act, roster), talks.may_change(act, roster)
    upload = Button("Upload or paste", RosterRoute.UPLOAD, roster.id, primary=not roster.version)
    add = Button("Add a position", RosterRoute.ADD, roster.id)
    negotiation = None
    if roster.order_id:
        negotiation = Button("Negotiate", NegotiationRoute.SHOW, roster.order_id, primary=True)
    if not roster.version:
        copies = roster.order_id and status.master_check(act, act.get(Team, roster.team_id))
        copy = Button("Copy the master roster", RosterRoute.COPY, roster.id) if copies else None
        empty = Text("This roster is empty. Upload the team's roster, or paste it.")
        return Card(title, [empty, Buttons(*(upload, add, copy) if changes else (), negotiation)])
    check, final = status.check_at(act, roster), _is_final(act, roster, roster.version)
    swap = Button("Swap a position", RosterRoute.SWAP, roster.id)
    remove = Button("Remove positions", RosterRoute.REMOVE, roster.id)
    return Card(
        title,
        [
            *verdict_parts(check, final=final),
            Buttons(
                negotiation, Button("Positions", RosterRoute.ENTRIES, roster.id, roster.version)
            ),
            Buttons(add, swap, remove, upload) if changes else None,
            *finding_parts(check, busy.flags(act, check.counted, roster), _LINES_IN_A_LIST),
            Buttons(
                Button("Versions", RosterRoute.VERSIONS, roster.id),
                Button("PDF and spreadsheet", RosterRoute.FILES, roster.id, roster.version),
            ),
            Note(_made(act, roster, _version(act, roster, roster.version))),
        ],
    )


def _is_final(act: Act, roster: Roster, number: int) -> bool:
    return roster.order_id is not None and talks.Talks(act, roster.order_id).record.final == number


@router.screen(RosterRoute.ENTRIES)
def entries(act: Act, roster_id: int, number: int) -> Card:
    roster = rights.open_roster(act, roster_id)
    check = status.check_at(act, roster, number)
    parts: list[Part] = [Note(f"{status.title_of(act, roster)}, version {number}")]
    parts.append(Text(check.tally))
    for section, members in by_section(check.counted).items():
        parts += list_parts(f"{section} ({len(members)})", list(map(str, members)), MAX_ENTRIES)
    parts += list_parts("Not counted", [f"{s}: {why}" for s, why in check.not_counted], MAX_ENTRIES)
    files = Button("PDF and spreadsheet", RosterRoute.FILES, roster.id, number)
    return Card("Positions", [*parts, Buttons(files), Note(check.team.source)])


@router.screen(RosterRoute.VERSIONS)
def versions(act: Act, roster_id: int, page: int = 0) -> Card:
    roster = rights.open_roster(act, roster_id)
    found = page_of(act.session, versions_of(roster.id), page)
    rows = [
        Row(
            f"Version {each.number}: {_size(act, roster, each)}",
            f"{each.note}\n{_author(act, roster, each)}",
            Button("Changes", RosterRoute.VERSION, roster.id, each.number),
        )
        for each in found.rows
    ]
    title = Note(status.title_of(act, roster))
    return Card("Versions", [title, *rows, pager(found, RosterRoute.VERSIONS, roster.id)])


@router.screen(RosterRoute.VERSION)
def version(act: Act, roster_id: int, number: int) -> Card:
    roster = rights.open_roster(act, roster_id)
    made = _version(act, roster, number)
    old, new = status.entries_at(act, roster, number - 1), status.entries_at(act, roster, number)
    restore = Button(
        "Go back to this version",
        RosterRoute.RESTORE,
        *(roster.id, number, roster.version),
        confirm="Its positions become a new version. Nothing is deleted.",
    )
    parts = [
        Note(_made(act, roster, made)),
        *verdict_parts(
            status.check_entries(act, roster, new), final=_is_final(act, roster, number)
        ),
        *difference_parts("Changes", old, new, MAX_ENTRIES),
        Buttons(
            Button("Positions", RosterRoute.ENTRIES, roster.id, number),
            Button("Latest version", RosterRoute.SHOW, roster.id),
            restore if number < roster.version and talks.may_change(act, roster) else None,
        ),
    ]
    return Card(status.title_of(act, roster), parts)


@router.tap(RosterRoute.RESTORE)
def restore(act: Act, roster_id: int, number: int, seen: int) -> Go:
    roster = act.get(Roster, roster_id)
    team_rights.require_keeper(act, roster.team_id)
    earlier = status.entries_at(act, roster, number)
    return saved(
        roster, actions.edit(act, roster, seen, earlier, f"Back to version {number}").clashes
    )


@router.tap(RosterRoute.COPY)
def copy_master(act: Act, roster_id: int) -> Go:
    """For an order that was placed before the team had a master roster."""
    roster = act.get(Roster, roster_id)
    team_rights.require_keeper(act, roster.team_id)
    source = status.entries_at(act, actions.open_master(act, act.get(Team, roster.team_id)))
    return saved(roster, actions.edit(act, roster, 0, source, "From the master roster").clashes)


def saved(roster: Roster, clashes: tuple[str, ...]) -> Go:
    return Go(
        RosterRoute.SHOW,
        roster.id,
        note=" ".join([f"Saved as version {roster.version}.", *clashes[:5]]),
    )


def _version(act: Act, roster: Roster, number: int) -> RosterVersion:
    if found := find_version(act.session, roster.id, number):
        return found
    raise Refused(f"This roster has no version {number}.")


def _size(act: Act, roster: Roster, made: RosterVersion) -> str:
    return count(
        status.check_entries(act, roster, status.load_entries(made.seats)).size, "position"
    )


def _author(act: Act, roster: Roster, made: RosterVersion) -> str:
    return (
        f"{act.name_of(made.author_id)}, {show_moment(made.made_at, status.zone_of(act, roster))}"
    )


def _made(act: Act, roster: Roster, made: RosterVersion) -> str:
    return f"Version {made.number} · {made.note} · {_author(act, roster, made)}"
