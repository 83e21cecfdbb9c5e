"""What Streamlit itself draws."""

from streamlit.testing.v1 import AppTest

from histlab.topics.catalog import PAGES
from histlab.ui import components
from histlab.ui.frame import page_file
from tests.support import ROOT


def test_every_topic_has_its_page():
    files = {f"pages/{path.name}": path.read_text() for path in ROOT.glob("pages/*.py")}
    assert set(files) == {page_file(topic.name) for topic in PAGES}
    assert all(f'run_page("{topic.name}")' in files[page_file(topic.name)] for topic in PAGES)


def test_a_faulty_course_stops_the_page_until_it_is_mended(tmp_path, monkeypatch):
    monkeypatch.setenv("HISTLAB_COURSE", str(tmp_path))
    (tmp_path / "course.toml").write_text('convention.rule = "<b>"')
    components._component.cache_clear()  # Each AppTest has its own registry.
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).run()
    for page in (page_file("Local"), "app.py"):
        assert app.switch_page(page).run().title[0].value == "The course cannot be opened"
    assert "convention.rule" in (said := app.main.get("html")[-1].proto.body)
    assert "<b>" not in said
    (tmp_path / "course.toml").write_text('title = "Mended"')
    assert not app.run().exception
    assert not app.title
