"""An instructor marks a class on the Instructor page."""

import csv
from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe

from histlab.io import links
from tests.browser.test_habits import drop
from tests.classes import as_csv, as_moodle, worksheet
from tests.zips import zipped

# As a released link opens it.
BY_FILE = "Practice?" + links.pack({"Practice.view": "mark"})


def test_a_zip_is_marked_opened_downloaded_and_removed(visit, tmp_path):
    files = {"=Zoë <b>.txt": "1 3 5 6 6 7 7 7", "Иван/a.txt": "2 4 5 6 7 8 8 8"}
    (tmp_path / "lab.zip").write_bytes(zipped(files))
    (tmp_path / "cut.zip").write_bytes(zipped(files)[:-9])
    tab = visit(BY_FILE)
    assert "sample class" in tab.text
    assert "cut.zip was not used" in tab.upload(tmp_path / "cut.zip").page.inner_text(".hl-toast")

    tab.upload(tmp_path / "lab.zip")
    assert "2 files: 1 right, 0 convention, 1 wrong, 0 unreadable" in tab.text
    assert tab.column("File") == ["'=Zoë <b>.txt", "Иван/a.txt"]
    tab.page.get_by_role("cell", name="Иван/a.txt").click()
    assert "L instead of L − 1" in tab.settle().page.locator(".verdict").inner_text()
    assert tab.column("yours", 1)[:3] == ["2 ✗", "4 ✗", "5 ✓"]
    linked = str(links.unpack(dict(parse_qsl(urlsplit(tab.page.url).query))))
    assert "'mark.file': 2" in linked
    assert not any(name in linked for name in ("Иван", "Zoë", "lab.zip"))
    assert Axe().run(tab.page, ".hl-worked, .hl-message").response["violations"] == []

    assert "=Zoë <b>.txt" in tab.type("Open file number", "1").page.inner_text(".verdict")
    lines = tab.download("Marks CSV").decode("utf-8-sig").splitlines()
    assert [line.split(",")[:2] for line in lines] == [
        ["file", "verdict"],
        ["'=Zoë <b>.txt", "right"],
        ["Иван/a.txt", "wrong"],
    ]
    assert "Иван" not in tab.click("Remove my photo").text


def test_a_row_opens_its_own_file_in_a_class_too_large_for_one_table(visit, tmp_path):
    (tmp_path / "lab.zip").write_bytes(zipped({f"{n:03}.txt": "" for n in range(1, 261)}))
    tab = visit(BY_FILE).upload(tmp_path / "lab.zip")
    tab.type("Open file number", "257").page.get_by_role("cell", name="259.txt").click()
    assert tab.settle().page.inner_text(".verdict").startswith("259.txt")


def test_a_dropped_zip_becomes_a_gradebook_with_a_mark_that_survives_a_reload(visit, tmp_path):
    files = {"Ana": {"a.txt": "1 3 5 6 6 7 7 7"}, "Bo": {"b.pdf": "%PDF"}, "Chi": {"c.doc": "x"}}
    (tmp_path / "lab.zip").write_bytes(as_moodle(files))
    (tmp_path / "sheet.csv").write_bytes(as_csv(worksheet([*files, "Dev"])))
    tab = visit("Instructor").click("Mark a class")
    for where in ({"over": tab.page.locator('[data-slot="class"]')}, {}):
        assert "lab.zip is now your zip of answers" in drop(tab, tmp_path / "lab.zip", **where)
    tab.upload(tmp_path / "sheet.csv", 1)
    assert tab.column("Student") == ["Bo", "Chi", "Ana"]
    assert "handed in nothing: Dev" in tab.text

    tab.type("Set the mark, out of 10", "7,5").click("Next student")
    assert tab.field("Set the mark, out of 10").input_value() == ""
    assert "from 0 to 10" in tab.type("Set the mark, out of 10", "11").text
    tab.page.reload()
    assert tab.settle().column("Score") == ["7.5", "", "10"]
    assert "7,5" not in str(links.unpack(dict(parse_qsl(urlsplit(tab.page.url).query))))
    lines = csv.reader(tab.download("Filled gradebook").decode().splitlines())
    assert [line[4] for line in lines] == ["Grade", "10", "7.5", "", ""]
    assert Axe().run(tab.page, ".hl-above").response["violations"] == []
