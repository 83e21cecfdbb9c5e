"""Start's first two screens: a picture is numbers, and a histogram counts them."""

from dataclasses import replace
from functools import cache

import numpy as np

from histlab.lesson.blocks import Beside, Choice, Highlight, Part, Question, Step, sheet
from histlab.lesson.common import pixels_in
from histlab.lesson.examples import example
from histlab.lesson.questions import counted, photo, pictures
from histlab.maths.pixels import Picture

# A place in the cat's eye and one above its nose, in the small copy.
_EYE, _FUR = (15, 22), (19, 31)
_CELL = 40  # A pixel's side in the drawing.


@cache
def numbers() -> Step:
    cat = photo("chelsea", 60)
    shown = pictures({"Point at a pixel, or touch it": cat}, height=360)
    (y, x), dark, light = _EYE, int(cat[_EYE]), int(cat[_FUR])
    patch = pictures({"Inside the yellow box": cat[y - 3 : y + 4, x - 3 : x + 4]})
    question = Question(
        "numbers",
        "Point at the dark eye, and then at the light fur. Which has the larger number?",
        [shown],
        [
            Choice("The dark eye", dark > light, f"The eye has small numbers, such as {dark}."),
            Choice(
                "The light fur",
                light > dark,
                "More light means a larger number. Here 0 is black, and 255 is white.",
            ),
        ],
        [Beside([replace(shown, window=Highlight(y, x, 7, 7))], [patch], 0.7)],
    )
    why = (
        "A picture is made of small squares, called **pixels**. Each pixel is one number, called "
        "its **level**. The level says how light the pixel is."
    )
    return Step("A picture is numbers", "", "", why, question)


@cache
def count() -> Step:
    picture = example("4x4")
    counts = counted(picture.pixels, picture.levels).p.numerators

    def choice(level: int) -> Choice:
        is_most = counts[level] == counts.max()
        why = f"Level {level} has {pixels_in(counts[level])}"
        why += ", which is the most." if is_most else ", but another level has more."
        return Choice(f"Level {level}", is_most, f"{why} These bars are the **histogram**.")

    question = Question(
        "count",
        "Which level will get the tallest bar?",
        [_drawing(picture, falls=False)],
        [choice(level) for level in (0, 1, 7)],
        [_drawing(picture, falls=True)],
    )
    why = (
        "This tiny picture has only 8 levels: 0 is black, and 7 is white. We will sort its pixels "
        "into bars, with one bar for each level."
    )
    return Step("Count them", "", "", why, question)


def _drawing(picture: Picture, falls: bool) -> Part:
    """Draw a small picture beside an axis. If it `falls`, each pixel moves to its level's bar."""
    pixels, L = picture.pixels.astype(int), picture.levels
    ground = int(np.bincount(pixels.ravel()).max()) + 1
    left, piles = pixels.shape[1] + 1, [0] * L

    def square(level: int, x: float, y: float, style: str = "") -> str:
        shade = round(255 * level / (L - 1))
        return (
            f'<g style="translate:{x * _CELL}px {y * _CELL}px;{style}">'
            f'<rect width="{_CELL}" height="{_CELL}" fill="rgb({shade} {shade} {shade})"/>'
            f'<text x="20" y="27" fill="{"#000" if shade > 117 else "#fff"}">{level}</text></g>'
        )

    def label(text: object, x: float, y: float) -> str:
        return f'<text x="{x * _CELL}" y="{y * _CELL}" fill="currentColor">{text}</text>'

    marks = [square(level, x, y) for (y, x), level in np.ndenumerate(pixels)]
    for level in range(L):
        shade = round(255 * level / (L - 1))
        place = f'x="{(left + level * 1.1) * _CELL - 2}" y="{(ground + 0.1) * _CELL}"'
        marks.append(
            f'<rect {place} width="{_CELL + 4}" height="8" fill="rgb({shade} {shade} {shade})"/>'
        )
        marks.append(label(level, left + level * 1.1 + 0.5, ground + 0.85))
    marks.append(label("level", left + L * 0.55, ground + 1.45))
    for turn, ((y, x), level) in enumerate(np.ndenumerate(pixels) if falls else ()):
        piles[level] += 1
        motion = f"--from:{x * _CELL}px {y * _CELL}px;animation:hl-fall .7s {turn * 0.25}s both"
        marks.append(square(level, left + level * 1.1, ground - piles[level], motion))
    size = f"{(left + L * 1.1) * _CELL:.0f} {(ground + 1.7) * _CELL:.0f}"
    alt = f"A small picture. The counts of its levels are {piles}." if falls else "A small picture."
    return sheet(
        f'<svg class="hl-falling" role="img" aria-label="{alt}" viewBox="-1 -1 {size}">'
        f"{''.join(marks)}</svg>"
    )
