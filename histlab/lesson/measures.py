"""The small table of measures that closes every result."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from histlab.lesson.markup import decimal, sigma
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels


def measures(
    pictures: Mapping[str, Histogram], target: Histogram | Sequence[Histogram] | None = None
) -> Table:
    """Return a table with a row for each named picture. Each may have its own target."""
    every = list(pictures.values())
    cells = {
        "picture": list(pictures),
        "mean": [decimal(h.mean) for h in every],
        "spread σ": [sigma(h.variance) for h in every],
        "information (entropy), bits": [f"{h.entropy:.3f}" for h in every],
        "levels used": [f"{len(h.occupied):,}" for h in every],
        "range": [f"{h.occupied[0]:,} to {h.occupied[-1]:,}" for h in every],
    }
    if target is not None:
        targets = [target] * len(every) if isinstance(target, Histogram) else target
        gaps = map(cdf_gap, every, targets)
        cells["largest gap to the target's CDF"] = [decimal(gap, 4) for gap in gaps]
    caption = (
        "The spread σ is the standard deviation: more spread means more contrast. Entropy measures "
        "information. It falls when levels join, even if the picture is easier to see."
    )
    return Table(caption, [Column(name, name, row) for name, row in cells.items()])


def measures_of(
    source: Source, key: Hashable, output: Pixels, target: Histogram | None = None
) -> Table:
    """Return the measures of an input and its result. `key` must identify the result and target."""

    def measure() -> Table:
        after = Histogram.from_pixels(output, source.levels)
        return measures({"Before": source.histogram, "After": after}, target)

    return source.memo(("measures", key), measure)


def cdf_gap(h: Histogram, target: Histogram) -> Fraction:
    """Return the largest difference between the two CDFs.

    >>> print(cdf_gap(Histogram([1, 3]), Histogram([2, 1])))
    5/12
    """
    gaps = h.c - target.c
    return Fraction(int(np.abs(gaps.numerators).max()), gaps.denominator)
