"""Typed formulas, from text to polynomials."""
