"""The Code panel's program for local equalization and specification."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.conventions import (
    EXACT,
    imports_for,
    inverted,
    level_of,
    transformation,
)
from histlab.lesson.snippets.inputs import ROUNDED, SAVE, opening, weights
from histlab.lesson.source import Source
from histlab.lesson.window_settings import LocalMethod, WindowSettings
from histlab.maths.inverses import LAWS
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE

_PADDING = {
    **dict.fromkeys(("shrink", "keep"), "constant_values=-1)  # −1 marks what is not there"),
    "zero": "constant_values=0)",
    "replicate": 'mode="edge")',
    "reflect": 'mode="reflect")',
    "symmetric": 'mode="symmetric")',
}


def sliding_window(window: WindowSettings) -> str:
    (rows, columns), padding = window.size, _PADDING[window.border]
    return (
        "\nM, N = image.shape\n"
        f"padded = np.pad(image, [[{rows // 2}], [{columns // 2}]], {padding}\n"
        f"shifted = [padded[y : y + M, x : x + N] for y, x in np.ndindex({rows}, {columns})]\n"
        "n = sum(each >= 0 for each in shifted)  # pixels in each window\n"
    )


def keep_edges(window: WindowSettings, name: str = "result", instead: str = "image") -> str:
    """Return code that restores the pixels whose window does not fit, under "keep"."""
    if window.border != "keep":
        return ""
    area = window.size[0] * window.size[1]
    return f"{name} = np.where(n == {area}, {name}, {instead})  # only where the window fits\n"


def local(source: Source, window: WindowSettings, method: LocalMethod) -> Snippet:
    course, target, ending = method.course, method.target, keep_edges(window) + SAVE
    if target is None:
        equalized = sliding_window(window) + _equalized(course.rule)
        return opening(source) + ROUNDED + equalized + "result = s\n" + ending
    code = opening(source, imports_for(course)) + weights("target", target)
    if not method.has_whole_s:
        return code + _unrounded(window, course) + ending
    code += (
        ROUNDED
        + transformation(course, whole=True)
        + sliding_window(window)
        + _equalized(course.rule)
    )
    return code + "G = T(target)\n" + inverted("result", course.inverse) + ending


def _counted_centres(rule: str) -> tuple[str, tuple[str, str]]:
    """Return code that counts each window, and the top and bottom of the rule's fraction."""
    lines = "rank = sum((each >= 0) & (each <= image) for each in shifted)\n"
    if rule in FROM_MIDDLE:
        lines += "equal = sum(each == image for each in shifted)\n"
        if rule == "matlab":
            lines += "equal = np.where((image == 0) | (image == L - 1), 0, equal)\n"
        return lines, ("(2 * rank - equal)", "(2 * n)")
    if rule in FROM_C_MIN:
        lines += (
            "lowest = image\nfor each in shifted:\n"
            "    lowest = np.where((each >= 0) & (each < lowest), each, lowest)\n"
            "first = sum(each == lowest for each in shifted)\n"
        )
        return lines, ("(rank - first)", "(n - first).clip(1)")
    return lines, ("rank", "n")


def _equalized(rule: str) -> str:
    """Return code that sets `s`."""
    lines, share = _counted_centres(rule)
    lines += f"s = {level_of(rule, 'L', share)}\n"
    if rule in FROM_C_MIN:
        return lines + "s = np.where(first == n, image, s)  # one level: no change\n"
    return lines + ("s = s.clip(0)\n" if rule == "round_minus_one" else "")


def _unrounded(window: WindowSettings, course: Convention) -> str:
    """Return code that sets `result` by comparing exact fractions."""
    code = EXACT + transformation(course, whole=False) + sliding_window(window)
    rule = {"single": "round", "group": "midpoint"}.get(course.inverse, course.rule)
    lines, (top, bottom) = _counted_centres(rule)
    code += f"{lines}s, G = exact({top}, {bottom}), T(target)\n"
    if rule in FROM_C_MIN:
        code += "s = np.where(first == n, exact(image, L - 1), s)  # one level: no change\n"
    if course.inverse not in LAWS:
        return code + inverted("result", course.inverse)
    code += "wanted = np.flatnonzero(target)\nG = G[wanted]\n"
    if course.inverse == "single":
        return code + inverted("k", "nearest") + "result = wanted[k]\n"
    return code + (
        "# I(z) reaches the centre once G is past s, the middle of the centre's step in the CDF.\n"
        'k = np.searchsorted(G, s, "right").clip(0, len(G) - 1)\n'
        "result = wanted[np.where(image == 0, 0, k)]\n"
    )
