"""Bringing a picture or numbers in, and getting the result out."""

import csv
import io

import numpy as np
from PIL import Image

import histlab as hl
from histlab.io.samples import sample
from tests.browser.photos import jpeg


def opened(data):
    return np.asarray(Image.open(io.BytesIO(data)))


def grey_of(path):
    return (hl.read_image(path).pixels.astype(int) @ [299, 587, 114] + 500) // 1000


def test_a_12_megapixel_photo_is_equalized_and_matched(visit, tmp_path):
    photo, reference = jpeg(tmp_path / "photo.jpg"), jpeg(tmp_path / "cat.jpg", "chelsea", 900, 600)
    grey = grey_of(photo)
    h, target = hl.Histogram.from_pixels(grey), hl.Histogram.from_pixels(grey_of(reference))
    tab = visit("Equalization").click("Upload").upload(photo)
    assert "4000 × 3000" in tab.text
    assert np.array_equal(opened(tab.download("Result PNG")), hl.equalize(h).apply(grey))
    rows = csv.DictReader(io.StringIO(tab.download("Table CSV").decode("utf-8-sig")))
    assert [int(row["s_k"]) for row in rows] == hl.equalize(h).lut.tolist()

    tab.click("Matching").choose("Target", "A second picture")
    tab.choose("Reference picture", "Upload my own").upload(reference, which=1)
    assert np.array_equal(opened(tab.download("Result PNG")), hl.match(h, target).apply(grey))


def test_a_bad_file_is_refused_and_the_last_good_one_stays(visit, tmp_path):
    good = jpeg(tmp_path / "**a** <i>$b$.jpg", width=400, height=300)
    (tmp_path / "cut.jpg").write_bytes(good.read_bytes()[:3000])
    (tmp_path / "notes.pdf").write_bytes(b"%PDF-1.7\n\0\1\2")
    tab = visit("Equalization").click("Upload").upload(good)
    for name, cause in (("cut.jpg", "cut short"), ("notes.pdf", "not a picture")):
        tab.upload(tmp_path / name)
        assert cause in tab.page.locator(".hl-message.error").inner_text()
        assert "400 × 300" in tab.text
        assert good.name in tab.text


def test_two_students_never_see_each_others_picture(visit, tmp_path):
    tabs = [visit("Equalization").click("Upload") for _ in range(2)]
    for tab, name in zip(tabs, ("coffee", "chelsea"), strict=True):
        tab.upload(jpeg(tmp_path / "same.jpg", name, 300, 200))
        tab.grey = grey_of(tmp_path / "same.jpg")
    for tab in tabs:
        expected = hl.equalize(hl.Histogram.from_pixels(tab.grey)).apply(tab.grey)
        assert np.array_equal(opened(tab.click("Next").download("Result PNG")), expected)
    stranger = visit(tabs[0].page.url)
    assert "links never hold an upload" in stranger.text
    assert "same.jpg" not in stranger.text


def test_a_file_of_numbers_lands_in_the_typing_box(visit, tmp_path):
    (tmp_path / "homework.csv").write_text("0,1,1\n2,3,3\n3,3,0\n", encoding="utf-16")
    tab = visit("Equalization").click("Upload").upload(tmp_path / "homework.csv")
    assert tab.matrix("Input") == [[0, 1, 1], [2, 3, 3], [3, 3, 0]]


def test_a_typing_slip_is_named_and_loses_nothing(visit):
    tab = visit("Equalization").click("Type").type("Type or paste", "0 1\n2 3")
    tab.type("Type or paste", "0 1 2\n2 3 1\n1 2.5 0")
    assert "2.5" in tab.page.locator(".hl-message.error").inner_text()
    assert tab.field("Type or paste").input_value() == "0 1 2\n2 3 1\n1 2.5 0"
    assert tab.matrix("Input") == [[0, 1], [2, 3]]


def test_counts_open_as_a_histogram_and_one_click_takes_another_reading(visit):
    tab = visit("Equalization").click("Type").type("Type or paste", "0\n5\n9\n4\n2")
    assert "Histogram · L = 5 · 20 pixels" in tab.text
    tab.page.get_by_role("radio", name="Histogram: 4 values").click()
    for each in (tab.settle(), visit(tab.share())):
        assert each.page.locator(".hl-preview td").all_inner_texts() == ["5", "9", "4", "2"]
    assert tab.type("Type or paste", "0 1\n2 3").matrix("Input") == [[0, 1], [2, 3]]


def test_the_camera_is_an_input(visit):
    tab = visit("Equalization", permissions=["camera"]).click("Upload").click("Use the camera")
    tab.page.get_by_role("button", name="Take a picture").click()
    tab.page.locator(".hl-facts", has_text="Camera picture").wait_for()
    assert "L = 256" in tab.settle().text


def test_a_target_is_edited_in_a_table(visit):
    tab = visit("Matching").choose("Target", "Edited in a table").click("Next")
    assert "weight of level 1 must be a number" in tab.type("Level 1", "0.4x").text
    assert "The values sum to 2," in tab.type("Level 0", "0.6").type("Level 1", "0.4").text
    specified = " ".join(tab.settle().column("pz(zq)", table=1))
    assert specified == "0.30 0.20 0.00 0.08 0.10 0.15 0.10 0.08"


def test_a_result_becomes_the_input_as_it_was_at_the_click(visit, tmp_path):
    pixels = sample("camera").pixels[100:190, 200:320]
    pixels.tofile(tmp_path / "photo.raw")
    tab = visit("Histograms").click("Point transforms").click("Upload")
    tab.upload(tmp_path / "photo.raw").choose("Transform", "Power law (gamma)")
    # Both in one moment, so that no reply can come between them.
    tab.page.get_by_role("combobox", name="Transform").evaluate(
        """(menu) => {
          menu.selectedIndex = [...menu.options].findIndex((it) => it.text == "Negative");
          menu.dispatchEvent(new Event("change"));
          document.querySelector(".hl-button.result").click();
        }"""
    )
    tab.settle().click("Equalization").page.reload()
    equalized = opened(tab.settle().download("Result PNG"))
    assert np.array_equal(equalized, hl.equalize(255 - pixels).result)
    tab.click("Back to the previous input")
    assert np.array_equal(opened(tab.download("Result PNG")), hl.equalize(pixels).result)
