"""Equalization and matching of densities: s = T(r), and z = G⁻¹(T(r))."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.continuous import latex as tex
from histlab.maths.continuous.density import Density
from histlab.maths.continuous.inversion import has_closed_form, inverse_rows, matched_rows
from histlab.maths.continuous.polynomials import Piece
from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError
from histlab.maths.mapping import Mapping
from histlab.maths.matching import match
from histlab.maths.ratios import Floats


@dataclass(frozen=True, eq=False)
class Sampled:
    """Holds the discrete method's result on a sampled density, beside the continuous one.

    `continuous` is the continuous result at each level, on the scale of `mapping.lut`. `gap` is
    their largest difference over the occupied levels, as a share of the range. `cdf_gap` is the
    largest difference between the output's CDF and the one aimed at; it shrinks as levels are
    added even where a flat stretch of G keeps `gap` open.
    """

    mapping: Mapping
    continuous: Floats
    gap: float
    cdf_gap: float


class ContinuousMapping:
    """Equalize the density `source`, or match it to `target`. Call it for s(r) or z(r)."""

    def __init__(self, source: Density, target: Density | None = None) -> None:
        if target is not None and target.top != source.top:
            raise InputError("The input and the target must cover the same range of levels.")
        self.source, self.target = source, target
        self.closed_form = target is None or has_closed_form(target)
        self.notes = _notes(source, target, self.closed_form)

    def __call__(self, r: ArrayLike) -> Floats:
        s = self.source.T(r)
        return s if self.target is None else self.target.inverse(s)

    @cached_property
    def lines(self) -> dict[str, str]:
        """Return the derivation in LaTeX, in order.

        Always "p_r", "integral_r" and "T". Then "slope" and "p_s" for equalization, or "p_z",
        "integral_z", "G", "inverse" and "z" for matching. "area_r" or "area_z" comes before a
        density that had to be normalised.
        """
        source, target = self.source, self.target
        lines = _integration(source, "r", "w", "T")
        if target is None:
            return lines | _flatness(source)
        inverse = _rows(inverse_rows(target), "s", target)
        z = _rows(matched_rows(source, target), "r", source)
        lines |= _integration(target, "z", "t", "G")
        lines["inverse"] = _equation("z", "G^{-1}(s)", inverse)
        lines["z"] = _equation("z", "G^{-1}(T(r))", z)
        return lines

    def sampled(
        self, levels: int, rule: str = "round", inverse: str = "nearest", rounded: bool = True
    ) -> Sampled:
        """Run the discrete method on both densities, each cut into so many levels."""
        h = self.source.sample(levels)
        if self.target is None:
            mapping: Mapping = equalize(h, rule)
            aim = np.arange(1, levels + 1, dtype=np.int64) / levels
        else:
            wanted = self.target.sample(levels)
            mapping = match(h, wanted, inverse, rounded, rule=rule)
            aim = wanted.c.floats()
        top = self.source.top
        continuous = self(np.linspace(0, top, levels)) * (levels - 1) / top
        gap = np.abs(mapping.lut - continuous)[h.occupied].max() / (levels - 1)
        reached = np.bincount(mapping.lut, h.p.floats(), levels).cumsum()
        return Sampled(mapping, continuous, float(gap), float(np.abs(reached - aim).max()))


def _integration(density: Density, x: str, dummy: str, name: str) -> dict[str, str]:
    """Return the lines from a density in `x` to its transformation, which is called `name`."""
    lines = {}
    if density.area != 1:
        lines[f"area_{x}"] = _area_line(density, x)
    p = f"p_{x}({x}) = {_pieces(density.pieces, x)}"
    filled = ""
    if len(density.pieces) == 1:
        p += rf", \quad 0 \le {x} \le {tex.term(density.end)}"
        filled = rf"\int_0^{x} {tex.factor(density.pieces[0].polynomial, dummy)}\,d{dummy}"
    integral = rf"\int_0^{x} p_{x}({dummy})\,d{dummy}"
    transform = _pieces(density.transform, x)
    lines[f"p_{x}"] = p
    lines[f"integral_{x}"] = _equation(integral, filled, _pieces(density.cdf, x))
    lines[name] = _equation("s", f"{name}({x})", _scale(density) + integral, transform)
    return lines


def _area_line(density: Density, x: str) -> str:
    def area_under(integrand: str) -> str:
        return rf"\int_0^{{{tex.term(density.end)}}} {integrand}\,d{x} = {tex.term(density.area)}"

    if len(density.given) == 1:
        return area_under(tex.factor(density.given[0].polynomial, x))
    return rf"f({x}) = {_pieces(density.given, x)} \qquad " + area_under(f"f({x})")


def _flatness(density: Density) -> dict[str, str]:
    """Return the lines that show why the result is flat, with this density's own slope."""
    slopes = [Piece(p.polynomial.mul_ground(density.end), p.low, p.high) for p in density.pieces]
    if len(slopes) == 1:
        p, slope = density.pieces[0].polynomial, slopes[0].polynomial
        filled = rf"{tex.factor(p, 'r')} \cdot {tex.reciprocal(slope, 'r')}"
    else:
        filled = rf"\frac{{p_r(r)}}{{{_scale(density)}p_r(r)}}"
    return {
        "slope": _equation(r"\frac{ds}{dr}", f"{_scale(density)}p_r(r)", _pieces(slopes, "r")),
        "p_s": _equation(
            "p_s(s)", r"p_r(r)\left|\frac{dr}{ds}\right|", filled, tex.term(1 / density.end)
        ),
    }


def _scale(density: Density) -> str:
    return "" if density.levels is None else r"(L-1)\,"


def _equation(*sides: str) -> str:
    return " = ".join(side for side in sides if side)


def _pieces(pieces: list[Piece], x: str) -> str:
    rows = [(tex.polynomial(p.polynomial, x), tex.term(p.low), tex.term(p.high)) for p in pieces]
    return rows[0][0] if len(rows) == 1 else tex.cases(rows, x)


def _rows(rows: list[tuple[str, str, str]], x: str, density: Density) -> str:
    """Write in LaTeX a function that has a closed form on all, some or none of its rows."""
    if all(formula.startswith("G") for formula, _, _ in rows):
        return r"\text{the root of } G(z) = " + ("s" if x == "s" else "T(r)")
    if len(rows) == 1 and rows[0][1:] == ("0", tex.term(density.end)):
        return rows[0][0]
    return tex.cases(rows, x, right_closed=True)


def _notes(source: Density, target: Density | None, closed_form: bool) -> tuple[str, ...]:
    notes = list(source.notes)
    if not all(piece.polynomial for piece in source.pieces):
        notes.append(
            "T is flat where the density is 0, so it is not strictly increasing. "
            "No pixel lies there, so the result is not affected."
        )
    if target is None:
        return tuple(notes)
    notes += [f"Target: {note}" for note in target.notes]
    if not all(piece.polynomial for piece in target.pieces):
        notes.append(
            "G is flat where the target is 0. Its inverse jumps over that interval, "
            "so no pixel maps into it."
        )
    if not closed_form:
        notes.append("The inverse of G has no simple formula, so it is found numerically.")
    return tuple(notes)
