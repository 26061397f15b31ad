"""A center sees only what it has switched on."""

import pytest

from bot.server.office import load_policies
from bot.server.settings import Settings
from bot.wiring import PRODUCT
from forms.engine.errors import BadInput


def switch_off(center, tmp_path, *words):
    with center.acting() as act:
        act.setup.settings = {}
    file = tmp_path / "unit.toml"
    file.write_text("[workflows]\n" + "".join(f"{word} = false\n" for word in words))
    center.restart(policy_file=file)


def test_the_switches_keep_their_names():
    """Policy files and stored settings carry them."""
    named = "209 assignment extend fatigue roster team crew preparedness clock request"
    named += " fire flight order"
    assert set(named.split()) <= PRODUCT.switches.keys()


def test_every_switch_takes_its_workflow_off_the_menu_help_and_words(center, tmp_path):
    switch_off(center, tmp_path, *PRODUCT.switches)
    coordinator = center.coordinator
    coordinator.command("/mobdesk")
    offered = [*coordinator.modal.buttons, *coordinator.home().buttons]
    coordinator.command("/mobdesk")
    coordinator.tap("More")
    offered += coordinator.modal.buttons
    assert "Entrapment or fatality" in offered
    assert set(offered).isdisjoint(PRODUCT.switches.values())
    for word, label in PRODUCT.switches.items():
        coordinator.command(f"/mobdesk {word}")
        assert f"“{label}” is switched off" in coordinator.modal
        coordinator.command("/mobdesk help")
        assert f"/mobdesk {word}:" not in coordinator.modal


def test_a_question_says_so_too_but_an_emergency_is_always_answered(center, ic, tmp_path):
    switch_off(center, tmp_path, *PRODUCT.switches)
    for question in ("can PAC order from CIC", "who is up", "request caterer"):
        ic.say(question)
        assert "switched off" in ic.last_message, question
    ic.say("we had a deployment")
    assert "911" in ic.last_message
    ic.command("/mobdesk entrapment")
    assert "(208) 387-5400" in ic.modal


@pytest.mark.parametrize("word", ["entrapment", "incident", "status", "crews"])
def test_only_a_switch_can_be_switched(tmp_path, word):
    (tmp_path / "unit.toml").write_text(f"[workflows]\n{word} = false")
    with pytest.raises(BadInput, match=f"workflows.{word}: there is no such switch"):
        load_policies(Settings.only(policy_file=tmp_path / "unit.toml"))


def test_a_new_center_has_no_crew_call(new_center):
    new_center.admin.command("/mobdesk crew")
    assert "“Type 2 crew” is switched off" in new_center.admin.modal
