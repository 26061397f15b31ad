"""A wrong entry gets one line that names its key."""

import pytest

from bot.server.office import load_policies
from bot.server.settings import Settings
from forms.engine.errors import BadInput
from workflows.requests.policy import RequestKind, RequestsPolicy

HEAD = '[requests.kinds.loan]\ntitle = "Loan"\nsource = "Ours"\n'
COUNT = '{ key = "count", label = "How many", type = "whole" }'
SIZE = '{ key = "size", label = "Size", type = "choice", options = ["S", "L"] }'
FIELDS = f"fields = [{COUNT}, {SIZE}]\n"


def load(tmp_path, text):
    (tmp_path / "unit.toml").write_text(text)
    return load_policies(Settings.only(policy_file=tmp_path / "unit.toml"))


@pytest.mark.parametrize(
    ("entry", "key", "cause"),
    [
        ("", "fields", "required"),
        ('fields = [{ key = "a", label = "A", type = "int" }]', "fields.0.type", "'tfr-corners'"),
        ('fields = [{ key = "a", lable = "A" }]', "fields.0.lable", "no such setting"),
        ('fields = [{ key = "a", label = "A", type = "choice" }]', "fields.0.options", "need"),
        (f"fields = [{COUNT}, {COUNT}]", "fields.1.key", "two fields"),
        ('fields = [{ key = "a", label = "A", when = { a = 1 } }]', "fields.0.when.a", "no field"),
        (FIELDS + 'word = "food"', "word", "already opens food-shower"),
        (FIELDS + 'word = "Two words"', "word", "lowercase"),
        (FIELDS + 'word = "help"', "word", "mobdesk's own"),
        (FIELDS + 'colour = "red"', "colour", "no such setting"),
        (FIELDS + 'checks = [{ when = { size = "M" }, say = "No" }]', "checks.0.when.size", '"S"'),
        (
            FIELDS + 'checks = [{ when = { size = { at_least = 2 } }, say = "No" }]',
            "checks.0.when.size",
            "whole or number",
        ),
        (
            FIELDS + 'checks = [{ when = { count = "9" }, say = "No" }]',
            "checks.0.when.count",
            "num",
        ),
        (FIELDS + 'checks = [{ say = "{cuont}" }]', "checks.0.say", "no field “cuont”"),
        (FIELDS + 'checks = [{ use = "os.system" }]', "checks.0.use", "clockwise"),
        (FIELDS + 'checks = [{ use = "clockwise", field = "size" }]', "checks.0.field", "corners"),
        (FIELDS + 'approvers = [{ title = "IC", role = "ic" }]', "approvers.0.role", "incident"),
        (FIELDS + 'tell = ["everyone"]', "tell.0", "coordinators"),
        (FIELDS + 'tell = ["channel"]', "tell.0", "seen_by"),
        (FIELDS + 'deadlines = [{ title = "Go", at = 1530 }]', "deadlines.0.at", "15:30:00"),
        (FIELDS + 'deadlines = [{ title = "Go", daily = true }]', "deadlines.0.at", "time of day"),
        (FIELDS + 'deadlines = [{ title = "Go", start = "size" }]', "deadlines.0.start", "time"),
        (FIELDS + 'mail_to = "a@b.example\\nBcc: c@d.example"', "mail_to", "one address"),
    ],
)
def test_a_wrong_entry(tmp_path, entry, key, cause):
    with pytest.raises(BadInput) as refusal:
        load(tmp_path, HEAD + entry)
    [line] = str(refusal.value).splitlines()
    assert f"requests.kinds.loan.{key}: " in line
    assert cause in line


def test_one_key_switches_a_kind_on_or_off(tmp_path):
    switches = "[requests.kinds]\ntfr.enabled = false\nspot-forecast.enabled = true\n"
    policies = load(tmp_path, switches)
    offered = policies["national"][RequestsPolicy].offered
    assert ("tfr" in offered, "spot-forecast" in offered) == (False, True)


def test_an_areas_kind_can_be_switched_off_though_other_areas_lack_it(tmp_path):
    policies = load(tmp_path, "[requests.kinds.serious-accident]\nenabled = false")
    assert not any("serious-accident" in each[RequestsPolicy].offered for each in policies.values())


def test_every_declaration_reads_back_as_a_request_stores_it(tmp_path):
    for kind in load(tmp_path, "")["great-basin"][RequestsPolicy].kinds.values():
        assert RequestKind.model_validate(kind.as_stored()) == kind
