"""What is in view, with no scrolling, on a laptop, a projector and a phone."""

import pytest

from histlab.io import links
from histlab.topics.catalog import LESSONS
from tests.browser.photos import jpeg
from tests.browser.test_pages import each_view

TAUGHT = [topic.name for topic in LESSONS if topic.name != "Practice"]
# On the others the pictures come first, and the table may start below the fold.
WITH_TABLES = [name for name in TAUGHT if name not in ("Local", "Statistics", "Color")]
PHOTO = {"source": "sample", "sample": "coffee"}

# Goes through the steps, and measures each.
_EACH_STEP = """async () => {
  const main = document.querySelector('[data-testid="stMain"]'), found = [];
  const box = (it) => it.getBoundingClientRect();
  for (;;) {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    const work = document.querySelector(".hl-stepper + *");
    const table = work?.querySelector(".hl-table");
    const rows = [...(table?.querySelectorAll("tbody tr") ?? [])];
    const isSeen = (row) => box(row).top >= box(table.querySelector("th")).bottom - 1
      && box(row).bottom <= Math.min(box(table).bottom, innerHeight) + 1;
    found.push({
      scrolls: main.scrollHeight > main.clientHeight,
      used: box(document.querySelector(".hl-board")).bottom / innerHeight,
      words: work ? box(work.querySelector(".hl-words") ?? work).bottom : 0,
      rowsShort: Math.min(rows.length, 5) - rows.filter(isSeen).length,
      litIsSeen: rows.filter((row) => row.matches(".lit")).every(isSeen),
    });
    const next = document.querySelector(".hl-stepper .primary");
    if (!next || next.disabled || next.textContent !== "Next") return found;
    next.click();
  }
}"""


def at(name, **settings):
    return f"{name}?{links.pack(settings)}"


@pytest.mark.parametrize("name", WITH_TABLES)
def test_with_a_photo_a_laptop_shows_the_step_and_five_rows(visit, name):
    for view in each_view(visit(at(name, **PHOTO))):
        for step in view.page.evaluate(_EACH_STEP):
            assert step["words"] <= 768
            assert step["rowsShort"] <= 0
            assert step["litIsSeen"]


@pytest.mark.parametrize("name", TAUGHT)
@pytest.mark.parametrize(("size", "settings"), [((1920, 1080), {}), ((1280, 720), PHOTO)])
def test_a_slide_fills_the_screen_and_never_scrolls(visit, name, size, settings):
    for view in each_view(visit(at(name, present=True, **settings), *size)):
        slides = view.page.evaluate(_EACH_STEP)
        assert not any(slide["scrolls"] for slide in slides)
        assert size != (1920, 1080) or min(slide["used"] for slide in slides) >= 0.8


def test_a_presenter_uncovers_each_result_with_its_step(visit):
    tab = visit(at("Equalization", present=True), 1280, 720)

    def seen():
        marks = [tab.page.locator(f".subplot.{it} .point").count() for it in ("x2y2", "x3y3")]
        return [count > 0 for count in marks], tab.page.locator(
            ".hl-frame canvas"
        ).last.is_visible()

    tab.page.locator(".hl-frame canvas").first.hover(position={"x": 5, "y": 5})
    assert tab.page.locator(".hl-readout").inner_text().endswith("→ ?")
    found = [seen()]
    for _ in range(6):
        tab.page.keyboard.press("ArrowRight")
        tab.settle()
        found.append(seen())
    nothing = [False, False], False
    assert found == [nothing] * 4 + [
        ([True, False], False),
        ([True, False], True),
        ([True] * 2, True),
    ]


def test_matching_fills_its_table_in(visit):
    tab = visit("Matching")
    assert (tab.column("sk"), tab.column("zq")) == (list("13566777"), ["?"] * 8)
    assert tab.click("Next").column("rounded G", table=1) == list("00012567")
    assert tab.click("Next").column("zq") == list("34566777")


@pytest.mark.parametrize("name", TAUGHT)
def test_a_phone_opens_on_the_result_with_its_sliders(visit, name):
    for view in each_view(visit(name, 390, 844)):
        first = view.page.locator(".hl-board :is(.hl-frame, .hl-matrices, .hl-chart, .hl-table)")
        assert first.first.bounding_box()["y"] < 220
        assert view.page.locator(".hl-toolbar").bounding_box()["height"] < 50
        for heading in view.page.locator(".hl-stepper h2").all():
            assert heading.bounding_box()["y"] < 844 - 80
        for slider in view.page.locator(".hl-strip input[type=range]").all()[:1]:
            assert 500 < slider.bounding_box()["y"] < 844 - 20
    assert view.click("Input ↓").page.locator("h1").bounding_box()["y"] < 700


def test_an_upload_brings_the_target_that_suits_it(visit, tmp_path):
    tab = visit("Matching").click("Upload").upload(jpeg(tmp_path / "photo.jpg", "coffee", 400, 300))
    assert tab.page.get_by_role("combobox", name="Target").input_value() == "A formula or shape"
    assert "Sample the target's formula" in tab.click("Next").text
    assert "Target counts" in tab.click("Example").text


@pytest.mark.parametrize("name", ["Local", "Statistics", "Color"])
def test_the_main_pictures_are_large_and_have_the_only_zoom_bar(visit, name):
    for view in each_view(visit(at(name, all_steps=True, source="example", example="astronaut"))):
        canvases = view.page.locator(".hl-viewer").first.locator("canvas").all()
        assert min(canvas.bounding_box()["width"] for canvas in canvases) >= 280
        assert view.page.get_by_role("button", name="Zoom in").count() == 1


def test_a_slide_gives_nothing_away_after_play_or_in_full_screen(visit):
    tab = visit(at("Matching", present=True))
    tab.click("Full screen")
    assert tab.page.locator(".hl-full figcaption:visible").all_inner_texts() == ["Input"]
    tab.click("Close").click("Play").click("Next")
    assert not tab.page.locator(".hl-player").count()
    assert tab.page.locator(".hl-frame.covered").count() == 1


def test_the_conventions_first_field_follows_its_button(visit):
    page = visit("Equalization").page
    page.get_by_role("button", name="Convention:").press("Enter")
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.labels[0].textContent") == "Your course's rule"


def test_shuffle_lights_each_pictures_own_pixels(visit):
    lit = """() => [...document.querySelectorAll("canvas")].map((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, 20);
      return data.filter((red, k) => k % 4 === 0 && red > data[k + 2] + 30).length;
    })"""
    # The top of this photo is sky, with no dark pixel in it.
    tab = visit(at("Histograms", **{"Histograms.view": "shuffle", "range.256": [0, 60]}))
    in_sky, shuffled = tab.page.evaluate(lit)
    assert in_sky == 0 < shuffled
