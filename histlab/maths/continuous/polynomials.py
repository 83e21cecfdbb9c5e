"""Polynomials in one variable, whose coefficients are ratios of polynomials in L.

They are elements of a SymPy ring rather than general expressions, so every operation on them is
exact and takes a time that their degree bounds. The ring's own symbol is L − 1 and not L, which
keeps that factor whole, as the textbook writes it.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from sympy import QQ, ZZ, Poly, Symbol, field, integer_nthroot, ring

from histlab.maths.errors import InputError

Constant = Any  # A ratio of polynomials in L − 1.
Polynomial = Any

CONSTANTS, TOP = field("M", ZZ)
POLYNOMIALS, X = ring("x", CONSTANTS)

# Roots are reported to one part in this many of their range.
_STEPS = 2**40


@dataclass(frozen=True)
class Piece:
    """Holds a polynomial that applies from `low` to `high`. An end that was not given is None."""

    polynomial: Polynomial
    low: Constant = None
    high: Constant = None


@dataclass(frozen=True)
class TypedFunction:
    """Holds a function as typed. The first piece that covers a point applies, or else 0."""

    variable: str
    pieces: tuple[Piece, ...]


def constant(number: Fraction | int) -> Constant:
    return CONSTANTS(number.numerator) / number.denominator


def value(c: Constant, top: int) -> Fraction:
    """Return the number that `c` is when L − 1 = `top`."""

    def at_top(side: Any) -> int:
        return int(sum(int(n) * top**power for (power,), n in side.items()))

    above, below = at_top(c.numer), at_top(c.denom)
    if below == 0:
        raise InputError(f"The formula divides by zero when L = {top + 1}.")
    return Fraction(above, below)


def coefficients(p: Polynomial) -> list[Constant]:
    """Return p's coefficients, from the constant term upwards."""
    return [p.get((k,), CONSTANTS.zero) for k in range(max(p.degree(), 0) + 1)]


def from_coefficients(terms: list[Constant]) -> Polynomial:
    return POLYNOMIALS.from_dict({(k,): c for k, c in enumerate(terms)})


def numeric(p: Polynomial, top: int) -> list[Fraction]:
    """Return the coefficients when L − 1 = `top`."""
    return [value(c, top) for c in coefficients(p)]


def horner(terms: list[Any], x: Any) -> Any:
    """Evaluate the polynomial at x, in whatever kind of number or array the arguments are."""
    total = 0 * x
    for term in reversed(terms):
        total = total * x + term
    return total


def integral_from(low: Constant, p: Polynomial) -> Polynomial:
    """Return ∫ p(w) dw from `low` to the variable."""
    raised = [c / (k + 1) for k, c in enumerate(coefficients(p))]
    at_low = horner([CONSTANTS.zero, *raised], low)
    return from_coefficients([-at_low, *raised])


def as_power(p: Polynomial) -> tuple[Constant, Constant, Constant] | None:
    """Return (c, k, a) with p = c + k·(x − a)ⁿ, if it has that shape. Every quadratic has."""
    terms = coefficients(p)
    n = len(terms) - 1
    if n == 0:
        return None
    # The two highest terms fix k and a. The others must then agree.
    k = terms[n]
    a = -terms[n - 1] / (n * k)
    term = k
    for j in range(n - 1, 0, -1):
        term = -term * a * (j + 1) / (n - j)  # The binomial theorem, one term from the last.
        if term != terms[j]:
            return None
    return terms[0] + term * a / n, k, a


def whole_root(c: Constant, n: int) -> Constant | None:
    """Return the n-th root of |c|, where that is a fraction times a whole power of L − 1."""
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
    """Return the first stretch between `low` and `high` where a polynomial is below zero.

    Whether there is one is decided exactly. Its ends are only close enough for a message.

    >>> terms = [Fraction(3), Fraction(-4), Fraction(1)]  # (x − 1)(x − 3)
    >>> first_negative(terms, Fraction(0), Fraction(4))
    (Fraction(1, 1), Fraction(3, 1))
    """
    if not any(terms):
        return None
    p = _without_touching_roots(Poly(terms[::-1], Symbol("x"), domain=QQ))
    # If p is zero at `low`, its slope gives the sign just after it.
    starts_negative = (p.eval(low) or p.diff().eval(low)) < 0
    ends = [low, *_roots_between(p, low, high), high]
    # The sign changes at every root, so the stretches take turns.
    stretches = list(pairwise(ends))
    negative = stretches[0::2] if starts_negative else stretches[1::2]
    return negative[0] if negative else None


def _without_touching_roots(p: Poly) -> Poly:
    """Return a polynomial with p's signs that crosses zero at each of its roots.

    A root of even multiplicity only touches zero, so it has no say in the sign.
    """
    leading, factors = p.sqf_list()
    crossing = p.one * leading
    for factor, multiplicity in factors:
        if multiplicity % 2 == 1:
            crossing *= factor
    return crossing


def _roots_between(p: Poly, low: Fraction, high: Fraction) -> list[Fraction]:
    """Return the roots strictly between the ends, in order, each rounded up to a whole step."""
    step = (high - low) / _STEPS
    # Without `fast`, SymPy is up to a hundred times slower on huge coefficients.
    intervals = p.intervals(inf=low, sup=high, eps=step / _STEPS, fast=True, sqf=True)
    middles = (Fraction(left + right) / 2 for left, right in intervals)
    return [low + math.ceil((x - low) / step) * step for x in middles if low < x < high]
