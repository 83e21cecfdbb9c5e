"""The Colour page's questions on the idea."""

from functools import cache

import numpy as np

from histlab.lesson.blocks import Choice, Question
from histlab.lesson.questions import photo, pictures
from histlab.maths.color import channels, equalize_color
from histlab.maths.hue import hue_saturation


@cache
def questions() -> list[Question]:
    return [_which_is_value(), _one_factor(), _three_curves()]


def _which_is_value() -> Question:
    rgb = photo("coffee", color=True)
    hue, saturation = hue_saturation(rgb)
    scaled = {"A": saturation * 255, "B": hue * 255 / 360, "C": rgb.max(axis=2)}
    planes = {name: np.rint(plane).astype(np.uint8) for name, plane in scaled.items()}
    whys = {
        "A": "This is S, the saturation. The white of the cup has little colour, so it is dark.",
        "B": "This is H, the hue. Most of the photo is red or orange, which are small angles.",
        "C": "V is the brightness, so it looks like a black-and-white photo.",
    }
    (value,) = channels(rgb, "hsv")
    return Question(
        "which is value",
        "A, B and C are this photo's hue, saturation and value, in some order. Which is the value?",
        [pictures({"The photo": rgb}, height=130), pictures(planes, height=130)],
        [Choice(it, np.array_equal(planes[it], value), whys[it]) for it in planes],
    )


def _one_factor() -> Question:
    before = np.array([[[80, 40, 10]]], np.uint8)
    after = 3 * before
    (hue, saturation), (new_hue, new_saturation) = map(hue_saturation, (before, after))
    shown = {"(80, 40, 10)": before}
    return Question(
        "one factor",
        "This dark orange has R = 80, G = 40 and B = 10. We multiply all three by 3. What changes?",
        [pictures(shown, height=110)],
        [
            Choice(
                "The hue: it gets redder",
                not np.allclose(hue, new_hue),
                "Red grows most, but it is still twice the green. The mix is the same.",
            ),
            Choice(
                "The saturation: it gets paler",
                not np.allclose(saturation, new_saturation),
                "Adding the same number to all three would make it paler. Multiplying does not.",
            ),
            Choice(
                "Only the brightness",
                np.allclose([hue, saturation], [new_hue, new_saturation]),
                "One factor keeps the mix of red, green and blue. So it is the same orange, but "
                "brighter.",
            ),
        ],
        [pictures(shown | {"(240, 120, 30)": after}, height=110)],
    )


def _three_curves() -> Question:
    before = photo("chelsea", color=True)
    after = equalize_color(before, "rgb")
    old, new = ((it[..., 0] - it[..., 2].astype(int)).mean() for it in (before, after))
    return Question(
        "three curves",
        "This cat has more red than blue almost everywhere. We equalize R, G and B separately. "
        "What happens to its orange colour?",
        [pictures({"Before": before})],
        [
            Choice(
                "It gets stronger",
                new > 1.1 * old,
                "Each channel is spread over all levels. So blue gains more than red does.",
            ),
            Choice(
                "It stays",
                0.9 * old <= new <= 1.1 * old,
                "That needs one factor for all three channels. Here each has its own curve.",
            ),
            Choice(
                "It mostly goes away",
                new < 0.9 * old,
                "Afterwards all three channels have about the same histogram. So on average there "
                "is as much blue as red.",
            ),
        ],
        [pictures({"Before": before, "After": after})],
    )
