"""Ways round a chain of approval, tried by those who are best placed to take them."""

from dataclasses import replace
from datetime import timedelta

import pytest
from sqlmodel import select

from storage.assignment import Assignment
from storage.engine.approval import Approval, State, lines_of
from storage.engine.incident import Incident, Role
from storage.engine.outbox import Message
from storage.team import Team, TeamOrder
from tests.access.table import ROLES
from tests.access.trying import undone
from tests.access.world import DAY_1
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.engine.act import Refused
from workflows.engine.approval import decisions, requests
from workflows.extension import actions as extensions
from workflows.extension.chains import Holder
from workflows.extension.rules import Proposal
from workflows.fatigue.actions import signer
from workflows.incident.roles import set_roles


def details(world, role, days=14, **more):
    known = {"person_id": world.people[role].id, "supervisor_id": world.people["supervisor"].id}
    return Details(ROLES[role], Terms(DAY_1, days), **known | more)


def ask_to_extend(act, assignment):
    wanted = extensions.Request(Proposal(DAY_1 + timedelta(days=17)), ["replacements"])
    return extensions.ask(act, [assignment], wanted)[0]


def test_a_chief_enters_no_paper_extension_for_themselves(world):
    fire = world.ids["fire"]
    with undone(world, "chief") as act:
        for own in ({}, {"person_id": None}):
            with pytest.raises(Refused, match="never for themselves"):
                actions.record(act, fire, details(world, "chief", 21, **own))
        theirs = actions.record(act, fire, details(world, "member", 21))
        with pytest.raises(Refused, match="put yourself on an extended assignment"):
            actions.edit(act, theirs, details(world, "chief"))
    with undone(world, "chief") as act:
        own = actions.record(act, fire, details(world, "chief"))
        with pytest.raises(Refused, match="take yourself off"):
            actions.edit(act, own, details(world, "member"))


@pytest.mark.parametrize("named", [{}, {"supervisor_id": None, "supervisor_name": "A Ranger"}])
def test_a_chief_cannot_take_the_home_supervisors_place(world, named):
    with undone(world, "chief") as act:
        made = actions.record(act, world.ids["fire"], details(world, "member", **named))
        with pytest.raises(Refused, match="home supervisor's place"):
            actions.edit(act, made, details(world, "member", supervisor_id=act.actor_id))


@pytest.mark.parametrize("name", ["", "Chief, Section"])
def test_a_chief_who_is_the_home_supervisor_can_say_so(world, name):
    with undone(world, "chief") as act:
        unlinked = details(world, "member", supervisor_id=None, supervisor_name=name)
        made = actions.record(act, world.ids["fire"], unlinked)
        actions.edit(act, made, details(world, "member", supervisor_id=act.actor_id))
        assert made.supervisor_id == act.actor_id


def test_a_supervisor_whom_the_resource_replaces_is_told(world):
    with undone(world, "resource") as act:
        friendly = details(world, "resource", supervisor_id=world.people["member"].id)
        actions.edit(act, act.get(Assignment, world.ids["assignment"]), friendly)
        told = act.session.exec(
            select(Message).where(Message.route == "assignment.taken-off")
        ).one()
        assert told.recipient == world.people["supervisor"].id
        assert told.note.startswith("Engine Boss took you off the assignment of Engine Boss.")


def test_nobody_records_an_answer_on_a_line_that_bears_their_name(world):
    typed = details(world, "resource", supervisor_id=None, supervisor_name="chief, section")
    with undone(world, "chief") as act:
        request = ask_to_extend(act, actions.record(act, world.ids["fire"], typed))
        decisions.decide(act.on_behalf_of(typed.person_id), request, State.APPROVED)
        line = lines_of(act.session, request)[1]
        with pytest.raises(Refused, match="has your name"):
            decisions.recordable(act, line)
        assert decisions.recordable(act.on_behalf_of(world.people["ic"].id), line) is request


def test_a_coordinator_cannot_reroute_their_own_extension(world):
    with undone(world, "coordinator") as act:
        own = actions.record(act, world.ids["fire"], details(world, "coordinator"))
        last = lines_of(act.session, ask_to_extend(act, own))[-1]
        with pytest.raises(Refused, match="who decides on your own request"):
            requests.reroute(act, last, world.people["member"].id, "")


@pytest.mark.parametrize("role", ["resource", "supervisor", "later", "ic"])
def test_a_line_is_delegated_to_nobody_who_is_on_the_request(world, role):
    with undone(world, "coordinator") as act:
        request = act.get(Approval, world.ids["request"])
        requests.reroute(act, lines_of(act.session, request)[2], act.actor_id, "")
        with pytest.raises(Refused, match=r"different person|is about"):
            decisions.delegate(act, request, world.people[role].id)


def test_the_ics_own_hours_go_to_the_administrator_under_a_typed_name_too(world):
    with undone(world, "ic") as act:
        line = signer(act, world.ids["fire"], None, "Commander, Incident")
        assert line.person_id == world.people["administrator"].id


def test_a_teams_deputy_cannot_approve_its_extension_as_agency_administrator(world):
    deputy = world.people["member"]
    with undone(world, "coordinator") as act:
        act.get(Team, world.ids["team"]).deputy_id = deputy.id
        set_roles(
            act, act.get(Incident, world.ids["fire"]), {Role.AGENCY_ADMINISTRATOR: [deputy.id]}
        )
        leader = act.on_behalf_of(world.people["team_ic"].id)
        order = act.get(TeamOrder, world.ids["order"])
        asked = extensions.Request(Proposal(order.first_day + timedelta(days=16)), ["replacements"])
        for chosen in (Holder(deputy.id), Holder(name=deputy.name)):
            named = replace(asked, approvers={"agency_administrator": chosen})
            with pytest.raises(Refused, match="can't approve as Agency administrator"):
                extensions.ask(leader, [order], named)
