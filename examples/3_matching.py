"""Match the textbook's example to its target, and one photograph to another."""

from pathlib import Path

import histlab as hl

ASSETS = Path(__file__).parent.parent / "assets"

counts = [790, 1023, 850, 656, 329, 245, 122, 81]
target = [0, 0, 0, 0.15, 0.20, 0.30, 0.20, 0.15]
m = hl.match(counts, target)
print(m.table()[["r_k", "s_k", "z"]].to_string(index=False))
print("r → z:", m.lut.tolist())

camera, coffee = hl.read_image(ASSETS / "camera.png"), hl.read_image(ASSETS / "coffee.png")
like_coffee = hl.match(camera, coffee)
print(f"The target's mean is {float(like_coffee.target.mean):.1f}")
print(f"The result's mean is {float(like_coffee.output.mean):.1f}")
