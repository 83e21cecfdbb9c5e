"""An instructor marks a class on the Practice page."""

from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe

from histlab.io import links
from tests.zips import zipped


def test_a_zip_is_marked_opened_downloaded_and_removed(visit, tmp_path):
    files = {"=Zoë <b>.txt": "1 3 5 6 6 7 7 7", "Иван/a.txt": "2 4 5 6 7 8 8 8"}
    (tmp_path / "lab.zip").write_bytes(zipped(files))
    (tmp_path / "cut.zip").write_bytes(zipped(files)[:-9])
    tab = visit("Practice").click("Mark a class")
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
    tab = visit("Practice").click("Mark a class").upload(tmp_path / "lab.zip")
    tab.type("Open file number", "257").page.get_by_role("cell", name="259.txt").click()
    assert tab.settle().page.inner_text(".verdict").startswith("259.txt")
