"""The mistakes that students make in the labs. Each is the right program with one step replaced."""

from typing import Any

import cv2
import numpy as np

from histlab.classroom.labs.programs import BYTE, Array, Program

Mistake = type[Program]

_UINT8 = "uint8 holds only 0 to 255, so 256 becomes 0."


def _mistake(cause: str, **steps: Any) -> Mistake:
    return type("Mistake", (Program,), {"cause": cause, **steps})


def _whole(p: Program, x: Array) -> Array:
    """Round as this program does, or round down."""
    x = x + (-1e-9 if p.falls_short else 1e-9)
    return np.floor(x if p.course.rule == "floor" else x + 0.5).clip(0)


def _c(counts: Array) -> Array:
    return np.asarray(np.cumsum(counts) / np.sum(counts))


def _table(cause: str, table: Any) -> Mistake:
    return _mistake(cause, equalization_table=lambda p, counts: table(p, counts, len(counts)))


def _counts(cause: str, histogram: Any) -> Mistake:
    return _mistake(cause, histogram=lambda _, image, L: histogram(image.ravel(), L))


def _in_place(table: Array, image: Array) -> Array:
    image = image.copy()
    for r, s in enumerate(table):
        image[image == r] = s
    return image


def _transposed(name: str) -> Mistake:
    def run(p: Program, image: Array, *more: Any) -> Array:
        return np.asarray(getattr(Program, name)(p, image, *more)).swapaxes(*axes)

    axes = (1, 2) if name == "local_mean_and_variance" else (0, 1)
    cause = (
        "Rows and columns are swapped. image.shape is (rows, columns), and a pixel is image[y, x]."
    )
    return _mistake(cause, **{name: run})


_NO_TOP = (
    "The top level, L − 1, has no count of its own. There are L levels: range(L) gives them all."
)
HISTOGRAM = [
    _counts(_NO_TOP, lambda f, L: np.bincount(f, minlength=L)[:-1]),
    _counts(_NO_TOP, lambda f, L: np.bincount(f, f < L - 1, L)),
    _counts(
        f"{_NO_TOP} np.histogram needs L + 1 edges.", lambda f, L: np.histogram(f, range(L))[0]
    ),
    _counts(
        "Your list stops at the largest pixel. It needs L numbers, even if the last ones are 0.",
        lambda f, L: np.bincount(f),
    ),
    _counts("You use 256 levels, whatever L is. Use L.", lambda f, L: np.bincount(f, None, BYTE)),
    _counts(
        "np.histogram puts its bins between the smallest pixel and the largest. Give range=(0, L).",
        lambda f, L: np.histogram(f, L)[0],
    ),
    _counts(
        f"Your counts are uint8. {_UINT8} Make the array with dtype=int.",
        lambda f, L: np.bincount(f, minlength=L) % BYTE,
    ),
    _counts(
        "Each level is counted only once. counts[image] += 1 does that, so use a loop.",
        lambda f, L: np.bincount(np.unique(f), minlength=L),
    ),
    _counts(
        "You divide by the number of pixels. Return the counts themselves.",
        lambda f, L: np.bincount(f, minlength=L) / f.size,
    ),
]

_OWN_LEVEL = "The sum leaves out its own level. Level k needs the counts from 0 to k, with k too."
_NO_DIVISION = "The running sum is not divided by the number of pixels."
CDF = [
    _mistake(_OWN_LEVEL, cdf=lambda _, n: _c(n) - n / n.sum()),
    _mistake(_NO_DIVISION, cdf=lambda _, n: np.cumsum(n)),
    _mistake("These are the shares p. Now add them up.", cdf=lambda _, n: n / n.sum()),
    _mistake("You divide by L, not by the number of pixels.", cdf=lambda _, n: n.cumsum() / len(n)),
]

_TIMES_L = "You multiply by L. The top level is L − 1, so multiply by L − 1."
_TIMES_255 = _table(
    "You multiply by 255, whatever L is. Use L − 1.", lambda p, n, L: _whole(p, 255 * _c(n))
)
_WITHOUT_OWN_LEVEL = _table(_OWN_LEVEL, lambda p, n, L: _whole(p, (L - 1) * (_c(n) - n / n.sum())))
_ANY_TABLE = [
    _table(_TIMES_L, lambda p, n, L: _whole(p, L * _c(n))),
    _table(_TIMES_L, lambda p, n, L: _whole(p, L * _c(n)).clip(0, L - 1)),
    _table(_TIMES_L, lambda p, n, L: _whole(p, L * _c(n)) % BYTE),
    _WITHOUT_OWN_LEVEL,
    _table("The new levels are not rounded to whole numbers.", lambda p, n, L: (L - 1) * _c(n)),
    _table("This is the CDF. Now scale it to the levels.", lambda p, n, L: _c(n)),
    _table(_NO_DIVISION, lambda p, n, L: (L - 1) * n.cumsum()),
]
TABLE = [*_ANY_TABLE, _TIMES_255]

_IN_PLACE = (
    "You change the image one level after another, so a pixel that was changed is changed again. "
    "Read from image, and write to a new array."
)
EQUALIZE = [
    *TABLE,
    _transposed("equalize"),
    _mistake(
        _IN_PLACE,
        equalize=lambda p, f, L: _in_place(p.equalization_table(p.histogram(f, L)), f),
    ),
    _mistake(
        "You take L from the largest pixel. Use the L that is given.",
        equalize=lambda p, f, L: Program.equalize(p, f, f.max() + 1),
    ),
    _mistake(
        "You return the table. Use it to give each pixel its new level.",
        equalize=lambda p, f, L: p.equalization_table(p.histogram(f, L)),
    ),
]


def _matching(cause: str, table: Any) -> Mistake:
    def run(p: Program, counts: Array, target_counts: Array) -> Any:
        T, G = p.equalization_table(counts), p.equalization_table(target_counts)
        if not p.course.rounds_s:
            T, G = ((len(n) - 1) * _c(n) for n in (counts, target_counts))
        return table(T, G)

    return _mistake(cause, matching_table=run)


def _closest(G: Array, s: Array) -> Array:
    return np.asarray(np.abs(G - s[:, np.newaxis]).round(9).argmin(axis=1))


MATCHING_TABLE = [
    _matching(
        "You apply the inverse of G to r. Apply it to s = T[r].",
        lambda T, G: _closest(G, np.arange(len(T))),
    ),
    _matching(
        "You return G[s]. Go the other way: search for the z whose G[z] fits s.",
        lambda T, G: G[np.rint(T).astype(int)],
    ),
    _matching("This is s = T[r]. Now find the z for each s.", lambda T, G: T),
    _matching("You return G[z]. Return z itself.", lambda T, G: G[_closest(G, T)]),
    _matching("The input and the target are swapped.", lambda T, G: _closest(T, G)),
    _matching(
        "Where several z are equally good, you take the last. Take the first.",
        lambda T, G: len(G) - 1 - _closest(G[::-1], T),
    ),
    _mistake(
        "You compare running sums of counts. Divide each by its own number of pixels first.",
        matching_table=lambda _, n, target: _closest(target.cumsum(), n.cumsum()),
    ),
]
MATCH = [
    *MATCHING_TABLE,
    _transposed("match"),
    _mistake(
        _IN_PLACE,
        match=lambda p, f, to: _in_place(p.matching_table(p.histogram(f, len(to)), to), f),
    ),
]

WINDOW = [
    _mistake(
        "The window is one row and one column too small. A slice leaves out its end, "
        "so it must end at y + half + 1.",
        reach=lambda _, size: (size // 2, size // 2 - 1),
    ),
    _mistake(
        "The pixel is at the corner of your window. It must be at the centre.",
        reach=lambda _, size: (0, size - 1),
    ),
    _mistake(
        "The window is too large. size is its whole width, so it reaches size // 2 each way.",
        reach=lambda _, size: (size, size),
    ),
]
LOCAL_EQUALIZE = [
    *WINDOW,
    *TABLE,
    _transposed("local_equalize"),
    _mistake(
        "Your windows hold pixels that you have already changed. "
        "Read from image, and write to a new array.",
        read_from=lambda _, image, result: result,
    ),
    _mistake(
        "You divide by size × size, but a window at the edge has fewer pixels.",
        new_centre=lambda p, w, r, size, L: _whole(p, (L - 1) * np.sum(w <= r) / size**2),
    ),
    _mistake(
        "You equalize the whole image with one table. Each pixel needs its own window.",
        local_equalize=lambda p, image, size, L: p.equalize(image, L),
    ),
]

MOMENTS = [
    _mistake(
        "You return the standard deviation. The variance is its square.",
        moments=lambda _, v: (v.mean(), v.std()),
    ),
    _mistake(
        "The variance is divided by one less than the number of pixels. Divide by all of them.",
        moments=lambda _, v: (v.mean(), v.var() * v.size / max(v.size - 1, 1)),
    ),
    _mistake(
        "The mean is not subtracted before you square.",
        moments=lambda _, v: (v.mean(), np.mean(v**2)),
    ),
]
MEAN_AND_VARIANCE = [
    *MOMENTS,
    _mistake(
        "You take the mean of the counts. Take the mean of the levels, each weighted by its p.",
        mean_and_variance=lambda _, n: np.array([n.mean(), n.var()]),
    ),
]
LOCAL_MEAN_AND_VARIANCE = [
    *WINDOW,
    *MOMENTS,
    _transposed("local_mean_and_variance"),
    _mistake(
        f"You square uint8 pixels. {_UINT8} Use image.astype(float) first.",
        moments=lambda _, v: (v.mean(), np.mean(v**2 % BYTE) - v.mean() ** 2),
    ),
    _mistake(
        "Your results are kept in uint8, as np.zeros_like(image) is. Use np.zeros(image.shape).",
        moments=lambda _, v: (int(v.mean()), int(v.var()) % BYTE),
    ),
]
ENHANCE = [
    _mistake(
        f"You multiply uint8 pixels. {_UINT8} Use image.astype(float) first.",
        brighter=lambda _, image, E, L: np.minimum(E * image % BYTE, L - 1),
    ),
    _mistake("A new level may not pass L − 1.", brighter=lambda _, image, E, L: E * image),
    _mistake(
        "You stop at 255, whatever L is. Stop at L − 1.",
        brighter=lambda _, image, E, L: np.minimum(E * image, 255),
    ),
    _mistake(
        "You compare variances. k1 and k2 are for the standard deviation, their square root.",
        chosen=lambda p, dark, ratio, k1, k2: Program.chosen(p, dark, ratio**2, k1, k2),
    ),
    _mistake(
        "You brighten flat areas too. The lower limit, with k1, leaves them as they are.",
        chosen=lambda _, dark, ratio, k1, k2: dark & (ratio <= k2),
    ),
    _mistake(
        "You brighten a pixel if one condition holds. Both must hold.",
        chosen=lambda _, dark, ratio, k1, k2: dark | ((k1 <= ratio) & (ratio <= k2)),
    ),
]


def _one_table(counted: Any) -> Mistake:
    return _mistake(
        "You use one table for all three channels. R, G and B each need their own.",
        equalize_rgb=lambda p, f: p.equalization_table(p.histogram(counted(f), BYTE))[f],
    )


def _in_hsv(cause: str, channels: str, hue: str = "", goes_back: bool = True) -> Mistake:
    """Return a program that equalizes these channels. H runs to 255 if `hue` is "_FULL"."""

    def run(p: Program, image: Array) -> Array:
        hsv = cv2.cvtColor(image.astype(np.uint8), getattr(cv2, f"COLOR_RGB2HSV{hue}"))
        for k in map("HSV".index, channels):
            hsv[..., k] = p.equalize(hsv[..., k], BYTE)
        return cv2.cvtColor(hsv, getattr(cv2, f"COLOR_HSV2RGB{hue}")) if goes_back else hsv

    return _mistake(cause, equalize_hsv=run)


def _swapped(name: str) -> Mistake:
    cause = "Red and blue are swapped. These images are R, G, B, but OpenCV's own order is B, G, R."
    return _mistake(cause, **{name: lambda p, f: getattr(Program, name)(p, f)[..., ::-1]})


EQUALIZE_RGB = [
    *_ANY_TABLE,
    _swapped("equalize_rgb"),
    _transposed("equalize_rgb"),
    _one_table(lambda f: f),
    _one_table(lambda f: f[..., 0]),
    _one_table(lambda f: np.rint(f @ [0.299, 0.587, 0.114]).astype(int)),
]
EQUALIZE_HSV = [
    *(
        _in_hsv(f"You equalize {' and '.join(channels)}. Equalize only V.", channels, hue)
        for channels in ("S", "H", "SV", "HSV")
        for hue in ("", "_FULL")
    ),
    _in_hsv("The result is still in H, S, V. Convert it back to R, G, B.", "V", goes_back=False),
    _swapped("equalize_hsv"),
    _transposed("equalize_hsv"),
    _mistake("You equalize R, G and B. Equalize only V.", equalize_hsv=Program.equalize_rgb),
    _mistake(
        "Black stays black. It has S = 0, so it becomes the grey of its new V.",
        equalize_hsv=lambda p, f: Program.equalize_hsv(p, f) * f.any(axis=2, keepdims=True),
    ),
    _WITHOUT_OWN_LEVEL,
]
