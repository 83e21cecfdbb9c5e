"""A course's folder, as a student meets it."""

from histlab.io import links
from tests.browser.driving import serve

TITLE = "<i>A</i> **B** :red[C] $x$ [D](e) &amp;"
NAME = "[a](b) `c` $x$ &amp; 月"


def test_a_courses_text_stays_text_and_its_links_travel(visit, tmp_path):
    (tmp_path / "course.toml").write_text(f'title = "{TITLE}"\nconvention.rule = "floor"')
    (tmp_path / "1.txt").write_text("1 1 1 1")
    (tmp_path / f"{NAME}.txt").write_text("1 1 1 5")
    with serve(HISTLAB_COURSE=str(tmp_path)) as address:
        tab = visit(address)
        assert TITLE in tab.text
        tab.click("Equalization")
        buttons = tab.page.locator(".hl-sidebar [role=radio]").all()
        assert [button.inner_text() for button in buttons][:2] == ["Course", "Example"]
        assert len({button.bounding_box()["y"] for button in buttons}) == 1

        link = tab.choose("From your course", NAME).share()
        # 3·c is 0.375, 0.75, 1.125, 3.
        assert visit(link).column("sk") == list("0013")

        gone = links.pack({"source": "course", "course.file": "**gone**.png"})
        other = visit(f"{address}/Equalization?{gone}")
        assert "“**gone**.png”, which this server does not have" in other.text
        assert "does not have" not in other.choose("From your course", NAME).text
