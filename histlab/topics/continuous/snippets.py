"""A snippet for the continuous case, in floating point."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

from histlab.lesson.blocks import Snippet

if TYPE_CHECKING:
    from histlab.maths.continuous.density import Density
    from histlab.maths.continuous.transformations import ContinuousMapping

_EQUALIZE = """
def transform(pieces, x):  # top times the integral of the density from 0 to x
    integrals = [(np.polynomial.Polynomial(c).integ(lbnd=a), a, b) for a, b, c in pieces]
    return top * sum(integral(np.clip(x, a, b)) for integral, a, b in integrals)

r = np.linspace(0, top, 11)
s = transform(p_r, r)
"""
_INVERT = """z = np.zeros_like(s)
for step in top * 0.5 ** np.arange(1, 50):  # the inverse of G, by halving
    z += step * (transform(p_z, z + step) < np.clip(s, 1e-300, top * (1 - 1e-15)))
"""


def continuous(m: ContinuousMapping) -> Snippet:
    code = Snippet(f"import numpy as np\n\ntop = {m.source.top}\n")
    code += "# Each piece: from, to, and its coefficients from the constant upwards.\n"
    code += f"p_r = {_pieces(m.source)}\n"
    if m.target is None:
        return code + _EQUALIZE + "print(s)\n"
    return code + f"p_z = {_pieces(m.target)}\n" + _EQUALIZE + _INVERT + "print(z)\n"


def _pieces(density: Density) -> list[tuple[float, float, list[float]]]:
    from histlab.maths.continuous.polynomials import numeric  # SymPy is slow to import.

    return [
        (float(a), float(b), [float(c) for c in numeric(piece.polynomial, density.top)] or [0.0])
        for piece, (a, b) in zip(density.pieces, pairwise(density.knots), strict=True)
    ]
