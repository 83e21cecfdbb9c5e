"""The code of the functions that slide a window: local processing and local statistics."""

from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.tables import IN_FLOATS, IN_FRACTIONS, function, new_level, table_name
from histlab.lesson.window_settings import WindowSettings
from histlab.maths.inverses import LAWS
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE

PAD_MODES = {
    "zero": "constant",
    "replicate": "edge",
    "reflect": "reflect",
    "symmetric": "symmetric",
}

_LOCAL_EQUALIZE = '''
def local_equalize(image, size, L):
    """Return a new image, in which each pixel is equalized within its own window."""
    result = image.copy()
    for y, x, window in windows(image, size):
        result[y, x] = new_centre(window, image[y, x], L)
    return result
'''
_STATISTICS = '''
def mean_and_variance(counts):
    """Return two numbers: the mean and the variance of the levels."""
    r = np.arange(len(counts))
    p = counts / np.sum(counts)
    mean = np.sum(r * p)
    variance = np.sum((r - mean) ** 2 * p)
    return mean, variance

def local_mean_and_variance(image, size):
    """Return two arrays of floats: the mean and the variance of each pixel's window."""
    mean, variance = image.astype(float), np.zeros(image.shape)
    for y, x, window in windows(image, size):
        mean[y, x], variance[y, x] = window.mean(), window.var()
    return mean, variance

def at_most(a, b):
    """Return a <= b, even if floats have left b a little too small."""
    return a <= b * (1 + 1e-12)
'''
_FITS = """fits = np.zeros(image.shape, bool)  # The edge pixels are kept.
for y, x, _ in windows(image, size):
    fits[y, x] = True"""


def size_of(window: WindowSettings) -> int | tuple[int, int]:
    """Return the `size` that the functions take: one number, unless the sides differ."""
    rows, columns = window.size
    return rows if rows == columns else window.size


def window_functions(course: Convention, window: WindowSettings, in_fractions: bool) -> str:
    return (
        _windows(window)
        + _new_centre(course, in_fractions)
        + _LOCAL_EQUALIZE
        + _local_match(course)
        + _STATISTICS
        + _enhance(window.border == "keep")
    )


def _windows(window: WindowSettings) -> str:
    a, b, reach = "half", "half", "half = size // 2"
    if window.size[0] != window.size[1]:
        a, b, reach = "up", "left", "up, left = size[0] // 2, size[1] // 2"
    padding, rows, columns = "", "range(M)", "range(N)"
    if window.border == "shrink":
        cut = f"image[max(y - {a}, 0) : y + {a} + 1, max(x - {b}, 0) : x + {b} + 1]"
    elif window.border == "keep":
        rows, columns = f"range({a}, M - {a})", f"range({b}, N - {b})"
        cut = f"image[y - {a} : y + {a} + 1, x - {b} : x + {b} + 1]"
    else:
        widths = a if a == b else f"[({a}, {a}), ({b}, {b})]"
        padding = f'padded = np.pad(image, {widths}, mode="{PAD_MODES[window.border]}")'
        cut = f"padded[y : y + 2 * {a} + 1, x : x + 2 * {b} + 1]"
    return function(
        "windows(image, size)",
        "Give each pixel's row y, its column x and its window, one after another.",
        "M, N = image.shape",
        reach,
        padding,
        f"for y in {rows}:\n    for x in {columns}:\n        window = {cut}",
        "        yield y, x, window",
    )


def _new_centre(course: Convention, in_fractions: bool) -> str:
    rule, n = course.rule, "Fraction(window.size)" if in_fractions else "window.size"

    def share(condition: str) -> str:
        count = f"np.sum({condition})"
        return f"{f'int({count})' if in_fractions else count} / {n}"

    lines = [f"c = {share('window <= r')}  # the window's CDF at r"]
    p = f"p = {share('window == r')}"
    if course.inverse in LAWS:
        lines += ["return c"] if course.inverse == "single" else [p, "return c - p / 2"]
    else:
        if rule in FROM_C_MIN:
            lines.append(f"c_min = {share('window == window.min()')}")
            lines.append("if c_min == 1:  # There is one level, so nothing changes.")
            lines.append("    return int(r)")
        if rule in FROM_MIDDLE:
            lines.append(p + " if 0 < r < L - 1 else 0" * (rule == "matlab"))
        rounding = IN_FRACTIONS if in_fractions else IN_FLOATS
        s = new_level(rule, rounding if course.rounded else None)
        lines.append(f"return max({s}, 0)" if rule == "round_minus_one" else f"return {s}")
    docstring = "Return s for the window's centre, whose old level is r."
    return function("new_centre(window, r, L)", docstring, *lines)


def _local_match(course: Convention) -> str:
    wanted, z = "", "result[y, x] = inverse(G, s)"
    if course.inverse in LAWS:
        wanted = "wanted = np.flatnonzero(target_counts)  # the z whose p is not 0\nG = G[wanted]"
        z = "result[y, x] = wanted[inverse(G, s)]"
    if course.inverse == "group":
        z = (
            "# The centre joins the first group whose G is past s. Level 0 is in the first.\n"
            '    group = np.searchsorted(G, s, "right") if image[y, x] else 0\n'
            "    result[y, x] = wanted[min(group, len(wanted) - 1)]"
        )
    return function(
        "local_match(image, size, target_counts)",
        "Return a new image, in which each pixel is matched within its own window.",
        f"G = {table_name(course)}(target_counts)",
        wanted,
        "result = image.copy()",
        "for y, x, window in windows(image, size):",
        "    s = new_centre(window, image[y, x], len(target_counts))",
        f"    {z}",
        "return result",
    )


def _enhance(keeps_edges: bool) -> str:
    return function(
        "enhance(image, size, E, k0, k1, k2, L)",
        "Return a new image, in which the dark areas with faint detail are E times brighter.",
        "global_mean, global_variance = mean_and_variance(histogram(image, L))",
        "mean, variance = local_mean_and_variance(image, size)",
        "global_sigma, sigma = np.sqrt(global_variance), np.sqrt(variance)",
        "dark = at_most(mean, k0 * global_mean)",
        "faint = at_most(k1 * global_sigma, sigma) & at_most(sigma, k2 * global_sigma)",
        _FITS * keeps_edges,
        "brighter = np.minimum(round_half_up(E * image.astype(float)), L - 1)",
        f"return np.where(dark & faint{' & fits' * keeps_edges}, brighter, image)",
    )
