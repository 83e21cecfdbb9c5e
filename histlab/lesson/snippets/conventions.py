"""Lines of code for each rule and each inverse, in whole numbers."""

import textwrap

from histlab.lesson.conventions import Convention
from histlab.maths.inverses import LAWS
from histlab.maths.rules import FROM_C_MIN, TIMES_L

# Each rule scales a share, top/bottom, where c is the running sum of the counts n.
_PLAIN = "c", "total"
_SHARES = {
    **dict.fromkeys(FROM_C_MIN, ("(c - first)", "(total - first)")),
    "midpoint": ("(2 * c - n)", "(2 * total)"),
    "matlab": ("(2 * c - inner)", "(2 * total)"),
}
_ROUND, _FLOOR = "rounded({factor} * {top}, {bottom})", "{factor} * {top} // {bottom}"
_CEIL = "-(-{factor} * {top} // {bottom}) - 1"
_MADE_WHOLE = {
    "round": _ROUND,
    "cdf_min": _ROUND,
    "floor": _FLOOR,
    "cdf_min_floor": _FLOOR,
    "round_minus_one": f"{_ROUND} - 1",
    "ceil": _CEIL,
    "midpoint": _CEIL,
    "matlab": _CEIL,
}
FRACTIONS = "from fractions import Fraction\n\n"
EXACT = "\nexact = np.frompyfunc(lambda a, b: Fraction(int(a), int(b)), 2, 1)  # ties stay ties\n"
_ABOVE = "np.searchsorted(G, np.minimum(s, G[-1]))"
_BELOW = 'np.searchsorted(G, G[np.maximum(np.searchsorted(G, s, "right") - 1, 0)])'


def level_of(rule: str, count: str | int, share: tuple[str, str] | None = None) -> str:
    """Return code for the rule's level among `count` of them, before it is capped."""
    top, bottom = share or _SHARES.get(rule, _PLAIN)
    factor = count if rule in TIMES_L else f"({count} - 1)"
    expression = _MADE_WHOLE[rule].format(factor=factor, top=top, bottom=bottom)
    return expression + ("  # -(-a // b) rounds a/b up" if _MADE_WHOLE[rule] == _CEIL else "")


def summing(rule: str, decimals: int | None) -> list[str]:
    """Return code that sets `c` and `total` from the counts `n`."""
    lines = ["total = n.sum()"]
    if decimals is not None:
        unit = 10**decimals
        lines.append(f"n, total = rounded(n * {unit}, total), {unit}  # p to {decimals} decimals")
    lines.append("c = n.cumsum()  # the CDF, times total")
    if rule in FROM_C_MIN:
        lines.append("first = c[np.argmax(c > 0)]")
    if rule == "matlab":
        lines.append("inner = n.copy()\ninner[[0, -1]] = 0  # nothing is subtracted at the ends")
    return lines


def transformation(course: Convention, whole: bool) -> str:
    """Return code for `T(n)`, which gives whole levels, or else exact fractions of 1."""
    rule = "round" if not whole and course.inverse in LAWS else course.rule
    lines = summing(rule, course.decimals)
    if rule in FROM_C_MIN:
        identity = "np.arange(L)" if whole else "exact(np.arange(L), L - 1)"
        lines += ["if first >= total:  # one level: no change", f"    return {identity}"]
    if whole:
        lines += [f"s = {level_of(rule, 'L')}", "return s.clip(0, L - 1).astype(int)"]
    else:
        top, bottom = _SHARES.get(rule, _PLAIN)
        capped = "" if course.inverse in LAWS else ".clip(0, 1)"
        lines.append(f"return exact({top}, {bottom}){capped}")
    return "\ndef T(n):\n" + textwrap.indent("\n".join(lines), "    ") + "\n"


def inverted(name: str, inverse: str) -> str:
    """Return code that sets `name` to G⁻¹(s)."""
    if inverse in ("ceiling", "floor"):
        return f"{name} = {_ABOVE if inverse == 'ceiling' else _BELOW}\n"
    closer = "<" if inverse == "nearest_up" else "<="
    return (
        f"above = {_ABOVE}\nbelow = {_BELOW}\n"
        f"{name} = np.where(s - G[below] {closer} G[above] - s, below, above)\n"
    )


def matching_functions(course: Convention) -> str:
    """Return code for `matched(n, target)`, which gives the look-up table."""
    code = ("" if course.rounds_s else EXACT) + transformation(course, course.rounds_s)
    if course.inverse not in LAWS:
        inverse = inverted("z", course.inverse)
        return code + _function("matched(n, target)", "s, G = T(n), T(target)", inverse, "return z")
    code += _function("closest(G, s)", inverted("k", "nearest"), "return k")
    wanted = "wanted = np.flatnonzero(np.diff(T(target), prepend=0))  # where p_z is not 0"
    if course.decimals is not None:
        wanted += "\nwanted = wanted if wanted.size else np.flatnonzero(target)"
    if course.inverse == "single":
        law = ["return wanted[closest(T(target)[wanted], T(n))]"]
    else:
        law = [
            "I = closest(T(n), T(target)[wanted])  # where each group ends",
            "return wanted[np.searchsorted(I, np.arange(L)).clip(0, len(wanted) - 1)]",
        ]
    return code + _function("matched(n, target)", wanted, *law)


def imports_for(course: Convention) -> str:
    return "" if course.rounds_s else FRACTIONS


def _function(signature: str, *body: str) -> str:
    lines = "\n".join(part.rstrip() for part in body)
    return f"\ndef {signature}:\n{textwrap.indent(lines, '    ')}\n"
