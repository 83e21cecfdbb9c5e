"""A beginner's first quarter of an hour, and what leads on from it."""

import pytest

from tests.browser.photos import jpeg

HAND_WORK = [
    "6",
    "10",
    "0,5",
    "3.5",
    "4",
    "8",
    "18",
    "18/20",
    "6.3",
    "6",
    "2",
    "20",
    "100%",
    "7",
    "7",
]


def go_through_start(page, settle):
    """Do the one thing on each of the first six screens."""

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    page.locator("canvas").first.click(position={"x": 2, "y": 2})
    assert page.locator(".hl-readout").first.inner_text().startswith("Row 1, column 1: ")
    press("The dark eye")
    assert "✗ No. The eye has small numbers" in page.locator(".verdict").inner_text()
    press("Next")
    assert page.locator(".hl-falling g").count() == 16
    press("Level 0")
    assert page.locator(".hl-falling g").count() == 32
    press("Next")
    assert not page.locator(".hl-chart").count()  # The prediction comes first.
    press("Close together, in the middle")
    page.locator(".hl-chart").wait_for()
    press("Next")

    lower, upper = page.locator(".hl-grips div").first, page.locator(".hl-grips div").last
    lower.hover()
    area = page.locator(".hl-grips").bounding_box()
    page.mouse.down()
    page.mouse.move(area["x"] + area["width"] * 0.509, area["y"], steps=6)
    page.mouse.up()
    page.get_by_text("Now move the upper point to the left").wait_for()
    for _ in range(5):
        upper.press("ArrowLeft")
    page.get_by_text("You did it").wait_for()
    settle()
    press("Next")
    press("About 64")
    press("Next")

    page.locator(".hl-blanks input").first.fill("7")
    page.keyboard.press("Enter")
    page.get_by_text("Not yet. Count the pixels that show 3").wait_for()
    for cell, text in zip(page.locator(".hl-blanks input").all(), HAND_WORK, strict=True):
        cell.fill(text)
    assert "You have equalized a picture" in page.locator(".hl-blanks").inner_text()


def test_on_a_phone_from_home_to_an_own_photo_and_back(visit, tmp_path):
    tab = visit("", 390, 844).click("Start here (15 minutes)")
    go_through_start(tab.page, tab.settle)
    tab.page.reload()
    assert tab.settle().matrix("After")[0] == [1, 4, 6, 6, 7]
    tab.click("Next").upload(jpeg(tmp_path / "mine.jpg", "coffee", 400, 300))
    assert "not used here" not in tab.page.locator(".hl-toast").inner_text()
    assert "Equalized" not in tab.text
    assert "Equalized" in tab.click("Make it lighter").text
    assert "mine.jpg" in tab.click("Next: Histograms →").text
    assert "Start here (15 minutes)\n✓ Finished" in tab.click("histlab").text
    assert "Finished" not in tab.click("Forget my progress").text


def test_as_an_offline_file(visit, tmp_path):
    (tmp_path / "start.html").write_bytes(visit("Start").download("Offline lesson"))
    page = visit(None, own=True).page
    page.goto((tmp_path / "start.html").as_uri())
    go_through_start(page, lambda: None)
    page.get_by_role("button", name="Next", exact=True).click()
    assert "That needs the app" in page.locator(".hl-uploader").inner_text()


def test_a_lessons_last_step_leads_to_its_questions_an_exercise_and_home(visit):
    tab = visit("Equalization")
    for _ in range(6):
        tab.click("Next")
    tab.click("What next? ↓")
    assert "a bar never splits" in tab.click("It splits it into shorter bars").text
    assert "✓ steps done" in tab.click("histlab").text
    tab.click("Equalization").click("Try this: three questions")
    for right in ("B", "It moves the whole bar", "Nothing changes"):
        tab.click(right)
    assert tab.page.locator(".hl-question .verdict.right").count() == 3
    assert tab.click("Do an easy exercise").page.get_by_role("radio", name="Easy").is_checked()
    tab.click("histlab")
    assert tab.page.locator(".cards a", has_text="Equalization").inner_text().endswith("✓ Finished")
    stored = '{"version":1,"done":{"Equalization":["steps","questions"]}}'
    assert tab.page.evaluate("localStorage['histlab.progress']") == stored


@pytest.mark.parametrize("links", [".st-key-nav a", ".cards a"])
def test_control_and_click_opens_a_tab(visit, links):
    page = visit("", own=True).page
    with page.context.expect_page() as opened:
        page.locator(links, has_text="Matching").click(modifiers=["Control"])
    opened.value.wait_for_url("**/Matching")
    assert not page.url.endswith("Matching")
