import doctest
import re

import pytest

import histlab
from tests.support import ROOT

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
}


@pytest.mark.parametrize("name", [name for name, text in PAGES.items() if "```pycon" in text])
def test_examples_give_what_they_show(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    # Blanking the fences ends each expected output, and keeps the line numbers.
    text = re.sub(r"(?m)^```.*$", "", PAGES[name])
    examples = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    page = ROOT / name
    for path, heading in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", PAGES[name]):
        target = page.parent / path if path else page
        assert target.exists(), path
        if heading:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8").lower())
            assert heading in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_every_public_name_is_documented():
    assert set(re.findall(r"\bhl\.(\w+)", PAGES["docs/programmer.md"])) == set(histlab.__all__)
