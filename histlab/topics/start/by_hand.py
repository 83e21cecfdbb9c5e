"""Start's sixth screen, on which the student equalizes a small picture by hand."""

from functools import cache

from histlab.lesson.blocks import Beside, Step, Text, stacked
from histlab.lesson.conventions import Convention
from histlab.lesson.examples import example
from histlab.lesson.markup import as_typed
from histlab.lesson.questions import counted, histograms, pictures
from histlab.maths.equalization import equalize


@cache
def by_hand(course: Convention) -> Step:
    """Return the screen. It rounds as the textbook does, and says so if the `course` does not."""
    picture = example("narrow")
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
            (m.lut[r], f"Round {as_typed(scaled)} to the nearest whole number. A half goes up."),
        ]
        # The first row is a model, so it has no hints and is filled in.
        rows.append([{"value": float(it), "hint": hint if rows else ""} for it, hint in hinted])
    result = [
        Text("**✓ You have equalized a picture.** Each pixel gets the new level in its row."),
        Beside(
            [pictures({"After": m.apply(pixels)}, L)],
            [histograms({"Before": m.source, "After": m.output}, "rs")],
            0.25,
        ),
    ]
    table = {"kind": "blanks", "key": "by hand", "headers": headers, "rows": rows, "parts": result}
    why = (
        f"This picture has {total} pixels, and its levels can be 0 to {L - 1}. But it uses only "
        f"{len(rows)} of them.  \n  \nFill in the table, one row at a time. The first row is done "
        "for you. The **running total** counts the pixels in this row and in all rows above it."
    )
    if course.rule != m.rule:
        why += "  \n  \nYour course rounds in another way. The lessons after this page follow it."
    return Step("Do one by hand", "", "", why, stacked(pictures({"Before": pixels}, L), table))
