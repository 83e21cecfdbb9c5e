"""The picture on the home page."""

from histlab.maths.equalization import equalize
from histlab.maths.pixels import Picture
from histlab.teaching.blocks import Pictures
from histlab.teaching.examples import example
from histlab.teaching.lessons.contrasts import versions
from histlab.teaching.source import Source


def welcome_pictures() -> Pictures:
    photo = Source.of("", example("camera"))
    dull = versions(photo.histogram)["Low contrast"].apply(photo.pixels)
    source = Source.of("", Picture(dull, photo.levels))
    panels = [
        source.panel("Before: low contrast"),
        source.after("After", equalize(source.histogram)),
    ]
    return Pictures(panels, dull.shape, height=300, clickable=False)
