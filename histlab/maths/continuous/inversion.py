"""G⁻¹ and z(r) in closed form, as rows of LaTeX: (formula, from, to).

A piece of G has a simple inverse when it is c + k·(z − a)ⁿ, which covers every constant, linear
and pure-power density. Elsewhere the row just names G⁻¹, and charts solve for it numerically.
"""

from fractions import Fraction

from histlab.maths.continuous import latex as tex
from histlab.maths.continuous.density import Density
from histlab.maths.continuous.polynomials import (
    CONSTANTS,
    TOP,
    Constant,
    Piece,
    Polynomial,
    X,
    as_power,
    coefficients,
    from_coefficients,
    horner,
    value,
    whole_root,
)

Branch = tuple[str, str, str]


def has_closed_form(density: Density) -> bool:
    return all(_power_form(piece, density.top) for piece, _, _ in _rising(density))


def inverse_rows(target: Density) -> list[Branch]:
    """Return z = G⁻¹(s), with a row for each piece on which G rises."""
    rows = []
    for G, _, _ in _rising(target):
        low, high = _span(G)
        formula = _solve(G, Piece(X, low, high), "s", target.top) or "G^{-1}(s)"
        rows.append((formula, tex.term(low), tex.term(high)))
    return rows


def matched_rows(source: Density, target: Density) -> list[Branch]:
    """Return z = G⁻¹(T(r)), with a row wherever a rising piece of T meets one of G."""
    rows = []
    for T, t_low, t_high in _rising(source):
        for G, g_low, g_high in _rising(target):
            if max(t_low, g_low) >= min(t_high, g_high):
                continue
            solved = "r" if T == G else _solve(G, T, "r", source.top)
            formula = solved or "G^{-1}(T(r))"
            start, stop = _span(G)
            low = tex.term(T.low) if g_low <= t_low else _reaching(T, start, source.top)
            high = tex.term(T.high) if t_high <= g_high else _reaching(T, stop, source.top)
            rows.append((formula, low, high))
    return rows


def _rising(density: Density) -> list[tuple[Piece, Fraction, Fraction]]:
    spans = zip(density.transform, density.heights, density.heights[1:], strict=False)
    return [(piece, low, high) for piece, low, high in spans if low < high]


def _span(piece: Piece) -> tuple[Constant, Constant]:
    terms = coefficients(piece.polynomial)
    return horner(terms, piece.low), horner(terms, piece.high)


def _reaching(T: Piece, s: Constant, top: int) -> str:
    """Return the r at which T reaches s."""
    return _solve(T, Piece(from_coefficients([s])), "r", top) or f"T^{{-1}}({tex.term(s)})"


def _power_form(piece: Piece, top: int) -> tuple[Constant, Constant, Constant] | None:
    """Return (c, k, a) if the piece is c + k·(x − a)ⁿ, and k is not 0 for this L."""
    return as_power(piece.polynomial) if value(piece.polynomial.LC, top) else None


def _solve(piece: Piece, s: Piece, variable: str, top: int) -> str | None:
    """Return the x in the piece at which it equals s: x = a ± ⁿ√((s − c)/k)."""
    shape = _power_form(piece, top)
    if shape is None:
        return None
    c, k, a = shape
    n = piece.polynomial.degree()
    # The ± is a minus where the piece lies to the left of a.
    side = -1 if value(piece.high - a, top) <= 0 else 1
    inside = (s.polynomial - from_coefficients([c])).mul_ground(side**n / k)
    root = _polynomial_root(inside, n, s, top)
    if root is not None:
        return tex.polynomial(from_coefficients([a]) + side * root, variable)
    # Whole powers of L − 1 are taken out from under the root sign.
    outside = CONSTANTS.one
    if inside.is_ground and len(inside.LC.numer) == len(inside.LC.denom) == 1:
        outside = TOP ** ((inside.LC.numer.degree() - inside.LC.denom.degree()) // n)
    radical = tex.radical(tex.polynomial(inside.mul_ground(outside**-n), variable), n)
    return tex.add([tex.term(a), tex.term(side * outside, radical)])


def _polynomial_root(inside: Polynomial, n: int, over: Piece, top: int) -> Polynomial | None:
    """Return the real n-th root, if it is itself a polynomial: √(r²) is written r."""
    if n == 1 or not inside:
        return inside
    root = whole_root(inside.LC, n)
    if root is None or inside.degree() % n != 0:
        return None
    sign = 1 if value(inside.LC, top) > 0 else -1
    if inside.is_ground:
        return from_coefficients([sign * root])
    shape = as_power(inside)
    if shape is None or shape[0] != 0:
        return None
    *_, a = shape
    m = inside.degree() // n
    if n % 2 == 0:
        # An even root is never negative, but an odd power of x − a is, to the left of a.
        sign = -1 if m % 2 == 1 and value(over.high - a, top) <= 0 else 1
    return ((X - from_coefficients([a])) ** m).mul_ground(sign * root)
