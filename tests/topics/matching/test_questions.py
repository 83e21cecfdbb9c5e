from functools import partial

from histlab.maths.shapes import dark_mode
from tests.maths import literal
from tests.maths.by_formula import equalized, matched
from tests.maths.cases import counts_after, pdf
from tests.support import TEXTBOOK, TEXTBOOK_TARGET
from tests.topics.claims import (
    WORDS,
    assert_view_says,
    counts_of,
    empty,
    listed,
    row,
    sent_to,
    size_of,
)

says = partial(assert_view_says, "Matching")


def test_steps():
    target = [round(100 * p) for p in TEXTBOOK_TARGET]
    T, G, lut = equalized(TEXTBOOK), equalized(target), matched(TEXTBOOK, target)
    after = counts_after(TEXTBOOK, lut)
    (G_there,) = {G[z] for z in empty(after)}

    z = 5
    (r,) = sent_to(lut, z)

    L, darkest = len(TEXTBOOK), 0
    uniform, uniform_G = matched(TEXTBOOK, [1] * L), literal.scaled_cdf([1] * L)
    lower_by = max(s - level for s, level in zip(T, uniform, strict=True))
    says(
        "steps",
        [
            f"get level {listed(empty(after), 'or')}?",
            f"$G$ is {G_there} there, and the smallest $s$ is {min(T)},",
            f"first reaches at $z = {literal.inverse_of(G, min(T), 'ceiling')}$",
        ],
        [
            f"asks for {TEXTBOOK_TARGET[z]:.2f} at level {z}.",
            f"get only {float(pdf(after)[z]):.2f}?",
            f"Only $r = {r}$ is mapped there, with its {TEXTBOOK[r]} pixels.",
            f"neighbours hold {TEXTBOOK[r - 1]} and {TEXTBOOK[r + 1]},",
        ],
        [
            f"$G({darkest})$ is $(L-{L - L * uniform_G[darkest]})/L$ and not {darkest},",
            f"can end {WORDS[lower_by]} lower",
            f"The {size_of('textbook')} example gives {row(uniform)},",
            f"equalizing gives {row(T)}.",
        ],
    )


def test_moon():
    moon, sky, no_share = counts_of("moon"), 0, 0
    L, p = len(moon), float(pdf(moon)[sky])

    def sky_after(width, share):
        return matched(moon, dark_mode(L, width, share).pdf)[sky]

    assert len(set(dark_mode(L, 0.06, no_share).pdf)) == 1
    assert sky_after(0.01, 0.6) < sky_after(0.03, 0.6) < sky_after(0.06, 0.6)
    says(
        "moon",
        [
            f"{p:.0%} of the pixels are at level {sky},",
            rf"$T({sky}) \approx {L - 1} \cdot {p:.3f} \approx {equalized(moon)[sky]}$",
        ],
        [f"slider to {no_share}.", f"Level {sky} is mapped to {sky_after(0.06, no_share)} again"],
        [f"$T({sky})$"],
    )
