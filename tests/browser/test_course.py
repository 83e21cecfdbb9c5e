"""The course's convention and a dragged region, as a student sets them."""

from histlab.io import links


def test_a_found_rule_holds_on_other_pages_and_in_a_shared_link(visit):
    tab = visit("Equalization")
    tab.page.get_by_role("button", name="Convention:").click()
    tab.click("Find my course's rule").type("Its answer, as your slides give it", "1 3 4 5 6 6 6 7")
    tab.click("Use this").click("Matching")
    assert "Convention: truncate" in tab.text
    other = visit("Local").open(tab.share())
    assert other.click("Next").click("Next").click("Next").column("zq") == list("34566667")


def test_the_single_law_is_offered_where_pixels_land_on_an_empty_level(visit):
    typed = {"source": "typed", "typed.kind": "histogram", "typed": "1 3"}
    tab = visit("Matching?" + links.pack(typed | {"target": "typed", "target.typed": "0 1"}))
    assert "where the target asks for none" in tab.text
    tab.click("Use the single mapping law").page.get_by_text("Convention: single law").wait_for()
    assert "where the target asks for none" not in tab.settle().text


def drag(tab, start, end):
    tab.page.mouse.move(*start)
    tab.page.mouse.down()
    tab.page.mouse.move(*end, steps=4)
    tab.page.mouse.up()


def test_a_rectangle_is_dragged_on_a_picture(visit):
    tab = visit("Equalization")
    box = tab.click("Count only a region").page.locator(".hl-viewer canvas").first.bounding_box()
    pixel = box["width"] / 64
    # From below and to the right, and ending outside the picture.
    drag(tab, (box["x"] + 20.5 * pixel, box["y"] + 10.5 * pixel), (box["x"] - 9, box["y"] - 9))
    tab.page.get_by_text("Only rows 1 to 11 and columns 1 to 21").wait_for()
    assert sum(map(int, tab.settle().column("nk"))) == 11 * 21
    assert tab.field("Last column").input_value() == "21"
    assert tab.field("Trace level r").input_value() == ""


def test_a_rectangle_is_dragged_on_a_matrix(visit):
    tab = visit("Equalization?" + links.pack({"example": "4x4", "region": True}))
    cells = [tab.page.locator(".hl-matrices td").nth(k).bounding_box() for k in (0, 6)]
    drag(tab, *((cell["x"] + 9, cell["y"] + 9) for cell in cells))
    tab.page.get_by_text("Only rows 1 to 2 and columns 1 to 3").wait_for()
    # 7 7 0 / 0 6 1 has the CDF 2/6, 3/6, 4/6, 1.
    assert tab.settle().matrix("Equalized")[:3] == [[7, 7, 2, 1], [2, 5, 4, 0], [7, 1, 0, 1]]
