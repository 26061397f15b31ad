"""The record of the pre-mobilization call."""

from collections.abc import Iterator, Sequence
from typing import Any

from forms.engine.fields import Field, Text
from forms.engine.form import Answers, Problem
from forms.engine.wording import listed
from forms.questions import negotiation as ask
from workflows.engine import access
from workflows.engine.act import Refused
from workflows.engine.refusing import beside, enforce
from workflows.negotiation import actions, approvals, planning, rules
from workflows.negotiation.rules import Side, Stage
from workflows.negotiation.talks import Talks
from workflows.roster import actions as rosters
from workflows.roster import status
from workflows.roster.entries import RosterEntry, name_key
from workflows.roster.sheet import read_typed

# Each person is given in one of two ways.
_PEOPLE = ((ask.COUNTERPART, ask.COUNTERPART_NAME), (ask.AREA, ask.AREA_NAME))


def require_may_record(talks: Talks) -> None:
    actions.require_party(talks)
    if talks.stage is Stage.CLOSED:
        raise Refused(rules.why_closed(talks.status))
    if talks.stage in (Stage.AGREED, Stage.FINAL):
        raise Refused("The call is part of the agreed roster, so you can't edit it now.")


def combined(talks: Talks, shown: Answers, mine: Answers) -> tuple[Answers, list[Field[Any]]]:
    """My changes over what others have saved since I was `shown` the call, and what that replaces.

    Two people's notes on one topic are both kept.
    """
    saved, changed = talks.call, mine.changes_from(shown)
    theirs = saved.changes_from(shown) if saved.stored else {}
    call, replaced = {**shown.stored, **theirs}, []
    for pair in _PEOPLE:
        if any(field.key in changed for field in pair):
            changed |= {field.key: mine.stored.get(field.key) for field in pair}
    for field in talks.call_form.fields():
        if field.key not in changed:
            continue
        value, rival = changed[field.key], theirs.get(field.key)
        if rival and rival != value:
            both = f"{rival}\n{value}"
            if value and isinstance(field, Text) and field.multiline and len(both) <= field.limit:
                value = both
            else:
                replaced.append(field)
        call[field.key] = value
    call.pop(ask.IN_BRIEFING.key, None)
    return Answers({key: value for key, value in call.items() if value is not None}), replaced


def problems(talks: Talks, call: Answers) -> Iterator[Problem]:
    """The counterpart and each approver are different people, and none of them leads the team."""
    act, counterpart = talks.act, talks.counterpart(call)
    lines = [counterpart, *([talks.area(call)] if talks.parties.area else [])]
    leaders = {name_key(act.name_of(each)) for each in talks.team.leaders}
    for line, (field, typed) in zip(lines, _PEOPLE, strict=False):
        if (field in call) == (typed in call):
            yield Problem("Choose someone in Slack, or else type a name below.", field)
        elif name_key(line.name) in leaders:
            yield Problem(f"{line.name} leads the team. Pick someone from the host.", field)
        elif line.person_id and not act.person(line.person_id).active:
            yield Problem(f"{line.name} is a bot or is deactivated. Pick someone else.", field)
    approver = approvals.chain(talks, call, oversize=True)[0]
    others = {name_key(counterpart.name), name_key(approver.name)}
    if talks.parties.area and (area := talks.area(call).name) and name_key(area) in others:
        yield Problem(f"{area} can't also approve for the area. Name someone else.", ask.AREA)
    if talks.parties.administrator and talks.administrators and counterpart.name:
        known = counterpart == talks.counterpart() or counterpart.person_id in talks.administrators
        if not (known or access.is_coordinator(act)):
            names = listed([act.name_of(each) for each in talks.administrators], "or")
            told = f"On this incident that is {names}. Only a coordinator can name someone else."
            yield Problem(told, ask.COUNTERPART)


def requested_entries(talks: Talks, call: Answers) -> list[RosterEntry]:
    """The call's name requests that are new, and not on the roster already."""
    present = {
        (name_key(s.name), s.code) for s in status.entries_at(talks.act, talks.roster) if s.name
    }
    earlier = _name_requests(talks.call)
    new = [entry for entry in _name_requests(call) if entry not in earlier]
    return [entry for entry in new if (name_key(entry.name), entry.code) not in present]


def _name_requests(call: Answers) -> Sequence[RosterEntry]:
    with beside(ask.NAME_REQUESTS):
        return read_typed(call[ask.NAME_REQUESTS]) if ask.NAME_REQUESTS in call else ()


def record(talks: Talks, call: Answers) -> None:
    act, roster = talks.act, talks.roster
    require_may_record(talks)
    enforce(problems(talks, call))
    first, before = not talks.record.call, talks.counterpart()
    if requested := requested_entries(talks, call):
        entries = [*status.entries_at(act, roster), *requested]
        rosters.revise(act, roster, roster.version, entries, "Name requests from the call")
        actions.supersede(talks)
    talks.record.call = call.stored
    named = (talks.counterpart().person_id, talks.area().person_id)
    roster.reader_ids = sorted({*roster.reader_ids, *filter(None, named)})
    if first:
        planning.moved(talks, "the pre-mobilization call is recorded")
        planning.tell(talks, f"{act.actor.name} recorded the pre-mobilization call.")
        return
    act.audit(talks.roster, f"{talks.title}: the record of the call is corrected")
    planning.replan(talks)
    if talks.counterpart() != before:
        planning.tell(talks, f"{act.actor.name} named you to negotiate this roster.", Side.HOST)
