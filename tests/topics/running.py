"""Run a view with no Streamlit and no browser, and look at what it shows."""

from dataclasses import dataclass
from urllib.parse import parse_qsl

from histlab.io import links
from histlab.lesson.cache import Cache
from histlab.lesson.course import Course
from histlab.lesson.page import File, Inputs, Page
from histlab.lesson.pickers.source import INPUT
from histlab.lesson.pickers.uploads import FILE_KEY
from histlab.lesson.slides import flattened
from histlab.lesson.source import Source
from histlab.lesson.view import FAULT, run_view
from histlab.render.parts import Screen
from histlab.render.reply import places_of, reply_for
from histlab.topics.catalog import LESSONS, TOPICS

EVERY_VIEW = [(it.name, view) for it in LESSONS if it.name != "Practice" for view in it.views]


def within_groups(parts):
    """Every block and control, with each group opened."""
    for part in parts:
        is_group = isinstance(part, dict) and "look" in part
        yield from within_groups(part["parts"]) if is_group else [part]


@dataclass
class Run:
    page: Page

    def __getattr__(self, name):
        """`lesson`, `source`, `error`, `described` and so on are the page's own."""
        return getattr(self.page, name)

    @property
    def parts(self):
        """All that the page shows apart from its lesson."""
        return [part for place in places_of(self.page).values() for part in within_groups(place)]

    @property
    def messages(self):
        """What is said beside the controls, and above the lesson."""
        said = [
            p.get("paragraphs", []) if isinstance(p, dict) else [getattr(p, "prose", "")]
            for p in self.parts
        ]
        return " ".join(text for texts in said for text in texts)

    def control(self, label):
        """The first control or button with this label."""
        return next(p for p in self.parts if isinstance(p, dict) and p.get("label") == label)

    @property
    def reply(self):
        page = self.page
        return reply_for(TOPICS[page.name], page, places_of(page), page.inputs.settings, Screen())[
            0
        ]

    @property
    def link(self):
        """The settings that the view's link holds."""
        return self.reply["used"]

    @property
    def above(self):
        """What a view of the Practice page shows above its lesson."""
        return list(within_groups(self.page.main.parts))

    @property
    def next_settings(self):
        """The tab's settings once it has taken this reply."""
        merged = {**self.inputs.settings, **self.settings.updates}
        return {key: value for key, value in merged.items() if value is not None}

    def column(self, name):
        return next(c for c in self.lesson.table.columns if c.name == name).exact_cells()

    def download(self, name="Result"):
        return self.lesson.downloads[name][0].every(1)


def run(
    page, view=None, settings=None, upload=None, *, files=None, course=None, pick=None, cache=None
):
    """`upload` is a picture or a histogram that stands for a decoded file. `files` are by slot."""
    settings, files, cache = dict(settings or {}), dict(files or {}), cache or Cache()
    if view:
        settings[f"{page}.view"] = view
    if upload is not None:
        settings["source"] = "upload"
        file = files["upload"] = File("mine.png", b"")
        cache.entries[INPUT.read] = (file,), Source.of(file.name, upload)
    settings |= {FILE_KEY + slot: slot for slot in files}
    inputs = Inputs(settings, files, course or Course(), pick or {}, topics=TOPICS)
    shown = Run(run_view(TOPICS[page], inputs, cache=cache))
    assert shown.error != FAULT
    return shown


def unpacked(query):
    """The settings in a link's query."""
    return links.unpack(dict(parse_qsl(query)))


def follow(page, settings, view=None, **more):
    """Run a view on settings that have been through a link."""
    return run(page, view, unpacked(links.pack(settings)), **more)


def blocks_of(lesson):
    shown = [step.shows for step in lesson.steps if step.shows]
    return list(flattened([*lesson.result, *shown, *lesson.after]))
