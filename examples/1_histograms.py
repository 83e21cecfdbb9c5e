"""Count a photograph's levels, and see what a power law does to them."""

from pathlib import Path

import histlab as hl

ASSETS = Path(__file__).parent.parent / "assets"

picture = hl.read_image(ASSETS / "camera.png")
before = hl.Histogram.from_pixels(picture)
print(before)

T = hl.power(picture.levels, gamma=0.5)
print("Level 64 goes to", T(64))

after = hl.Histogram.from_pixels(T(picture))
print(f"The mean rises from {float(before.mean):.1f} to {float(after.mean):.1f}")
