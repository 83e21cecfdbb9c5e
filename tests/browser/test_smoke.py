"""The main job in a browser, once. The other browser tests are slow, and run only with --all."""

import numpy as np

import histlab as hl
from tests.browser.photos import jpeg
from tests.browser.test_input import grey_of


def test_a_student_works_the_example_and_then_their_own_photo(visit, tmp_path):
    tab = visit("").click("Equalization").click("Next")
    assert "Step 2 of" in tab.text
    assert tab.column("sk") == list("13566777")
    assert tab.set_course("Your course's rule", "Truncate (round down)").column("sk") == list(
        "13456667"
    )

    tab.click("Upload").upload(photo := jpeg(tmp_path / "mine.jpg", width=400, height=300))
    tab.page.reload()
    grey = grey_of(photo)
    truncated = (255 * np.bincount(grey.ravel()).cumsum() // grey.size)[grey]
    assert np.array_equal(hl.read_image(tab.settle().download("Result PNG")).pixels, truncated)

    before = tab.click("Matching").shown
    assert tab.press("Mean μ", 9).shown["pictures"] != before["pictures"]
