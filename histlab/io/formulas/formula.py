"""A typed formula as SymPy polynomials.

The text is never run and never handed to SymPy's own parsers. Its syntax tree is worked out one
operation at a time, and each result is held to the caps below before the next one starts.
"""

import operator
from fractions import Fraction
from functools import reduce
from typing import Any

from sympy import ZZ, field

from histlab.io.formulas.syntax import Tree, parse
from histlab.maths.continuous.density import Density
from histlab.maths.continuous.polynomials import (
    CONSTANTS,
    Constant,
    Piece,
    Polynomial,
    TypedFunction,
    from_coefficients,
)
from histlab.maths.errors import InputError

MAX_DEGREE = 8
MAX_DEGREE_IN_L = 10
MAX_DIGITS = 24
MAX_DIGITS_IN_ENDS = 6

_Ratio = Any
# Ratios of polynomials in the variable and in L − 1.
_RATIOS, _X, _TOP = field("x,M", ZZ)
_IN_X, _IN_L = 0, 1  # Their places in that field.
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def read_density(text: str, levels: int | None = None, variable: str = "r") -> Density:
    """Read a density on [0, L − 1] with L = `levels`, or on [0, 1] when `levels` is None.

    >>> read_density("p(r) = 2r/(L-1)²", levels=11).T([0, 5, 10]).tolist()
    [0.0, 2.5, 10.0]
    """
    return Density(read_formula(text, variable), levels)


def read_formula(text: str, variable: str = "r") -> TypedFunction:
    """Read one polynomial, or pieces such as `4r for 0 <= r < 1/2; 4 - 4r otherwise`.

    Whichever letter was typed for the variable, messages call it `variable`.
    """
    clauses = parse(text)
    bodies = [_evaluate(clause.body) for clause in clauses]
    spans = [(_end(clause.low), _end(clause.high)) for clause in clauses]
    ends = [end for span in spans for end in span if end is not None]
    # Areas add up over the pieces, so the caps hold for their common denominator too.
    _capped(_common_denominator(bodies))
    _capped(_common_denominator(ends), MAX_DIGITS_IN_ENDS)
    pieces = [
        Piece(_polynomial(body), _constant(low), _constant(high))
        for body, (low, high) in zip(bodies, spans, strict=True)
    ]
    return TypedFunction(variable, tuple(pieces))


def _evaluate(tree: Tree) -> _Ratio:
    if isinstance(tree, Fraction):
        return _capped(_RATIOS(tree.numerator) / tree.denominator)
    if isinstance(tree, str):
        return _X if tree == "x" else _TOP + 1
    sign, left_tree, right_tree = tree
    left, right = _evaluate(left_tree), _evaluate(right_tree)
    if sign == "^":
        return _power(left, right)
    if sign == "/":
        right = _divisor(right)
    return _capped(_OPERATIONS[sign](left, right))


def _divisor(ratio: _Ratio) -> _Ratio:
    if not ratio:
        raise InputError("The formula divides by zero.")
    if ratio.numer.degree(_IN_X) > 0:
        raise InputError("The formula must be a polynomial, so it cannot divide by the variable.")
    return ratio


def _power(base: _Ratio, exponent: _Ratio) -> _Ratio:
    if exponent.denom != 1 or not exponent.numer.is_ground:
        raise InputError("A power must be a whole number, as in r^2.")
    n = int(exponent.numer.LC)
    if abs(n) > MAX_DIGITS:
        raise InputError(f"The power {n} is too high. Use smaller powers.")
    if n < 0:
        base = 1 / _divisor(base)
    result = _RATIOS.one
    for _ in range(abs(n)):
        # Powers of a fraction in its lowest terms stay so, and need no cancelling.
        result = _capped(result.raw_new(result.numer * base.numer, result.denom * base.denom))
    return result


def _capped(ratio: _Ratio, digits: int = MAX_DIGITS) -> _Ratio:
    for side in (ratio.numer, ratio.denom):
        if side.degree(_IN_X) > MAX_DEGREE:
            raise InputError(f"Powers of the variable may go up to {MAX_DEGREE}, and no higher.")
        if side.degree(_IN_L) > MAX_DEGREE_IN_L:
            raise InputError(f"Powers of L may go up to {MAX_DEGREE_IN_L}, and no higher.")
        if any(abs(n) > 10**digits for n in side.values()):
            raise InputError(
                f"The formula needs numbers of more than {digits} digits. Use simpler numbers."
            )
    return ratio


def _end(tree: Tree | None) -> _Ratio | None:
    if tree is None:
        return None
    end = _evaluate(tree)
    if end.numer.degree(_IN_X) > 0 or end.numer.degree(_IN_L) > 1 or not end.denom.is_ground:
        raise InputError("Each end of a range must be a number, or as simple as (L-1)/2.")
    return _capped(end, 2 * MAX_DIGITS_IN_ENDS)


def _common_denominator(ratios: list[_Ratio]) -> _Ratio:
    return _RATIOS(reduce(lambda common, ratio: common.lcm(ratio.denom), ratios, _RATIOS.ring.one))


def _constant(end: _Ratio | None) -> Constant | None:
    return None if end is None else _polynomial(end).coeff(1)


def _polynomial(ratio: _Ratio) -> Polynomial:
    def coefficient(side: Any, power: int) -> Constant:
        terms = {(of_top,): n for (of_x, of_top), n in side.items() if of_x == power}
        return CONSTANTS(CONSTANTS.ring(terms))

    below = coefficient(ratio.denom, 0)
    return from_coefficients([coefficient(ratio.numer, k) / below for k in range(MAX_DEGREE + 1)])
