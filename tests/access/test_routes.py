"""Every route against every role, and with altered ids."""

import inspect
import re

import pytest

from tests.access.table import ROLES, ROWS
from tests.access.trying import ENGINE, ROUTES, attempt, ref_for
from tests.access.world import PINE_DETAIL

REACHABLE = ROUTES.screens | ROUTES.taps | ROUTES.forms | ROUTES.files
ROUTED = [row for row in ROWS if row.route not in ENGINE]
NO_SUCH_IDS = ["", "0", "99999", "9" * 30, "-1", "abc", "1.5", "1 OR 1=1"]
ODD_VALUES = ["", "0", "99999999", "-1", "abc", "0001-01-01", "9999-12-31"]


def is_clear(refusal):
    """Sentences, with nothing of the program in them."""
    return bool(re.fullmatch(r"[A-Z].{8,}[.?]", refusal, re.S)) and "None" not in refusal


def test_every_route_has_a_row_and_every_row_a_route():
    assert {row.route for row in ROWS} == REACHABLE.keys() | ENGINE


def test_the_history_of_every_kind_of_record_has_a_row():
    listed = {row.arguments[0] for row in ROWS if row.route == "history"}
    assert listed == {screen for screen, _ in ROUTES.records}


@pytest.mark.parametrize("row", ROUTED, ids=str)
def test_only_those_in_the_table_are_let_in(world, row):
    ref = ref_for(row.arguments, world.ids)
    refusals = {role: attempt(world, role, row.route, ref).refusal for role in ROLES}
    assert {role: refusals[role] for role in row.allowed if refusals[role]} == {}
    assert [role for role in row.refused if not is_clear(refusals[role])] == []


@pytest.mark.parametrize("row", [row for row in ROUTED if row.allowed], ids=str)
def test_altered_arguments_are_refused(world, row):
    """Tried by someone who is let in with the right ones."""
    role, given = row.allowed[0], ref_for(row.arguments, world.ids).split(":")
    given = given if row.arguments else []
    parameters = REACHABLE[row.route].parameters
    needed = sum(each.default is inspect.Parameter.empty for each in parameters)
    must_refuse = [[*given, *["1"] * (len(parameters) - len(given) + 1)]]
    must_refuse += [given[: needed - 1]] if needed else []
    may_refuse = []
    for place in range(len(parameters)):
        # A page or the like that the row leaves out is tried with each odd value too.
        before = [*given, *(str(p.default or 0) for p in parameters[len(given) :])][:place]
        is_id = place < len(given) and row.arguments[place].startswith("$")
        is_id = is_id and not row.arguments[place].endswith("_version")
        for value in NO_SUCH_IDS if is_id else ODD_VALUES:
            means_none = value in ("", "0") and (place >= needed or row.route.startswith("desk."))
            altered = [*before, value, *given[place + 1 :]]
            (must_refuse if is_id and not means_none else may_refuse).append(altered)
    for arguments in may_refuse:
        refusal = attempt(world, role, row.route, ":".join(arguments)).refusal
        assert not refusal or is_clear(refusal), arguments
    refusals = {ref: attempt(world, role, row.route, ref) for ref in map(":".join, must_refuse)}
    assert [ref for ref, outcome in refusals.items() if not is_clear(outcome.refusal)] == []


def test_a_role_on_one_incident_opens_nothing_of_another(world):
    let_in = []
    for row in ROUTED:
        names = [each[1:] for each in row.arguments if each.startswith("$")]
        if not names or not set(names) <= world.pine.keys():
            continue
        # What any member may open is still closed to a guest who is named elsewhere.
        for role in {"named_guest"} if "member" in row.allowed else {"ic", "chief", "named_guest"}:
            outcome = attempt(world, role, row.route, ref_for(row.arguments, world.pine))
            assert PINE_DETAIL not in outcome.refusal + outcome.text
            if not outcome.refusal and "guest" not in row.allowed:
                let_in.append(f"{role}: {row}")
    assert let_in == []


@pytest.mark.parametrize(
    ("role", "route", "ref"),
    [
        ("ic", "approval.card", "{request},{pine[request]}"),
        ("approver", "approval.approve", "{request},{pine[request]}"),
        ("approver", "approval.deny", "{request},{consent}"),
        ("ic", "approval.withdraw", "{request},{pine[request]}"),
        ("ic", "approval.nudge", "{request},{pine[request]}"),
        ("ic", "approval.record", "{line},{pine[line]}"),
        ("ic", "approval.record", "{line},{later_line}"),
        ("ic", "extension", "{assignment},{pine[assignment]}"),
        ("coordinator", "extension", "{assignment},{pine[assignment]}"),
        ("ic", "extension.pdf", "{approved},{pine[request]}"),
        ("ic", "extension.pdf", "{signed}"),
        ("ic", "fatigue.pdf", "{approved}"),
        ("ic", "team.extension-pdf", "{approved}"),
        ("ic", "entrapment.join", "{report}"),
        ("ic", "history", "approval.card:{declined}"),
        ("ic", "clock.done", "{clock}:sending-0"),
        ("team_ic", "roster.version", "{roster}:2"),
        ("team_ic", "roster.restore", "{roster}:2:1"),
        ("administrator", "negotiation.accept", "{proposed}:2"),
        ("staff", "deadline.done", "{report_deadline}"),
    ],
)
def test_a_record_paired_with_part_of_another_is_refused(world, role, route, ref):
    refusal = attempt(world, role, route, ref.format(**world.ids, pine=world.pine)).refusal
    assert is_clear(refusal)
    assert role == "coordinator" or PINE_DETAIL not in refusal


def test_a_bundle_of_reminders_leaves_out_those_of_others(world):
    ids = f"{world.ids['chore']},{world.ids['report_deadline']}"
    shown = attempt(world, "member", "deadline.reminder", ids).text
    assert "Return the radio" in shown
    assert "Entrapment" not in shown
