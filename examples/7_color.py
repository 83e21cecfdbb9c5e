"""Equalizing R, G and B changes a pixel's hue. Equalizing V keeps it."""

from colorsys import rgb_to_hsv
from pathlib import Path

import histlab as hl

ASSETS = Path(__file__).parent.parent / "assets"

picture = hl.read_image(ASSETS / "coffee.png")
versions = {
    "original": picture.pixels,
    "rgb": hl.equalize_color(picture, "rgb"),
    "hsv": hl.equalize_color(picture, "hsv"),
}
for name, pixels in versions.items():
    color = pixels[40, 40].tolist()
    print(f"{name}: {color} has the hue {360 * rgb_to_hsv(*color)[0]:.0f}°")
