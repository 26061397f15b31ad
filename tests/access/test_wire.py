"""Through the real Bolt app: each listener against each role, and each route where it refuses."""

import json

import pytest
from sqlmodel import select

from bot.slack.inputs import ACTION
from bot.slack.taps import FORM_BUTTONS
from bot.slack.visit import FORM, RETURN
from bot.ui import filling
from storage.engine.drafts import Draft
from storage.engine.people import Person
from storage.tables import all_tables
from tests.access.table import ROLES, ROWS, roles_in
from tests.access.trying import ROUTES, attempt, ref_for
from tests.access.world import REPORT_DETAIL

NO_SUCH_IDS = ["", "0", "99999", "9" * 30, "-1", "abc"]


def records(world):
    with world.office.reading() as act:
        tables = all_tables().sorted_tables
        return {table.name: act.session.execute(table.select()).all() for table in tables}


@pytest.fixture
def unchanged(world):
    before = records(world)
    yield
    assert [name for name, rows in records(world).items() if rows != before[name]] == []


def press(person, route, ref, trail=()):
    """In a modal that was reached by these screens. From Home, each tap would redraw Home too."""
    if not person.in_modal:
        person.send_action("home.help")
    person.modal.surface.content["private_metadata"] = json.dumps({"trail": trail})
    person.send_action(route, ref, on=person.modal)
    return person.modal.text


def in_draft(draft_id):
    return json.dumps({"draft_id": draft_id})


def draft_of(world, role, route, ref=""):
    with world.center.acting(world.people[role]) as act:
        return filling.start(act, ROUTES, route, ref).draft_id


def submit(person, draft_id):
    as_prefilled = {f"incident@{draft_id}": {}}
    person.send_submission(FORM, private_metadata=in_draft(draft_id), values=as_prefilled)
    return person.modal.text


def search(person, draft_id):
    block_id, metadata = f"incident@{draft_id}", in_draft(draft_id)
    return person.send_suggestion(ACTION, block_id=block_id, private_metadata=metadata)


def opens_set_up(world, person):
    person.command("/mobdesk setup")
    return bool(person.modal.submit_label)


def reads_the_report(world, person):
    return REPORT_DETAIL in press(person, "entrapment.review", str(world.ids["report"]))


def submits_in_a_draft_of_the_filer(world, person):
    submit(person, draft_of(world, "filer", "ics209.ask"))
    return "Cedar" in person.modal.title


def searches_in_a_draft_of_the_filer(world, person):
    return bool(search(person, draft_of(world, "filer", "ics209.ask")))


def closes_a_draft_of_the_filer(world, person):
    """Closing a form saves what is typed in it. The view is handed to someone else first."""
    filer = world.people["filer"]
    filer.send_action("entrapment")
    filer.fill({"Fire name": f"Typed for {person.name}"})
    modals, filer.user.modals = filer.user.modals, []
    person.user.modals = modals
    person.close()
    with world.office.acting() as act:
        draft = act.session.exec(select(Draft).where(Draft.person_id == filer.id)).all()[-1]
        act.session.delete(draft)
        return draft.answers.get("fire") == f"Typed for {person.name}"


def sees_the_report_on_home(world, person):
    return "Entrapment report for Cedar" in person.home().text


def is_answered_about_the_fire(world, person):
    before = len(person.messages)
    person.say("209 for Cedar")
    return any("Cedar: " in message.text for message in person.messages[before:])


def becomes_an_admin_by_an_event(world, person):
    claimed = person.user.payload() | {"is_admin": True, "deleted": False, "is_restricted": False}
    world.center.rig.client.event({"type": "user_change", "user": claimed})
    world.center.settle()
    with world.office.reading() as act:
        return act.session.get(Person, person.id).admin


# Each Bolt listener: something to try through it, and for whom that works.
LISTENERS = {
    "command": (opens_set_up, "admin"),
    "button": (reads_the_report, "command staff"),
    "submission": (submits_in_a_draft_of_the_filer, "filer"),
    "search": (searches_in_a_draft_of_the_filer, "filer"),
    "closed": (closes_a_draft_of_the_filer, "filer"),
    "home_opened": (sees_the_report_on_home, "command staff member"),
    "question": (is_answered_about_the_fire, "insiders"),
    "person_changed": (becomes_an_admin_by_an_event, "admin"),
}


def test_every_listener_has_a_row(world):
    listeners = world.center.service.app._listeners
    assert {each.ack_function.__name__ for each in listeners} == LISTENERS.keys()


@pytest.mark.parametrize("listener", LISTENERS)
def test_each_listener_against_each_role(world, listener):
    works, who = LISTENERS[listener]
    assert tuple(role for role in ROLES if works(world, world.people[role])) == roles_in(who)


@pytest.mark.parametrize("kind", ["screens", "taps", "forms"])
def test_each_route_refuses_a_role_and_an_altered_id(world, unchanged, kind):
    rows = {row.route: row for row in ROWS if row.route in getattr(ROUTES, kind) and row.allowed}
    for turn, row in enumerate(rows.values()):
        outsider = row.refused[turn % len(row.refused)]
        ids = dict.fromkeys(world.ids, NO_SUCH_IDS[2:][turn % 4])
        has_id = any(each.startswith("$") for each in row.arguments)
        altered = ref_for(row.arguments, ids) if has_id else "1:1:1:1:1"
        for role, ref in ((outsider, ref_for(row.arguments, world.ids)), (row.allowed[0], altered)):
            refusal = attempt(world, role, row.route, ref).refusal
            told = press(world.people[role], row.route, ref)
            assert refusal, (role, row.route, ref)
            assert told.removeprefix("⚠️ ") == refusal, (role, row.route, ref)


def test_no_button_reaches_a_file_a_job_or_a_mailing(world, unchanged):
    for route in (*ROUTES.files, *ROUTES.jobs, *ROUTES.mailings, "no.such-route"):
        assert "does not lead anywhere" in press(world.people["coordinator"], route, "1")


def test_back_checks_the_screen_that_it_returns_to(world, unchanged):
    (row,) = (row for row in ROWS if row.route == RETURN)
    trail = [["entrapment.review", str(world.ids["report"])]]
    shown = {role: press(person, RETURN, "0", trail) for role, person in world.people.items()}
    assert tuple(role for role in ROLES if REPORT_DETAIL in shown[role]) == row.allowed


@pytest.mark.parametrize("row", [row for row in ROWS if row.route in FORM_BUTTONS], ids=str)
def test_the_engines_buttons_against_each_role(world, row):
    ref = ref_for(row.arguments, world.ids)
    before = records(world)
    for role in row.refused:
        told = press(world.people[role], row.route, ref)
        assert told == "⚠️ That draft is someone else's.", role
    for value in NO_SUCH_IDS:
        assert "not on record" in press(world.people["resource"], row.route, value)
    assert records(world) == before
    for role in row.allowed:
        person = world.people[role]
        own = ref_for(row.arguments, {"draft": draft_of(world, role, "fatigue")})
        assert "⚠️" not in press(person, row.route, own)


def test_no_form_takes_a_submission_or_a_search_from_someone_else(world):
    # Opening the form for crew names is itself an answer, so drafts are made without opening any.
    rows = {row.route: row for row in ROWS if row.route in ROUTES.forms and row.allowed}
    with world.office.acting() as act:
        drafts = {
            row: act.add(
                Draft(
                    person_id=world.people[row.allowed[0]].id,
                    route=row.route,
                    ref=ref_for(row.arguments, world.ids),
                    title=row.route,
                    saved_at=act.now,
                )
            ).id
            for row in rows.values()
        }
    before = records(world)
    for row, draft_id in drafts.items():
        # Best placed is someone who could open the same form.
        other = world.people[[*row.allowed[1:], *row.refused][0]]
        assert submit(other, draft_id) == "⚠️ That draft is someone else's.", row.route
        assert search(other, draft_id) == [], row.route
    for value in (0, -1, 99999, 10**30, "abc"):
        assert submit(world.people["resource"], value) == "⚠️ That is not on record."
        assert search(world.people["resource"], value) == []
    assert records(world) == before


def test_a_draft_is_no_use_to_someone_who_has_since_lost_the_role(world):
    draft_id = draft_of(world, "ic", "incident.roles", str(world.ids["fire"]))
    with world.office.acting() as act:
        act.get(Draft, draft_id).person_id = world.people["staff"].id
    assert "Only a coordinator or this incident's IC" in submit(world.people["staff"], draft_id)
