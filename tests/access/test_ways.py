"""Following the buttons that each role is shown: none is a dead end or leads to a secret."""

import ast
import importlib
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from sqlmodel import select

from bot.ui.cards import Card
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.jobs import Job
from storage.engine.outbox import Medium, Message
from tests.access.table import ROLES, ROWS, roles_in
from tests.access.trying import ENGINE, ROUTES, Outcome, attempt, outcome_of, ref_for, undone
from tests.access.world import DRAFT_ANSWER, PINE_DETAIL, PRIVATE_REASON, REPORT_DETAIL
from workflows.engine import audience
from workflows.engine.refs import ref_of
from workflows.question.rules import Topic

ACTIVE = [role for role in ROLES if role != "deactivated"]
PRESSABLE = ROUTES.screens | ROUTES.taps | ROUTES.forms
# Weeks and years page without end.
MOST_OF_ONE_ROUTE = 4
# A refusal that is itself the answer: the number to phone, or why there is nothing to do.
ANSWERS = ("Then phone GBCC", "has no assignments to draw", "Close that call first")
SECRETS = {
    REPORT_DETAIL: "command staff",
    "Entrapment on Cedar": "command staff member",
    "Entrapment report for Cedar": "command staff member",
    "Recorded the event": "command staff other_ic",
    PRIVATE_REASON: "resource chief",
    DRAFT_ANSWER: "resource",
    PINE_DETAIL: "coordinator other_ic",
}


def sent_to(act, recipient):
    return act.session.exec(select(Message).where(Message.recipient == recipient)).all()


@cache
def walk(world, role):
    """All that a role comes to from Home, messages, questions and the table, by (route, ref)."""
    with undone(world, role) as act:
        parts = [part for _, section in ROUTES.home_sections for part in section(act)]
        seen = {("Home", ""): outcome_of(Card("Home", parts))}
        cards = [each for each in sent_to(act, act.actor_id) if each.medium == Medium.CARD]
        starts = [(each.route, each.ref) for each in cards]
        seen["Notes", ""] = Outcome(text=" ".join(each.note for each in cards))
    rows = (row for row in ROWS if role in row.allowed and row.route not in ENGINE)
    starts += [(row.route, ref_for(row.arguments, world.ids)) for row in rows]
    meant = ("", world.ids["fire"])
    starts += [("question.answer", ref_of(topic, ids)) for topic in Topic for ids in meant]
    seen |= {way: attempt(world, role, *way) for way in starts}
    # What a tap leads to is drawn from records that were undone, so only its name is checked.
    ahead = [way for at, shown in seen.items() if at[0] not in ROUTES.taps for way in shown.ways]
    tried = Counter()
    for route, ref in ahead:
        if (route, ref) not in seen and route in PRESSABLE and tried[route] < MOST_OF_ONE_ROUTE:
            tried[route] += 1
            seen[route, ref] = attempt(world, role, route, ref)
            ahead += [] if route in ROUTES.taps else seen[route, ref].ways
    return seen


@pytest.mark.parametrize("role", ACTIVE)
def test_every_button_shown_works_for_its_reader(world, role):
    seen, dead_ends = walk(world, role), {}
    for (at, _), shown in seen.items():
        for route, ref in shown.ways:
            if route not in PRESSABLE.keys() | ENGINE:
                dead_ends[at, route] = "There is no such route."
            elif at not in ROUTES.taps and (refusal := seen.get((route, ref), Outcome()).refusal):
                dead_ends[at, route] = refusal
    found = [f"{a} -> {b}: {why}" for (a, b), why in dead_ends.items() if not is_an_answer(why)]
    assert not found, "\n".join(found)


def is_an_answer(refusal):
    return any(words in refusal for words in ANSWERS)


def test_the_buttons_of_every_kind_of_deadline_work_for_all_who_may_see_it(world):
    with undone(world, None) as act:
        status = act.session.exec(select(Deadline).where(Deadline.state == DeadlineState.OPEN))
        kinds = {re.sub(r"\d", "", f"{each.about} {each.name}"): each.id for each in status}
    assert len(kinds) > 15
    shut = [
        (role, kind, way[0])
        for kind, deadline_id in kinds.items()
        for role in ACTIVE
        for way in attempt(world, role, "deadline.reminder", str(deadline_id)).ways
        # A reminder that is still to come may lead to something that cannot be done yet.
        if attempt(world, role, *way).refusal.startswith(("Only", "Guests", "That button"))
    ]
    assert shut == []


@pytest.mark.parametrize("secret", SECRETS)
def test_what_is_private_reaches_its_circle_and_nobody_else(world, secret):
    def reads(role):
        return any(secret in each.text + each.refusal for each in walk(world, role).values())

    assert tuple(filter(reads, ACTIVE)) == roles_in(SECRETS[secret])


def test_a_card_for_the_channel_shows_and_offers_only_what_any_member_may_have(world):
    with undone(world, None) as act:
        (channel,) = audience.members(act, [audience.CHANNEL])
        posted = [(each.route, each.ref) for each in sent_to(act, channel)]
    assert {"team.order", "rotation.mark", "preparedness.announcement"} <= dict(posted).keys()
    for route, ref in [*posted, ("desk.digest", ""), ("crew.rotation", ""), ("rotation.week", "")]:
        card = attempt(world, None, route, ref)
        assert not card.refusal
        assert not [
            word for word in (*SECRETS, "ntrapment", ROLES["resource"]) if word in card.text
        ]
        assert not [way for way in card.ways if attempt(world, "member", *way).refusal], route


def test_a_card_sent_to_a_channel_by_mistake_shows_nothing_that_a_member_may_not_see(world):
    screens = (row for row in ROWS if row.route in ROUTES.screens | ROUTES.files)
    closed = [row for row in screens if "member" not in row.allowed and row.route != "desk.digest"]
    tried = {
        row: attempt(world, None, row.route, ref_for(row.arguments, world.ids)) for row in closed
    }
    assert [str(row) for row, outcome in tried.items() if not outcome.refusal] == []


def test_every_message_and_job_on_record_names_a_route(world):
    tables = {Medium.CARD: ROUTES.screens, Medium.FILE: ROUTES.files, Medium.MAIL: ROUTES.mailings}
    tables[Medium.LETTER] = ROUTES.screens | ROUTES.files
    with undone(world, None) as act:
        messages, jobs = (act.session.exec(select(table)).all() for table in (Message, Job))
        assert {each.route for each in messages if each.route not in tables[each.medium]} == set()
        assert {each.name for each in jobs} <= ROUTES.jobs.keys()


# Each call that names a route: which argument does, and what it must be one of.
NAMING = {
    "Button": (1, PRESSABLE.keys() | ENGINE),
    "link": (1, PRESSABLE.keys()),
    "Go": (0, ROUTES.screens.keys() | ROUTES.forms.keys() | ENGINE | {""}),
    "pager": (1, ROUTES.screens.keys()),
    "router.menu": (1, PRESSABLE.keys()),
    "messages.send": (2, ROUTES.screens.keys()),
    "messages.send_file": (2, ROUTES.files.keys()),
    "messages.send_mail": (1, ROUTES.mailings.keys()),
    "jobs.schedule": (1, ROUTES.jobs.keys()),
    "jobs.cancel": (1, ROUTES.jobs.keys()),
}


def routes_named_in_the_source():
    """By a literal or a constant. This reaches the states that the world is not in."""
    root = Path(__file__).parents[2]
    for file in (*root.glob("bot/flows/**/*.py"), *root.glob("workflows/**/*.py")):
        name = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Call) and (called := ast.unparse(node.func)) in NAMING:
                argument = node.args[NAMING[called][0]]
                if route := _value_of(argument, importlib.import_module(name)):
                    yield name, called, route


def _value_of(node, module):
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return getattr(module, name, None)
        case ast.Attribute(owner, name):
            return getattr(_value_of(owner, module), name, None)
    return None


def test_every_route_and_job_that_the_source_names_exists():
    named = list(routes_named_in_the_source())
    assert {called for _, called, _ in named} == NAMING.keys()
    assert [each for each in named if each[2] not in NAMING[each[1]][1]] == []
