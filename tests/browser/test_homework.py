"""The homework file as a student uses it, with no server."""

import unicodedata

import pytest
from axe_playwright_python.sync_playwright import Axe

from histlab.classroom.homework.assignment import Homework, plain_id
from histlab.classroom.homework.scoring import score_answers
from histlab.classroom.homework.student_file import student_file
from histlab.io.homework import read_answers
from tests.classroom.test_homework import SAMPLES, equalized_by_hand

HOMEWORK = Homework("Week <b>3</b>", "hush", ["equalization", "otsu"], "medium", pool_size=20)
ID = "<img src=x> Zoë ٤٢"
NO_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
  Object.defineProperty(window, name, { get() { throw new Error("Storage is blocked."); } });"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    path = tmp_path_factory.mktemp("homework") / "homework.html"
    path.write_text(student_file(HOMEWORK), "utf-8")
    return path.as_uri()


def opened(visit, address, **context):
    page = visit(None, own=True, **context).page
    page.goto(address)
    return page


def start(place, student_id=ID):
    place.get_by_label("Student ID").fill(student_id)
    place.get_by_role("button", name="Show my problems").click()


def solve(place):
    """Work the first problem out from what is on screen, and return the texts typed."""
    counts = place.locator(".hl-answers").first.locator("tbody td:nth-child(2)").all_inner_texts()
    texts = [it for column in equalized_by_hand(list(map(int, counts))).values() for it in column]
    place.locator(".hl-cell input").first.click()
    place.locator("body").page.keyboard.type("\n".join(texts))
    assert sorted(typed(place)) == sorted(texts)
    return typed(place)


def typed(place):
    values = place.locator(".hl-cell input").evaluate_all("all => all.map(it => it.value)")
    return list(filter(None, values))


def standings(data):
    return [it.standing for it in score_answers(HOMEWORK, read_answers(data)).values()]


def test_a_student_works_on_a_phone_reloads_saves_and_continues_elsewhere(visit, address):
    page = opened(visit, address, width=390, height=844, is_mobile=True, has_touch=True)
    start(page)
    texts = solve(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert Axe().run(page).response["violations"] == []
    page.reload()
    assert typed(page) == texts
    start(page, "someone else")
    assert typed(page) == []
    page.locator(".hl-cell input").first.click()
    page.keyboard.type("0,25\n3 / 16\n3/0\n1 2\n")
    assert page.locator(".hl-cell.unread").count() == 2
    start(page, unicodedata.normalize("NFD", " <IMG SRC=X>zoË42"))
    assert typed(page) == texts
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answer file").click()
    assert standings(download.value.path().read_bytes()) == ["right", "missing"]

    other = visit(None, own=True).page
    other.add_init_script(NO_STORAGE)
    other.goto(address)
    other.get_by_text("Continue from saved answers").click()
    other.get_by_label("Open your answer file").set_input_files(SAMPLES / "answers.txt")
    other.get_by_text("for another homework").wait_for()
    other.get_by_label("Open your answer file").set_input_files(download.value.path())
    other.get_by_text("cannot keep your work").wait_for()
    assert typed(other) == texts
    assert other.locator("img, h1 b").count() == 0


def test_a_sandboxed_frame_gives_the_answers_as_text_and_takes_them_back(visit, address, tmp_path):
    site = tmp_path / "site.html"
    site.write_text(
        f'<iframe sandbox="allow-scripts" width=900 height=700 src="{address}"></iframe>'
    )
    page = opened(visit, site.as_uri())
    page.on("dialog", lambda dialog: dialog.accept())
    frame = page.frame_locator("iframe")
    start(frame)
    assert "cannot keep your work" in frame.locator("#kept").inner_text()
    texts = solve(frame)
    frame.get_by_role("button", name="Save my answer file").click()
    frame.get_by_role("button", name="Copy my answers").click()
    frame.get_by_role("button", name="Copied").wait_for()
    assert standings(frame.locator("pre").inner_text().encode()) == ["right", "missing"]

    page.reload()
    frame.get_by_text("Continue from saved answers").click()
    frame.get_by_label("Or paste").press("ControlOrMeta+v")
    assert typed(frame) == texts


def test_without_scripts_it_says_what_to_do(visit, address):
    text = opened(visit, address, java_script_enabled=False).inner_text("body")
    assert "Download this file" in text
    assert "Student ID" not in text


def test_the_browser_reads_every_character_of_an_id_as_python_does(visit, address):
    known = [it for it in map(chr, range(0x20000)) if unicodedata.category(it) not in ("Cn", "Cs")]
    script = "async (all) => all.map((await import('histlab/student_id.js')).plainId).join(' ')"
    theirs = opened(visit, address).evaluate(f"(text) => ({script})([...text])", "".join(known))
    assert theirs.split(" ") == list(map(plain_id, known))
