"""Trace, draw, share and take away."""

import re

import numpy as np
import pytest
from PIL import Image

import histlab as hl
from histlab.lesson.examples import example
from tests.browser.driving import serve
from tests.browser.photos import jpeg

_YELLOW = """(canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const pixels = new Uint32Array(data.buffer);
  return pixels.filter((rgba) => rgba === 0xff00d7ff).length / pixels.length;
}"""
_MIDDLE = """(canvas) => {
  const [x, y] = [canvas.width, canvas.height].map((side) => Math.round(side / 2));
  const { data } = canvas.getContext("2d").getImageData(x, y, 8, 1);
  return [...data].filter((_, k) => k % 4 === 0);
}"""


def traced(tab):
    return tab.field("Trace level r").input_value()


def lit_shares(tab):
    return [canvas.evaluate(_YELLOW) for canvas in tab.page.locator(".hl-viewer canvas").all()]


def click_on(tab, thing):
    box = thing.bounding_box()
    tab.page.mouse.move(box["x"] + box["width"] / 2 - 2, box["y"] + box["height"] / 2)
    tab.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    tab.page.wait_for_timeout(150)
    tab.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    return tab.settle()


def test_a_row_a_bar_a_pixel_and_the_field_all_trace_a_level(visit):
    tab = visit("Matching").click("Next").click("Next").click("Next")
    click_on(tab, tab.page.locator('.hl-table tr[data-value="4"]').first)
    assert traced(tab) == "4"
    assert lit_shares(tab) == [329 / 4096] * 2
    assert "r=4→s=6→z=6" in "".join(
        tab.page.locator(".hl-stepper + * .katex-html").all_text_contents()
    )

    click_on(tab, tab.page.locator(".subplot.xy .point").nth(1))
    assert traced(tab) == "1"
    click_on(tab, tab.page.locator(".subplot.x3y3 .point").nth(5))
    assert traced(tab) == "2"

    tab.page.locator(".hl-viewer canvas").first.click(position={"x": 101, "y": 11})
    assert traced(tab.settle()) == str(example("textbook").pixels[5, 50])

    tab.type("Trace level r", "7")
    assert tab.page.locator(".hl-table tr.lit").first.get_attribute("data-value") == "7"
    assert lit_shares(tab) == [81 / 4096] * 2


def test_dragging_over_the_histogram_lights_a_range(visit):
    tab = visit("Histograms").choose("Example", "Textbook: 64 × 64, 8 levels")
    first, last = (tab.page.locator(".subplot.xy .point").nth(k).bounding_box() for k in (1, 2))
    tab.page.mouse.move(first["x"] - 2, first["y"] + 60)
    tab.page.mouse.down()
    tab.page.mouse.move(last["x"] + 10, first["y"] + 60, steps=6)
    tab.page.mouse.up()
    assert "Levels 1 to 2 hold 1,873 pixels" in tab.settle().text
    assert lit_shares(tab) == [1873 / 4096]


@pytest.mark.parametrize("name", ["Local", "Statistics"])
def test_a_click_picks_the_window(visit, name):
    tab = visit(name).choose("Example", "Small: 4 × 4, 8 levels").click("Show all")
    click_on(tab, tab.page.locator('td[data-row="3"][data-column="0"]').first)
    assert tab.matrix("The window")[:2] == [[7, 1], [0, 7]]
    assert tab.click("Next pixel").matrix("The window")[:2] == [[7, 1, 0], [0, 7, 2]]


def test_the_read_out_needs_no_server(visit):
    with serve() as address:
        tab = visit(f"{address}/Equalization")
    tab.page.locator(".hl-viewer canvas").first.dispatch_event("pointerleave")
    box = tab.page.locator(".hl-viewer canvas").first.bounding_box()
    at = {"clientX": box["x"] + 101, "clientY": box["y"] + 11}
    tab.page.locator(".hl-viewer canvas").first.dispatch_event("pointermove", at)
    r = example("textbook").pixels[5, 50]
    s = [1, 3, 5, 6, 6, 7, 7, 7][r]
    assert tab.page.locator(".hl-readout").inner_text() == f"Row 6, column 51: {r} → {s}"


def test_the_read_out_gives_16_bit_levels(visit, tmp_path):
    quarters = np.array([[300, 1000], [40_000, 65_535]], np.uint16)
    Image.fromarray(np.kron(quarters, np.ones((32, 32), np.uint16))).save(tmp_path / "deep.png")
    tab = visit("Equalization").click("Upload").upload(tmp_path / "deep.png")
    tab.page.locator(".hl-viewer canvas").first.hover(position={"x": 11, "y": 101})
    # 65,535 × 3/4 = 49,151.25
    assert tab.page.locator(".hl-readout").inner_text() == "Row 51, column 6: 40000 → 49151"


def test_zoom_is_linked_and_reaches_a_large_photos_own_pixels(visit, tmp_path):
    path = jpeg(tmp_path / "photo.jpg", "astronaut", 2000, 2000)
    tab = visit("Equalization").click("Upload").upload(path)
    assert "reduced preview" in tab.text
    assert "pixel for pixel" in tab.click("1:1").text
    grey = (hl.read_image(path).pixels.astype(int) @ [299, 587, 114] + 500) // 1000
    row, lut = grey[1000, 1000:1008], hl.equalize(hl.Histogram.from_pixels(grey)).lut
    shown = [canvas.evaluate(_MIDDLE) for canvas in tab.page.locator(".hl-viewer canvas").all()]
    assert shown == [row.tolist(), lut[row].tolist()]


def test_a_link_opens_the_same_view_on_a_new_server(visit):
    tab = visit("Equalization").click("Type").type("Type or paste", "0 1 1\n2 3 3\n3 3 0")
    tab.set_course("Your course's rule", "Truncate (round down)").click("Next").click("Next")
    before = tab.text
    link = tab.share()
    assert "never holds an upload" in tab.text
    with serve() as address:
        again = visit(re.sub(r"^http://[^/]+", address, link))
        assert again.text == before
        assert "Step 3 of 7" in before
        again.page.close()


def test_tables_and_code_can_be_taken_away(visit):
    tab = visit("Equalization")
    assert b"| 4 | 329 | 0.08 | 0.89 | 6.23 | 6 |" in tab.download("Markdown")
    assert b"4 & 329 & 0.08 & 0.89 & 6.23 & 6 &" in tab.download("LaTeX")
    assert "np.bincount" in tab.click("Code").page.inner_text(".hl-code")
    assert np.array_equal(
        hl.read_image(tab.download("input.png")).pixels, example("textbook").pixels
    )


def test_the_report_opens_offline_and_prints(visit, browser, tmp_path):
    tab = (
        visit("Matching")
        .click("Type")
        .type("Type or paste", "<b>Homework</b>\n7 7 0\n0 6 1\n7 1 0")
    )
    (tmp_path / "report.html").write_bytes(tab.download("Lab report"))
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((tmp_path / "report.html").as_uri())
        page.locator(".main-svg").first.wait_for()
        text = page.locator("main").inner_text()
        assert all(part in text for part in ("<b>Homework</b>", "3. Find the z", "Matched"))
        assert page.locator("math").count() > 10
        assert page.locator(".subplot .point").count() >= 32
        assert 2 <= page.pdf().count(b"/Type /Page\n") <= 5
