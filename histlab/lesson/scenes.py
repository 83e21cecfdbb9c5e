"""Synthetic 8-bit scenes, each built to show one method at work. The same on every call."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from histlab.maths.pixels import Pixels

SIZE = 512
Field = NDArray[Any]


def moon() -> Pixels:
    """Draw a cratered moon on a near-black sky, which equalization washes out."""
    random = np.random.RandomState(4)
    y, x = np.mgrid[:SIZE, :SIZE].astype(np.float32)
    east, south = x - 250, y - 256
    angle = np.arctan2(south, east)
    radius = 178 + 13 * np.cos(2 * angle - 2.2) + 6 * np.cos(3 * angle + 1) + 2 * np.cos(7 * angle)
    east, south = east / radius, south / radius
    out = np.hypot(east, south)
    up = np.sqrt(np.clip(1 - out**2, 0, 1))

    relief = 2.2 * _clouds(random, 18) + 0.4 * _clouds(random, 5) + 0.07 * _clouds(random, 1.2)
    relief += _craters(random, np.dstack([east, south, up]))
    slope_south, slope_east = np.gradient(relief)
    normal = np.dstack([east - up * slope_east, south - up * slope_south, up + 1e-3])
    facing = (normal * (0.80, -0.36, 0.48)).sum(axis=2) / np.linalg.norm(normal, axis=2)

    sunlight = 235 * np.clip(facing, 0, 1) ** 1.3
    # The planet lights the night side faintly: detail for a good transformation to find.
    planetshine = 13 * np.clip(facing + 0.75, 0, 1) ** 2
    ground = (sunlight + planetshine) * (0.9 + 0.04 * _clouds(random, 7))
    ground += random.normal(0, 0.5, out.shape)
    sky = random.normal(-0.35, 0.5, out.shape)
    covered = np.clip((1 - out) * radius / 1.5, 0, 1)
    return _to_pixels(covered * ground + (1 - covered) * sky)


def _craters(random: np.random.RandomState, surface: Field) -> Field:
    """Return the heights of bowls with raised rims, which narrow towards the edge."""
    relief = np.zeros((SIZE, SIZE))
    craters = [(0.38, -0.30, 0.27), (-0.05, 0.38, 0.19), (-0.38, -0.22, 0.16)]
    craters += [
        (*random.uniform(-1, 1, 2), 0.018 / random.uniform(0.03, 1) ** 0.55) for _ in range(330)
    ]
    for east, south, size in craters:
        flat = east**2 + south**2
        if flat > 0.96:
            continue
        row, column = int(256 + 178 * south), int(250 + 178 * east)
        reach = int(340 * size) + 24
        near = np.s_[max(row - reach, 0) : row + reach, max(column - reach, 0) : column + reach]
        out = np.linalg.norm(surface[near] - (east, south, np.sqrt(1 - flat)), axis=2) / size
        bowl = np.minimum(out**2 - 1, 0)
        rim = np.exp(-(((out - 1) / 0.25) ** 2))
        relief[near] += size * random.uniform(20, 50) * (bowl + 0.22 * rim)
    return _blur(relief, 0.7)


# The top left corners of the dark squares in `hidden_shapes`, and their side.
SQUARES = ((36, 36), (36, 356), (196, 196), (356, 36), (356, 356))
SQUARE_SIDE = 120


def hidden_shapes() -> Pixels:
    """Draw five dark squares, each hiding a shape that only local equalization shows."""
    random = np.random.RandomState(1)
    scene = 222 + random.normal(0, 0.8, (SIZE, SIZE))
    for (top, left), shape, dark in zip(SQUARES, shape_masks(), (15, 7, 11, 23, 19), strict=True):
        # A shape is a grain one level brighter on average. Few of the picture's pixels share its
        # levels, so the global T hardly rises across them; in a window they decide the rank.
        specks = random.choice([-1, 0, 1], shape.shape, p=[0.025, 0.965, 0.01])
        grain = random.choice([-1, 0, 1, 2], shape.shape, p=[0.06, 0.28, 0.33, 0.33])
        square = np.s_[top : top + SQUARE_SIDE, left : left + SQUARE_SIDE]
        scene[square] = dark + np.where(shape, grain, specks)
    return _to_pixels(scene)


def shape_masks() -> list[NDArray[np.bool_]]:
    """Return where the disc, triangle, cross, ring and diamond lie, each within its square."""
    y, x = np.mgrid[:SQUARE_SIDE, :SQUARE_SIDE] - (SQUARE_SIDE - 1) / 2
    out = np.hypot(y, x)
    return [
        out < 36,
        (y < 32) & (1.8 * abs(x) < y + 38),
        (np.minimum(abs(y), abs(x)) < 12) & (np.maximum(abs(y), abs(x)) < 40),
        (out > 20) & (out < 39),
        abs(y) + abs(x) < 42,
    ]


def filament() -> Pixels:
    """Draw a bright coiled filament under an electron microscope, and one in the dark."""
    random = np.random.RandomState(3)
    y, x = np.mgrid[:SIZE, :SIZE]
    shadow = 1 / (1 + np.exp(-(x - 0.16 * (SIZE - y) - 292) / 0.8))
    support = 92 + 7 * _clouds(random, 30) + 3 * _clouds(random, 2) + random.normal(0, 2, x.shape)
    scene = support * (1 - shadow) + (11 + random.normal(0, 0.6, x.shape)) * shadow

    shade, covered = _coil(random, (470, -40), (408, 560), radius=38, wire=12, turns=11)
    # The grain lifts the local σ of the hidden coil, but not of the void, past 0.02·σ_G.
    behind = 7 + 23 * shade + random.uniform(-4.5, 4.5, x.shape)
    scene += covered * (behind - scene)

    shade, covered = _coil(random, (215, -70), (120, 590), radius=84, wire=27, turns=7)
    scene *= 1 - 0.4 * _blur(np.roll(covered, (10, 12), (0, 1)), 9) * (1 - shadow)
    front = 62 + 188 * shade + random.normal(0, 3, x.shape)
    scene += covered * (front - scene)
    return _to_pixels(scene)


def _coil(
    random: np.random.RandomState,
    start: tuple[int, int],
    end: tuple[int, int],
    radius: int,
    wire: int,
    turns: int,
) -> tuple[Field, Field]:
    """Return the shade (0 to 1) and the cover of a helix from `start` to `end`, both (x, y).

    The wire is a ball swept along the helix, and each pixel keeps the nearest surface.
    """
    margin = 200
    depth = np.full((SIZE + 2 * margin,) * 2, -np.inf)
    shade = np.zeros(depth.shape)
    y, x = np.mgrid[-wire - 1 : wire + 2, -wire - 1 : wire + 2]
    grooves = np.convolve(random.normal(0, 1, 200), [0.25, 0.5, 0.25])
    for t in np.linspace(0, 1, 260 * turns):
        turn = 2 * np.pi * turns * t
        column = start[0] + t * (end[0] - start[0]) + radius * np.cos(turn)
        row = start[1] + t * (end[1] - start[1]) + 0.3 * radius * np.sin(turn)
        east, south = (x - column % 1) / wire, (y - row % 1) / wire
        inside = 1 - east**2 - south**2
        up = np.sqrt(np.maximum(inside, 0))
        height = radius * np.sin(turn) + wire * up
        top, left = int(row + margin) - wire - 1, int(column + margin) - wire - 1
        box = np.s_[top : top + len(y), left : left + len(x)]
        seen = (inside > 0) & (height > depth[box])
        east, south, up = east[seen], south[seen], up[seen]
        # Edges glow in an electron microscope, and drawing a wire leaves grooves along it.
        light = 0.52 - 0.16 * east - 0.27 * south + 0.42 * (1 - up) ** 2
        light += 0.045 * grooves[(100 + 0.8 * wire * south).astype(int)]
        depth[box][seen] = height[seen]
        shade[box][seen] = light * (0.72 + 0.36 * np.sin(turn))
    crop = np.s_[margin:-margin, margin:-margin]
    worn = shade[crop] * (1 + 0.035 * _clouds(random, 1.5) + 0.04 * _clouds(random, 8))
    covered = np.isfinite(depth[crop]).astype(float)
    return _blur(np.clip(worn, 0, 1), 0.6), _blur(covered, 0.7)


def _clouds(random: np.random.RandomState, size: float) -> Field:
    """Return smooth noise of unit σ, with features about `size` pixels across."""
    field = _blur(random.normal(0, 1, (SIZE, SIZE)).astype(np.float32), size)
    return np.asarray(field / field.std())


def _blur(field: Field, sigma: float) -> Field:
    return cv2.GaussianBlur(field, (0, 0), sigma)


def _to_pixels(scene: Field) -> Pixels:
    return np.asarray(np.clip(scene + 0.5, 0, 255), dtype=np.uint8)
