"""How the pages open and look."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from histlab.topics import catalog
from tests.browser.driving import serve

LESSONS = [topic.name for topic in catalog.LESSONS]
TITLES = [topic.title for topic in catalog.LESSONS]
_FLAWS = r"""() => {
  const main = document.querySelector('[data-testid="stMain"]');
  const errors = main.querySelectorAll(".katex-error, .hl-message.error");
  const flaws = [...errors].map((error) => error.textContent);
  if (main.scrollWidth > main.clientWidth) flaws.push("scrolls sideways");
  for (const chart of main.querySelectorAll(".js-plotly-plot")) {
    const box = chart.getBoundingClientRect();
    for (const text of chart.querySelectorAll(".infolayer text, .ytick text")) {
      const { left, right } = text.getBoundingClientRect();
      if (left < box.left - 1 || right > box.right + 1) flaws.push(`clipped: ${text.textContent}`);
    }
  }
  const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    const ours = !parentElement.closest(".katex, style, code, textarea, [translate]");
    if (ours && /[$\\]|\w_[\w{]|\*\*/.test(data)) flaws.push(`raw: ${data}`);
  }
  return flaws;
}"""


def each_view(tab):
    yield tab
    views = tab.page.locator(".hl-views :is([role=radio], option:enabled)")
    for title in views.all_text_contents()[1:]:
        buttons = tab.page.locator(".hl-views").get_by_role("radio", name=title, exact=True)
        if buttons.count():
            buttons.click()
        else:
            tab.page.locator(".hl-views select").select_option(label=title)
        yield tab.settle()


def test_a_lesson_opens_as_a_new_servers_first_request_and_leads_to_the_others(visit):
    with serve() as address:
        tab = visit(f"{address}/Color")
        for title in TITLES:
            assert tab.click(title).page.get_by_role("heading", level=1).inner_text() == title
        tab.page.close()


def test_home_leads_to_each_lesson(visit):
    tab = visit()
    assert tab.page.locator(".hl-viewer canvas").count() == 2
    cards = tab.page.locator(".cards a b")
    assert [text.split()[-1] for text in cards.all_inner_texts()] == TITLES
    assert not tab.page.get_by_role("button", name="Zoom in").count()
    cards.nth(2).click()
    assert tab.settle().page.url.endswith("/Matching")


@pytest.mark.parametrize("name", ["", "Start", *LESSONS])
@pytest.mark.parametrize(
    ("width", "height", "theme"), [(1366, 768, "light"), (390, 844, "dark"), (1920, 1080, "dark")]
)
def test_nothing_is_raw_clipped_or_inaccessible(visit, name, width, height, theme):
    tab = visit(name, width, height, theme)
    if name and width == 1920:
        tab.click("Present")
    elif tab.page.get_by_text("Show all").is_visible():
        tab.click("Show all").click("Try this: three questions")
    for view in each_view(tab):
        assert view.page.evaluate(_FLAWS) == []
        found = Axe().run(view.page, '[data-testid="stMain"]').response["violations"]
        serious = [
            (rule["id"], node["html"][:200])
            for rule in found
            for node in rule["nodes"]
            if rule["impact"] in ("serious", "critical")
        ]
        assert serious == []
