"""The Practice page, used as a student and an instructor would."""

import re

import cv2
from PIL import Image

from histlab.io.samples import sample
from tests.teaching.practice.by_hand import cdf, equalized, matched


def verdict(tab):
    return tab.page.locator(".verdict").inner_text()


def numbers(cells):
    return " ".join(map(str, cells))


def test_a_student_finds_their_slip_and_mends_it(visit):
    tab = visit("Practice")
    assert "here is a sample" in verdict(tab)
    assert tab.page.locator(".hl-table").bounding_box()["y"] < 500

    tab.type("My answer", "1 2 1 1 1 0 0 0")
    assert re.search("level 1.*without summing", verdict(tab), re.DOTALL)
    assert tab.column("yours")[:2] == ["1 ✓", "2 ✗"]
    assert "rounded down" in verdict(tab.type("My answer", "1 3 4 5 6 6 6 7"))

    tab.type("My answer", "1 3 5")
    assert "has 3 numbers" in tab.page.get_by_role("alert").inner_text()
    assert tab.field("My answer").input_value() == "1 3 5"

    tab.type("My answer", "1 3 5 6 6 7 7 7")
    assert verdict(tab).startswith("✓ Right:")
    assert verdict(visit(tab.page.url)) == verdict(tab)
    assert "every level goes where it should" in tab.download("Lab report").decode()


def test_a_student_uploads_what_their_program_wrote(visit, tmp_path):
    rgb = sample("coffee").pixels
    hue, saturation, value = cv2.split(cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV))
    hsv = cv2.merge([hue, cv2.equalizeHist(saturation), value])
    Image.fromarray(cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB)).save(tmp_path / "mine.png")
    tab = visit("Practice").choose("The task", "Colour: V of HSV").upload(tmp_path / "mine.png")
    assert "wrong HSV channel: equalizing S" in verdict(tab)

    (tmp_path / "mine.csv").write_text("7,7,2,4\n2,5,4,1\n6,3,1,3\n0,6,5,0")
    tab.choose("The task", "Exact equalization").click("Upload my result")
    assert verdict(tab.upload(tmp_path / "mine.csv")).startswith("✓ Right:")


def test_an_exercise_is_marked_as_it_is_filled_in_on_a_phone(visit):
    tab = visit("Practice", width=390).click("Exercises")
    counts = [int(n) for n in tab.column("nk")]
    total, s = sum(counts), equalized(counts)

    slipped = [counts[0] + 4, *counts[1:]]
    tab.type("Probabilities", numbers(f"{n}/{total}" for n in slipped))
    tab.type("CDF", numbers(f"{float(c):.3f}" for c in cdf(slipped, total)))
    assert [cell[-1] for cell in tab.column("p(rk)")] == ["✗"] + ["✓"] * 7
    assert {cell[-1] for cell in tab.column("ck")} == {"↪"}

    assert "Divide each count" in tab.click("Hint").text
    assert "Answer:" not in tab.text
    assert f"Answer: {counts[0] / total}" in tab.click("Answer").text

    tab.type("Probabilities", numbers(f"{n / total:.2f}" for n in counts))
    tab.type("CDF", numbers(cdf(counts)))
    tab.type("CDF × 7", numbers(f"{float(7 * c):.1f}" for c in cdf(counts)))
    tab.type("Equalized levels s", numbers(s))
    after = [sum(n for n, to in zip(counts, s, strict=True) if to == level) for level in range(8)]
    assert "All right" in verdict(tab.type("Counts afterwards", numbers(after)))
    assert tab.page.get_by_test_id("stMain").evaluate("it => it.scrollWidth <= it.clientWidth")

    tab.click("New exercise")
    assert [int(n) for n in tab.column("nk")] != counts
    assert tab.field("CDF").input_value() == ""
    assert "All right" in verdict(tab.type("Exercise number", "1"))


def printed(tab, label):
    """How many pages a download prints on, and its tables as columns by their headers."""
    paper = tab.page.context.new_page()
    paper.route("**", lambda route: (tab.troubles.append(route.request.url), route.abort()))
    paper.set_content(tab.download(label).decode())
    tables = paper.locator(".hl-table table").evaluate_all(
        "all => all.map(it => [...it.rows].map(row => [...row.cells].map(c => c.textContent)))"
    )
    pages = {
        len(re.findall(rb"/Type /Page\b", paper.pdf(format=size))) for size in ("A4", "Letter")
    }
    return pages, [{name: cells for name, *cells in zip(*rows, strict=True)} for rows in tables]


def test_an_instructor_prints_thirty_different_worksheets_and_the_key(visit):
    tab = visit("Practice", own=True).click("Worksheets")
    tab.type("Title", "Lab <b>2</b>").type("Seed", "autumn").type("Class size", "30")
    assert "Lab <b>2</b>" in tab.page.locator(".hl-paper h2").inner_text()

    sheet_pages, sheets = printed(tab, "Sheets to print")
    key_pages, keys = printed(tab, "Key to print")
    assert sheet_pages == key_pages == {30}
    assert len({tuple(table["nk"]) for table in sheets}) == len(sheets) == 60
    assert sheets[0]["nk"] == tab.column("nk")
    for sheet, key in zip(sheets, keys, strict=True):
        counts = [int(n) for n in sheet["nk"]]
        assert not re.search(r"\d", "".join(sheet["sk"]))
        assert [int(s) for s in key["sk"]] == equalized(counts)
        if "z" in key:
            target = [round(100 * float(p)) for p in sheet["pz(zq)"]]
            assert [int(z) for z in key["z"]] == matched(counts, target)
    assert tab.download("Key in LaTeX").decode().count(r"\mbox{Key to sheet") == 30
