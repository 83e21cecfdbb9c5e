"""Run a page with no browser, and keep the lesson that it shows."""

from dataclasses import dataclass

from streamlit.testing.v1 import AppTest

from histlab.lesson.blocks import Lesson
from histlab.lesson.slides import flattened
from histlab.lesson.source import Source
from histlab.ui import components, frame
from histlab.ui.messages import error_html
from histlab.ui.session import Session
from histlab.ui.store import File
from tests.support import ROOT

VIEWS = {
    "Histograms": ["histogram", "shuffle", "looks", "point", "stretch", "otsu"],
    "Equalization": ["steps", "pdf", "contrasts", "stretch", "exact", "libraries"],
    "Matching": ["steps", "moon"],
    "Continuous": ["equalize", "match", "sampled"],
    "Local": ["equalize", "specify", "clahe"],
    "Statistics": ["enhance", "moments", "maps"],
    "Color": ["compare", "channels", "hue", "match"],
}
EVERY_VIEW = [(page, view) for page, views in VIEWS.items() for view in views]


@dataclass
class Run:
    app: AppTest
    session: Session
    lesson: Lesson | None
    source: Source | None
    trouble: str

    @property
    def messages(self):
        """What is said beside the controls, and above the lesson."""
        beside = [e.proto.body for e in self.app.get("html") if "<style" not in e.proto.body]
        above = [error_html(alert) for alert in (*self.session.alerts, self.trouble) if alert]
        return " ".join(beside + above)

    @property
    def link(self):
        """The settings that the view's link holds."""
        return self.session.used

    @property
    def above(self):
        """What a view of the Practice page shows above its lesson."""
        docked = self.session.desk.kept("lesson").docked
        places = ("summary", "marks", "verdict", "exercise", "preview")
        return [block for place in places for block in docked.get(place, [])]

    def column(self, name):
        return next(c for c in self.lesson.table.columns if c.name == name).exact_cells()

    def download(self, name="Result"):
        return self.lesson.downloads[name][0].every(1)


def run(page, view=None, settings=None, upload=None, query=None):
    """`upload` is a picture or a histogram, put where the uploader would leave it."""
    me = Session(dict(settings or {}))
    if view:
        me.settings[f"{page}.view"] = view
    if upload is not None:
        me.settings["source"] = "upload"
        file = me.desk.files["upload"] = File("mine.png", b"")
        me.desk.keep("upload", file, lambda: Source.of(file.name, upload))
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.switch_page(frame.page_file(page))
    app.session_state["session"] = me
    app.query_params.update(query or {})
    components._component.cache_clear()  # Each AppTest has its own registry.
    app.run()
    assert not app.exception, app.exception[0].stack_trace
    made = me.desk.kept("lesson")
    assert "A fault in histlab" not in made.trouble
    return Run(app, me, made.lesson, made.view.source, made.trouble)


def blocks_of(lesson):
    shown = [step.shows for step in lesson.steps if step.shows]
    return list(flattened([*lesson.result, *shown, *lesson.after]))
