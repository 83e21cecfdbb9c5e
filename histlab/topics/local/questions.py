"""The Local page's questions on the idea."""

from functools import cache

import numpy as np

from histlab.lesson.blocks import Choice, Question
from histlab.lesson.questions import photo, pictures
from histlab.maths.clahe import clahe
from histlab.maths.local import local_equalize


@cache
def questions() -> list[Question]:
    return [_same_level(), _noise(), _clip_limit()]


def _same_level() -> Question:
    before = np.array([[1, 1, 1, 6, 6, 6], [1, 3, 1, 6, 3, 6], [1, 1, 1, 6, 6, 6]], np.uint8)
    after = local_equalize(before, 3, 8)
    left, right = after[1, 1], after[1, 4]
    return Question(
        "same level",
        "Two pixels here have level 3. We equalize in 3 × 3 windows. Which one ends lighter?",
        [pictures({"Before": before}, 8)],
        [
            Choice(
                "The left one",
                left > right,
                "It is the lightest pixel in its window, and the right one is the darkest in its "
                "own.",
            ),
            Choice(
                "The right one",
                right > left,
                "Its neighbours are light, so it is the darkest in its window. It stays dark.",
            ),
            Choice(
                "They stay equal",
                left == right,
                "That is true with one curve for the whole picture. Here each window has its own.",
            ),
        ],
        [pictures({"Before": before, "After": after}, 8)],
    )


def _noise() -> Question:
    before = np.random.RandomState(0).randint(126, 131, (40, 60)).astype(np.uint8)
    after = local_equalize(before, 3, 256)
    growth = after.std() / before.std()
    return Question(
        "noise",
        "This wall looks plain, but its levels vary a little, from 126 to 130. What does local "
        "equalization do to it?",
        [pictures({"Before": before})],
        [
            Choice(
                "It makes it smoother",
                growth < 0.5,
                "Equalization moves levels apart. It does not take an average.",
            ),
            Choice(
                "Almost nothing",
                0.5 <= growth <= 2,
                "The size of a difference does not matter. Only which pixel is darker matters.",
            ),
            Choice(
                "It shows strong noise",
                growth > 2,
                "Each window's levels are spread from dark to white, even if they are only noise.",
            ),
        ],
        [pictures({"Before": before, "After": after})],
    )


def _clip_limit() -> Question:
    before = photo("camera")
    high, low = (clahe(before, 4, limit, 256) for limit in (40, 1.5))
    high_change, low_change = (abs(it - before.astype(int)).mean() for it in (high, low))
    shown = {"The input": before, "Clip limit 40": high}
    return Question(
        "clip limit",
        "CLAHE cuts each tile's tall bars at a clip limit. What happens if we lower that limit?",
        [pictures(shown)],
        [
            Choice(
                "The result gets more like the input",
                low_change < high_change,
                "With its tall bars cut, a histogram is nearly flat. Its curve then does little.",
            ),
            Choice(
                "The effect gets stronger",
                low_change > high_change,
                "Tall bars make a steep curve. A lower limit cuts them, so it is less steep.",
            ),
            Choice(
                "Nothing changes",
                low_change == high_change,
                "The curve is made from the cut histogram, so the limit does change it.",
            ),
        ],
        [pictures(shown | {"Clip limit 1.5": low})],
    )
