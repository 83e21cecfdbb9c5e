"""Tell a CDF or cumulative counts from a histogram, and take their differences."""

from fractions import Fraction
from itertools import pairwise

from histlab.io.names import excerpt
from histlab.io.typed.headings import role, says_cumulative
from histlab.io.typed.numerals import shown
from histlab.io.typed.series import Series
from histlab.maths.errors import InputError

_ROUNDING = Fraction(1, 50)  # How far a sum of rounded probabilities may miss 1


def has_shape_of_cdf(values: list[Fraction]) -> bool:
    """Return whether four or more values never fall, end at 1 and sum to over 1.5.

    Whole numbers, such as 1 1 1 1, are counts all the same.

    >>> has_shape_of_cdf([Fraction(n, 10) for n in (2, 5, 9, 10)])
    True
    """
    return (
        len(values) >= 4
        and values[-1] == 1
        and values[0] >= 0
        and _never_falls(values)
        and sum(map(float, values)) > 1.5
        and any(value.denominator > 1 for value in values)
    )


def undo_running_sum(
    values: list[Fraction], levels: list[int], series: Series, titles: list[str], notes: list[str]
) -> list[Fraction] | None:
    """Return the differences of a cumulative series, else None. `levels` may be unsorted."""
    order = sorted(range(len(values)), key=levels.__getitem__)
    running = [values[k] for k in order]
    why = _why_cumulative(running, series.heading, titles)
    if why is None:
        _note_doubt(running, [series.heading, *titles], notes)
        return None
    for before, k in pairwise(order):
        if values[k] < values[before]:
            raise InputError(
                f"The values are headed as cumulative, but {excerpt(series.cells[k]) or '0'} in "
                f"{series.place(k)} is less than the one before it. Correct it, or the heading."
            )
    are_counts = all(value.denominator == 1 for value in running)
    if not are_counts and not _is_near_whole(running[-1]):
        raise InputError(
            f"The values are headed as cumulative, but end at {shown(running[-1])}, and a CDF "
            "ends at 1. Give all of it, unscaled."
        )
    kind = "cumulative counts" if are_counts and running[-1] > 1 else "a CDF"
    notes.append(f"The values were read as {kind}, {why}. The histogram is their differences.")
    steps = {k: b - a for k, (a, b) in zip(order, pairwise([Fraction(0), *running]), strict=True)}
    return [steps[k] for k in range(len(values))]


def _why_cumulative(values: list[Fraction], heading: str, titles: list[str]) -> str | None:
    is_short = len(heading.split()) < 4
    if says_cumulative(heading) and (is_short or _never_falls(values)):
        return "as their heading says"
    # A title may be about the whole exercise, so the values have to agree with it.
    if any(map(says_cumulative, titles)) and _never_falls(values):
        return "as their title says"
    if has_shape_of_cdf(values):
        return "since they never fall, end at 1 and sum to far more"
    in_percent = values[-1] == 100 and role(heading) == "share"
    if in_percent and has_shape_of_cdf([value / 100 for value in values]):
        return "since they never fall, end at 100% and sum to far more"
    return None


def _note_doubt(values: list[Fraction], headings: list[str], notes: list[str]) -> None:
    is_mentioned = "cumulative" in map(role, headings)
    rises_to_1 = abs(values[-1] - 1) <= _ROUNDING and values[0] < values[-1]
    nearly_a_cdf = rises_to_1 and values[-2] > _ROUNDING
    if (is_mentioned or nearly_a_cdf) and _never_falls(values):
        notes.append(
            "The values never fall, but were not read as cumulative. If they are, head them “CDF”."
        )


def _never_falls(values: list[Fraction]) -> bool:
    return all(a <= b for a, b in pairwise(values))


def _is_near_whole(last: Fraction) -> bool:
    """Return whether the last value is all of the pixels, as 1 or as 100 per cent."""
    return abs(last - 1) <= _ROUNDING or abs(last / 100 - 1) <= _ROUNDING
