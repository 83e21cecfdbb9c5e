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
    means = (
        f"Its average level goes from {decimal(m.source.mean, 0)} to {decimal(m.output.mean, 0)}"
    )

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
            choice("Make it lighter", change > _SMALL, "That happens if most bars are on the left"),
            choice(
                "Make it darker", change < -_SMALL, "That happens if most bars are on the right"
            ),
            choice(
                "Keep it about as light",
                abs(change) <= _SMALL,
                "That happens if the two sides are balanced",
            ),
        ],
        [*uploader, shown(2), histograms({"Before": m.source, "After": m.output}, "rs")],
    )
    why = "Choose a photo of your own, or use the example. A dark or foggy one works best."
    if source.color:
        why += " It is shown in grey here. The Colour lesson keeps the colours."
    return Step("Now your own photo", "", "", why, question)
