"""Find a course's convention from one of its solved examples."""

from dataclasses import dataclass, replace
from fractions import Fraction

from histlab.checking.tables.candidates import every_combination
from histlab.checking.tables.check import check_values
from histlab.checking.tables.readings import ConventionFit, fits_of
from histlab.checking.tables.typed_tables import Rows, TypedTable, typed_table
from histlab.lesson.conventions import (
    SMALLEST_TO_LARGEST,
    TEXTBOOK_CONVENTION,
    TO_LARGEST,
    Convention,
    Options,
    in_words,
    notation_in_words,
)
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS


@dataclass(frozen=True)
class Found:
    """This holds a convention that reproduces the example, and a sentence that describes it."""

    convention: Convention
    words: str


def find_conventions(
    source: Source, target: Histogram | None, answer: Rows, course: Convention = TEXTBOOK_CONVENTION
) -> list[Found]:
    """Return the conventions that give a solved example's answer, simplest first.

    What the example cannot show, such as an inverse, stays as it is in `course`.
    """
    h = source.histogram
    typed = _table_of(source, target, answer)
    verdict = check_values(h, target, typed.levels, typed.values)
    fits = fits_of(h, target, typed.levels, typed.values, every_combination)
    if not fits:
        raise InputError(
            "No convention that histlab knows gives this answer. Check what you typed; slides have "
            f"mistakes too. Compared with the textbook's way: {verdict.message}"
        )
    needed = [fit for fit in fits if not any(_is_part_of(other, fit) for other in fits)]
    return [
        Found(
            as_convention(fit.options, fit.notation, h, target is not None, course),
            _in_words(fit, h),
        )
        for fit in needed
    ]


def _table_of(source: Source, target: Histogram | None, answer: Rows) -> TypedTable:
    h, grey = source.histogram, source.grey
    is_matrix = grey is not None and [len(row) for row in answer] == [grey.shape[1]] * len(grey)
    if grey is None or not is_matrix:
        typed = typed_table(h, target, answer)
        if typed is None:
            wanted = f"a new level for each of the {h.levels:,} levels"
            wanted += "" if grey is None else ", or the whole matrix afterwards"
            raise InputError(
                f"The answer needs {wanted}. It has {sum(map(len, answer)):,} numbers."
            )
        return typed
    new_level: dict[int, Fraction] = {}
    for r, s in zip(grey.ravel().tolist(), (s for row in answer for s in row), strict=True):
        if new_level.setdefault(r, s) != s:
            raise InputError(
                f"Level {r} becomes {float(new_level[r]):g} in one place and {float(s):g} in "
                "another, so no look-up table gives this answer."
            )
    return TypedTable(h.occupied, [new_level[r] for r in h.occupied.tolist()])


def _is_part_of(simple: ConventionFit, longer: ConventionFit) -> bool:
    """Return whether `longer` only adds options to `simple` that make no difference here.

    The textbook's way is part of everything, yet the other single options are worth listing: the
    example cannot tell them from it.
    """
    if simple.notation != longer.notation or simple == longer:
        return False
    if not simple.options:
        return len(longer.options) > 1 or "decimals" in longer.options
    if set(simple.options) == set(longer.options):
        return _without_decimals(simple.options) == _without_decimals(longer.options) and (
            1 < simple.options["decimals"] < longer.options["decimals"]
        )
    return simple.options.items() < longer.options.items()


def _without_decimals(options: Options) -> Options:
    return {name: value for name, value in options.items() if name != "decimals"}


def as_convention(
    options: Options, notation: str, h: Histogram, is_matching: bool, course: Convention
) -> Convention:
    """Return the convention with these options. What they cannot show stays as in `course`."""
    found = Convention(**options, notation=notation)
    if is_matching:
        is_law = found.inverse in LAWS
        return replace(
            found,
            rule=course.rule if is_law else found.rule,
            output_levels=course.output_levels,
            output_range=course.output_range,
        )
    smallest, largest = int(h.occupied[0]), int(h.occupied[-1])
    ends = found.output_range
    # A range that ends on a power of two is more likely another L than the largest pixel.
    if ends == (0, largest) and (largest + 1).bit_count() != 1:
        ends = TO_LARGEST
    elif ends == (smallest, largest) and smallest:
        ends = SMALLEST_TO_LARGEST
    return replace(found, output_range=ends, inverse=course.inverse, rounded=course.rounded)


def _in_words(fit: ConventionFit, h: Histogram) -> str:
    words = in_words(fit.options, h)
    if fit.notation != "levels":
        words += f", and {notation_in_words(fit.notation, h.levels)}"
    return f"{words[0].upper()}{words[1:]}."
