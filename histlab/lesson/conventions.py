"""The choices of one course, which the lessons, the checker and the exercises all follow."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from histlab.lesson.wording import INVERSE_WORDING, RULE_WORDING
from histlab.maths.equalization import Equalization, equalize
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS
from histlab.maths.matching import Matching, match

# Keyword arguments for `equalize` or `match`. A default is left out.
Options = dict[str, Any]

DEFAULTS = {"rule": "round", "inverse": "nearest", "rounded": True}
NOTATIONS = {
    "levels": "Whole levels: 0 to L − 1",
    "fractions": "Fractions of L − 1: 3/7",
    "unit": "T between 0 and 1: 0.44",
}
# Output ranges that follow the picture.
TO_LARGEST, SMALLEST_TO_LARGEST = "largest", "used"
_RANGE_WORDS = {TO_LARGEST: "0 to largest value", SMALLEST_TO_LARGEST: "smallest to largest value"}


@dataclass(frozen=True)
class Convention:
    """The options of `equalize` and `match`, and the `notation` in which levels are written.

    `truncate` is the option of the point transforms and `stretch`.
    """

    rule: str = "round"
    decimals: int | None = None
    output_levels: int | None = None
    output_range: tuple[int, int] | str | None = None
    inverse: str = "nearest"
    rounded: bool = True
    notation: str = "levels"
    truncate: bool = False

    def equalizing(self, h: Histogram) -> Options:
        """Return the options that equalize this histogram."""
        ends = self.output_range
        if isinstance(ends, str):
            ends = (0 if ends == TO_LARGEST else int(h.occupied[0]), int(h.occupied[-1]))
        is_fewer = self.output_levels is not None and self.output_levels < h.levels
        return without_defaults(
            decimals=self.decimals,
            rule=self.rule,
            output_levels=self.output_levels if is_fewer else None,
            output_range=None if ends == (0, h.levels - 1) else ends,
        )

    def matching(self) -> Options:
        if self.inverse in LAWS:  # They compare the CDFs themselves.
            return without_defaults(decimals=self.decimals, inverse=self.inverse)
        return without_defaults(
            decimals=self.decimals, rule=self.rule, inverse=self.inverse, rounded=self.rounded
        )

    @property
    def rounds_s(self) -> bool:
        """Return whether matching compares whole levels. The mapping laws never do."""
        return self.rounded and self.inverse not in LAWS

    def options(self, h: Histogram, target: Histogram | None) -> Options:
        return self.equalizing(h) if target is None else self.matching()

    def equalize(self, h: Histogram) -> Equalization:
        return equalize(h, **self.equalizing(h))

    def match(self, h: Histogram, target: Histogram) -> Matching:
        return match(h, target, self.inverse, self.rounded, self.decimals, rule=self.rule)

    def for_parts(self) -> Convention:
        """Return the convention for a window, a colour channel or a comparison.

        Rounded probabilities and output ranges belong to one histogram that is worked by hand.
        """
        return Convention(self.rule, inverse=self.inverse, rounded=self.rounded)

    @property
    def summary(self) -> str:
        """Return the convention in a few words.

        >>> Convention().summary, Convention("floor", 2, inverse="group").summary
        ('textbook', 'truncate · p to 2 decimals · group law')
        """
        words = []
        if self.rule != "round":
            words.append(RULE_WORDING[self.rule].short)
        if self.decimals:
            words.append(f"p to {places_in_words(self.decimals)}")
        if self.output_levels:
            words.append(f"{self.output_levels:,} output levels")
        if isinstance(self.output_range, str):
            words.append(_RANGE_WORDS[self.output_range])
        elif self.output_range:
            words.append("output {:,} to {:,}".format(*self.output_range))
        if self.inverse != "nearest":
            words.append(INVERSE_WORDING[self.inverse].short)
        if not self.rounded and self.inverse not in LAWS:
            words.append("s and G unrounded")
        if self.notation != "levels":
            words.append("fractions" if self.notation == "fractions" else "T from 0 to 1")
        if self.truncate:
            words.append("point transforms truncated")
        if self == Convention(decimals=self.decimals, truncate=self.truncate):
            words.insert(0, "textbook")
        return " · ".join(words)

    @property
    def said_if_right(self) -> str:
        """Return how a right verdict opens, which names the course's convention if set."""
        if self == TEXTBOOK_CONVENTION:
            return "Right"
        return f"Right under your course's convention ({self.summary})"

    @property
    def said_if_wrong(self) -> str:
        if self == TEXTBOOK_CONVENTION:
            return ""
        return f"Not right under your course's convention ({self.summary}). "


TEXTBOOK_CONVENTION = Convention()


def without_defaults(**options: Any) -> Options:
    return {name: value for name, value in options.items() if value != DEFAULTS.get(name)}


def solve(h: Histogram, target: Histogram | None, **options: Any) -> Equalization | Matching:
    return equalize(h, **options) if target is None else match(h, target, **options)


def places_in_words(places: int) -> str:
    return "1 decimal" if places == 1 else f"{places} decimals"


def notation_in_words(notation: str, levels: int) -> str:
    if notation == "unit":
        return "T is left between 0 and 1, as the CDF"
    return f"each level is written as a fraction of L − 1 = {levels - 1:,}"


def in_words(options: Options, h: Histogram | None = None) -> str:
    """Return what these options do, in words. With `h`, give an output range's reason.

    >>> in_words({"rule": "floor", "decimals": 2})
    '(L − 1) × CDF is rounded down, and each probability is first rounded to 2 decimals'
    """
    words = []
    if "rule" in options:
        words.append(RULE_WORDING[options["rule"]].clause)
    if "inverse" in options:
        words.append(INVERSE_WORDING[options["inverse"]].clause)
    if "rounded" in options:
        words.append("s and G are compared without being rounded")
    if "decimals" in options:
        words.append(f"each probability is first rounded to {places_in_words(options['decimals'])}")
    if "output_levels" in options:
        words.append(f"the output has {options['output_levels']:,} evenly spaced levels")
    if "output_range" in options:
        words.append(_range_in_words(options["output_range"], h))
    return ", and ".join(words) or "the textbook's way"


def _range_in_words(ends: tuple[int, int], h: Histogram | None) -> str:
    a, b = ends
    runs = f"the output runs from {a:,} to {b:,}"
    if a == 0 and (b + 1).bit_count() == 1:
        return f"{runs}, as if L were {b + 1:,}"
    if h is not None and b == h.occupied[-1]:
        if a == 0:
            return f"{runs}, the largest value"
        if a == h.occupied[0]:
            return f"{runs}, the smallest value to the largest"
    return runs
