"""Lab functions as students write them. None of this uses histlab."""

import colorsys
import contextlib
import io
import math

import cv2
import numpy as np
from PIL import Image
from scipy import ndimage
from skimage import color, util


def counts_of(image, L=256):
    return np.bincount(np.ravel(image), minlength=L)


def shares(counts):
    return np.cumsum(counts / np.sum(counts))


def table_of(counts, whole=np.round):
    return whole((len(counts) - 1) * shares(counts))


def equalized(image, L=256, table=table_of):
    return table(counts_of(image, L)).astype(np.uint8)[image]


def counted_in_loops(image, L):
    counts = [0] * L
    for row in image.tolist():
        for pixel in row:
            counts[pixel] += 1
    return counts


def summed_in_loops(counts):
    running, c = 0, []
    for n in counts:
        running += n / sum(counts)
        c.append(running)
    return c


def table_in_loops(counts):
    return [round((len(counts) - 1) * c) for c in summed_in_loops(counts)]


def table_in_float32(counts):
    return np.rint((len(counts) - 1) * np.cumsum(np.float32(counts) / np.float32(sum(counts))))


def table_from_c_min(counts):
    running = np.cumsum(counts)
    first = running[running > 0][0]
    if first == running[-1]:
        return np.arange(len(counts))
    return np.round((running - first) / (running[-1] - first) * (len(counts) - 1)).clip(0)


def truncated(counts):
    return table_of(counts, np.floor)


def nearest(counts, target, table=table_of):
    G = np.array(table(target), float)
    return np.array([np.abs(G - s).argmin() for s in table(counts)])


def matched(image, target, table=nearest):
    return table(counts_of(image, len(target)), target)[image]


def by_windows(image, size, of, mode=None, end=1, edge=None, in_place=False, dtype=float):
    """Apply `of(window, centre)` at each pixel. Without a `mode` of padding, the window shrinks."""
    h, result = size // 2, image.astype(dtype) * (1 if edge is None else edge)
    for y, x in np.ndindex(image.shape):
        source = result if in_place else image
        if edge is not None and not (h <= y < len(image) - h and h <= x < image.shape[1] - h):
            continue
        if mode:
            window = np.pad(source, h, mode)[y : y + 2 * h + end, x : x + 2 * h + end]
        else:
            window = source[max(y - h, 0) : y + h + end, max(x - h, 0) : x + h + end]
        result[y, x] = of(window, image[y, x])
    return result


def locally(table=table_of, **how):
    def local_equalize(image, size, L):
        return by_windows(image, size, lambda w, r: table(counts_of(w.astype(int), L))[r], **how)

    return local_equalize


def local_maps(variance=np.var, **how):
    def local_mean_and_variance(image, size):
        return [by_windows(image, size, lambda w, _, f=f: f(w), **how) for f in (np.mean, variance)]

    return local_mean_and_variance


def by_opencv_blur(image, size):
    f = image.astype(np.float32)
    mean = cv2.blur(f, (size, size))
    return mean, cv2.blur(f * f, (size, size)) - mean * mean


def enhancing(maps=by_opencv_blur, dtype=int, spread=np.sqrt):
    def enhance(image, size, E, k0, k1, k2, L):
        mean, variance = maps(image, size)
        sigma, whole = spread(np.maximum(variance, 0)), spread(image.var())
        chosen = (mean <= k0 * image.mean()) & (k1 * whole <= sigma) & (sigma <= k2 * whole)
        return np.where(chosen, np.minimum(E * image.astype(dtype), L - 1), image)

    return enhance


def in_opencv_hsv(channel=2, table=table_of):
    def equalize_hsv(image):
        hsv = cv2.cvtColor(image, cv2.COLOR_RGB2HSV)
        hsv[..., channel] = equalized(hsv[..., channel], table=table)
        return cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB)

    return equalize_hsv


def in_float_hsv(channel=2):
    def equalize_hsv(image):
        hsv = color.rgb2hsv(image)
        hsv[..., channel] = equalized(util.img_as_ubyte(hsv[..., channel])) / 255
        return util.img_as_ubyte(color.hsv2rgb(hsv))

    return equalize_hsv


def in_pillow_hsv(image):
    hsv = np.array(Image.fromarray(image).convert("HSV"))
    hsv[..., 2] = equalized(hsv[..., 2])
    return Image.frombytes("HSV", hsv.shape[1::-1], hsv.tobytes()).convert("RGB")


def by_colorsys(image):
    V, result = equalized(image.max(axis=2)), np.zeros_like(image)
    for at in np.ndindex(V.shape):
        h, s, _ = colorsys.rgb_to_hsv(*image[at] / 255)
        result[at] = [int(255 * it) for it in colorsys.hsv_to_rgb(h, s, V[at] / 255)]
    return result


def by_channels(image, table=table_of):
    return cv2.merge([equalized(plane, table=table) for plane in cv2.split(image)])


def counted_into(dtype=int, levels=0, order=1):
    def histogram(image, L):
        counts, (rows, columns) = np.zeros(L + levels, dtype), image.shape[::order]
        for y, x in np.ndindex(rows, columns):
            counts[image[y, x]] += 1
        return counts

    return histogram


def level_by_level(image, table):
    result = image.copy()
    for r, s in enumerate(table):
        result[result == r] = s
    return result


def over_its_input(image, L):
    image[:] = equalized(image, L)
    return image


_MODES = ("constant", "edge", "reflect", "symmetric")
RIGHT = {
    "histogram": [
        counts_of,
        counted_in_loops,
        lambda f, L: np.histogram(f, L, (0, L))[0],
        lambda f, L: cv2.calcHist([f], [0], None, [L], [0, L]).ravel(),
    ],
    "cdf": [shares, summed_in_loops, lambda n: shares(n).astype(np.float32)],
    "equalization_table": [
        table_of,
        table_in_loops,
        table_in_float32,
        lambda n: tuple(math.floor((len(n) - 1) * c + 0.5) for c in shares(n)),
    ],
    "equalize": [
        equalized,
        lambda f, L: [[table_in_loops(counted_in_loops(f, L))[r] for r in row] for row in f],
        lambda f, L: np.interp(f, range(L), table_in_float32(counts_of(f, L))),
    ],
    "matching_table": [
        nearest,
        lambda n, to: nearest(n, to, table_in_loops).tolist(),
        lambda n, to: nearest(n, to, table_in_float32),
    ],
    "match": [matched, lambda f, to: matched(f, to).astype(np.float32)],
    "local_equalize": [
        locally(),
        locally(table_in_float32),
        locally(table_in_loops, dtype=np.uint8),
        *(locally(mode=mode) for mode in _MODES),
        *(locally(edge=edge) for edge in (0, 1)),
        lambda f, size, L: ndimage.generic_filter(
            f, lambda w: round((L - 1) * np.mean(w <= w[len(w) // 2])), size
        ),
    ],
    "mean_and_variance": [
        lambda n: (np.repeat(range(len(n)), n).mean(), np.repeat(range(len(n)), n).var()),
        lambda n: [f(np.repeat(np.arange(len(n), dtype="f4"), n)) for f in (np.mean, np.var)],
    ],
    "local_mean_and_variance": [
        local_maps(),
        by_opencv_blur,
        local_maps(edge=0),
        *(local_maps(mode=mode) for mode in _MODES),
    ],
    "enhance": [
        enhancing(),
        enhancing(local_maps(), np.float32),
        enhancing(local_maps(edge=0)),
        *(enhancing(local_maps(mode=mode)) for mode in _MODES),
    ],
    "equalize_rgb": [by_channels, lambda f: by_channels(f, table_in_float32).tolist()],
    "equalize_hsv": [in_opencv_hsv(), in_float_hsv(), in_pillow_hsv, by_colorsys],
}

# Each with the words of its remark.
OTHER_CONVENTIONS = [
    ("cdf", lambda n: np.cumsum(np.round(n / n.sum(), 2)), "2 decimals"),
    ("equalization_table", truncated, "truncate"),
    ("equalization_table", table_from_c_min, "min"),
    ("equalize", lambda f, L: equalized(f, L, truncated), "truncate"),
    ("matching_table", lambda n, to: nearest(n, to, shares), "unrounded"),
    ("matching_table", lambda n, to: nearest(n, to, truncated), "truncate"),
    ("matching_table", lambda n, to: np.searchsorted(table_of(to), table_of(n)), "first G >= s"),
    ("matching_table", lambda n, to: np.searchsorted(shares(to), shares(n)), "first G >= s"),
    ("match", lambda f, to: matched(f, to, lambda n, _: nearest(n, to, shares)), "unrounded"),
    ("local_equalize", locally(truncated, mode="reflect"), "truncate"),
    ("local_equalize", locally(table_from_c_min), "min"),
    ("equalize_rgb", lambda f: cv2.merge([*map(cv2.equalizeHist, cv2.split(f))]), "min"),
    ("equalize_hsv", in_opencv_hsv(table=table_from_c_min), "min"),
    ("equalize_hsv", in_opencv_hsv(table=truncated), "truncate"),
]

# Each with words that its message must have.
MISTAKES = [
    ("histogram", lambda f, L: np.histogram(f, range(L))[0], "cause: The top level"),
    ("histogram", counted_into(levels=-1), "Hint: No pixel has level 3"),
    ("histogram", lambda f, L: np.bincount(f.ravel()), "cause: Your list stops"),
    ("histogram", lambda f, L: counts_of(f), "cause: You use 256 levels"),
    ("histogram", counted_into(np.uint8), "cause: Your counts are uint8"),
    ("histogram", counted_into(order=-1), "(rows, columns)"),
    ("cdf", lambda n: [sum(n[:k]) / sum(n) for k in range(len(n))], "cause: The sum leaves out"),
    ("cdf", np.cumsum, "cause: The running sum is not divided"),
    ("equalization_table", lambda n: np.round(len(n) * shares(n)), "cause: You multiply by L."),
    ("equalization_table", lambda n: np.int64(len(n) * shares(n)), "cause: You multiply by L."),
    ("equalization_table", lambda n: np.round(255 * shares(n)), "cause: You multiply by 255"),
    ("equalization_table", lambda n: np.uint8(255 * shares(n)), "cause: You multiply by 255"),
    ("equalization_table", lambda n: table_of(n, np.array), "cause: The new levels are not"),
    ("equalize", lambda f, L: level_by_level(f, table_of(counts_of(f, L))), "changed again"),
    ("equalize", over_its_input, "changes its input"),
    ("equalize", lambda f, L: equalized(f, L).T, "cause: Rows and columns"),
    ("equalize", lambda f, L: equalized(f), "cause: You multiply by 255"),
    ("matching_table", lambda n, to: nearest(to, n), "cause: The input and the target"),
    (
        "matching_table",
        lambda n, to: [np.abs(table_of(to) - r).argmin() for r in range(len(n))],
        "cause: You apply the inverse of G to r",
    ),
    ("matching_table", lambda n, to: table_of(to)[np.int64(table_of(n))], "cause: You return G[s]"),
    ("match", lambda f, to: level_by_level(f, nearest(counts_of(f, len(to)), to)), "changed again"),
    ("local_equalize", locally(end=0), "cause: The window is one row"),
    ("local_equalize", locally(truncated, end=0, mode="edge"), "cause: The window is one row"),
    ("local_equalize", locally(in_place=True), "cause: Your windows hold pixels"),
    ("local_equalize", locally(in_place=True, edge=1), "cause: Your windows hold pixels"),
    (
        "local_equalize",
        lambda f, size, L: by_windows(f, size, lambda w, r: round((L - 1) * np.mean(w < r))),
        "cause: The sum leaves out",
    ),
    ("local_equalize", lambda f, size, L: locally()(f, 3, L), "Hint: Here the window is 5 x 5"),
    ("mean_and_variance", lambda n: (n.mean(), n.var()), "cause: You take the mean of the counts"),
    ("local_mean_and_variance", local_maps(np.std), "cause: You return the standard deviation"),
    ("local_mean_and_variance", local_maps(lambda w: w.var(ddof=1)), "cause: The variance is"),
    ("local_mean_and_variance", local_maps(end=0, mode="reflect"), "cause: The window is one row"),
    (
        "local_mean_and_variance",
        local_maps(lambda w: np.mean(w**2) - w.mean() ** 2),
        "cause: You square uint8",
    ),
    (
        "local_mean_and_variance",
        local_maps(lambda w: np.mean(w * 1.0 * w) - (sum(w.flat) / w.size) ** 2),
        "cause: A number did not fit in uint8",
    ),
    ("enhance", enhancing(dtype=np.uint8), "cause: You multiply uint8"),
    ("enhance", enhancing(spread=np.array), "cause: You compare variances"),
    ("equalize_rgb", equalized, "cause: You use one table"),
    ("equalize_rgb", lambda f: by_channels(f)[..., ::-1], "cause: Red and blue"),
    ("equalize_hsv", in_opencv_hsv(0), "cause: You equalize H."),
    ("equalize_hsv", in_opencv_hsv(1), "cause: You equalize S."),
    ("equalize_hsv", in_float_hsv(0), "cause: You equalize H."),
    ("equalize_hsv", in_float_hsv(1), "cause: You equalize S."),
    ("equalize_hsv", by_channels, "cause: You equalize R, G and B"),
]


def verdict(check, name, function):
    """Return what `check` prints or raises, when the function is given this name."""

    def renamed(*arguments):
        return function(*arguments)

    renamed.__name__ = name
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            check(renamed)
        except AssertionError as error:
            return str(error)
    return printed.getvalue()


def surprises(check, names):
    """Return each verdict on these functions that is not what the lists above expect."""
    expected = [(name, it, True, "right on all") for name in RIGHT for it in RIGHT[name]]
    expected += [(name, it, True, words) for name, it, words in OTHER_CONVENTIONS]
    expected += [(name, it, False, words) for name, it, words in MISTAKES]
    found = []
    for name, function, passes, words in expected:
        said = verdict(check, name, function) if name in names else None
        is_remarked = passes and words != "right on all"
        if said is None:
            continue
        if (said.startswith("OK"), words in said, "convention" in said) != (
            passes,
            True,
            is_remarked,
        ):
            found.append(f"{name}, expecting {words!r}: {said}")
    return found
