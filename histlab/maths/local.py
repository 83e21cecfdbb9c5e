"""Local histogram processing: each pixel is mapped by the histogram of the window around it."""

from functools import partial

import numpy as np

from histlab.maths.equalization import equalize
from histlab.maths.errors import one_of
from histlab.maths.fast.counting import look_up
from histlab.maths.fast.shares import by_steps, map_shares
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram, HistogramLike, as_histogram
from histlab.maths.intake import DEFAULT_LEVELS, PictureLike, take_in
from histlab.maths.inverses import INVERSES, invert, single_law
from histlab.maths.matching import match, values_of
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers, Ratios, counting_numbers
from histlab.maths.rules import ROUNDING_UP, RULES, multiplier
from histlab.maths.windows import Sliding, Window, is_kept, neighbourhood

# What each rule reads from the window's histogram at the centre's level; `shares.py` counts it.
SHARE_OF_RULE = dict.fromkeys(RULES, "c") | {
    "cdf_min": "c above c_min",
    "cdf_min_floor": "c above c_min",
    "midpoint": "c − p/2",
    "matlab": "c − p/2, but c at the ends",
}


def local_equalize(
    pixels: PictureLike,
    window: Window = 3,
    levels: int = DEFAULT_LEVELS,
    border: str = "shrink",
    *,
    rule: str = "round",
    progress: Progress | None = None,
) -> Pixels:
    """Equalize the window around each pixel, and keep the new level of its centre alone.

    s = round((L − 1)·(pixels in the window ≤ the centre)/(pixels in the window)).

    Parameters
    ----------
    pixels
        A picture. Colours are taken as their grey levels.
    window
        n, or (rows, columns). Both sides are odd.
    levels
        L.
    border
        What the window sees past the edge: "shrink" (nothing), "zero", "replicate" (the edge),
        "reflect" (a mirror image) or "symmetric" (one with the edge repeated). Under "keep", a
        pixel whose window does not fit is left as it is.
    rule
        The rule of `equalize`.
    progress
        Called on the calling thread with the share done. It may raise to cancel.

    Returns
    -------
    The new grey levels, H × W.

    Examples
    --------
    >>> local_equalize([[7, 7, 0, 1], [0, 6, 1, 0], [7, 1, 0, 1], [0, 7, 2, 0]], 3, 8).tolist()
    [[7, 7, 2, 7], [1, 5, 5, 4], [7, 4, 2, 6], [2, 7, 6, 4]]
    """
    picture = take_in(pixels, levels)
    f, L = picture.whole_grey(), picture.levels
    share = SHARE_OF_RULE[one_of("rule", rule, RULES)]

    def T(rank: Integers, n: Integers) -> Integers:
        """Map the centre, which needs only one value of the window's CDF: c = rank/n."""
        return level_of_share(rank, n, L, rule)

    # The same as `local_equalize_by_definition`, below, without a histogram for each pixel.
    windows = Sliding(f, window, border)
    return windows.restored(map_shares(windows, L, share, T, progress))


def local_equalize_by_definition(
    f: Pixels, window: Window, L: int, border: str, rule: str = "round"
) -> Pixels:
    """Equalize one pixel's window at a time, as the textbook defines it."""
    g = f.copy()
    for y, x in np.ndindex(f.shape):
        if is_kept(f.shape, y, x, window, border):
            continue
        S_xy, _ = neighbourhood(f, y, x, window, border)
        T = equalize(Histogram.from_pixels(S_xy, L), rule)
        g[y, x] = T(f[y, x])
    return g


def level_of_share(rank: Integers, n: Integers, L: int, rule: str = "round") -> Integers:
    """Return the level that `rule` makes of c = rank/n, where each window has its own n."""
    scaled = multiplier(rule, L) * np.asarray(rank, np.int64)
    n = np.asarray(n, np.int64)
    if rule in ("floor", "cdf_min_floor"):
        return scaled // n
    if rule in ROUNDING_UP:
        return np.asarray(np.maximum((scaled + n - 1) // n - 1, 0))
    rounded = (2 * scaled + n) // (2 * n)
    return np.asarray(np.maximum(rounded - 1, 0) if rule == "round_minus_one" else rounded)


def local_match(
    pixels: PictureLike,
    target: HistogramLike,
    window: Window = 3,
    border: str = "shrink",
    inverse: str = "nearest",
    rounded: bool = True,
    *,
    rule: str = "round",
    levels: int | None = None,
    progress: Progress | None = None,
) -> Pixels:
    """Match the window around each pixel to the target, and keep the new level of its centre.

    z = G⁻¹(s), where s is the pixel's locally equalized level and G equalizes the target. The
    parameters are those of `local_equalize` and `match`, and L is the target's.

    >>> local_match([[0, 1, 2, 3]], [0, 0, 1, 1], window=(1, 3)).tolist()
    [[2, 2, 2, 3]]
    """
    target = as_histogram(target, levels)
    L, G = target.levels, equalize(target, rule)
    f = take_in(pixels, L).whole_grey()
    windows = Sliding(f, window, border)

    # Each branch gives the same as `local_match_by_definition`, below.
    if one_of("inverse", inverse, INVERSES) == "group":
        z = _by_group_law(windows, target, progress)
    elif inverse == "single":
        law = partial(single_law, c_z=target.c, wanted=target.occupied)
        z = map_shares(windows, L, "c", by_steps(target.c, law), progress)
    elif not rounded:
        g = values_of(G, rounded=False) / multiplier(rule, L)
        G_inverse = by_steps(g, lambda s: invert(g, s, inverse))
        z = map_shares(windows, L, SHARE_OF_RULE[rule], G_inverse, progress)
    else:
        z_of_s = invert(Ratios(G.lut), Ratios(counting_numbers(L)), inverse)
        s = local_equalize(f, window, L, border, rule=rule, progress=progress)
        z = look_up(s, z_of_s.astype(f.dtype))
    return windows.restored(z)


def local_match_by_definition(
    f: Pixels,
    target: Histogram,
    window: Window,
    border: str,
    inverse: str,
    rounded: bool,
    rule: str = "round",
) -> Pixels:
    """Match one pixel's window at a time, as the textbook defines it."""
    g = f.copy()
    for y, x in np.ndindex(f.shape):
        if is_kept(f.shape, y, x, window, border):
            continue
        S_xy, _ = neighbourhood(f, y, x, window, border)
        h = Histogram.from_pixels(S_xy, target.levels)
        g[y, x] = match(h, target, inverse, rounded, rule=rule)(f[y, x])
    return g


def _by_group_law(windows: Sliding, target: Histogram, progress: Progress | None) -> Pixels:
    """Match each window by the group law: I(z) reaches r where the target's CDF passes c − p/2.

    Level 0 has no level before it, so every I(z) reaches it.
    """
    wanted = target.occupied
    c_z = target.c.take(wanted)

    def first_past(middles: Ratios) -> Integers:
        at_or_above = invert(c_z, middles, "ceiling")
        is_equal = (c_z.take(at_or_above) - middles).numerators == 0
        return np.asarray(wanted.take(at_or_above + is_equal, mode="clip"))

    z = map_shares(windows, target.levels, "c − p/2", by_steps(c_z, first_past), progress)
    z[windows.grey == 0] = wanted[0]
    return z
