"""The sample photographs that ship with the app; `assets/CREDITS.md` says whose they are."""

from functools import cache
from pathlib import Path

from histlab.io.images import read_image
from histlab.maths.pixels import Picture

_PACKAGE = Path(__file__).parent.parent
# A wheel carries the app inside the package; a checkout has it beside the package.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent

SAMPLES = {
    "camera": ("Man with a camera", "camera.png"),
    "cell": ("Cell in saline", "cell.png"),
    "brick": ("Brick wall", "brick.png"),
    "coffee": ("Coffee (colour)", "coffee.png"),
    "chelsea": ("Cat (colour)", "chelsea.png"),
    "astronaut": ("Astronaut (colour)", "astronaut.png"),
    "hubble": ("Hubble deep field (colour)", "hubble_deep_field.jpg"),
}


@cache
def sample_file(name: str) -> bytes:
    return (APP_FOLDER / "assets" / SAMPLES[name][1]).read_bytes()


@cache
def sample(name: str) -> Picture:
    picture = read_image(APP_FOLDER / "assets" / SAMPLES[name][1])
    picture.pixels.flags.writeable = False
    return Picture(picture.pixels, picture.levels)
