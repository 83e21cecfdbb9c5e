"""Write one level's working as a sentence."""

from fractions import Fraction

from histlab.lesson.markup import decimal
from histlab.lesson.wording import INVERSE_WORDING, RULE_WORDING, filled
from histlab.maths.equalization import Equalization
from histlab.maths.inverses import LAWS, group_ends
from histlab.maths.matching import Matching, wanted_levels
from histlab.maths.rules import c_min, skips_midpoint


def working_at(m: Equalization | Matching, level: int) -> str:
    if isinstance(m, Equalization):
        return _equalized(m, level)
    if m.inverse in LAWS:
        return _by_law(m, level)
    z = int(m.lut[level])
    s = _equalized(m.T, level) if m.rounded else _scaled(m.T, level)
    g = decimal(m.g[z], 0 if m.rounded else 2)
    return f"{s}, and {INVERSE_WORDING[m.inverse].clause}: that is {z}, where G = {g}"


def _equalized(T: Equalization, level: int) -> str:
    if T.unchanged:
        return f"this rule leaves a picture with one level as it is, so it stays {level}"
    j, s = T.j[level], T.lut[level]
    working = f"{_scaled(T, level)}, {RULE_WORDING[T.rule].finish.outcome} {j}"
    if T.c[level] > 1:
        working += " once capped"
    if j != s:
        working += f", and that stands for the output level {s}"
    return working


def _scaled(T: Equalization, level: int) -> str:
    template, n = RULE_WORDING[T.rule].scaling.plain, T.output_levels
    shares = {"c": T.c[level], "p": T.p[level], "first": c_min(T.c)}
    numbers = filled(template, L=n, top=n - 1, **{k: _share(T, v) for k, v in shares.items()})
    weight = "0" if skips_midpoint(T.rule, level, T.levels) else "½"
    count = "L" if n == T.levels else "n"
    symbols = filled(template, L=count, top=f"({count} − 1)", c="CDF", p="p", first="first CDF")
    return filled(f"{symbols} = {numbers} = {decimal(T.scaled[level], to_round=True)}", w=weight)


def _by_law(m: Matching, level: int) -> str:
    z = int(m.lut[level])
    target = f"the target's CDF at z = {z} is {_short(m.g[z])}"
    if m.inverse == "single":
        own = _short(m.s[level])
        return f"its CDF is {own}, and {target}, the closest of the wanted levels"
    end = int(group_ends(m.s, m.g)[z])
    if level > end and z == wanted_levels(m.G)[-1]:
        return f"no group reaches it, so it goes to the last wanted level, {z}"
    return f"{target}, closest to that of r = {end}, so z = {z} takes the free levels up to {end}"


def _share(T: Equalization, value: Fraction) -> str:
    total = T.source.total
    return f"{value * total}/{total}" if total and T.decimals is None else _short(value)


def _short(value: Fraction) -> str:
    return decimal(value, 4).rstrip("0").rstrip(".")
