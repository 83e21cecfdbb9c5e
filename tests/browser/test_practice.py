"""The Practice page, used as a student and an instructor would."""

import re
from functools import partial
from itertools import cycle

import cv2
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image

from histlab.exercises.topics import TOPICS, exercise
from histlab.io import links
from histlab.io.samples import sample
from tests.exercises.by_hand import cdf, equalized, matched
from tests.exercises.test_exercises import counts_of, solved, to_places


def verdict(tab):
    return tab.page.locator(".verdict").inner_text()


def test_a_student_finds_their_slip_and_mends_it(visit):
    tab = visit("Practice")
    assert not tab.page.locator(".verdict").count()
    assert tab.page.locator(".hl-table th").count() == 2
    assert tab.click("Show the right answer").column("sk") == list("13566777")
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


def exercise_link(topic="equalization", difficulty="medium", work=None):
    """A link to exercise 1 that holds some `work` by the ends of its keys."""
    settings = {"Practice.view": "exercises", "exercise.topic": topic, "difficulty": difficulty}
    settings |= {f"exercise.{topic}.{difficulty}.1.{k}": it for k, it in (work or {}).items()}
    return f"Practice?{links.pack(settings)}"


def cells(tab, title):
    return tab.page.get_by_role("textbox", name=re.compile(f"^{re.escape(title)}(, level|$)"))


def texts(tab, title):
    return cells(tab, title).evaluate_all("all => all.map(it => it.value)")


def marks(tab, title):
    """The sign that describes each cell, or a dot."""
    return cells(tab, title).evaluate_all(
        "all => all.map(it => it.ariaDescribedByElements[0].textContent || '.').join('')"
    )


def focused(tab):
    return tab.page.evaluate("document.activeElement.ariaLabel")


def fill_in(tab, title, column):
    cells(tab, title).first.select_text()
    tab.page.keyboard.type("".join(f"{number}\n" for number in column))
    return tab.settle()


def paste(tab, name, text):
    tab.field(name).focus()
    tab.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    tab.page.keyboard.press("ControlOrMeta+v")
    return tab.settle()


def test_an_exercise_is_marked_as_it_is_filled_in_on_a_phone(visit):
    tab = visit("Practice", width=390, height=844).click("Exercises")
    counts = [int(n) for n in tab.column("nk")[:8]]
    total, s = sum(counts), equalized(counts)

    slipped = [counts[0] + 4, *counts[1:]]
    fill_in(tab, "Share (probability)", (f"{n}/{total}" for n in slipped))
    fill_in(tab, "Running share (CDF)", (f"{float(c):.3f}" for c in cdf(slipped, total)))
    assert (marks(tab, "Share (probability)"), marks(tab, "Running share (CDF)")) == (
        "✗" + "✓" * 7,
        "↪" * 8,
    )
    assert "7 right, 8 carried forward, 1 wrong, 24 to go." in tab.text

    assert "Divide each count" in tab.click("Hint").text
    assert "Answer:" not in tab.text
    assert f"Answer: {counts[0] / total}" in tab.click("Answer").text
    assert "Divide each count" not in tab.click("Hide").text

    fill_in(tab, "Share (probability)", (f"{n / total:.2f}" for n in counts))
    fill_in(tab, "Running share (CDF)", cdf(counts))
    fill_in(tab, "Running share × 7", (f"{float(7 * c):.1f}" for c in cdf(counts)))
    fill_in(tab, "Equalized levels s", s)
    after = [sum(n for n, to in zip(counts, s, strict=True) if to == level) for level in range(8)]
    assert "All correct" in verdict(fill_in(tab, "Pixels that end at this level", after))
    assert tab.page.get_by_test_id("stMain").evaluate("it => it.scrollWidth <= it.clientWidth")

    tab.click("New exercise")
    assert [int(n) for n in tab.column("nk")[:8]] != counts
    assert texts(tab, "Running share (CDF)") == [""] * 8
    assert "All correct" in verdict(tab.type("Exercise number", "1"))


@pytest.mark.parametrize("topic", TOPICS)
def test_a_whole_exercise_is_typed_without_the_mouse(visit, topic):
    tab = visit(exercise_link(topic, "hard"))
    tab.page.locator(".hl-cell input").first.focus()
    working = solved(topic, exercise(topic, "hard", 1), to_places(2))
    for column, key in zip(working.values(), cycle(["Tab", "Enter"])):
        for number in column:
            tab.page.keyboard.insert_text(str(number))
            tab.page.keyboard.press(key)
    assert "All correct" in verdict(tab.settle())


def test_keys_follow_the_working_and_tab_leads_out(visit):
    tab = visit(exercise_link("statistics"))
    tab.field("Terms of the mean, level 7").focus()
    for key, name in [
        ("Enter", "Mean"),
        ("Tab", "Terms of the variance, level 0"),
        ("ArrowDown", "Terms of the variance, level 1"),
        ("ArrowUp", "Terms of the variance, level 0"),
        ("Shift+Enter", "Mean"),
        ("Shift+Tab", "Terms of the mean, level 7"),
    ]:
        tab.page.keyboard.press(key)
        assert focused(tab) == name

    tab.field("Variance").focus()
    for title in (
        "Share (probability)",
        "Terms of the mean",
        "Terms of the variance",
        "Mean",
        "Variance",
    ):
        tab.page.keyboard.press("Tab")
        assert focused(tab) == f"Hint: {title}"
    tab.page.keyboard.press("Enter")
    assert "take no square root" in tab.settle().text
    tab.page.keyboard.press("Tab")
    assert not tab.page.locator(".hl-answers :focus").count()


def test_columns_are_pasted_whole_or_not_at_all(visit):
    tab = visit(exercise_link(difficulty="easy"), permissions=["clipboard-write"])
    counts = [int(n) for n in tab.column("nk")[:4]]
    p, c = [f"{n}/{sum(counts)}" for n in counts], [str(each) for each in cdf(counts)]

    block = "".join(f"{left}\t{right}\r\n" for left, right in zip(p, c, strict=True))
    paste(tab, "Share (probability), level 0", "p\tCDF\r\n" + block)
    assert (texts(tab, "Share (probability)"), texts(tab, "Running share (CDF)")) == (p, c)
    assert marks(tab, "Share (probability)") + marks(tab, "Running share (CDF)") == "✓" * 8
    assert "taken as a heading" in tab.text

    for name, text, cause in [
        (
            "Running share (CDF), level 1",
            "1\n2\n3\n4",
            "4 rows, and “Running share (CDF)” has room for 3",
        ),
        (
            "Running share (CDF), level 0",
            "1e-1 2 3 4 5",
            "5 rows, and “Running share (CDF)” has room for 4",
        ),
        ("Pixels that end at this level, level 0", block, "2 columns, and there is room for 1"),
    ]:
        assert cause in paste(tab, name, text).page.get_by_role("alert").inner_text()
    assert (texts(tab, "Running share (CDF)"), texts(tab, "Pixels that end at this level")) == (
        c,
        [""] * 4,
    )

    for text, expected in [
        ("1 2  3 4", "1 2 3 4"),
        ("5\t6\t7\t8\n", "5 6 7 8"),
        ("[0.1,0.2, 3 / 4, 1]", "0.1 0.2 3/4 1"),
        ("0,1; 0,2; 0,3; 0,4", "0,1 0,2 0,3 0,4"),
        ("9\n\n8\n", "9 0,2 8 0,4"),
    ]:
        assert (
            texts(paste(tab, "Running share (CDF), level 0", text), "Running share (CDF)")
            == expected.split()
        )
    assert not tab.page.get_by_role("alert").count()


def test_a_late_reply_leaves_a_half_typed_number_alone(visit, server):
    tab, held = visit(None, own=True), []
    is_slow = False

    def connect(socket):
        def pass_on(message):
            return held.append(partial(socket.send, message)) if is_slow else socket.send(message)

        socket.connect_to_server().on_message(pass_on)

    tab.page.route_web_socket("**/_stcore/stream", connect)
    tab.open(f"{server}/{exercise_link()}")
    counts = [int(n) for n in tab.column("nk")[:8]]
    p = [f"{n}/{sum(counts)}" for n in counts]

    is_slow = True
    tab.field("Share (probability), level 0").focus()
    tab.page.keyboard.type(f"{p[0]}\n{p[1]}\n{counts[2]}/")
    is_slow = False
    for send in held:
        send()
    assert marks(tab.settle(), "Share (probability)") == "✓✓......"
    assert not tab.page.get_by_role("alert").count()
    tab.page.keyboard.type(f"{sum(counts)}\n")
    assert texts(tab.settle(), "Share (probability)")[:3] == p[:3]
    assert marks(tab, "Share (probability)") == "✓✓✓....."


def test_gaps_slips_and_the_cell_in_hand_survive_a_reload(visit):
    tab = visit(exercise_link())
    tab.type("Running share (CDF), level 7", "1").type("Running share (CDF), level 2", "<b>x</b>")
    said = "Running share (CDF), level 2: “<b>x</b>” in this cell is not a number."
    assert tab.page.get_by_role("alert").inner_text() == said
    tab.field("Running share (CDF), level 4").press_sequentially("3/")
    assert marks(tab.settle(), "Running share (CDF)") == "..?....✓"

    expected = ["", "", "<b>x</b>", "", "3/", "", "", "1"]
    assert texts(visit(tab.page.url), "Running share (CDF)") == expected
    tab.page.reload()
    assert texts(tab.settle(), "Running share (CDF)") == expected


def test_a_tap_straight_from_a_cell_does_its_job_and_keeps_the_cell(visit):
    tab = visit(exercise_link(), has_touch=True)
    tab.field("Running share (CDF), level 7").press_sequentially("1")
    tab.page.get_by_role("button", name="New exercise").tap()
    assert tab.settle().field("Exercise number").input_value() == "2"
    assert texts(tab, "Running share (CDF)") == [""] * 8

    tab.field("Running share (CDF), level 0").press_sequentially("9")
    tab.page.get_by_role("radio", name="Easy").tap()
    assert texts(tab.settle(), "Running share (CDF)") == [""] * 4
    assert marks(tab.click("Medium"), "Running share (CDF)") == "✗......."
    assert marks(tab.type("Exercise number", "1"), "Running share (CDF)") == ".......✓"


@pytest.mark.parametrize(("width", "theme"), [(1366, "light"), (390, "dark")])
def test_a_link_with_a_text_for_each_part_opens_whole(visit, width, theme):
    counts = counts_of(exercise("matching", "medium", 1))
    p = [f"{n}/{sum(counts)}" for n in counts]
    work = {"p": ", ".join(p), "c": "9 oops", "z": "0 1 2 3 4 5 6 7 8", "c.help": 1}
    tab = visit(exercise_link("matching", work=work), width=width, color_scheme=theme)
    assert (texts(tab, "Share (probability)"), marks(tab, "Share (probability)")) == (p, "✓" * 8)
    assert (texts(tab, "Running share (CDF)")[:2], marks(tab, "Running share (CDF)")) == (
        ["9", "oops"],
        "✗?......",
    )
    assert texts(tab, "Matched levels z")[-1] == "7 8"
    assert "Add each probability" in tab.text
    assert tab.page.locator("th.z span").text_content() == "rk → zq"
    assert Axe().run(tab.page, ".hl-answers").response["violations"] == []

    tab.type("Running share (CDF), level 0", "")
    again = visit(tab.page.url)
    assert (texts(again, "Share (probability)"), texts(again, "Running share (CDF)")[:2]) == (
        p,
        ["", "oops"],
    )


def printed(tab, label):
    """How many pages a download prints on, and its tables as columns by their headers."""
    paper = tab.page.context.new_page()
    paper.route("**", lambda route: (tab.troubles.append(route.request.url), route.abort()))
    paper.set_content(tab.download(label).decode())
    tables = paper.locator(".hl-table table").evaluate_all(
        """all => all.map(it => [...it.rows].map(row => [...row.cells].map(
          c => c.textContent.slice(c.querySelector("small")?.textContent.length))))"""
    )
    pages = {
        len(re.findall(rb"/Type /Page\b", paper.pdf(format=size))) for size in ("A4", "Letter")
    }
    return pages, [{name: cells for name, *cells in zip(*rows, strict=True)} for rows in tables]


def test_an_instructor_prints_thirty_different_worksheets_and_the_key(visit):
    tab = visit("Instructor", own=True).click("Worksheets")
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
