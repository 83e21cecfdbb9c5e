"""Exercises on equalization."""

from histlab.exercises import columns
from histlab.exercises.draws import Draws
from histlab.exercises.exercise import Exercise
from histlab.exercises.problems import draw_input
from histlab.lesson.conventions import Convention
from histlab.maths.equalization import Equalization


def equalization_exercise(draws: Draws, difficulty: str, course: Convention) -> Exercise:
    h, matrix = draw_input(draws, difficulty)
    m = course.equalize(h)
    if m.unchanged:  # Rounding has left one level, so this rule has nothing to work on.
        m = Convention(course.rule).equalize(h)
    parts = [*columns.histogram_parts(h, matrix, m.decimals), columns.cdf_part(m)]
    if course.notation == "unit":
        task = "Equalize it, and leave $T$ between 0 and 1: $T(r_k) = c_k$."
    else:
        parts += [columns.scaling_part(m), *columns.level_parts(m)]
        if course.notation == "fractions":
            parts.append(columns.as_fractions(parts[-1], max(m.levels_after - 1, 1)))
        task = f"Equalize it{_outputs_in_words(m)}"
        # With more levels than the table has rows, the counts afterwards have no place in it.
        if m.levels_after == m.levels:
            parts.append(columns.counts_afterwards(m))
            task += ", and count the pixels at each level afterwards"
        task += f". {columns.rule_in_words(m.rule, 'L' if m.output_levels == m.levels else 'n')}"
    return Exercise(
        f"{columns.introduction(h, matrix)} {task}{columns.decimals_in_words(m.decimals)}",
        columns.given_columns(h, matrix),
        parts,
        matrix,
        rounding_matters=bool(course.equalizing(h)),
    )


def _outputs_in_words(m: Equalization) -> str:
    if m.output_range:
        return " to the $n = {}$ levels from {} to {}".format(m.output_levels, *m.output_range)
    return f" to $n = {m.output_levels}$ evenly spread levels" if m.output_levels < m.levels else ""
