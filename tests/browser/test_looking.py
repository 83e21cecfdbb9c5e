"""Play, the full screen, and taking a chart or a table away."""

import io
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image

from tests.browser.photos import jpeg

# Each bar's middle and top, from the polygons that Plotly holds.
_BARS = """(chart) => chart.data.slice(1).flatMap(({ x, y }) => x.flatMap((_, k) =>
  k % 5 ? [] : [[Number(((x[k] + x[k + 2]) / 2).toFixed(6)), y[k + 1]]]))"""


def piles(tab):
    """The height that the bars reach at each place."""
    return dict(sorted(map(tuple, tab.settle().page.locator(".hl-chart").first.evaluate(_BARS))))


def flaws(tab, within):
    found = Axe().run(tab.page, within).response["violations"]
    return [rule["id"] for rule in found if rule["impact"] in ("serious", "critical")]


def test_play_carries_the_bars_to_s_and_can_be_scrubbed(visit):
    tab = visit("Equalization").click("Play")
    tab.page.wait_for_function("document.querySelector('#hl-scrubber').value === '1'")
    assert piles(tab) == {1: 790, 3: 1023, 5: 850, 6: 985, 7: 448}
    tab.field("r → s").fill("0.5")
    assert list(piles(tab)) == [0.5, 2, 3.5, 4.5, 5, 6, 6.5, 7]
    assert flaws(tab, ".hl-board") == []
    assert tab.click("Close").page.locator(".hl-chart .subplot").count() == 3


def test_with_reduced_motion_each_press_is_one_stop(visit):
    tab = visit("Matching", reduced_motion="reduce")
    assert list(piles(tab.click("Play"))) == list(range(8))
    assert list(piles(tab.click("Play"))) == [1, 3, 5, 6, 7]
    assert piles(tab.click("Play")) == {3: 790, 4: 1023, 5: 850, 6: 985, 7: 448}


def test_the_wipe_follows_a_mouse_keys_and_a_finger_and_keeps_the_zoom(visit, tmp_path):
    tab = visit("Equalization", has_touch=True).click("Upload")
    tab.upload(jpeg(tmp_path / "photo.jpg", "coffee", 2000, 1500)).click("1:1").click("Full screen")
    before, after = tab.page.locator("dialog canvas").all()
    box, wipe = after.bounding_box(), tab.field("Wipe between the two pictures")
    assert box == before.bounding_box()
    assert box["height"] > 0.8 * 768
    assert "pixel for pixel" in tab.page.locator("dialog").inner_text()
    assert flaws(tab, "dialog[open]") == []

    def place(share):
        return {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}

    def picture_at(share):
        return tab.page.evaluate(
            "(at) => document.elementFromPoint(at.x, 99).ariaLabel", place(share)
        )

    assert [picture_at(share).split(":")[0] for share in (0.4, 0.6)] == ["Input", "Equalized"]
    tab.page.mouse.move(**place(0.5))
    tab.page.mouse.down()
    tab.page.mouse.move(**place(0.2), steps=3)
    tab.page.mouse.up()
    assert picture_at(0.4).startswith("Equalized")
    tab.page.keyboard.press("ArrowRight")
    assert wipe.input_value() == "21"
    finger = tab.page.context.new_cdp_session(tab.page)
    for kind, shares in (("Start", [0.21]), ("Move", [0.5]), ("Move", [0.8]), ("End", [])):
        touch = {"type": f"touch{kind}", "touchPoints": list(map(place, shares))}
        finger.send("Input.dispatchTouchEvent", touch)
    assert tab.settle().field("Wipe between the two pictures").input_value() == "80"

    tab.page.mouse.move(**place(0.3))
    assert " → " in tab.page.locator("dialog .hl-readout").inner_text()
    tab.click("Close")
    assert not tab.page.locator("dialog[open]").count()
    assert "pixel for pixel" in tab.text


@pytest.mark.parametrize("name", ["After", "All together"])
def test_a_chart_downloads_on_white_whatever_the_theme(visit, name):
    tab = visit("Equalization", color_scheme="dark")
    tab.page.get_by_label("Download this chart").click()

    def saved(kind):
        with tab.page.expect_download() as download:
            tab.page.get_by_role("button", name=f"{name}, as {kind}").click()
        return Path(download.value.path()).read_bytes()

    words = set(ET.fromstring(saved("SVG")).itertext())
    assert "After" in words
    assert ("Before" in words) == (name != "After")
    colors = {
        color for _, color in Image.open(io.BytesIO(saved("PNG"))).convert("RGB").getcolors(2**24)
    }
    assert {(255, 255, 255), (0xD5, 0x5E, 0)} <= colors


def test_a_table_is_copied_as_cells(visit):
    tab = visit("Equalization", permissions=["clipboard-read"])
    tab.page.evaluate("addEventListener('copy', () => (window.selected = `${getSelection()}`))")
    assert "329" in tab.click("Copy").page.evaluate("window.selected")  # Older Safari needs it.
    lines = tab.page.evaluate("navigator.clipboard.readText()").splitlines()
    assert lines[0].split("\t") == ["r_k", "n_k", "p_r(r_k)", "c_k", "7·c_k", "s_k"]
    assert lines[5].split("\t") == ["4", "329", "0.08", "0.89", "6.23", "6"]
    html = tab.page.evaluate(
        "async () => (await (await navigator.clipboard.read())[0].getType('text/html')).text()"
    )
    assert html.count("<tr") == 9
