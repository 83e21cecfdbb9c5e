"""The words that the labs in `texts/` share, and those that depend on the convention."""

import re

from histlab.lesson.conventions import SMALLEST_TO_LARGEST, TO_LARGEST, Convention
from histlab.lesson.snippets.tables import IN_WORDS, new_level
from histlab.maths.inverses import LAWS
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE

_HOW_TO_WORK = """## How to work

1. Run the setup cell below once. You do not need to read it.
2. In each step, write the function, and run its cell. Then run the `check` under it.
3. If the check fails, read the end of its message. It shows a tiny input to work out by hand.

Loops are fine, and so is NumPy. An `image` is a NumPy array of `uint8`, which holds only whole
numbers from 0 to 255. `image[y, x]` is the pixel in row `y` and column `x`. Its value is called its
level. There are `L` levels, from 0 (black) to `L - 1` (white)."""
_LAST_STEP = """## Last step: Try it on a photo

Now use your code on a real photo. This step needs Matplotlib and Pillow. For your own photo, put
its file in the same folder, and write its name in the first line. In Colab, upload it under
Files."""
_WINDOW = """The window is a square of `size` rows and `size` columns, with the pixel at its centre.
`size` is odd. At the edge of the image, use only the part of the window that is inside. The check
also accepts an image that is padded with zeros, with its edge or with a mirror image."""
_ROUNDINGS = {
    "round": "takes the nearest whole number",
    "floor": "rounds down",
    "ceil": "rounds up",
}
_RANGES = {
    TO_LARGEST: ("0", "the largest pixel"),
    SMALLEST_TO_LARGEST: ("the smallest pixel", "the largest pixel"),
}
_INVERSES = {
    "nearest": "the z whose G[z] is closest to s[r]; on a tie, the smallest z",
    "nearest_up": "the first z whose G[z] is closest to s[r]; on a tie, take the higher G",
    "ceiling": "the first z with G[z] >= s[r], or else the first z with the largest G",
    "floor": "the first z that has the largest G[z] <= s[r], or else 0",
    "single": "the first wanted z whose G[z] is closest to s[r]\n"
    "    A z is wanted if its share of the target is not 0.",
    "group": "the first wanted z with r <= I[z], or else the last wanted z\n"
    "    I[z] = the first r whose s[r] is closest to G[z]\n"
    "    A z is wanted if its share of the target is not 0.",
}


def fillings(course: Convention) -> dict[str, str]:
    """Return what each `<name>` in a lab's text stands for."""
    ends, places = course.output_range, course.decimals
    outputs = ""
    if course.output_levels:
        outputs = (
            f"\n\nThe output has n = min({course.output_levels}, L) levels. Use the formula with n "
            "in place of L. Then spread each s to round(s * (L - 1) / (n - 1))."
        )
    elif ends:
        a, b = _RANGES[ends] if isinstance(ends, str) else ends
        outputs = (
            f"\n\nThe output runs from a = {a} to b = {b}. Use the formula with b - a + 1 in place "
            "of L, and then add a."
        )
    compared = "    s[r] = c[r]" if course.inverse in LAWS else _rule(course, course.rounded)
    return {
        "how to work": _HOW_TO_WORK,
        "last step": _LAST_STEP,
        "window": _WINDOW,
        "rule": _rule(course),
        "compared": compared,
        "inverse": _INVERSES[course.inverse],
        "outputs": outputs,
        "decimals": f" Round each share to {places} decimals before you add." * bool(places),
    }


def _rule(course: Convention, is_whole: bool = True) -> str:
    rule = course.rule
    s = new_level(rule, IN_WORDS if is_whole else None)
    lines = ["s[r] = " + re.sub(r"\b[cp]\b", r"\g<0>[r]", s)]
    if rule in FROM_C_MIN:
        lines.append("c_min is the first c that is not 0. If c_min is 1, then s[r] = r.")
    if rule in FROM_MIDDLE:
        ends = ", but use 0 at the levels 0 and L - 1" * (rule == "matlab")
        lines.append(f"p[r] is the share of the pixels that have level r{ends}.")
    if is_whole and (rule not in ("round", "floor") or course.decimals):
        lines.append("Keep s[r] between 0 and L - 1.")
    lines += [f"{word} {meaning}." for word, meaning in _ROUNDINGS.items() if f"{word}(" in s]
    return "\n".join(f"    {line}" for line in lines)
