"""The offline lesson and the report, opened from a file with every request blocked."""

import base64
import gzip
import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image

from histlab.io import links
from histlab.lesson.examples import example
from tests.browser.driving import Tab
from tests.browser.photos import jpeg


class SavedTab(Tab):
    def settle(self):
        self.page.locator(".main-svg, .hl-frame canvas").first.wait_for()
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        return self


@pytest.fixture
def open_file(browser, tmp_path):
    context, tabs = browser.new_context(offline=True, viewport={"width": 1366, "height": 768}), []

    def opened(data):
        (path := tmp_path / f"{len(tabs)}.html").write_bytes(data)
        tabs.append(tab := SavedTab(context.new_page()))

        def block(route):
            tab.troubles.append(route.request.url)
            route.abort()

        tab.page.route(lambda url: url != path.as_uri(), block)
        return tab.open(path.as_uri())

    yield opened
    context.close()
    assert [trouble for tab in tabs for trouble in tab.troubles] == []


def lit_rows(tab):
    rows = tab.page.locator(".hl-stepper + * tr.lit").all()
    return [int(row.get_attribute("data-value")) for row in rows]


def test_a_saved_lesson_steps_traces_plays_and_presents(visit, open_file):
    saved = open_file(visit("Matching").click("Next").click("Next").download("Offline lesson"))
    assert "Step 3 of 5" in saved.page.inner_text(".hl-stepper")
    assert saved.column("zq") == list("34566777")
    assert "0 0 0 0.15 0.20 0.30 0.20 0.15" in saved.page.inner_text("dl")

    saved.page.locator('.hl-table tr[data-value="4"]').first.click()
    assert lit_rows(saved.settle()) == [4, 6]
    saved.page.locator(".hl-table").nth(1).locator('tr[data-value="4"]').click()
    assert lit_rows(saved.settle()) == [1, 4]
    saved.page.locator(".hl-frame canvas").first.click(position={"x": 101, "y": 11})
    assert lit_rows(saved.settle())[0] == example("textbook").pixels[5, 50]
    assert lit_rows(saved.type("Trace level r", "7")) == [7, 7]
    assert "r=7→s=7→z=7" in "".join(saved.click("Next").page.locator("math").all_text_contents())
    assert lit_rows(saved.type("Trace level r", "")) == [2, 5]

    found = Axe().run(saved.page).response["violations"]
    assert [rule["id"] for rule in found if rule["impact"] in ("serious", "critical")] == []
    assert saved.click("Play").field("r → s → z").is_visible()
    saved.click("Close").click("Present").page.keyboard.press("ArrowRight")
    assert "Step 5 of 5" in saved.settle().page.inner_text(".hl-stepper")
    assert saved.page.evaluate("document.documentElement.scrollHeight") == 768


def test_a_saved_matrix_traces_every_pixel_and_shows_its_fixed_window(visit, open_file):
    tab = visit("Local").choose("Example", "Small: 4 × 4, 8 levels")
    saved = open_file(tab.download("Offline lesson"))
    saved.page.locator('td[data-row="3"][data-column="0"]').first.click()
    assert saved.settle().matrix("The window") == [[7, 1], [0, 7]]
    assert saved.click("Next pixel").matrix("The window") == [[7, 1, 0], [0, 7, 2]]
    assert "Window size\n3" in saved.page.inner_text("dl")
    assert not saved.page.locator("input[type=range]:visible").count()
    assert tab.field("Row").input_value() == "3"


def test_a_photo_goes_in_only_after_a_word_and_its_name_stays_text(visit, open_file, tmp_path):
    tab = visit("Color").click("Download")
    assert not tab.page.get_by_text("Your uploaded photo").count()
    tab.click("Download").click("Upload").upload(jpeg(tmp_path / "<i>{me}.jpg", "coffee", 90, 60))
    assert tab.click("Download").page.get_by_text("Your uploaded photo goes into").is_visible()
    data = tab.download("Offline lesson")
    saved = open_file(data)
    assert "<i>{me}.jpg" in saved.page.inner_text("dl")
    assert "nearest of the 145 pixels" in saved.page.inner_text("main")
    held = gzip.decompress(base64.b64decode(saved.page.text_content("#data")))
    assert b"private." not in held


def test_a_deep_picture_traces_the_nearest_level_in_use(visit, open_file, tmp_path):
    quarters = np.array([[300, 1000], [40_000, 65_535]], np.uint16)
    Image.fromarray(np.kron(quarters, np.ones((8, 8), np.uint16))).save(tmp_path / "deep.png")
    tab = visit("Histograms").click("Upload").upload(tmp_path / "deep.png")
    saved = open_file(tab.download("Offline lesson"))
    canvas = saved.page.locator(".hl-frame canvas").first
    canvas.click(position={"x": 5, "y": canvas.bounding_box()["height"] - 5})
    assert "Level 40,000 holds 64 pixels" in saved.settle().page.inner_text("main")


@pytest.mark.parametrize("view", ["RGB and HSV", "Hue shift", "Channels", "Match"])
def test_a_color_report_holds_the_whole_lab_and_the_students_words(visit, open_file, view):
    name, observed = "Nguyễn <b>An</b>", "**Hues** turn by $30.\n<script>x</script>"
    tab = visit("Color").click(view).click("Download")
    tab.field("Your name, for the report").fill(name)
    tab.field("Your observations").fill(observed)
    report = open_file(tab.download("Lab report")).page
    assert (report.inner_text(".author"), report.inner_text(".observations")) == (name, observed)
    pictures = report.locator("figcaption").all_inner_texts()
    assert {"Original", "RGB: three channels equalized", "HSV: brightness equalized"} <= set(
        pictures
    )
    assert "HSV: hue shift in degrees" in pictures
    text = report.inner_text("main")
    assert all(title in text for title in ("RGB before", "RGB after", "V before", "V after"))

    for link in (tab.click("Download").share(), tab.page.url):
        settings = links.unpack(dict(parse_qsl(urlsplit(link).query)))
        assert not re.search("An|Hues|report", str(settings))
    tab.page.reload()
    assert tab.settle().click("Download").field("Your observations").input_value() == observed
