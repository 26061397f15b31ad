"""The manual's links lead somewhere, and its policy examples load."""

import re
from pathlib import Path

import pytest

from bot.server.office import load_policies
from bot.server.settings import Settings

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLES = [
    pytest.param(example, id=page.name)
    for page in PAGES
    for example in re.findall(r"```toml\n(.*?)```", page.read_text(), re.DOTALL)
]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize("example", EXAMPLES)
def test_policy_examples(example, tmp_path):
    (tmp_path / "unit.toml").write_text(example)
    assert "national" in load_policies(Settings.only(policy_file=tmp_path / "unit.toml"))


def test_the_interface_page_lists_every_word_of_the_command(center):
    page = (ROOT / "docs" / "interface.md").read_text()
    assert all(f"`{item.word}`" in page for item in center.service.routes.menu_items)
