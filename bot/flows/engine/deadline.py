"""How one deadline reads to one person: as a row of a list, or as a card of its own."""

from collections.abc import Iterator

from bot.ui.cards import Button, Buttons, Card, Note, Row, Text
from bot.ui.workflow import routes_of
from forms.engine.wording import listed_briefly, shorten, show_between, show_moment
from storage.engine.base import Record
from storage.engine.deadlines import Deadline, DeadlineState, Link, Wording
from storage.engine.outbox import Urgency
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines import acknowledging, answering, lists
from workflows.engine.deadlines.recipients import Recipients
from workflows.engine.routes import DeadlineRoute


def deadline_row(act: Act, deadline: Deadline, *, brief: bool = False, bare: bool = False) -> Row:
    """A deadline in a list, with the button that settles it.

    `bare` is for a list whose heading already says that it is overdue.
    """
    said = wording(act, deadline)
    detail = "" if brief or not deadline.stands else shorten(said.detail or "", 300)
    status = f"{_status(act, deadline)} {_assigned(act, deadline)}".strip()
    title = shorten(_headline(act, deadline, said, bare), 110 if brief else 300)
    return Row(title, f"{status}\n{detail}".strip(), next(usable_buttons(act, deadline), None))


def deadline_card(act: Act, deadline: Deadline) -> Card:
    said, buttons = wording(act, deadline), list(usable_buttons(act, deadline))
    if deadline.is_owed:
        for first in buttons[:1]:
            first.style = "primary"
        if acknowledge := _acknowledge_button(act, deadline):
            buttons.insert(1, acknowledge)
        snoozed = answering.snooze_of(act, deadline)
        buttons += [
            Button("Undo snooze", DeadlineRoute.UNDO_SNOOZE, deadline.id)
            if snoozed
            else Button("Snooze", DeadlineRoute.SNOOZE, deadline.id),
            Button("Details", DeadlineRoute.DETAILS, deadline.id),
        ]
    detail = said.detail if deadline.stands else ""
    lines = (_status(act, deadline), detail, _assigned(act, deadline))
    source = deadline.source if deadline.notice and deadline.stands else ""
    parts = [Text("\n".join(filter(None, lines))), Buttons(*buttons), Note(source)]
    return Card(_headline(act, deadline, said), parts, stale=not deadline.stands)


def i_have_it(act: Act, record: Record) -> Button | None:
    """For a record's own card: I have it, Give it back or Take it over, if the reader may."""
    alert = acknowledging.alert_on(act, record)
    return _acknowledge_button(act, alert) if alert else None


def who_has_it(act: Act, record: Record) -> Text:
    """For a record's own card. It is empty until someone has the alert."""
    alert = acknowledging.alert_on(act, record)
    return Text(_who_has(act, alert) if alert else "")


def wording(act: Act, deadline: Deadline) -> Wording:
    """The first that is meant for this reader, or else the deadline's own words."""
    if deadline.wordings and act.actor_id:
        mine = audience.own(act)
        mine += [audience.ONLY_TOLD] if set(mine).isdisjoint(deadline.owners) else []
        by_audience = {each.audience: each for each in deadline.wordings}
        if found := next((by_audience[each] for each in mine if each in by_audience), None):
            return found if found.detail is not None else found._replace(detail=deadline.detail)
    return Wording("", deadline.title, deadline.detail)


def late_title(deadline: Deadline, said: Wording) -> str:
    lead = f"🟠 {deadline.when_late}" if deadline.when_late else "🔴 Overdue"
    return f"{lead}: {said.title}"


def usable_buttons(act: Act, deadline: Deadline) -> Iterator[Button]:
    """Only those that will work for this reader now."""
    if answering.may_undo_done(act, deadline):
        yield Button("Undo", DeadlineRoute.UNDO_DONE, deadline.id)
    elif deadline.is_owed and not deadline.buttons:
        yield Button("Done", DeadlineRoute.DONE, deadline.id)
    elif deadline.stands:
        too_early = deadline.settle_from is not None and act.now < deadline.settle_from
        for each in deadline.buttons[1:] if too_early else deadline.buttons:
            if not act.actor_id or act.actor_id in deadline.owners or _works(act, deadline, each):
                yield Button(each.label, each.route, ref=each.ref)
    elif deadline.state == DeadlineState.DONE and deadline.urgency == Urgency.LIFE_SAFETY:
        # The way back, if it was settled by a slip of the thumb.
        for each in deadline.buttons[-1:]:
            if act.actor_id and _opens(act, each):
                yield Button(each.label, each.route, ref=each.ref)


def _opens(act: Act, link: Link) -> bool:
    screen = routes_of(act).screens.get(link.route)
    try:
        return bool(screen and screen(act, link.ref))
    except Refused:
        return False


def _works(act: Act, deadline: Deadline, link: Link) -> bool:
    """An IC or a stand-in sees what is owed by others, though its buttons may not be theirs."""
    try:
        if form := routes_of(act).forms.get(link.route):
            form(act, link.ref)
        elif _only_covers(act, deadline):
            # A tap cannot be tried without doing it.
            return _opens(act, link)
    except Refused:
        return False
    return True


def _only_covers(act: Act, deadline: Deadline) -> bool:
    if access.runs(act, deadline.incident_id) or not audience.covered(act):
        return False
    return set(audience.own(act)).isdisjoint(deadline.owners)


def _headline(act: Act, deadline: Deadline, said: Wording, bare: bool = False) -> str:
    if deadline.is_owed and act.now >= deadline.due_at:
        return said.title if bare and not deadline.when_late else late_title(deadline, said)
    if deadline.stands:
        return said.title
    return f"{'✅' if deadline.state == DeadlineState.DONE else '➖'} {said.title}"


def _status(act: Act, deadline: Deadline) -> str:
    if not deadline.is_owed:
        return deadline.outcome
    if deadline.is_damaged:
        return f"⚠️ The record of deadline {deadline.id} is damaged. Tell whoever runs mobdesk."
    due = show_moment(deadline.due_at, deadline.zone)
    span = show_between(deadline.due_at, act.now)
    if due == show_moment(act.now, deadline.zone):
        status = f"{'Due' if act.now < deadline.due_at else 'Was due'} {due}."
    elif act.now < deadline.due_at:
        status = f"Due {due}, in {span}."
    else:
        status = f"Was due {due}, {span} ago."
    if held := answering.snooze_of(act, deadline):
        status += f" Snoozed until {show_moment(held.until, deadline.zone)}."
    return f"{status} {_who_has(act, deadline)}".strip()


def _assigned(act: Act, deadline: Deadline) -> str:
    """Whose it is, unless it is plainly the reader's."""
    if not deadline.stands or act.actor_id in deadline.owners:
        return ""
    named = audience.members(act, deadline.owners)
    active = [each for each in named if act.person(each).active]
    if deadline.notice:
        passed_on = named and act.actor_id and act.actor_id not in named
        return f"This was meant for {_names(act, named)}." if passed_on else ""
    if active:
        return "" if act.actor_id in active else f"Assigned to {_names(act, active)}."
    lead = f"Assigned to {_names(act, named)}" if named else "Unassigned"
    next_in_line = Recipients(act).of(deadline).responsible
    if act.actor_id in next_in_line:
        return f"{lead}, so it's yours."
    if next_in_line == [audience.NOBODY_YET]:
        return f"{lead}, and there is no coordinator to remind."
    return f"{lead}, so it goes to {_names(act, next_in_line)}."


def _names(act: Act, ids: list[str]) -> str:
    def name(person_id: str) -> str:
        if audience.is_channel(person_id):
            return "the channel"
        person = act.person(person_id)
        if not person.active:
            return f"{person.name} (deactivated)"
        stand_in = audience.stand_in_for(act, person_id)
        return (
            f"{person.name} (away, {act.name_of(stand_in)} covering)" if stand_in else person.name
        )

    return listed_briefly([name(each) for each in ids], 2)


def _acknowledge_button(act: Act, deadline: Deadline) -> Button | None:
    if not (act.actor_id and acknowledging.is_alert(deadline) and lists.may_see(act, deadline)):
        return None
    holder = acknowledging.holder_of(act, deadline)
    if holder == act.actor_id:
        return Button("Give it back", DeadlineRoute.GIVE_BACK, deadline.id)
    if holder:
        return Button("Take it over", DeadlineRoute.TAKE, deadline.id, holder)
    return Button("I have it", DeadlineRoute.TAKE, deadline.id)


def _who_has(act: Act, deadline: Deadline) -> str:
    holder = acknowledging.holder_of(act, deadline)
    if not (holder and deadline.taken_at):
        return ""
    who = "You have" if holder == act.actor_id else f"{act.name_of(holder)} has"
    return f"{who} it, since {show_moment(deadline.taken_at, deadline.zone)}."
