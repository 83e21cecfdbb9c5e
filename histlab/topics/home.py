"""The pictures on the home page."""

from histlab.lesson.blocks import Lesson, Pictures
from histlab.lesson.page import Page
from histlab.lesson.pickers.source import example_source
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.maths.equalization import equalize
from histlab.maths.pixels import Picture
from histlab.topics.histograms.image_types import versions

TOPIC = Topic("", "", has_log_scale=False)


@TOPIC.view("home", "Home")
def home_view(page: Page) -> Lesson:
    photo = example_source("camera")
    dull = versions(photo.histogram)["Low contrast"].apply(photo.pixels)
    source = Source.of("", Picture(dull, photo.levels))
    panels = [
        source.panel("Before: low contrast"),
        source.after("After", equalize(source.histogram)),
    ]
    return Lesson([Pictures(panels, dull.shape, height=300, clickable=False)])
