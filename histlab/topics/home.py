"""The picture on the home page."""

from histlab.lesson.blocks import Pictures
from histlab.lesson.examples import example
from histlab.lesson.source import Source
from histlab.maths.equalization import equalize
from histlab.maths.pixels import Picture
from histlab.topics.histograms.image_types import versions


def welcome_pictures() -> Pictures:
    photo = Source.of("", example("camera"))
    dull = versions(photo.histogram)["Low contrast"].apply(photo.pixels)
    source = Source.of("", Picture(dull, photo.levels))
    panels = [
        source.panel("Before: low contrast"),
        source.after("After", equalize(source.histogram)),
    ]
    return Pictures(panels, dull.shape, height=300, clickable=False)
