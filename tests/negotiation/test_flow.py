import re

import pytest

from forms.engine.form import Answers
from forms.questions import negotiation as ask
from storage.engine.incident import Incident
from storage.team import Purpose, Team, TeamOrder
from tests.rig.papers import pdf_pages, pdf_text
from tests.roster.samples import as_csv, check, team
from tests.roster.steps import Desk, last_file
from workflows.negotiation import actions, calls
from workflows.negotiation.talks import Talks
from workflows.roster.entries import RosterEntry
from workflows.roster.sheet import read_roster
from workflows.team import orders, teams
from workflows.team.status import tour_of


def proposed(center, size, kind="cimt", area="Great Basin"):
    desk = Desk(center, size, kind).order(area=area)
    call = {
        ask.COUNTERPART: desk.administrator.id,
        ask.AREA: desk.area.id,
        ask.HELD_AT: center.now,
    }
    with center.acting(desk.ic) as act:
        talks = Talks(act, desk.order_id)
        calls.record(talks, Answers.of(call))
        actions.propose(talks, 1, "")
    center.settle()
    return desk


def approve_in_writing(person, reason="Three branches and two camps"):
    person.tap("Approve")
    person.submit({"Reason": reason})


def final(center, size):
    desk = proposed(center, size)
    desk.accept()
    if size > 75:
        approve_in_writing(desk.administrator)
    desk.area.tap("Approve")
    return desk


def shown(desk, person=None):
    desk.open(person or desk.ic)
    return (person or desk.ic).modal.text


@pytest.mark.slow
def test_two_rounds_then_both_approvals(center):
    desk = Desk(center, 74).order()
    ic, host = desk.ic, desk.administrator
    assert "due Wed Jul 1, 1200 MDT" in ic.message("This is its roster").text
    desk.call(name_requests="DIVS, First Request\nDIVS (T), Second Request\nOPBD\nOPBD")
    desk.propose("Three branches")
    offer = host.last_message
    assert "78 positions, 3 over the maximum of 75" in offer.text
    assert "+ DIVS (T) Second Request" in offer.text
    host.tap_on(offer, "Counter")
    host.submit(
        {"Positions to remove": ["DIVS First Request", "TFLD Member 8"], "Why": "Camp is full"}
    )
    host.submit()
    assert "Changes from version 2 (78 positions)" in ic.last_message.text
    assert "76 positions, 1 over" in ic.last_message.text
    ic.tap_on(ic.last_message, "Counter")
    ic.submit({"Positions to add": "SOFR, Line Safety", "Why": "Steep ground"})
    ic.submit()
    host.tap_on(host.last_message, "Accept version 4")
    assert desk.area.messages == []
    approve_in_writing(host)
    assert ic.files == []
    assert "Three branches and two camps" in desk.area.last_message.text
    desk.area.tap("Approve")

    assert "Version 4 is final" in offer.text
    paper = pdf_text(last_file(host, ".pdf").data)
    for text in ("Three branches and two camps", "Camp is full", "Positions (77)", "Area Chair"):
        assert text in paper
    assert "NOT FINAL" not in paper
    assert check(read_roster(last_file(center.coordinator, ".csv").data).entries).size == 77
    desk.master(ic)
    assert "74 positions" in ic.modal.text
    center.advance(hours=20)
    assert not any("verdue" in message.text for message in ic.messages + host.messages)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "area", "size", "then"),
    [
        ("cimt", "Great Basin", 75, "Waiting on Area Chair"),
        ("cimt", "Great Basin", 76, "Waiting on Forest Supervisor"),
        ("type3", "Southwest", 35, "is final"),
        ("type3", "Southwest", 36, "Waiting on Forest Supervisor"),
        ("type3", "Great Basin", 36, "is final"),
        ("nimo", "Great Basin", 8, "is final"),
    ],
)
def test_approval_is_asked_only_where_the_standards_set_one(center, kind, area, size, then):
    desk = proposed(center, size, kind, area)
    desk.accept()
    assert then in shown(desk)
    desk.ic.tap("Details")
    assert ("CIMT Roster Negotiation" in desk.ic.modal.text) == (kind == "cimt")


@pytest.mark.slow
def test_a_final_nimo_roster_can_still_grow(center):
    desk = proposed(center, 7, "nimo")
    desk.accept()
    desk.add(desk.ic, "LOFR", "Eighth")
    desk.ic.submit()
    assert "8 positions" in shown(desk)


@pytest.mark.slow
def test_the_final_pdf_drops_a_request_countered_out_and_keeps_who_may_not_be_free(center):
    Desk(center, 8, name="Team 2").order(fire="Alkali")
    desk = Desk(center, 24).order()
    desk.call(name_requests="DIVS, Countered Out\nDIVS (T), Kept On")
    desk.propose()
    host = desk.administrator
    host.tap_on(host.last_message, "Counter")
    host.submit({"Positions to remove": ["DIVS Countered Out"], "Why": "Camp is full"})
    host.submit()
    desk.accept(desk.ic)
    desk.area.tap("Approve")
    paper = pdf_text(last_file(host, ".pdf").data)
    assert "Countered Out" not in paper
    assert "Name requests DIVS (T) Kept On" in paper
    assert "May not be free ICCI Member 1 is also on the Team 2 roster for Alkali" in paper


@pytest.mark.slow
def test_a_proposal_and_an_acceptance_can_be_taken_back_by_whoever_made_them(center):
    desk = proposed(center, 24)
    desk.open(desk.ic)
    desk.ic.tap("Take it back")
    assert "took back the proposal" in desk.administrator.last_message.text
    assert "Accept version 1" not in desk.administrator.message("Team IC proposed").buttons
    desk.propose()
    desk.accept()
    desk.open(desk.ic)
    assert "Take it back" not in desk.ic.modal.buttons
    desk.open(desk.administrator)
    desk.administrator.tap("Take it back")
    assert "Approve" not in desk.area.last_message.buttons
    assert "you propose version 1" in shown(desk)


@pytest.mark.slow
def test_a_unit_can_leave_the_area_out_within_the_maximum(center, tmp_path):
    (tmp_path / "unit.toml").write_text("[negotiation]\narea_approves_every_roster = false")
    center.restart(policy_file=tmp_path / "unit.toml")
    desk = proposed(center, 75)
    desk.accept()
    assert "Version 1 is final" in shown(desk)


def test_a_short_roster_cannot_be_accepted(center):
    desk = proposed(center, 23)
    assert "Accept version 1" not in desk.administrator.last_message.buttons
    desk.administrator.send_action("negotiation.accept", f"{desk.order_id}:1")
    assert "1 more qualified needed" in desk.administrator.modal.text


@pytest.mark.slow
def test_only_the_other_side_accepts_and_only_the_version_it_saw(center):
    desk = proposed(center, 30)
    for person, told in [
        (desk.deputy, "for the other side to accept"),
        (center.coordinator, "Only the team's IC or their counterpart"),
        (center.user("Visitor", guest=True), "Guests can do only"),
    ]:
        person.send_action("negotiation.accept", f"{desk.order_id}:1")
        assert told in person.modal.text
    desk.add(desk.deputy, "DIVS", "Slipped In")
    desk.propose()
    desk.administrator.send_action("negotiation.accept", f"{desk.order_id}:1")
    assert "now at version 2" in desk.administrator.modal.text


@pytest.mark.slow
def test_an_edit_voids_the_approvals_under_way(center):
    desk = proposed(center, 80)
    desk.accept()
    approve_in_writing(desk.administrator)
    card = desk.area.last_message
    desk.add(desk.ic, "DIVS")
    assert "must be agreed and approved again" in desk.ic.modal.text
    desk.ic.submit()
    assert "Its approvals no longer count" in card.text
    assert "Approve" not in card.buttons
    assert "you propose version 2" in shown(desk)


@pytest.mark.slow
def test_a_denial_returns_it_to_the_team(center):
    desk = proposed(center, 80)
    desk.accept()
    approve_in_writing(desk.administrator)
    desk.area.tap("Deny")
    desk.area.submit({"Reason": "Overhead is scarce"})
    assert "Overhead is scarce" in shown(desk)
    desk.ic.tap("PDF and spreadsheet")
    assert all("NOT FINAL" in page for page in pdf_pages(last_file(desk.ic, ".pdf").data))
    desk.propose()
    assert "Accept version 1" in desk.administrator.last_message.buttons


@pytest.mark.slow
def test_a_counter_keeps_an_edit_made_while_it_was_being_written(center):
    desk = proposed(center, 30)
    host = desk.administrator
    host.tap_on(host.last_message, "Counter")
    host.submit({"Positions to remove": ["TFLD Member 8"], "Why": "Local one is on hand"})
    desk.add(desk.ic, "DIVS", "Added Meanwhile")
    host.submit()
    assert "has become version 2: + DIVS Added Meanwhile" in host.modal.text
    host.submit()
    assert "~" not in desk.ic.last_message.text
    assert "+ DIVS Added Meanwhile\n− TFLD Member 8" in desk.ic.last_message.text


def test_two_records_of_one_call_are_both_kept(center):
    desk = Desk(center).order()
    for person in (desk.ic, desk.administrator):
        desk.open(person)
        person.tap("Record the call")
        person.submit({"Area representative": desk.area})
    desk.finish_call(desk.ic, "As the IC heard it", trainees="Four")
    desk.finish_call(desk.administrator, "As the host heard it", position_shortages="MEDL")
    desk.ic.tap("Details")
    for text in ("As the IC heard it\nAs the host heard it", "Four", "MEDL"):
        assert text in desk.ic.modal.text


def test_the_call_needs_the_real_administrator_and_someone_else_for_the_area(center):
    desk = Desk(center).order()
    ic, field = desk.ic, "Agency administrator"
    desk.open(ic)
    ic.tap("Record the call")
    ic.submit({field: center.user("Friend"), "Area representative": desk.deputy})
    assert "that is Forest Supervisor" in ic.modal.errors[field]
    assert "leads the team" in ic.modal.errors["Area representative"]
    ic.submit({field: desk.administrator, "Area representative": desk.administrator})
    assert "can't also approve for the area" in ic.modal.errors["Area representative"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("purpose", "title", "area"),
    [
        (Purpose.AREA_PREPOSITION, "Area coordinating group chair", False),
        (Purpose.NATIONAL_PREPOSITION, "NICC CIMT Coordinator", True),
        (Purpose.ALL_HAZARD, "Regional ESF #4 Coordinator", True),
    ],
)
def test_each_kind_of_order_has_its_counterpart(center, purpose, title, area):
    kind = "all-hazard" if purpose == Purpose.ALL_HAZARD else "cimt"
    desk = Desk(center, 76, kind).order(purpose, administered=False)
    other = center.user("Other Side")
    desk.call({title: other} | ({"Area representative": desk.area} if area else {}))
    desk.propose()
    desk.accept(other)
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": other})
    other.close()
    approve_in_writing(other)
    if area:
        desk.area.tap("Approve")
    assert title in pdf_text(last_file(other, ".pdf").data)


def test_a_cimt_on_an_all_hazard_order_is_held_to_twenty(center):
    desk = Desk(center, 24).order(Purpose.ALL_HAZARD)
    assert "4 over the maximum of 20" in shown(desk)


@pytest.mark.slow
def test_a_coordinator_records_an_acceptance_given_by_phone(center):
    desk, coordinator = Desk(center).order(administered=False), center.coordinator
    desk.call({"Counterpart's name": "District Ranger", "Area representative": desk.area})
    desk.propose()
    desk.ic.send_action("negotiation.heard", f"{desk.order_id}:1")
    assert "on neither side" in desk.ic.modal.text
    coordinator.tap("Record an acceptance")
    coordinator.submit({"When": "0800", "How": "By phone"})
    assert "was proposed Wed Jul 1, 0900" in coordinator.modal.errors["When"]
    coordinator.submit({"When": "0900"})
    desk.area.tap("Approve")
    paper = pdf_text(last_file(desk.ic, ".pdf").data)
    assert "accepted by District Ranger" in paper
    assert "recorded by Coordinator" in paper


def test_whoever_owes_the_next_step_is_reminded_and_then_the_coordinators(center):
    desk = proposed(center, 24)
    people = (desk.ic, desk.administrator, center.coordinator)

    def reminded():
        return [any("Accept or counter: Team 1" in m.text for m in p.messages) for p in people]

    center.advance_to("2026-07-01 10:59")
    assert reminded() == [False, False, False]
    center.advance_to("2026-07-01 11:00")
    assert reminded() == [False, True, False]
    center.advance_to("2026-07-01 12:00")
    assert reminded() == [False, True, True]


@pytest.mark.slow
@pytest.mark.parametrize("size", [75, 80])
def test_a_full_roster_takes_swaps_but_no_more_positions(center, size):
    desk = final(center, size)
    desk.add(desk.ic, "DIVS", "One More")
    assert f"closes at {size} positions" in desk.ic.modal.text
    desk.open(desk.ic)
    desk.ic.tap("Change positions")
    desk.ic.tap("Swap a position")
    desk.ic.submit({"Who to swap out": "TFLD Member 8", "Name": "Stand In"})
    desk.ic.submit()
    assert f"In force: version 1, {size} positions" in shown(desk)
    desk.ic.tap("PDF and spreadsheet")
    assert b"Stand In" not in last_file(desk.ic, ".csv").data


@pytest.mark.slow
def test_the_in_briefing_closes_the_roster(center):
    desk = final(center, 30)
    desk.open(desk.ic)
    desk.ic.tap("Set in-briefing")
    desk.ic.submit({"In-briefing": "tomorrow 1800"})
    center.advance_to("2026-07-02 17:59")
    desk.open(desk.deputy)
    desk.deputy.tap("Change positions")
    desk.deputy.tap("Add a position")
    center.advance(minutes=1)
    assert "closed this roster" in desk.administrator.last_message.text
    desk.deputy.submit({"Position": "DIVS"})
    assert "Order later needs as ordinary resource requests" in desk.deputy.modal.text


@pytest.mark.slow
def test_reminders_end_with_the_first_day(center):
    desk = Desk(center).order()

    def reminders():
        return sum("Hold the pre-mobilization call" in m.text for m in desk.ic.messages)

    center.advance_to("2026-07-03 23:59")
    by_day_1 = reminders()
    center.advance(days=1)
    assert reminders() == by_day_1 > 0


def test_a_new_ic_takes_over_what_is_owed(center):
    desk, new = Desk(center).order(), center.user("New IC")
    with center.acting(center.coordinator) as act:
        same = {"name": desk.name, "kind": "cimt", "area": "Great Basin"}
        teams.save(act, act.get(Team, desk.team_id), **same, ic_id=new.id)
    center.settle()
    center.advance(hours=2)
    assert "Record the call" in new.last_message.buttons


@pytest.mark.slow
def test_a_cancelled_order_ends_its_approvals_and_reminders(center):
    desk = proposed(center, 30)
    desk.accept()
    with center.acting(center.coordinator) as act:
        orders.cancel(tour_of(act, act.get(TeamOrder, desk.order_id)), "Rain")
    center.advance(days=2)
    (card,) = desk.area.messages
    assert "the order was canceled" in card.text


@pytest.mark.slow
def test_a_reassigned_team_starts_from_its_final_roster(center):
    desk = Desk(center, 30).order()
    desk.call(name_requests="DIVS, Came Along")
    desk.propose()
    desk.accept()
    desk.area.tap("Approve")
    desk.fire, incident_id = "Alkali", center.incident("Alkali")
    with center.acting(center.coordinator) as act:
        tour = tour_of(act, act.get(TeamOrder, desk.order_id))
        incident = act.get(Incident, incident_id)
        orders.reassign(tour, orders.Request(incident, Purpose.WILDFIRE, "Great Basin", act.now))
    assert "31 positions" in shown(desk)


def test_an_order_placed_before_there_is_a_master_roster(center):
    desk = Desk(center, 0).order()
    desk.master(desk.ic)
    desk.ic.tap("Upload or paste")
    desk.ic.submit({"Or paste rows": as_csv(team(24))})
    desk.ic.submit()
    desk.open(desk.ic)
    desk.ic.tap("Change positions")
    desk.ic.tap("Copy the master roster")
    assert "24 positions" in shown(desk)


@pytest.mark.wire
def test_a_pdf_of_120_positions_has_each_once_under_repeated_headings(center):
    paper = pdf_pages(last_file(final(center, 120).ic, ".pdf").data)
    names = re.findall(r"Member (\d+)", " ".join(paper))
    assert sorted(map(int, names)) == list(range(1, 121))
    listing = [page for page in paper if "Member " in page]
    assert len(listing) > 2
    assert all("No. Section Position" in page for page in listing)


@pytest.mark.slow
def test_the_longest_and_strangest_text_stays_text(center):
    odd = "&<!channel>火災*é" * 200
    desk = Desk(center).order()
    desk.open(desk.ic)
    desk.ic.tap("Change positions")
    desk.ic.tap("Upload or paste")
    long_names = [RosterEntry("ZZ<!here>", f"={n}{odd[:110]}") for n in range(470)]
    desk.ic.submit({"File": ("<!here>.csv", as_csv(team(24) + long_names).encode())})
    desk.ic.submit()
    desk.ic.tap("Positions")
    desk.call(situation=odd[:2000], trainees=odd[:2000], position_shortages=odd[:2000])
    desk.propose(odd[:500])
    assert odd[:500] in desk.administrator.last_message.text
    desk.accept()
    approve_in_writing(desk.administrator, odd[:1000])
    desk.area.tap("Approve")
    assert check(read_roster(last_file(desk.ic, ".csv").data).entries).size == 494
    assert "<!" not in str([call.args.get("text") for call in center.rig.calls("chat.postMessage")])
