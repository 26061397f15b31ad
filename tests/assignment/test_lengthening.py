"""Each way of staying longer without an extension, tried by the resource and by a chief."""

from dataclasses import replace

import pytest

from storage.assignment import Assignment
from storage.engine.incident import Incident
from tests.assignment.steps import july
from workflows.assignment import actions, status
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.act import Refused
from workflows.incident.closing import close_out

# Day 12 of 12 on July 1.
TERMS = Terms(july(-10), 12, agency="FS")


def details_of(one, **changes):
    return replace(Details(one.name, status.terms_of(one), person_id=one.person_id), **changes)


def correcting(**changes):
    return lambda act, one, why: actions.correct(act, one, replace(TERMS, **changes), False, why)


def editing(**changes):
    return lambda act, one, why: actions.edit(act, one, details_of(one, **changes), why)


def recording_again(act, one, why):
    if one.is_open:
        actions.release(act, one, july(1), 0)
    actions.record(act, one.incident_id, details_of(one, terms=Terms(july(2), 14)), reason=why)


WAYS = {
    "later day 1": correcting(first_day=july(2)),
    "later day 1, shorter": correcting(first_day=july(-1), days=3),
    "longer": correcting(days=14),
    "remote": correcting(remote=True),
    "state employee": editing(employment="state"),
    "private agency": editing(terms=replace(TERMS, agency="Private")),
    "someone else's": editing(name="A Friend", person_id=None),
    "later release": lambda act, one, why: actions.release(act, one, july(3), 1, why),
    "cancel": actions.cancel,
    "release and record again": recording_again,
}


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
def test_it_takes_someone_else_and_a_reason(fire, way):
    with fire.center.acting(fire.boss) as act:
        one = actions.record(act, fire.id, Details("Engine Boss", TERMS, person_id=fire.boss.id))
        with pytest.raises(Refused, match="someone else must enter it"):
            way(act, one, "Because")
        chief = act.on_behalf_of(fire.chief.id)
        with pytest.raises(Refused, match="give a reason"):
            way(chief, one, "")
        way(chief, one, "A typo")
    fire.center.settle()
    assert "Reason: A typo" in fire.ic.text


def test_a_chief_cannot_vouch_for_themselves_nor_a_member_for_a_bare_name(fire):
    with fire.center.acting(fire.chief) as act:
        own = actions.record(act, fire.id, Details("Chief", TERMS, person_id=fire.chief.id))
        member = act.on_behalf_of(fire.boss.id)
        crew = actions.record(member, fire.id, Details("Engine 431", TERMS, "equipment"))
        for actor, one in ((act, own), (member, crew)):
            with pytest.raises(Refused, match="someone else must enter it"):
                actions.cancel(actor, one, "Because")


def test_an_overstay_cannot_be_moved_or_confirmed_away(fire):
    other = fire.center.incident("Alkali")
    seeded = fire.seed(terms=Terms(july(-15), 14))
    with fire.center.acting(fire.boss) as act:
        one = act.get(Assignment, seeded)
        with pytest.raises(Refused, match="someone else must enter it"):
            actions.reassign(act, one, other, "Because")
        actions.record_return(act, one, july(-1))
        with pytest.raises(Refused, match="other than the resource"):
            actions.confirm_release(act, one)
    assert "Confirm that Engine Boss has left" in fire.ic.home().text


def test_an_ic_cannot_close_out_their_own_overstay(fire):
    fire.seed(fire.ic.name, Terms(july(-15), 14), person_id=fire.ic.id)
    with pytest.raises(Refused, match="past your own last day"), fire.center.acting(fire.ic) as act:
        close_out(act, act.get(Incident, fire.id))


def test_a_renamed_account_can_still_edit_its_details(fire):
    seeded = fire.seed(terms=TERMS)
    with fire.center.acting(fire.boss) as act:
        one = act.get(Assignment, seeded)
        actions.edit(act, one, details_of(one, name="Engine Captain", home_unit="ID-PAF"))
        assert one.home_unit == "ID-PAF"


def test_undoing_a_release_cannot_join_two_assignments(fire):
    seeded = fire.seed(terms=Terms(july(-10), 14))
    with fire.center.acting(fire.boss) as act:
        first = act.get(Assignment, seeded)
        actions.release(act, first, july(-5), 1)
        actions.record(act, fire.id, details_of(first, terms=Terms(july(1), 14)))
        with pytest.raises(Refused, match="25 days without a full break"):
            actions.take_back_release(act, first)


def test_a_role_on_a_closed_incident_opens_nothing_else(center):
    guest = center.user("Guest", guest=True)
    incident = center.incident("Cedar", staff=guest)
    with center.acting(guest) as act:
        assert access.takes_part(act)
        act.get(Incident, incident).closed_at = act.now
        assert not access.takes_part(act)
        assert access.holds(act, incident)
