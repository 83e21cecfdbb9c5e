"""Polynomials as the textbook prints them: rising powers, with L − 1 kept as a factor."""

from collections.abc import Sequence
from typing import Any

from histlab.maths.continuous.polynomials import (
    TOP,
    Constant,
    Polynomial,
    as_power,
    coefficients,
    value,
)

_L_MINUS_1 = TOP.numer


def polynomial(p: Polynomial, variable: str) -> str:
    r"""Expanded, unless it is a power of a bracket, which is how it would have been written.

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
            if a in (TOP, TOP**0):
                inside, k = add([term(a), "-" + variable]), k * (-1) ** n
            return add([term(c), term(k, power(rf"\left({inside}\right)", n))])
    rising = [term(c, power(variable, k)) for k, c in enumerate(terms) if c]
    starts_with_minus = len(rising) == 2 and rising[0][0] == "-" != rising[1][0]
    return add(rising[::-1] if starts_with_minus else rising)


def factor(p: Polynomial, variable: str) -> str:
    """The polynomial, in brackets if it is a sum."""
    text, depth = polynomial(p, variable), 0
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
    """c·above/below as one fraction."""
    if not c:
        return "0"
    sign = "-" if c.numer.LC * c.denom.LC < 0 else ""
    over, under = _product(c.numer, above), _product(c.denom, below)
    if under == "1":
        return sign + (over if sign else _bare(over))
    return rf"{sign}\frac{{{_bare(over)}}}{{{_bare(under)}}}"


def add(terms: Sequence[str]) -> str:
    kept = [text for text in terms if text != "0"] or ["0"]
    return kept[0] + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in kept[1:])


def power(base: str, n: int) -> str:
    return "" if n == 0 else base if n == 1 else f"{base}^{{{n}}}"


def radical(inside: str, n: int) -> str:
    return rf"\sqrt{{{inside}}}" if n == 2 else rf"\sqrt[{n}]{{{inside}}}"


def cases(
    rows: Sequence[tuple[str, str, str]], variable: str, *, right_closed: bool = False
) -> str:
    """Rows of (formula, low, high) under one brace. A shared end belongs to one row only."""
    lines = []
    for k, (formula, low, high) in enumerate(rows):
        left = "<" if right_closed and k > 0 else r"\le"
        right = "<" if not right_closed and k < len(rows) - 1 else r"\le"
        lines.append(rf"\displaystyle {formula}, & {low} {left} {variable} {right} {high}")
    return r"\begin{cases} " + r" \\[1em] ".join(lines) + r" \end{cases}"


def plain(c: Constant, top: int) -> str:
    """For a sentence: the number that c is at this L."""
    number = value(c, top)
    return str(number) if len(str(number)) <= 14 else f"about {float(number):.10g}"


def leftover_degree(c: Constant) -> int:
    """The degree in L that is left once the factors L − 1 and L are taken out."""
    return sum(int(_split(side)[3].degree()) for side in (c.numer, c.denom)) if c else 0


def _split(side: Any) -> tuple[int, int, int, Any]:
    """(n, i, j, rest) with side = ±n·(L − 1)^i·L^j·rest."""
    number, rest = side.primitive()
    counts = [0, 0]
    for k, divisor in enumerate((_L_MINUS_1, _L_MINUS_1 + 1)):
        while not rest % divisor:
            rest, counts[k] = rest.quo(divisor), counts[k] + 1
    return abs(int(number)), counts[0], counts[1], rest if rest.LC > 0 else -rest


def _product(side: Any, last: str) -> str:
    number, i, j, rest = _split(side)
    text = power("L", j) + power("(L-1)", i)
    if rest != 1:
        in_l = rest.compose(_L_MINUS_1, _L_MINUS_1 - 1).terms()
        text += f"({add([term(TOP**0 * int(n), power('L', k)) for (k,), n in in_l])})"
        text = text.replace(" ", "")
    text += last
    return text if number == 1 and text else f"{number}{text}"


def _bare(text: str) -> str:
    """A lone bracket needs no brackets."""
    return text[1:-1] if text[0] == "(" and text.index(")") == len(text) - 1 else text
