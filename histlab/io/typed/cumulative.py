"""Tell a CDF or cumulative counts from a histogram, and take their differences."""

from fractions import Fraction
from itertools import pairwise

from histlab.io.names import excerpt
from histlab.io.typed.headings import role, says_cumulative
from histlab.io.typed.numerals import shown
from histlab.io.typed.series import Series
from histlab.maths.errors import InputError

MAY_BE_CUMULATIVE = (
    "The values never fall, but were not read as cumulative. If they are, head them “CDF”."
)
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
    never_falls = _never_falls(running)
    if says_cumulative(series.heading) and (never_falls or len(series.heading.split()) < 4):
        why = "as their heading says"
    elif never_falls and any(map(says_cumulative, titles)):  # It may be about the whole exercise.
        why = "as their title says"
    elif has_shape_of_cdf(running):
        why = "since they never fall, end at 1 and sum to far more"
    elif role(series.heading) == "share" and has_shape_of_cdf([value / 100 for value in running]):
        why = "since they never fall, end at 100% and sum to far more"
    else:
        ends_near_1 = running[0] < running[-1] and abs(running[-1] - 1) <= _ROUNDING < running[-2]
        if never_falls and (ends_near_1 or "cumulative" in map(role, [series.heading, *titles])):
            notes.append(MAY_BE_CUMULATIVE)
        return None
    for before, k in pairwise(order):
        if values[k] < values[before]:
            raise InputError(
                f"The values are headed as cumulative, but {excerpt(series.cells[k]) or '0'} in "
                f"{series.place(k)} is less than the one before it. Correct it, or the heading."
            )
    are_counts = all(value.denominator == 1 for value in running)
    if not are_counts and all(abs(running[-1] / whole - 1) > _ROUNDING for whole in (1, 100)):
        raise InputError(
            f"The values are headed as cumulative, but end at {shown(running[-1])}, and a CDF "
            "ends at 1. Give all of it, unscaled."
        )
    kind = "cumulative counts" if are_counts and running[-1] > 1 else "a CDF"
    notes.append(f"The values were read as {kind}, {why}. The histogram is their differences.")
    steps = {k: b - a for k, (a, b) in zip(order, pairwise([Fraction(0), *running]), strict=True)}
    return [steps[k] for k in range(len(values))]


def _never_falls(values: list[Fraction]) -> bool:
    return all(a <= b for a, b in pairwise(values))
