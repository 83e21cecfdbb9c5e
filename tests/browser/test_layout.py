"""At every step and every width, nothing lies over anything else, or is cut off without a sign."""

import pytest

from histlab.io import links
from histlab.topics.catalog import LESSONS, TOPICS

TAUGHT = ["Start", *(topic.name for topic in LESSONS if topic.name != "Practice")]
SIZES = [(390, 844), (768, 1024), (1024, 768), (1180, 820), (1366, 768), (1920, 1080)]
SLIDE_SIZES = [(1024, 768), (1920, 1080)]
# An input whose inverse is one long formula.
LONG = {"density.r": "triangle", "density.z": "hump"}

_FLAWS_AT_EACH_STEP = """async () => {
  const main = document.querySelector('[data-testid="stMain"]'), flaws = new Set();
  const all = (query, root = document.querySelector(".hl-main")) =>
    [...root.querySelectorAll(query)].filter((it) => it.getClientRects().length);
  const box = (it) => it.getBoundingClientRect();
  const name = (it) => `${it.className.baseVal ?? it.className} “${it.textContent.slice(0, 30)}”`;
  const frames = async (count) => { while (count--) await new Promise(requestAnimationFrame); };
  const overlaps = (things, slack) => things.forEach((a, k) => things.slice(k + 1).forEach((b) => {
    const [p, q] = [box(a), box(b)];
    const across = Math.min(p.right, q.right) - Math.max(p.left, q.left);
    const down = Math.min(p.bottom, q.bottom) - Math.max(p.top, q.top);
    if (Math.min(across, down) > slack) say(`${name(a)} lies over ${name(b)}`);
  }));
  const say = (flaw) => flaws.add(`${all(".hl-stepper h2")[0]?.innerText}: ${flaw}`);
  const look = async () => {
    await frames(4);
    if (main.scrollWidth > main.clientWidth) say("the page scrolls sideways");
    overlaps(all(".hl-words p, .hl-table, .hl-figure, canvas, .hl-matrices table, .hl-button"), 2);
    for (const chart of all(".hl-chart")) {
      const headings = all(".annotation-text", chart).filter((it) => it.textContent.length > 5);
      overlaps(headings, 2);
      for (const it of headings)
        if (box(it).right > box(chart).right + 2) say(`${name(it)} is cut`);
    }
    for (const it of all(".hl-words p, .hl-table, .hl-matrices")) {
      if (it.scrollWidth <= it.clientWidth + 1) continue;
      const hasSign = it.matches(".hl-formula") || it.parentElement.innerText.includes("↔");
      if (!hasSign || (innerWidth >= 1024 && it.matches(".hl-stepper + * .hl-table")))
        say(`${name(it)} is cut off`);
    }
  };
  const [back, next] = all(".hl-stepper .hl-button:not(.hl-play)");
  while (back && !back.disabled) back.click();
  for (;;) {
    await look();
    all(".hl-choices button")[0]?.click();
    if (all(".hl-choices").length) await look();
    if (!next || next.disabled || next.textContent !== "Next") return [...flaws];
    next.click();
  }
}"""


@pytest.mark.parametrize("name", TAUGHT)
def test_nothing_overlaps_or_is_cut_off(visit, server, name):
    flaws, tab = [], visit(None)
    for view, details in TOPICS[name].views.items():
        if details.menu == "hidden":
            continue
        tab.open(f"{server}/{name}?{links.pack({f'{name}.view': view} | LONG)}")
        for is_slide, sizes in ((False, SIZES), (True, SLIDE_SIZES)):
            if is_slide:
                tab.click("Present")
            for width, height in sizes:
                tab.page.set_viewport_size({"width": width, "height": height})
                place = f"{view}, {width} px{', presented' * is_slide}"
                flaws += [f"{place}, {it}" for it in tab.page.evaluate(_FLAWS_AT_EACH_STEP)]
    assert not flaws, "\n".join(flaws)
