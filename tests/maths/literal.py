"""The definitions of the per-pixel methods, written out one pixel at a time in fractions."""

import math
from fractions import Fraction
from itertools import accumulate

import numpy as np

BORDERS = ["shrink", "reflect", "replicate", "zero", "symmetric", "keep"]


def picture(shape, levels, seed=0):
    """Read-only noise, with enough pixels at 0, 1 and the top to make ties."""
    random = np.random.default_rng(seed)
    common = random.choice([0, 1, levels - 1], shape)
    pixels = np.where(random.random(shape) < 0.3, common, random.integers(0, levels, shape))
    pixels = pixels.astype(np.uint8 if levels <= 256 else np.uint16)
    pixels.flags.writeable = False
    return pixels


def half_up(value):
    return math.floor(value + Fraction(1, 2))


def grey(red, green, blue):
    return half_up(Fraction("0.299") * red + Fraction("0.587") * green + Fraction("0.114") * blue)


def grey_picture(pixels):
    return [[grey(*color) for color in row] for row in pixels.tolist()]


def _source(at, length, border):
    if border == "replicate":
        return min(max(at, 0), length - 1)
    while border == "reflect" and not 0 <= at < length:
        at = 0 if length == 1 else -at if at < 0 else 2 * (length - 1) - at
    while border == "symmetric" and not 0 <= at < length:
        at = -1 - at if at < 0 else 2 * length - 1 - at
    return at if 0 <= at < length else None


def is_kept(rows, y, x, window, border):
    tall, wide = (window, window) if isinstance(window, int) else window
    room_down, room_across = min(y, len(rows) - 1 - y), min(x, len(rows[0]) - 1 - x)
    return border == "keep" and (2 * room_down + 1 < tall or 2 * room_across + 1 < wide)


def kept(pixels, window, border):
    rows = np.asarray(pixels).tolist()
    places = np.ndindex(np.shape(pixels))
    return np.reshape([is_kept(rows, y, x, window, border) for y, x in places], np.shape(pixels))


def except_kept(result, pixels, window, border):
    return np.where(kept(pixels, window, border), pixels, result).tolist()


def window_rows(rows, y, x, window, border):
    if is_kept(rows, y, x, window, border):
        return [[rows[y][x]]]
    tall, wide = (window, window) if isinstance(window, int) else window
    ys = [_source(y + step - tall // 2, len(rows), border) for step in range(tall)]
    xs = [_source(x + step - wide // 2, len(rows[0]), border) for step in range(wide)]
    if border == "shrink":
        ys, xs = [j for j in ys if j is not None], [i for i in xs if i is not None]
    return [[0 if j is None or i is None else rows[j][i] for i in xs] for j in ys]


def each_window(pixels, window, border, function):
    """`function(centre, the window's values)` for every pixel."""
    rows = np.asarray(pixels).tolist()
    return [
        [
            function(centre, [r for line in window_rows(rows, y, x, window, border) for r in line])
            for x, centre in enumerate(row)
        ]
        for y, row in enumerate(rows)
    ]


def share_below(centre, values):
    return Fraction(sum(r <= centre for r in values), len(values))


def mean(values):
    return Fraction(sum(values), len(values))


def moment(values, n):
    count, total = len(values), sum(values)
    return Fraction(sum((count * r - total) ** n for r in values), count ** (n + 1))


def scaled_cdf(weights):
    total = sum(weights)
    return [Fraction((len(weights) - 1) * running, total) for running in accumulate(weights)]


def inverse_of(G, s, inverse):
    if inverse == "nearest":
        return min(range(len(G)), key=lambda z: abs(G[z] - s))
    if inverse == "ceiling":
        return next(z for z, g in enumerate(G) if g >= s)
    below = [g for g in G if g <= s]
    return G.index(max(below)) if below else 0


def equalizer(values, levels):
    """The textbook's T, as a function of r."""
    return lambda r: half_up((levels - 1) * share_below(r, values))
