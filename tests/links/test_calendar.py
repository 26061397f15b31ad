"""Day 14 is Sat Jul 4."""

import re
from datetime import date, timedelta

import icalendar

from tests.entrapment.steps import record
from workflows.assignment import actions


def open_feed(person):
    person.command("/mobdesk export")
    person.modal.tap("Open", near="Live calendar")


def link_of(person, button="Get a link"):
    open_feed(person)
    person.tap(button)
    return re.search(r"https://\S+?\.ics", person.modal.text)[0]


def events_at(visitor, link):
    seen = visitor.open(link)
    assert seen.headers["Content-Type"].startswith("text/calendar")
    return {str(e["summary"]): e for e in icalendar.Calendar.from_ical(seen.source).walk("VEVENT")}


def rings(event):
    return [event.decoded("dtstart") + alarm.decoded("trigger") for alarm in event.walk("VALARM")]


def test_the_feed_follows_the_record(center, fire, visitor):
    assignment, link = fire.assign(), link_of(fire.boss)
    first = events_at(visitor, link)["Last work day on Cedar"]
    assert first.decoded("dtstart") == date(2026, 7, 4)
    assert first["organizer"] == "mailto:mobdesk@center.example"
    assert first.walk("VALARM")[0].decoded("trigger") == timedelta(hours=-15)
    center.advance(minutes=5)
    fire.change(assignment, actions.extend, date(2026, 7, 7), [])
    moved = events_at(visitor, link)["Last work day on Cedar"]
    assert (moved["uid"], moved.decoded("dtstart")) == (first["uid"], date(2026, 7, 7))
    assert moved["sequence"] > first["sequence"]
    assert events_at(visitor, link_of(center.user("Bystander"))) == {}


def test_it_rings_an_hour_ahead_and_only_for_those_who_owe_it(center, fire, visitor):
    fire.assign()
    title = "Due: Extend or release Engine Boss on Cedar"
    own = events_at(visitor, link_of(fire.ic))[title]
    assert rings(own) == [own.decoded("dtend") - timedelta(hours=1)]
    assert rings(events_at(visitor, link_of(center.coordinator))[title]) == []


def test_it_tells_nothing_of_a_life_safety_report(fire, visitor):
    record(fire.boss, fire="Cedar")
    source = visitor.open(link_of(fire.boss)).source
    assert "Due: a life-safety item" in source
    assert not re.search("cedar|entrap", source, re.IGNORECASE)


def test_a_link_ends_when_replaced_turned_off_or_its_owner_leaves(fire, visitor):
    first, second = link_of(fire.boss), link_of(fire.boss, "Replace link")
    assert [visitor.open(each).status for each in (first, second)] == [410, 200]
    open_feed(fire.boss)
    assert "https://" not in fire.boss.modal.text
    fire.boss.tap("Turn off")
    assert "was turned off" in visitor.open(second).text
    third = link_of(fire.boss)
    fire.boss.update(deleted=True)
    assert visitor.open(third).status == 410


def test_without_a_public_address_there_is_only_the_file_and_it_has_an_organizer(center, fire):
    center.restart(public_url="", smtp_host="")
    fire.assign()
    fire.boss.command("/mobdesk export")
    assert "Live calendar" not in fire.boss.modal.text
    fire.boss.modal.tap("Send", near="My calendar")
    events = icalendar.Calendar.from_ical(fire.boss.files[-1].data).walk("VEVENT")
    assert {str(event["organizer"]) for event in events} == {"mailto:mobdesk@mobdesk.invalid"}
