"""Merging two incidents, and undoing it."""

from datetime import date, timedelta

import pytest
import sqlalchemy as sa

from storage.assignment import Assignment
from storage.engine.deadlines import Deadline
from storage.engine.incident import Incident, Role, holders, numbered
from storage.tables import all_tables
from tests.incident.steps import open_card
from workflows.assignment import actions as assignments
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.engine import audience
from workflows.engine.act import Refused
from workflows.engine.deadlines import actions as deadlines
from workflows.incident import closing, merging


class Twins:
    """Ceder was typed in and has the people. Cedar has the number."""

    def __init__(self, center, number=None):
        center.set_up()
        self.center, self.ic, self.chief = center, center.user("IC"), center.user("Chief")
        self.gone = center.incident("Ceder", number=number, ic=self.ic, section_chief=self.chief)
        self.kept = center.incident("Cedar", number="2026-MTFNF-000567", section_chief=self.chief)
        self.assignment = self.assign(self.gone, "Faller")

    def assign(self, incident_id, name):
        with self.center.acting(self.chief) as act:
            details = Details(name, Terms(date(2026, 6, 25), 14))
            return assignments.record(act, incident_id, details).id

    def do(self, action, *ids):
        with self.center.acting(self.center.coordinator) as act:
            action(act, *(act.get(Incident, each) for each in ids))
        self.center.settle()

    def merge(self):
        self.do(merging.merge, self.gone, self.kept)

    def on(self, table, record_id):
        with self.center.reading() as act:
            return act.get(table, record_id).incident_id


@pytest.fixture
def twins(center):
    return Twins(center)


def test_a_coordinator_merges_from_the_card_and_undoes_it_there(center, twins):
    coordinator = center.coordinator
    open_card(coordinator, "Ceder")
    coordinator.tap("Merge")
    coordinator.submit({"It's the same incident as": "Cedar"})
    assert "Ceder becomes part of Cedar (2026-MTFNF-000567)" in coordinator.modal.text
    coordinator.submit()
    assert (coordinator.modal.title, "IC: IC" in coordinator.modal.text) == ("Cedar", True)
    assert twins.on(Assignment, twins.assignment) == twins.kept
    assert "Coordinator merged Ceder into Cedar" in twins.ic.last_message.text
    coordinator.command("/mobdesk incident")
    assert "Ceder" not in coordinator.modal.text
    assert "Closed incidents" not in coordinator.modal.buttons

    twins.ic.send_action("assignment.incident", str(twins.gone))
    assert "Faller" in twins.ic.modal.text

    own = twins.assign(twins.kept, "Sawyer")
    open_card(coordinator, "Cedar")
    coordinator.tap("Undo merge")
    assert (coordinator.modal.title, "IC: IC" in coordinator.modal.text) == ("Ceder", True)
    assert [twins.on(Assignment, each) for each in (twins.assignment, own)] == [
        twins.gone,
        twins.kept,
    ]
    with center.reading() as act:
        assert holders(act.session, twins.kept, Role.IC) == []
        for each in (twins.gone, twins.kept):
            assert holders(act.session, each, Role.SECTION_CHIEF) == [twins.chief.id]
    assert "undid the merge" in twins.ic.last_message.text


def test_the_history_of_both_is_kept(center, twins):
    twins.do(closing.close_out, twins.gone)
    twins.merge()
    open_card(center.coordinator, "Cedar")
    center.coordinator.tap("History")
    assert "Closed out the incident" in center.coordinator.modal.text
    twins.do(merging.undo, twins.gone)
    with center.reading() as act:
        closed = [bool(act.get(Incident, each).closed_at) for each in (twins.gone, twins.kept)]
    assert closed == [True, False]


def test_a_deadline_owed_by_a_role_follows_the_role_there_and_back(center, twins):
    with center.acting() as act:
        notice = deadlines.Notice(
            name="radio",
            title="Return the radio",
            at=act.now + timedelta(hours=2),
            zone="America/Denver",
            owners=[audience.role(twins.gone, Role.IC)],
            incident_id=twins.gone,
        )
        deadlines.plan(act, act.setup, [notice])
    twins.merge()
    with center.reading() as act:
        held = act.session.scalars(sa.select(Deadline).filter_by(name="radio")).one()
        assert audience.members(act, held.owners) == [twins.ic.id]
    twins.do(merging.undo, twins.gone)
    center.advance(hours=2)
    assert "Return the radio" in twins.ic.last_message.text


@pytest.mark.parametrize("keep_the_numbered", [True, False])
@pytest.mark.parametrize("other_number", [None, "2026-MTFNF-000999"])
def test_every_number_still_finds_it_and_an_undo_gives_each_back(
    center, other_number, keep_the_numbered
):
    twins = Twins(center, other_number)
    owners = {"2026-MTFNF-000567": twins.kept} | (
        {other_number: twins.gone} if other_number else {}
    )
    gone, kept = (twins.gone, twins.kept) if keep_the_numbered else (twins.kept, twins.gone)
    twins.do(merging.merge, gone, kept)
    with center.reading() as act:
        assert {numbered(act.session, number).id for number in owners} == {kept}
    twins.do(merging.undo, gone)
    with center.reading() as act:
        now = {act.get(Incident, each).number: each for each in (gone, kept)}
    assert now == ({None: twins.gone} if other_number is None else {}) | owners


def test_merges_in_a_row_are_followed_and_undone_newest_first(center, twins):
    third = center.incident("Cedar Complex")
    twins.merge()
    twins.do(merging.merge, twins.kept, third)
    twins.ic.send_action("incident.team", str(twins.gone))
    assert twins.ic.modal.title == "Cedar Complex"
    with pytest.raises(Refused, match="Undo that merge first"):
        twins.do(merging.undo, twins.gone)
    with pytest.raises(Refused, match="already merged"):
        twins.merge()
    twins.do(merging.undo, twins.kept)
    twins.do(merging.undo, twins.gone)
    assert twins.on(Assignment, twins.assignment) == twins.gone


@pytest.fixture
def later_workflow(center):
    """Tables that merging has never heard of: flights, and legs that each belong to one."""
    tables = all_tables()

    def table(name, *columns):
        on_incident = sa.Column("fire", sa.ForeignKey("incident.id"))
        return sa.Table(
            name, tables, sa.Column("id", sa.Integer, primary_key=True), on_incident, *columns
        )

    made = table("testflight"), table("testleg", sa.Column("of", sa.ForeignKey("testflight.id")))
    tables.create_all(center.service.office.database.engine, made)
    yield made
    # On PostgreSQL the next test is given this same database.
    tables.drop_all(center.service.office.database.engine, made)
    for each in made:
        tables.remove(each)


def test_a_later_workflow_is_covered_with_what_was_added_to_it_since(center, twins, later_workflow):
    flights, legs = later_workflow

    def run(statement):
        with center.acting() as act:
            result = act.session.execute(statement)
            return result.scalars().all() if statement.is_select else None

    run(flights.insert().values([{"id": 1, "fire": twins.gone}, {"id": 2, "fire": twins.kept}]))
    twins.merge()
    assert run(sa.select(flights.c.fire)) == [twins.kept] * 2
    run(legs.insert().values([{"id": n, "fire": twins.kept, "of": n} for n in (1, 2)]))
    twins.do(merging.undo, twins.gone)
    for table in (flights, legs):
        assert run(sa.select(table.c.fire).order_by(table.c.id)) == [twins.gone, twins.kept]
