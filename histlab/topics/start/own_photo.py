"""Start's last screen, which equalizes the student's own photo."""

from collections.abc import Sequence

from histlab.lesson.blocks import Block, Choice, Pictures, Question, Step
from histlab.lesson.markup import decimal
from histlab.lesson.questions import histograms
from histlab.lesson.source import Source
from histlab.maths.equalization import equalize

# A change in the mean level that is hard to see, as a share of all levels.
_SMALL = 0.04


def own_photo(source: Source, is_own: bool, uploader: Sequence[Block]) -> Step:
    m = equalize(source.histogram)
    change = (m.output.mean - m.source.mean) / m.levels
    panels = [source.panel("Your photo" if is_own else "An example"), source.after("Equalized", m)]
    old, new = (decimal(h.mean, 0) for h in (m.source, m.output))
    means = f"The photo's average level goes from {old} to {new}"

    def shown(count: int) -> Pictures:
        shape = source.pixels.shape
        return Pictures(panels[:count], shape, height=200, clickable=False, zoomable=False)

    def choice(text: str, is_right: bool, needs: str) -> Choice:
        why = "Equalization spreads the bars over all levels" if is_right else needs
        return Choice(text, is_right, f"{why}. {means}.")

    question = Question(
        f"photo {source.identity}",
        "Look at the histogram. What will equalization do to this photo?",
        [*uploader, shown(1), histograms({"Before": m.source})],
        [
            choice(
                "Make it lighter",
                change > _SMALL,
                "For that, most pixels must be in the darker half",
            ),
            choice(
                "Make it darker",
                change < -_SMALL,
                "For that, most pixels must be in the lighter half",
            ),
            choice(
                "Keep almost the same brightness",
                abs(change) <= _SMALL,
                "For that, the bars must be around the middle",
            ),
        ],
        [*uploader, shown(2), histograms({"Before": m.source, "After": m.output}, "rs")],
    )
    why = "Choose a photo of your own, or use the example. A dark or foggy one works best."
    if source.has_color:
        why += " It is shown in grey here. The Colour lesson keeps the colours."
    return Step("Now your own photo", "", "", why, question)
