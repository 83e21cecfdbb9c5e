"""Start's sixth screen, on which the student equalizes a small picture by hand."""

from functools import cache

from histlab.io.matrices import read_matrix
from histlab.lesson.blocks import Beside, Step, Text, stacked
from histlab.lesson.conventions import Convention
from histlab.lesson.markup import as_typed
from histlab.lesson.questions import counted, histograms, pictures
from histlab.maths.equalization import equalize

_PICTURE = "2 3 4 4 5\n2 2 3 4 4\n2 3 3 4 5\n3 3 4 4 4"


@cache
def by_hand(course: Convention) -> Step:
    """Return the screen. It rounds as the textbook does, and says so if the `course` does not."""
    picture = read_matrix(_PICTURE, 8)
    pixels, L, total = picture.pixels, picture.levels, picture.pixels.size
    m = equalize(counted(pixels, L))
    headers = ["old level", "pixels", "running total", f"running share (÷ {total})"]
    headers += [f"× {L - 1}", "new level (rounded)"]
    rows: list[list[dict[str, object]]] = []
    for r in m.source.occupied.tolist():
        n, so_far, c, scaled = m.p[r] * total, m.c[r] * total, m.c[r], m.scaled[r]
        hinted = [
            (r, ""),
            (n, f"Count the pixels that show {r} in the picture."),
            (so_far, f"Add this row's {n} pixels to the running total above, {so_far - n}."),
            (c, f"Divide the running total, {so_far}, by all {total} pixels."),
            (scaled, f"Multiply the running share, {as_typed(c)}, by {L - 1}."),
            (m.lut[r], f"Round {as_typed(scaled)} to a whole number. At .5, round up."),
        ]
        # The first row is a model, so it has no hints and is filled in.
        rows.append([{"value": float(it), "hint": hint if rows else ""} for it, hint in hinted])
    result = [
        Text(
            "**✓ You have equalized a picture.** The table gives each pixel its new level. The "
            "bars keep their heights, but they move apart, so the greys look more different. The "
            f"darkest level becomes {m.lut[m.source.occupied[0]]}, and not black, because its "
            "running share is more than 0."
        ),
        Beside(
            [pictures({"After": m.apply(pixels)}, L)],
            [histograms({"Before": m.source, "After": m.output}, "rs")],
            0.25,
        ),
    ]
    table = {"kind": "blanks", "key": "by hand", "headers": headers, "rows": rows, "parts": result}
    why = (
        f"This picture has {total} pixels. White is {L - 1} here, so we multiply by {L - 1}, "
        "and not by 255.  \n  \nFill in the table. Its first row is done for you. The "
        "**running total** is the number of pixels that have this level or a darker one."
    )
    if course.rule != m.rule:
        why += "  \n  \nYour course rounds in another way. The lessons after this page follow it."
    return Step("Do one by hand", "", "", why, stacked(pictures({"Before": pixels}, L), table))
