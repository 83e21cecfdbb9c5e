"""The Histograms page's questions on the idea."""

from functools import cache

from histlab.lesson.blocks import Beside, Chart, Choice, Question, stacked
from histlab.lesson.charts.curves import curve
from histlab.lesson.questions import counted, histograms, photo, pictures
from histlab.maths.point import power
from histlab.topics.histograms.image_types import versions


@cache
def questions() -> list[Question]:
    return [_which_histogram(), _mirrored(), _below_the_diagonal()]


def _which_histogram() -> Question:
    cat = photo("chelsea")
    made = {name: t.apply(cat) for name, t in versions(counted(cat)).items()}
    shown = {"A": made["Light"], "B": made["High contrast"], "C": made["Dark"]}
    whys = {
        "A": "Its bars are on the right, where the light levels are. So its picture is light.",
        "B": "Its bars reach from black to white. So its picture has light parts too.",
        "C": "The picture is dark, so all its bars are on the left, near black.",
    }
    asked = made["Dark"]
    return Question(
        "which histogram",
        "Which histogram is this picture's?",
        [
            stacked(
                pictures({"The picture": asked}),
                histograms({it: counted(shown[it]) for it in shown}),
            )
        ],
        [Choice(it, counted(shown[it]) == counted(asked), whys[it]) for it in shown],
    )


def _mirrored() -> Question:
    before = photo("camera")
    after = before[:, ::-1]
    h, new = counted(before), counted(after)
    return Question(
        "mirrored",
        "We swap the left and right of this picture, as in a mirror. What happens to its "
        "histogram?",
        [Beside([pictures({"Before": before})], [histograms({"Before": h})], 0.35)],
        [
            Choice(
                "Its left and right are swapped too",
                new.pdf == h.pdf[::-1],
                "In a histogram, left means dark and right means light. They are not places in "
                "the picture.",
            ),
            Choice(
                "It stays the same",
                new == h,
                "The pixels move, but each keeps its level. So every count stays the same.",
            ),
            Choice(
                "It becomes flat",
                len(set(new.pdf)) == 1,
                "For that, pixels would need new levels. A mirror only moves them.",
            ),
        ],
        [pictures({"Before": before, "After": after}), histograms({"Before": h, "After": new})],
    )


def _below_the_diagonal() -> Question:
    before, t = photo("chelsea"), power(256, 2)
    after = t.apply(before)
    change = counted(after).mean - counted(before).mean
    chart = Chart([curve(t, 128)], "A curve that hangs below the diagonal.", 1, 210)
    return Question(
        "curve",
        "This curve gives each old level a new level. What will it do to the picture?",
        [Beside([pictures({"Before": before})], [chart])],
        [
            Choice(
                "Make it lighter",
                change > 0,
                f"Follow the dotted line: 128 becomes {t.lut[128]}. A smaller level is darker.",
            ),
            Choice(
                "Make it darker",
                change < 0,
                f"The new levels are smaller than the old ones: 128 becomes {t.lut[128]}.",
            ),
            Choice(
                "Nothing",
                change == 0,
                "Black and white do stay the same. But look at the levels between them.",
            ),
        ],
        [Beside([pictures({"Before": before, "After": after})], [chart], 0.6)],
    )
