"""Otsu's method: the threshold that best splits a histogram into a dark and a light class."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from histlab.maths.histogram import Histogram, HistogramLike, histogram_and_picture
from histlab.maths.intake import CheckedPicture
from histlab.maths.mapping import Mapping
from histlab.maths.ratios import Floats, Integers, Ratios, counting_numbers

if TYPE_CHECKING:
    import pandas as pd

# Each row's means have their own denominators, so a column of them is cut after so many decimals.
# Cut, and not rounded, it still rounds to fewer places as the exact value does.
_UNIT = 10**15


def otsu(h: HistogramLike, *, levels: int | None = None) -> Otsu:
    """Threshold at the first k that maximises σ_B²(k) = P(k)·(1 − P(k))·(m₀ − m₁)².

    P(k) is the share of the pixels with r ≤ k, m₀ is their mean, and m₁ the mean of the rest.
    Levels above k become L − 1, and the others 0. If only one level is in use, k is that level.

    Parameters
    ----------
    h
        A histogram, its counts, or a picture.
    levels
        A picture's L, if it is not 256, or 65,536 for uint16.

    Returns
    -------
    A `Mapping`: the look-up table `lut`, the working `table()`, and a picture's `result`.
    `threshold` is k, as in OpenCV and scikit-image. Some courses give k + 1.

    References
    ----------
    Gonzalez and Woods, Digital Image Processing, section 10.3.

    Examples
    --------
    >>> m = otsu([8, 7, 2, 6, 9, 4])
    >>> m.threshold, m.lut.tolist()
    (2, [0, 0, 0, 5, 5, 5])
    """
    h, picture = histogram_and_picture(h, levels)
    classes = Classes(h)

    variances = {k: classes.variance(k) for k in classes.contenders()}
    largest = max(variances.values())
    best = [k for k, variance in variances.items() if variance == largest]

    s = np.where(counting_numbers(h.levels) > best[0], h.levels - 1, 0)
    return Otsu(h, classes, best, s, picture)


class Classes:
    """Holds Σ n and Σ r·n of the dark class r ≤ k and the light class r > k, for each k."""

    def __init__(self, h: Histogram) -> None:
        self._occupied, self.total = h.occupied, h.p.denominator
        fits = self.total * h.levels < 2**62
        n = h.p.numerators.astype(np.int64 if fits else object)
        self.dark: Integers = np.cumsum(n)
        self.dark_sum: Integers = np.cumsum(counting_numbers(h.levels).astype(n.dtype) * n)
        self.light: Integers = self.total - self.dark
        self.light_sum: Integers = self.dark_sum[-1] - self.dark_sum

    def means(self, k: int) -> tuple[Fraction, Fraction]:
        """Return m₀ and m₁, where neither class is empty."""
        m0 = Fraction(int(self.dark_sum[k]), int(self.dark[k]))
        m1 = Fraction(int(self.light_sum[k]), int(self.light[k]))
        return m0, m1

    def variance(self, k: int) -> Fraction:
        """Return σ_B²(k), which is 0 where a class is empty."""
        P = Fraction(int(self.dark[k]), self.total)
        if P in (0, 1):
            return Fraction(0)
        m0, m1 = self.means(k)
        return P * (1 - P) * (m0 - m1) ** 2

    def contenders(self) -> list[int]:
        """Return the levels in use that floats cannot rule out, as fractions are slow for 65,536.

        An empty level only repeats the split before it. The means differ by at least 1, so an
        estimate is off by less than one part in 10¹⁰, unless it is too small for a float.
        """
        estimates = self.estimates()[self._occupied]
        is_close = estimates >= estimates.max() * (1 - 1e-9) - 1e-300
        return list(self._occupied[is_close].tolist())

    def estimates(self) -> Floats:
        """Return every σ_B²(k) in floats."""
        m0 = self.dark_sum / np.maximum(self.dark, 1)
        m1 = self.light_sum / np.maximum(self.light, 1)
        variances = (self.dark / self.total) * (self.light / self.total) * (m0 - m1) ** 2
        return np.asarray(variances, np.float64)

    def columns(self) -> dict[str, Ratios]:
        """Return the running mean m(k), both means and σ_B². An empty class's mean is held as 0."""
        dark, light, dark_sum, light_sum = (
            sums.astype(object) for sums in (self.dark, self.light, self.dark_sum, self.light_sum)
        )
        # The formula of `variance`, over one denominator.
        apart = dark_sum * light - light_sum * dark
        return {
            "m(k)": Ratios(self.dark_sum, self.total),
            "m_0": _quotients(dark_sum, dark),
            "m_1": _quotients(light_sum, light),
            "variance": _quotients(apart * apart, self.total**2 * dark * light),
        }


def _quotients(above: Integers, below: Integers) -> Ratios:
    return Ratios(above * _UNIT // np.maximum(below, 1), _UNIT)


class Otsu(Mapping):
    """Holds the working of `otsu`. `best` are the levels in use that share the largest variance."""

    def __init__(
        self,
        h: Histogram,
        classes: Classes,
        best: list[int],
        lut: Integers,
        picture: CheckedPicture | None,
    ) -> None:
        self.classes, self.best, self.threshold = classes, best, best[0]
        notes: tuple[str, ...] = ()
        if len(h.occupied) == 1:
            notes = (
                f"Level {best[0]:,} holds everything, so there are no two classes to split. "
                "k is that level, and every pixel becomes black.",
            )
        elif len(best) > 1:
            notes = (
                f"k = {best[0]:,} and k = {best[1]:,} have exactly the same variance, and give "
                "different pictures. The first is taken.",
            )
        super().__init__(h, lut, notes, picture=picture)

    @property
    def undefined(self) -> dict[str, range]:
        """Return the rows where its class is empty, for each column of means."""
        first, last = self.source.occupied[[0, -1]].tolist()
        return {"m_0": range(first), "m_1": range(last, self.levels)}

    def table(self) -> pd.DataFrame:
        """Return the worked table, with a row for each k. An empty class's mean is NaN."""
        table = super().table()
        for name, rows in self.undefined.items():
            table.loc[rows, name] = np.nan
        return table

    def _working(self) -> dict[str, Ratios]:
        return {
            "p_r(r_k)": self.source.p,
            "P(k)": self.source.c,
            **self.classes.columns(),
            "s_k": Ratios(self.lut),
        }
