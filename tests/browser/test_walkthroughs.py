"""Whole visits, as students and instructors make them. Worksheets are in test_practice.py."""

import numpy as np
import pillow_heif

import histlab as hl
from histlab.topics.catalog import LESSONS
from tests.browser.photos import jpeg, photo

HOMEWORK = "A = [4 4 4 4 4; 3 4 5 4 3; 3 5 5 5 3; 3 4 5 4 3; 4 4 4 4 4]"


def test_a_student_does_the_colour_lab_on_a_phone(visit, tmp_path):
    portrait = photo("astronaut", 900, 1200, brightness=0.3)
    pillow_heif.encode("RGB", (900, 1200), portrait.tobytes(), tmp_path / "IMG_0042.HEIC")
    tab = visit(width=390, height=844, has_touch=True, is_mobile=True, device_scale_factor=2)
    tab.click("Colour").click("Upload").upload(tmp_path / "IMG_0042.HEIC")
    assert "900 × 1200" in tab.text
    result = hl.read_image(tab.download("HSV PNG")).pixels
    assert np.array_equal(
        result, hl.equalize_color(hl.read_image(tmp_path / "IMG_0042.HEIC").pixels)
    )
    assert result.mean() > 2 * portrait.mean()
    report = tab.download("Lab report").decode()
    assert all(part in report for part in ("IMG_0042.HEIC", "Channel V", "mean hue shift"))
    assert "V CDF after" in tab.click("Channels").click("V").text
    rgb, hsv = (float(cell[:-1]) for cell in tab.click("Hue shift").column("mean hue shift", 1))
    assert hsv < 1 < rgb


def test_a_student_whose_course_truncates_gets_its_answer(visit):
    tab = visit().click("Equalization").click("Type").type("Type or paste", HOMEWORK)
    assert "5 rows × 5 columns · L = 8 · 25 pixels" in tab.text
    tab.set_course("Your course's rule", "Truncate (round down)")
    # 7·6/25 = 1.68, 7·20/25 = 5.6 and 7.
    assert tab.matrix("Equalized")[1] == [1, 5, 7, 5, 1]


def test_an_instructor_presents_matching_and_hands_out_the_link(visit):
    tab = visit("Matching").click("Present")
    for key in ("ArrowRight", "PageDown", "ArrowRight", "ArrowRight", "ArrowLeft"):
        tab.page.keyboard.press(key)
    assert "Step 4 of 5" in tab.settle().text
    assert tab.column("zq") == list("34566777")
    table = tab.page.locator(".hl-table").first.bounding_box()
    assert table["y"] + table["height"] <= 768

    tab.click("Controls").type("Target counts or probabilities", "0 0 0 0 1 1 1 1")
    # G = 0, 0, 0, 0, 2, 4, 5, 7, so s = 1, 3 and 6 are ties.
    assert tab.column("zq") == list("04666777")
    tab.page.keyboard.press("Escape")
    student = visit(tab.share())
    assert "Step 4 of 5" in student.text
    assert student.column("zq") == list("04666777")


def test_presenting_hides_a_column_until_its_step(visit):
    tab = visit("Equalization").click("Present")
    assert tab.column("pr(rk)") == ["?"] * 8
    tab.page.keyboard.press("ArrowRight")
    assert (tab.settle().column("pr(rk)")[0], tab.column("ck")[0]) == ("0.19", "?")


def test_a_large_result_gets_a_slide_of_its_own(visit):
    tab = visit("Matching").click("Dark picture").click("Present")
    assert "Step 1 of 5" in tab.text
    assert "The three curves" not in tab.text
    for _ in range(5):
        tab.page.keyboard.press("ArrowRight")
    assert "The three curves" in tab.settle().text
    assert "Step 5 of 5" in tab.click("Present").text


def test_a_photo_and_its_settings_last_through_every_lesson(visit, tmp_path):
    tab = (
        visit("Equalization")
        .click("Upload")
        .upload(jpeg(tmp_path / "mine.jpg", "coffee", 800, 600))
    )
    tab.type("Levels L", "16").set_course("Your course's rule", "Truncate (round down)")
    tab.click("Next")
    first = tab.text
    for name in (*(topic.title for topic in LESSONS), "histlab"):
        tab.click(name)
        if name not in ("Continuous", "Practice", "histlab"):
            assert "800 × 600 · L = 16" in tab.text
    assert tab.click("Equalization").text == first
    tab.page.get_by_role("button", name="Convention: truncate").click()
    assert tab.page.get_by_role("combobox", name="rule").input_value() == "Truncate (round down)"
