"""What a student set or typed stays, and a file is made from it, however slow the server."""

import pytest

from histlab.io import links
from tests.browser.photos import jpeg
from tests.browser.proxy import delayed


@pytest.fixture
def proxy(server):
    with delayed(server, 0) as proxy:
        yield proxy


def test_a_found_rule_stays_after_the_convention_panel_was_open(visit):
    tab = visit("Practice").click("Find my course's rule")
    for _ in range(2):
        tab.page.get_by_role("button", name="Convention:").click()
    tab.click("Use this").type("Its target, if it is matching", " ")
    assert "Convention: truncate" in tab.click("Exercises").text


def test_the_sheets_and_the_key_are_for_the_seed_just_typed(visit, proxy):
    tab = visit(f"{proxy.address}/Practice?{links.pack({'Practice.view': 'worksheets'})}")
    proxy.delay, files = 0.25, []
    tab.page.on("download", lambda download: files.append(download))
    tab.field("Seed").fill("week 9")
    for label in ("Sheets to print", "Key to print"):
        tab.page.get_by_role("button", name=label).click()
    tab.field("Seed").fill("too late")
    while len(files) < 2:
        tab.page.wait_for_event("download")
    hurried = [file.path().read_bytes() for file in files]
    proxy.delay = 0
    tab.type("Seed", "week 9")
    assert hurried == [tab.download("Sheets to print"), tab.download("Key to print")]
    assert tab.type("Seed", "1").download("Sheets to print") != hurried[0]


def test_observations_outlast_escape_a_reload_another_address_and_a_slow_reply(visit, proxy):
    tab = visit(f"{proxy.address}/Equalization")

    def observations():
        return tab.settle().click("Download").field("Your observations")

    for words, interruption in (
        ("One", lambda: tab.page.keyboard.press("Escape")),
        ("Two", tab.page.reload),
        ("Three", lambda: tab.open(f"{proxy.address}/Equalization?{links.pack({'log': True})}")),
    ):
        observations().press_sequentially(words)
        typed = tab.field("Your observations").input_value()
        interruption()
        assert observations().input_value() == typed
        tab.page.keyboard.press("Escape")
    field = observations()
    proxy.delay = 1.7
    field.fill("The latest words")
    assert b"The latest words" in tab.download("Lab report")


def test_removing_the_photo_takes_the_name_and_the_observations(visit, tmp_path):
    tab = visit("Equalization").click("Upload").upload(jpeg(tmp_path / "a.jpg", "coffee", 90, 60))
    labels = ("Your name, for the report", "Your observations")
    for label in labels:
        tab.click("Download").type(label, "Private words").page.keyboard.press("Escape")
    tab.click("Remove my photo").page.reload()
    assert [tab.settle().field(label).input_value() for label in labels] == ["", ""]
    assert b"Private words" not in tab.download("Lab report")


def test_a_traced_level_stays_with_its_input(visit):
    tab = visit("Equalization").type("Trace level r", "5")
    assert tab.click("Matching").field("Trace level r").input_value() == "5"
    assert tab.choose("Example", "Brick wall").field("Trace level r").input_value() == ""
    assert (
        tab.choose("Example", "Textbook: 64 × 64, 8 levels").field("Trace level r").input_value()
        == "5"
    )


def test_a_bad_number_stays_in_its_field_beside_what_is_used(visit):
    tab = visit("Equalization").type("Levels L", "300")
    tab.page.reload()
    assert tab.settle().field("Levels L").input_value() == "300"
    assert "Use a whole number from 2 to 8. Until then, it is not set." in tab.text
