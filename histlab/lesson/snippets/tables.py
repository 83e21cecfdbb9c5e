"""The code of the functions that make look-up tables, under any convention.

Floats give the exact levels if a value within 1e-9 of a boundary counts as on it: with at most
10⁸ pixels, no other value comes that near. Where that does not hold, the code uses fractions.
"""

import textwrap

from histlab.lesson.conventions import TO_LARGEST, Convention
from histlab.maths.inverses import LAWS
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE, TIMES_L

_MOST_FOR_FLOATS = 10**8
_FROM_C_MIN = "({L} - 1) * (c - c_min) / (1 - c_min)"
# Each rule's scaled CDF, and how that is made whole.
_RULES = {
    "round": ("({L} - 1) * c", "round"),
    "floor": ("({L} - 1) * c", "floor"),
    "cdf_min": (_FROM_C_MIN, "round"),
    "cdf_min_floor": (_FROM_C_MIN, "floor"),
    "round_minus_one": ("{L} * c", "round"),
    "ceil": ("{L} * c", "ceil"),
    "midpoint": ("{L} * (c - p / 2)", "ceil"),
    "matlab": ("{L} * (c - p / 2)", "ceil"),
}
IN_WORDS = {"round": "round({})", "floor": "floor({})", "ceil": "ceil({})"}
IN_FLOATS = {"round": "round_half_up({})", "floor": "round_down({})", "ceil": "round_up({})"}
IN_FRACTIONS = {
    "round": "np.floor({} + Fraction(1, 2))",
    "floor": "np.floor({})",
    "ceil": "np.ceil({})",
}

_FIXED = '''
def round_half_up(x):
    """Round so that 2.5 becomes 3. np.round would give 2."""
    return np.floor(x + 0.5 + 1e-9).astype(int)  # Floats can give 2.4999… for 2.5.

def round_down(x):
    """Drop the fraction, so that 2.9 becomes 2."""
    return np.floor(x + 1e-9).astype(int)  # Floats can give 2.9999… for 3.

def round_up(x):
    """Go up to a whole number, so that 2.1 becomes 3."""
    return np.ceil(x - 1e-9).astype(int)  # Floats can give 3.000…1 for 3.

def histogram(image, L):
    """Return the number of pixels at each level, from 0 to L - 1."""
    return np.bincount(image.ravel(), minlength=L)
'''
_EQUALIZE = '''
def equalize(image, L):
    """Return a new image, in which each pixel has its new level."""
    table = equalization_table(histogram(image, L))
    return table[image]
'''
_MATCH = '''
def match(image, target_counts):
    """Return a new image, whose histogram is close to the target."""
    counts = histogram(image, len(target_counts))
    return matching_table(counts, target_counts)[image]
'''
_ABOVE = "np.searchsorted(G, min(s, G[-1]))"
_BELOW = 'np.searchsorted(G, G[max(np.searchsorted(G, s, "right") - 1, 0)])'


def needs_fractions(course: Convention, total: int) -> bool:
    """Return whether floats could give another table, for weights that sum to `total` at most.

    Subtracting c_min loses digits, and values that are compared unrounded must tie exactly.
    """
    is_long = max(total, 10 ** (course.decimals or 0)) > _MOST_FOR_FLOATS
    return is_long or course.rule in FROM_C_MIN or not course.rounds_s


def function(signature: str, docstring: str, *lines: str) -> str:
    body = "\n".join([f'"""{docstring}"""', *filter(None, lines)])
    return f"\ndef {signature}:\n{textwrap.indent(body, '    ')}\n"


def new_level(rule: str, rounding: dict[str, str] | None, L: str = "L") -> str:
    """Return the rule's expression for s, which is left unrounded if there is no `rounding`.

    >>> new_level("ceil", IN_WORDS)
    'ceil(L * c) - 1'
    """
    scaled, how = _RULES[rule]
    if rounding is None:
        return scaled.format(L=L)
    return rounding[how].format(scaled.format(L=L)) + " - 1" * (rule in TIMES_L)


def table_functions(course: Convention, in_fractions: bool) -> str:
    rounding = IN_FRACTIONS if in_fractions else IN_FLOATS
    return (
        _FIXED
        + _cdf(course.decimals, in_fractions)
        + _equalization_table(course, rounding)
        + _unrounded_table(course.rule)
        + _EQUALIZE
        + _inverse(course)
        + _matching_table(course)
        + _MATCH
    )


def _cdf(decimals: int | None, in_fractions: bool) -> str:
    total = "total = np.sum(counts)"
    if in_fractions:
        total = "total = Fraction(int(np.sum(counts)))  # Fractions are exact, and floats are not."
    lines = [total, "return np.cumsum(counts) / total"]
    if decimals is not None:
        unit = 10**decimals
        whole = (IN_FRACTIONS if in_fractions else IN_FLOATS)["round"]
        lines[1:] = [
            f"parts = {whole.format(f'counts / total * {unit}')}  # p to {decimals} decimals",
            f"return np.cumsum(parts) / {f'Fraction({unit})' if in_fractions else unit}",
        ]
    return function("cdf(counts)", "Return the share of the pixels at or below each level.", *lines)


def _terms(rule: str) -> list[str]:
    """Return lines that set L, c and whatever else the rule's expression has in it."""
    lines = ["L = len(counts)", "c = cdf(counts)"]
    if rule in FROM_C_MIN:
        lines.append("c_min = c[np.argmax(c > 0)]  # the first value that is not 0")
        lines.append("if c_min >= 1:  # There is one level, so nothing changes.")
        lines.append("    return np.arange(L)")
    if rule in FROM_MIDDLE:
        lines.append("p = np.diff(c, prepend=0)  # the share at each level")
    if rule == "matlab":
        lines.append("p[0] = p[-1] = 0  # Nothing is subtracted at the ends.")
    return lines


def _equalization_table(course: Convention, rounding: dict[str, str]) -> str:
    lines, ends, n, result = _terms(course.rule), course.output_range, "L", "{}"
    if ends:
        if isinstance(ends, str):
            lines.append("used = np.flatnonzero(counts).tolist()")
        used = f"{'0' if ends == TO_LARGEST else 'used[0]'}, used[-1]"
        lines.append(f"a, b = {used if isinstance(ends, str) else ends}  # the output range")
        lines.append("n = b - a + 1")
        n, result = "n", "a + {}"
    elif course.output_levels:
        lines.append(f"n = min({course.output_levels}, L)  # the number of output levels")
        n, result = "n", "round_half_up({} * (L - 1) / (n - 1))"
    s = new_level(course.rule, rounding, n)
    if course.rule not in ("round", "floor") or course.decimals or rounding is IN_FRACTIONS:
        lines += [f"s = {s}", f"s = np.clip(s, 0, {n} - 1).astype(int)"]
        s = "s"
    docstring = "Return the new level s for each old level r."
    return function("equalization_table(counts)", docstring, *lines, f"return {result.format(s)}")


def _unrounded_table(rule: str) -> str:
    top = "L" if rule in TIMES_L else "L - 1"
    return function(
        "unrounded_table(counts)",
        "Return s for each old level r, before it is made whole.",
        *_terms(rule),
        f"return np.clip({new_level(rule, None)}, 0, {top})",
    )


def _inverse(course: Convention) -> str:
    docstring = "Return the first z whose G[z] is closest to s."
    lines = [f"below = {_BELOW}", f"above = {_ABOVE}"]
    if course.inverse == "ceiling":
        docstring, lines = "Return the first z with G[z] >= s.", [f"return {_ABOVE}"]
    elif course.inverse == "floor":
        docstring, lines = "Return the first z with the largest G[z] <= s.", [f"return {_BELOW}"]
    elif course.inverse == "nearest_up":
        docstring = "Return the first z whose G[z] is closest to s. On a tie, take the higher G."
        lines.append("return below if s - G[below] < G[above] - s else above")
    elif course.rounds_s:
        lines = ["return np.argmin(np.abs(G - s))"]
    else:  # With fractions, trying every z would be too slow.
        lines.append("return below if s - G[below] <= G[above] - s else above")
    return function("inverse(G, s)", docstring, *lines)


def table_name(course: Convention) -> str:
    """Return the function that gives the T and the G that matching compares."""
    if course.inverse in LAWS:
        return "cdf"
    return "equalization_table" if course.rounded else "unrounded_table"


def _matching_table(course: Convention) -> str:
    table = table_name(course)
    lines = [f"T = {table}(counts)  # from r to s", f"G = {table}(target_counts)  # from z to s"]
    if course.inverse in LAWS:
        lines.append("wanted = np.flatnonzero(np.diff(G, prepend=0))  # the z whose p is not 0")
        if course.decimals is not None:
            lines.append("wanted = wanted if wanted.size else np.flatnonzero(target_counts)")
    if course.inverse == "single":
        lines += ["G = G[wanted]", "return wanted[[inverse(G, s) for s in T]]"]
    elif course.inverse == "group":
        lines.append("ends = [inverse(T, G[z]) for z in wanted]  # the last r of each group")
        lines.append("groups = np.searchsorted(ends, np.arange(len(counts)))")
        lines.append("return wanted[np.minimum(groups, len(wanted) - 1)]")
    else:
        lines.append("return np.array([inverse(G, s) for s in T])")
    docstring = "Return the new level z for each old level r."
    return function("matching_table(counts, target_counts)", docstring, *lines)
