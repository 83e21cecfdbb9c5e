from functools import partial

import numpy as np

import histlab as hl
from histlab.lesson.examples import example
from histlab.maths.clahe import clahe
from tests.maths import literal
from tests.maths.by_formula import equalized
from tests.support import FOUR_BY_FOUR, TEXTBOOK_TARGET
from tests.topics.claims import WORDS, assert_view_says, bits_of, counts_of, size_of

says = partial(assert_view_says, "Local")
SIDE, CORNER = 3, FOUR_BY_FOUR[3][0]


def locally_equalized(pixels, levels, border="shrink"):
    def centre(r, values):
        return literal.equalizer(values, levels)(r)

    return np.array(literal.each_window(pixels, SIDE, border, centre))


def test_equalize():
    L = 256
    (white,) = np.unique(locally_equalized(np.full((4, 4), 9), L)).tolist()

    # Windows of distinct values, with each of them in the centre in turn.
    windows = [np.roll(np.arange(SIDE**2), shift).reshape(SIDE, SIDE) for shift in range(SIDE**2)]
    ranks = [np.count_nonzero(window <= window[1, 1]) for window in windows]
    results = {locally_equalized(window, L)[1, 1] for window in windows}

    def at_corner(border):
        values = np.ravel(literal.window_rows(FOUR_BY_FOUR, 3, 0, SIDE, border))
        s = locally_equalized(FOUR_BY_FOUR, 8, border)[3, 0]
        return np.count_nonzero(values <= CORNER), len(values), s

    shrunk_rank, shrunk_size, shrunk_s = at_corner("shrink")
    padded_rank, padded_size, padded_s = at_corner("zero")
    says(
        "equalize",
        [f"so $s = L-{L - white}$"],
        [
            f"a full {SIDE} × {SIDE} window",
            f"At most {WORDS[len(results)]}, since from {min(ranks)} to {max(ranks)} of its",
            f"With $L = {L}$ the darkest is {min(results)}.",
        ],
        [
            f"the {size_of('4x4')} example, what does the {CORNER} in the bottom left",
            f"{shrunk_s} if the window shrinks:",
            f"{shrunk_rank} of its {shrunk_size} pixels is at or below {CORNER}.",
            f"With zero padding it is {padded_rank} of {padded_size}, which gives {padded_s}.",
        ],
    )


def test_specify():
    G, top = equalized([round(100 * p) for p in TEXTBOOK_TARGET]), 7
    s = locally_equalized(FOUR_BY_FOUR, len(G))
    z = np.vectorize(lambda level: literal.inverse_of(G, level, "nearest"))(s)
    says(
        "specify",
        [
            f"the {size_of('4x4')} example",
            f"bottom left {CORNER} become? Its {SIDE} × {SIDE} window gives $s = {s[3, 0]}$.",
            f"$G$ is {G[z[3, 0]]} at $z = {z[3, 0]}$, so it becomes {z[3, 0]}.",
        ],
        [
            f"{np.count_nonzero(z == top)} of the {z.size} pixels get level {top},",
            f"asks for {TEXTBOOK_TARGET[top]:.0%}.",
        ],
    )


def test_clahe():
    photo, bins, tiles, clip = example("camera").pixels, 256, 8, 2
    height, width = (side // tiles for side in photo.shape)
    area = height * width

    unblended = clahe(photo, tiles, clip, blend=False)
    left, right = np.s_[:, width - 1 : -1 : width], np.s_[:, width::width]
    assert np.any((photo[left] == photo[right]) & (unblended[left] != unblended[right]))

    assert np.array_equal(hl.clahe(photo, 1, 0), np.take(equalized(counts_of("camera")), photo))
    says(
        "clahe",
        [],
        [
            f"The {bits_of('camera')} photograph has {tiles} × {tiles} tiles.",
            f"At clip limit {clip},",
            rf"${height} \cdot {width} = {area}$",
            rf"${clip} \cdot {area}/{bins} = {clip * area // bins}$",
        ],
        [],
    )
