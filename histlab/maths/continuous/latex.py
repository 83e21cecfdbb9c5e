"""Polynomials as the textbook prints them: rising powers, with L − 1 kept as a factor."""

from collections.abc import Sequence
from typing import Any

from histlab.maths.continuous.polynomials import (
    CONSTANTS,
    TOP,
    Constant,
    Polynomial,
    as_power,
    coefficients,
    constant,
    value,
)

_L_MINUS_1 = TOP.numer


def polynomial(p: Polynomial, variable: str) -> str:
    r"""Write p in LaTeX: expanded, unless it is a power of a bracket.

    >>> from histlab.maths.continuous.polynomials import X
    >>> print(polynomial(X * (2 / TOP**2), "r"), "and", polynomial(3 * (1 - X) ** 2, "r"))
    \frac{2r}{(L-1)^{2}} and 3\left(1 - r\right)^{2}
    """
    terms = coefficients(p)
    n = len(terms) - 1
    if n >= 2 and (shape := as_power(p)):
        c, k, a = shape
        if a and (n > 2 or not c):
            inside = add([variable, term(-a)])
            if a in (TOP, CONSTANTS.one):
                inside = add([term(a), "-" + variable])
                k *= (-1) ** n
            return add([term(c), term(k, power(rf"\left({inside}\right)", n))])
    rising = [term(c, power(variable, k)) for k, c in enumerate(terms) if c]
    if len(rising) == 2 and rising[0].startswith("-") and not rising[1].startswith("-"):
        rising.reverse()  # r − 1 reads better than −1 + r.
    return add(rising)


def factor(p: Polynomial, variable: str) -> str:
    """Write p in LaTeX, in brackets if it is a sum."""
    text = polynomial(p, variable)
    depth = 0
    for char in text:
        depth += (char in "({") - (char in ")}")
        if char in "+-" and depth == 0:
            return rf"\left({text}\right)"
    return text


def reciprocal(p: Polynomial, variable: str) -> str:
    if len(p) > 1:
        return rf"\frac{{1}}{{{polynomial(p, variable)}}}"
    return term(1 / p.LC, below=power(variable, p.degree()))


def term(c: Constant, above: str = "", below: str = "") -> str:
    """Write c·above/below as one fraction."""
    if not c:
        return "0"
    sign = "-" if c.numer.LC * c.denom.LC < 0 else ""
    over, under = _product(c.numer, above), _product(c.denom, below)
    if under == "1":
        return sign + (over if sign else _bare(over))
    return rf"{sign}\frac{{{_bare(over)}}}{{{_bare(under)}}}"


def add(terms: Sequence[str]) -> str:
    first, *rest = [text for text in terms if text != "0"] or ["0"]
    signed = [f" - {text[1:]}" if text.startswith("-") else f" + {text}" for text in rest]
    return first + "".join(signed)


def power(base: str, n: int) -> str:
    if n == 0:
        return ""
    return base if n == 1 else f"{base}^{{{n}}}"


def radical(inside: str, n: int) -> str:
    return rf"\sqrt{{{inside}}}" if n == 2 else rf"\sqrt[{n}]{{{inside}}}"


def cases(
    rows: Sequence[tuple[str, str, str]], variable: str, *, right_closed: bool = False
) -> str:
    """Write rows of (formula, low, high) under one brace. A shared end goes to one row only."""
    lines = []
    for k, (formula, low, high) in enumerate(rows):
        left = "<" if right_closed and k > 0 else r"\le"
        right = "<" if not right_closed and k < len(rows) - 1 else r"\le"
        lines.append(rf"\displaystyle {formula}, & {low} {left} {variable} {right} {high}")
    return r"\begin{cases} " + r" \\[1em] ".join(lines) + r" \end{cases}"


def plain(c: Constant, top: int) -> str:
    """Write the value of c at this L as plain text, for a sentence."""
    number = value(c, top)
    return str(number) if len(str(number)) <= 14 else f"about {float(number):.10g}"


def leftover_degree(c: Constant) -> int:
    """Return the degree in L that is left once the factors L − 1 and L are taken out."""
    return sum(int(_split(side)[-1].degree()) for side in (c.numer, c.denom)) if c else 0


def _split(side: Any) -> tuple[int, int, int, Any]:
    """Return (n, i, j, rest) with side = ±n·(L − 1)^i·L^j·rest."""
    number, rest = side.primitive()
    i, rest = _divided_out(_L_MINUS_1, rest)
    j, rest = _divided_out(_L_MINUS_1 + 1, rest)
    return abs(int(number)), i, j, rest if rest.LC > 0 else -rest


def _divided_out(divisor: Any, side: Any) -> tuple[int, Any]:
    """Return how many times the divisor goes in, and what is left."""
    times = 0
    while side % divisor == 0:
        side = side.quo(divisor)
        times += 1
    return times, side


def _product(side: Any, last: str) -> str:
    """Write a numerator or a denominator as its factors, unsigned, and then `last`."""
    number, i, j, rest = _split(side)
    text = power("L", j) + power("(L-1)", i)
    if rest != 1:
        in_powers_of_L = rest.compose(_L_MINUS_1, _L_MINUS_1 - 1).terms()
        terms = [term(constant(int(n)), power("L", k)) for (k,), n in in_powers_of_L]
        text += f"({add(terms)})".replace(" ", "")
    text += last
    return text if number == 1 and text else f"{number}{text}"


def _bare(text: str) -> str:
    """Remove a pair of brackets that encloses the whole text."""
    return text[1:-1] if text[0] == "(" and text.index(")") == len(text) - 1 else text
