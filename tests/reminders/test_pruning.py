"""Old delivery records go. Records, the audit log and what posted buttons need all stay."""

from datetime import timedelta

import pytest
import sqlalchemy as sa
from sqlmodel import SQLModel, select

from bot.ui.cards import Go
from bot.ui.form_pages import RESUME
from storage.engine import pruning
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.drafts import Draft, DraftState
from storage.engine.incident import Incident
from storage.engine.outbox import Message
from tests.entrapment.steps import record, send
from tests.rig.center import at
from workflows.engine import upkeep
from workflows.engine.deadlines.actions import Notice, settle
from workflows.engine.routes import MessageRoute

DELIVERY = {"message", "messagesubject", "deadline", "deadlineowner", "heldreminder", "draft"}


def prune_after(center, days, owner):
    """A newer message comes first, since the newest row of each table always stays."""
    center.now += timedelta(days=days)
    center.service.surfaces.tell(owner.id, "Later")
    upkeep.prune(center.service.office)


def rows(center, table):
    with center.reading() as act:
        return act.session.exec(select(table).order_by(table.id)).all()


def sizes(center):
    with center.reading() as act:
        return {
            name: act.session.scalar(sa.select(sa.func.count()).select_from(table))
            for name, table in SQLModel.metadata.tables.items()
        }


def test_only_delivery_records_go_and_an_old_button_still_works(center, owner, ic):
    center.incident(ic=ic)
    record(owner)
    send(center.coordinator)
    for _ in range(2):
        owner.command("/mobdesk status")
        owner.tap("Quiet hours and away")
        owner.tap("Change")
        owner.submit()
    alert, before = ic.message("Entrapment on Cedar"), sizes(center)
    prune_after(center, 179, owner)
    assert sizes(center)["message"] == before["message"] + 1
    prune_after(center, 2, owner)
    after = sizes(center)
    assert {name for name in before if after[name] != before[name]} <= DELIVERY
    assert not [each for each in rows(center, Message) if each.recipient == ic.id]
    assert after["draft"] == 1 < before["draft"]
    alert.tap("Details")
    ic.tap("History")
    assert "Planning Section Chief" in ic.modal.text


def test_a_done_deadline_does_not_come_back_and_can_still_be_undone(center, owe, owner):
    owe("2026-07-01 12:00", "2026-07-05 12:00")
    card = owner.last_message
    card.tap("Done")
    owe("2026-07-01 12:00", "2027-07-05 12:00")
    prune_after(center, 181, owner)
    owe("2026-07-01 12:00", "2027-07-05 12:00")
    kept = [(each.id, each.state) for each in rows(center, Deadline)]
    assert kept == [(1, DeadlineState.DONE), (3, DeadlineState.OPEN)]
    card.tap("Undo")
    assert "Overdue: Report 0" in owner.last_message.text


def test_a_done_that_was_replaced_never_stands_for_a_new_deadline(center, owe, owner):
    owe("2026-07-01 12:00")
    owner.last_message.tap("Done")
    owe("2026-07-02 12:00")
    owe("2026-07-03 12:00", "2027-07-05 12:00")
    owe()
    prune_after(center, 181, owner)
    assert [each.name for each in rows(center, Deadline)] == ["n1"]
    owe("2026-07-01 12:00")
    assert "Overdue: Report 0" in owner.last_message.text


def test_a_pruned_notice_is_not_told_again(center, owe, owner):
    notices = ("2026-07-01 09:00", "2027-07-01 09:00")
    owe(*notices, kind=Notice, worth_telling_until=at("2028-01-01 00:00"))
    prune_after(center, 181, owner)
    assert len(rows(center, Deadline)) == 1
    owe(*notices, kind=Notice, worth_telling_until=at("2028-01-01 00:00"))
    assert sum("Report 0" in each.text for each in owner.messages) == 1


@pytest.mark.wire
def test_a_button_that_names_a_pruned_deadline_says_that_it_is_closed(center, owe, owner):
    owe("2026-07-01 12:00")
    first = owner.last_message
    center.advance_to("2026-07-01 12:00")
    owe("2027-07-01 12:00")
    prune_after(center, 181, owner)
    assert [each.id for each in rows(center, Deadline)] == [2]
    first.tap("See the latest")
    assert "This was closed long ago" in owner.modal.text
    owner.tap("See what is due")
    assert "Due Thu Jul 1, 1200" in owner.modal.text


def test_the_live_card_of_an_open_deadline_still_follows_it(center, owe, owner):
    owe("2027-07-01 12:00", remind_at=[center.now])
    card = owner.last_message
    prune_after(center, 181, owner)
    with center.acting() as act:
        settle(act, act.get(Incident, owe.incident_id), "n0", "Handed in")
    center.settle()
    assert "Handed in" in card.text


def test_a_failed_message_and_an_offered_form_keep_their_buttons(center, owe, owner):
    center.rig.faults.error("chat.postMessage", "channel_not_found", channel=owner.id)
    owe("2026-07-01 09:00", kind=Notice)
    center.rig.faults.clear()
    center.coordinator.message("Not delivered").tap("Try again")
    for _ in range(3):
        owner.command("/mobdesk status")
        owner.tap("Quiet hours and away")
        owner.tap("Change")
    center.service.surfaces.tell(owner.id, "Slack could not open that.", Go(RESUME, 1))
    center.settle()
    offer = owner.last_message
    prune_after(center, 181, owner)
    assert {each.id for each in rows(center, Message)} >= {1, 2}
    assert [each.id for each in rows(center, Draft)] == [1, 3]
    offer.tap("Open it")
    assert owner.modal.title == "Quiet hours"


def test_a_backlog_goes_a_part_at_a_time(center, owner, monkeypatch):
    monkeypatch.setattr(upkeep, "_MOST_PRUNED_AT_A_TIME", 5)
    monkeypatch.setattr(upkeep, "_PRUNED_IN_AN_ACT", 2)
    with center.acting() as act:
        alike = {"person_id": owner.id, "route": "r", "ref": "", "title": "", "saved_at": act.now}
        act.session.add_all(Draft(state=DraftState.SUBMITTED, **alike) for _ in range(9))
    prune_after(center, 181, owner)
    assert [each.id for each in rows(center, Draft)] == [6, 7, 8, 9]
    prune_after(center, 0, owner)
    assert [each.id for each in rows(center, Draft)] == [9]


def test_a_card_that_changes_after_it_was_found_is_kept(center, owe, owner):
    owe("2026-07-01 09:00", kind=Notice)
    center.now += timedelta(days=1)
    spent = pruning.spent_messages(center.now, MessageRoute.MISSED)
    with center.acting() as act:
        act.refresh(act.get(Deadline, 1))
    with center.acting() as act:
        spent.delete(act.session, [1])
    assert len(rows(center, Message)) == 1
