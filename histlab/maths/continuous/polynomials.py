"""Polynomials in one variable, whose coefficients are ratios of polynomials in L.

They are elements of a SymPy ring rather than general expressions, so every operation on them is
exact and takes a time that their degree bounds. The ring's own symbol is L − 1 and not L, which
keeps that factor whole, as the textbook writes it.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from sympy import QQ, ZZ, field, integer_nthroot, ring

from histlab.maths.errors import InputError

Constant = Any  # A ratio of polynomials in L − 1.
Polynomial = Any

CONSTANTS, TOP = field("M", ZZ)
POLYNOMIALS, X = ring("x", CONSTANTS)
_NUMERIC, _ = ring("x", QQ)


@dataclass(frozen=True)
class Piece:
    """A polynomial that holds from `low` to `high`. An end that was not given is None."""

    polynomial: Polynomial
    low: Constant = None
    high: Constant = None


@dataclass(frozen=True)
class TypedFunction:
    """A function as it was typed: the first piece that covers a point holds, and 0 if none does."""

    variable: str
    pieces: tuple[Piece, ...]


def constant(number: Fraction | int) -> Constant:
    return CONSTANTS(number.numerator) / number.denominator


def value(c: Constant, top: int) -> Fraction:
    """The number that `c` is when L − 1 = `top`."""
    above, below = (
        sum(int(n) * top**power for (power,), n in side.items()) for side in (c.numer, c.denom)
    )
    if below == 0:
        raise InputError(f"The formula divides by zero when L = {top + 1}.")
    return Fraction(above, below)


def coefficients(p: Polynomial) -> list[Constant]:
    """From the constant term upwards."""
    return [p.get((k,), CONSTANTS.zero) for k in range(max(p.degree(), 0) + 1)]


def from_coefficients(terms: list[Constant]) -> Polynomial:
    return POLYNOMIALS.from_dict({(k,): c for k, c in enumerate(terms)})


def numeric(p: Polynomial, top: int) -> list[Fraction]:
    """The coefficients when L − 1 = `top`."""
    return [value(c, top) for c in coefficients(p)]


def horner(terms: list[Any], x: Any) -> Any:
    """The value at x, in whatever kind of number or array the arguments are."""
    total = 0 * x
    for term in reversed(terms):
        total = total * x + term
    return total


def integral_from(low: Constant, p: Polynomial) -> Polynomial:
    """∫ p(w) dw from `low` to the variable."""
    terms = [CONSTANTS.zero, *(c / (k + 1) for k, c in enumerate(coefficients(p)))]
    return from_coefficients([-horner(terms, low), *terms[1:]])


def as_power(p: Polynomial) -> tuple[Constant, Constant, Constant] | None:
    """(c, k, a) with p = c + k·(x − a)ⁿ, if it has that shape. Every quadratic has."""
    terms = coefficients(p)
    n = len(terms) - 1
    if n == 0:
        return None
    k, a = terms[n], -terms[n - 1] / (n * terms[n])
    term = k
    for j in range(n - 1, 0, -1):
        term = -term * a * (j + 1) / (n - j)  # The binomial theorem, one term from the last.
        if term != terms[j]:
            return None
    return terms[0] + term * a / n, k, a


def whole_root(c: Constant, n: int) -> Constant | None:
    """The n-th root of |c|, where that is a fraction times a whole power of L − 1."""
    roots = []
    for side in (c.numer, c.denom):
        if len(side) != 1 or side.degree() % n:
            return None
        root, is_whole = integer_nthroot(abs(int(side.LC)), n)
        if not is_whole:
            return None
        roots.append(int(root) * TOP ** (side.degree() // n))
    return roots[0] / roots[1]


def first_negative(
    terms: list[Fraction], low: Fraction, high: Fraction
) -> tuple[Fraction, Fraction] | None:
    """The first stretch between `low` and `high` where a polynomial is below zero.

    Whether there is one is decided exactly, by Sturm's theorem. Its ends are found by halving.
    """
    p = _NUMERIC.from_list([QQ(c.numerator, c.denominator) for c in reversed(terms)])
    if not p:
        return None
    # A root of even multiplicity only touches zero, so it has no say in the sign.
    crossing = _NUMERIC(1 if p.LC > 0 else -1)
    for factor, multiplicity in p.sqf_list()[1]:
        crossing *= factor.monic() if multiplicity % 2 else 1
    chain = [crossing, crossing.diff(0)]
    while chain[-1]:
        remainder = -(chain[-2] % chain[-1])
        chain.append(remainder and remainder.quo_ground(abs(remainder.LC)))
    rows = [[int(c) for c in reversed(q.clear_denoms()[1].to_dense())] for q in chain[:-1]]

    def signs(x: Fraction) -> list[bool]:
        return [height > 0 for row in rows if (height := horner(row, x))]

    def changes(x: Fraction) -> int:
        return sum(a != b for a, b in pairwise(signs(x)))

    at_low = changes(low)
    roots = at_low - changes(high) - (horner(rows[0], high) == 0)

    def root(number: int) -> Fraction:
        left, right = low, high
        for _ in range(40 if number <= roots else 0):
            middle = (left + right) / 2
            left, right = (left, middle) if at_low - changes(middle) >= number else (middle, right)
        return right

    # At a root the first sign that is not zero is the slope's, which is the sign just after it.
    if not signs(low)[0]:
        return low, root(1)
    return (root(1), root(2)) if roots else None
